"""The quick way from two short sequences to a number or an alignment: no array, no task and no walk of the registry.

It takes only a call that the general route would answer without a word, and gives the very same result. For
any other it gives none, and the caller goes on to that route, which alone words refusals and warnings.
"""

from functools import lru_cache
from numbers import Number
from os import PathLike, fspath
from typing import Any

import cython
from cython.cimports.cpython.unicode import PyUnicode_Check
from cython.cimports.libc.stdint import uint8_t
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.engines.short_pairs import (
    LONGEST,
    MOST_BIT_CELLS,
    Bytes,
    Codes,
    ShortAligner,
    choose_kernels,
    count_differences,
    count_edits,
)
from cython.cimports.seqcmp.reading.glance import DNA, TEXT, UNSURE, bytes_of, evident_alphabet, is_ascii, length_of

from seqcmp.api.align_settings import AlignSettings
from seqcmp.api.arguments import label, letters_of
from seqcmp.model.alignment import Alignment
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.encoding import Encoder
from seqcmp.model.errors import SeqcmpError, collected_warnings
from seqcmp.model.matrix import Matrix
from seqcmp.model.numbers import exact_bound
from seqcmp.model.record import Record
from seqcmp.model.sizes import parse_size
from seqcmp.reading.literals import read_literals
from seqcmp.reading.matrices import built_in_name, matrix_from_biopython, matrix_of_small_file

# A keyword of `align` that is not named here must be at its default.
_UNDERSTOOD = {"mode", "matrix", "match", "mismatch", "gap_open", "gap_extend", "gap", "free_ends"}
_UNDERSTOOD |= {"alphabet", "ignore_case", "max_memory"}
_MATRIX = cython.declare(Index, AlignSettings._fields.index("matrix"))
_FREE_ENDS = cython.declare(Index, AlignSettings._fields.index("free_ends"))
_MOST_MEMORY = 32 << 20  # that a short pair takes

_ALPHABETS = tuple(Alphabet)
# The code of each byte in each alphabet, and last in text without its case.
_CODES = cython.declare(
    bytes,
    b"".join(
        [*[Encoder(each).fixed_codes[1] for each in _ALPHABETS[:TEXT]], bytes(range(256)), bytes(range(256)).lower()]
    ),
)


def distance(
    a: object, b: object, metric: object, normalize: object, most: Any, alphabet: Any, ignore_case: object
) -> Any:
    """NotImplemented where it gives no result, since None is one."""
    codes = cython.declare(Codes)
    is_levenshtein: cython.bint = metric == "levenshtein"
    is_hamming: cython.bint = not is_levenshtein and metric == "hamming"
    if not (is_levenshtein or is_hamming or metric == "indel"):
        return NotImplemented
    if most is not None and (type(most) not in (int, float) or (bound := _bound_of(most)) is None):
        return NotImplemented
    if _read(cython.address(codes), a, b, alphabet, ignore_case, is_hamming, None) == UNSURE:
        return NotImplemented
    if codes.rows != codes.columns if is_hamming else codes.rows * codes.columns > MOST_BIT_CELLS:
        return NotImplemented
    count: Index = (
        count_differences(cython.address(codes)) if is_hamming else count_edits(cython.address(codes), is_levenshtein)
    )
    furthest: Index = max(codes.rows, codes.columns) if is_levenshtein or is_hamming else codes.rows + codes.columns
    divisor: Index = max(furthest, 1) if normalize else 1
    share: cython.double = count / cython.cast(cython.double, divisor)
    # As DistanceModel does: `capped` for columns, and `limit` for edits.
    if most is not None and (share > bound[0] / bound[1] if is_hamming else count * bound[1] > divisor * bound[0]):
        return None
    if normalize:
        return share
    return count


@lru_cache(maxsize=32, typed=True)
def _bound_of(most: object) -> Any:
    """As a numerator and a denominator. None if it is refused."""
    bound = _silently(exact_bound, most, "--max")
    return None if bound is None or bound < 0 else bound.as_integer_ratio()


def lcs_length(a: object, b: object, alphabet: Any, ignore_case: object) -> int | None:
    codes = cython.declare(Codes)
    if _read(cython.address(codes), a, b, alphabet, ignore_case, False, None) == UNSURE:
        return None
    if codes.rows * codes.columns > MOST_BIT_CELLS:
        return None
    length: int = (codes.rows + codes.columns - count_edits(cython.address(codes), False)) // 2
    return length


@cython.cfunc
@cython.exceptval(-2)
def _read(
    codes: cython.pointer[Codes],
    a: Any,
    b: Any,
    alphabet: Any,
    ignore_case: object,
    keep_gaps: cython.bint,
    records: list[Record] | None,
) -> cython.int:
    """Fills in `codes`, and `records` if given. Returns the alphabet's number, or UNSURE."""
    a = a if PyUnicode_Check(a) else letters_of(a)
    b = b if PyUnicode_Check(b) else letters_of(b)
    if not (_is_short(a) and _is_short(b) and choose_kernels(codes)):
        return UNSURE
    is_plain_dna: cython.bint = alphabet == "auto" and _encode_bases(a, codes.a) and _encode_bases(b, codes.b)
    number: cython.int = DNA if is_plain_dna else evident_alphabet(a, b, alphabet)
    if number == UNSURE:
        if (found := _silently(read_literals, [a, b], alphabet, keep_gaps)) is None:
            return UNSURE
        number, (first, second) = _ALPHABETS.index(found[0]), found[1]
        a, b = first.letters, second.letters
        if records is not None:
            records += first, second
    elif records is not None:
        records += Record("a", a), Record("b", b)
    codes.rows, codes.columns = length_of(a), length_of(b)
    codes.letters = 5 if is_plain_dna else 128 if number == TEXT else 32
    if not is_plain_dna:
        table: Bytes = cython.cast(Bytes, cython.cast(cython.p_char, _CODES)) + 256 * number
        if number == TEXT and ignore_case:
            table += 256
        _encode(a, table, codes.a)
        _encode(b, table, codes.b)
    return number


@cython.cfunc
@cython.exceptval(check=False)
def _is_short(text: object) -> cython.bint:
    return text is not None and is_ascii(text) and length_of(text) <= LONGEST


@cython.cfunc
@cython.exceptval(check=False)
def _encode(text: object, table: Bytes, codes: cython.pointer[uint8_t]) -> cython.void:
    letters: Bytes = bytes_of(text)
    index: Index
    for index in range(length_of(text)):
        codes[index] = table[letters[index]]


@cython.cfunc
@cython.exceptval(check=False)
def _encode_bases(text: object, codes: cython.pointer[uint8_t]) -> cython.bint:
    """Whether there are letters, and all are A, C, G, T or N. With no table, the compiler makes vectors of this."""
    letters: Bytes = bytes_of(text)
    is_other: uint8_t = 0
    index: Index
    for index in range(length_of(text)):
        letter: uint8_t = letters[index] & 0xDF  # in upper case
        code: uint8_t = (letter == ord("C")) + 2 * (letter == ord("G")) + 3 * (letter == ord("T"))
        code += 4 * (letter == ord("N"))
        is_other |= (code == 0) & (letter != ord("A"))
        codes[index] = code
    return length_of(text) > 0 and not is_other


def _silently(function: Any, *arguments: object) -> Any:
    """None if the function refuses or warns."""
    with collected_warnings() as warnings:
        try:
            result = function(*arguments)
        except (SeqcmpError, TypeError):
            return None
    return None if warnings else result


@cython.final
@cython.cclass
class Scorings:
    """What some settings come to in each alphabet, worked out when it is first met. Threads may share it."""

    settings: AlignSettings | None  # None if they are not for the quick way
    alphabet: object
    ignore_case: object
    aligners: dict[int, ShortAligner | None]

    def __init__(self, settings: AlignSettings | None) -> None:
        if settings is not None and _silently(_is_served, settings):
            self.settings, self.alphabet, self.ignore_case = settings, settings.alphabet, settings.ignore_case
        self.aligners = {}

    def score(self, a: object, b: object) -> float | None:
        codes = cython.declare(Codes)
        aligner: ShortAligner = self._aligner_for(cython.address(codes), a, b, None)
        return None if aligner is None else aligner.score(cython.address(codes))

    def align(self, a: object, b: object) -> Alignment | None:
        codes = cython.declare(Codes)
        records: list[Record] = []
        aligner: ShortAligner = self._aligner_for(cython.address(codes), a, b, records)
        if aligner is None:
            return None
        first, second = records
        if type(a) is not str or type(b) is not str:
            label(first, a)
            label(second, b)
        score, path = aligner.trace(cython.address(codes))
        return Alignment(first, second, aligner.model, "simd", True, score, "+", path)

    @cython.cfunc
    def _aligner_for(
        self, codes: cython.pointer[Codes], a: object, b: object, records: list[Record] | None
    ) -> ShortAligner:
        if self.settings is None:
            return None
        number = _read(codes, a, b, self.alphabet, self.ignore_case, False, records)
        if number == UNSURE:
            return None
        if number not in self.aligners:
            self.aligners[number] = _silently(_short_aligner, self.settings, _ALPHABETS[number])
        aligner: ShortAligner = self.aligners[number]
        return aligner if aligner is not None and aligner.serves(codes, records is not None) else None


def _is_served(settings: AlignSettings) -> bool:
    return settings.changed().keys() <= _UNDERSTOOD and parse_size(settings.max_memory) >= _MOST_MEMORY


def _short_aligner(settings: AlignSettings, alphabet: Alphabet) -> ShortAligner:
    return ShortAligner(settings.model(alphabet))


_UNSERVED = Scorings(None)
# Replaced as a whole, and holds only what cannot change.
_latest = cython.declare(tuple, (tuple(AlignSettings()), Scorings(AlignSettings())))


def scorings_of(settings: tuple[Any, ...]) -> Scorings:
    """`settings` stands for an AlignSettings. A loop passes the same objects each time, which saves hashing them."""
    global _latest
    known, scorings = _latest
    if not _are_identical(settings, known):
        if (fixed := _fixed(settings)) is None:
            return _UNSERVED
        if not _are_identical(fixed, known):
            try:
                scorings = _kept_scorings(*fixed)
            except TypeError:  # such as a Decimal that cannot be hashed
                return _UNSERVED
            _latest = fixed, scorings
    found: Scorings = scorings
    return found


@lru_cache(maxsize=32, typed=True)
def _kept_scorings(*settings: Any) -> Scorings:
    return Scorings(AlignSettings(*settings))


@cython.cfunc
@cython.exceptval(check=False)
def _are_identical(settings: tuple[Any, ...], others: tuple[Any, ...]) -> cython.bint:
    index: Index
    for index in range(len(settings)):  # noqa: SIM110
        if settings[index] is not others[index]:
            return False
    return True


@cython.cfunc
def _fixed(settings: tuple[Any, ...]) -> tuple[Any, ...] | None:
    """With what a file, an array or a list holds now. None if anything else may change."""
    fixed = list(settings)
    index: Index
    for index, value in enumerate(settings):
        if value is None or (type(value) in (str, int, float, bool) and index != _MATRIX):
            continue
        if index == _MATRIX:
            if (matrix := _fixed_matrix(value)) is None:
                return None
            fixed[index] = matrix
        elif index == _FREE_ENDS and type(value) in (tuple, list, set):
            fixed[index] = tuple(value)
        elif not isinstance(value, (Number, str)):
            return None
    return tuple(fixed)


@cython.cfunc
def _fixed_matrix(source: Any) -> object:
    if type(source) is Matrix or (isinstance(source, str) and built_in_name(source)):
        return source
    try:
        if isinstance(source, (str, PathLike)):
            return matrix_of_small_file(fspath(source))
        return matrix_from_biopython(source)
    except SeqcmpError:
        return None
