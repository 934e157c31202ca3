"""Turns letters, and any other items, into the small integers that engines compare."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from seqcmp.model.alphabet import AMINO_ACIDS, GAP, NUCLEOTIDES, Alphabet
from seqcmp.model.arrays import NDArray, np

CodeArray = NDArray["np.int32"]


class Encoded(NamedTuple):
    sequences: list[CodeArray]
    symbols: Sequence[Hashable]  # what each code stands for


def _code_table(symbols: str, synonyms: dict[str, str]) -> bytes:
    # Readers admit no other letter, so the default of 0 is never used.
    table = bytearray(256)
    for letter in symbols + "".join(synonyms):
        table[ord(letter)] = table[ord(letter.lower())] = symbols.index(synonyms.get(letter, letter))
    return bytes(table)


_NUCLEIC = NUCLEOTIDES + GAP, _code_table(NUCLEOTIDES + GAP, {"U": "T"})
_PROTEIN = AMINO_ACIDS + GAP, _code_table(AMINO_ACIDS + GAP, {})


@dataclass(frozen=True)
class Encoder:
    """Gives letters that count as the same one code. A biological alphabet's codes never vary."""

    alphabet: Alphabet
    ignore_case: bool = False

    @property
    def fixed_codes(self) -> tuple[str, bytes]:
        """Of a biological alphabet: what each code stands for, and the code of each byte."""
        return _PROTEIN if self.alphabet is Alphabet.PROTEIN else _NUCLEIC

    def encode(self, *texts: str) -> Encoded:
        if self.alphabet is Alphabet.TEXT:
            return _encode_text(texts, self.ignore_case)
        symbols, table = self.fixed_codes
        codes = [np.frombuffer(text.encode("ascii").translate(table), np.uint8) for text in texts]
        return Encoded([each.astype(np.int32) for each in codes], symbols)


def code_points(text: str) -> CodeArray:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.int32)


def text_of(points: CodeArray) -> str:
    return points.tobytes().decode("utf-32-le", "surrogatepass")


def _encode_text(texts: Sequence[str], ignore_case: bool) -> Encoded:
    points = [code_points(text) for text in texts]
    codes = np.zeros(max((int(each.max(initial=0)) for each in points), default=0) + 1, np.int32)
    for each in points:
        codes[each] = 1
    present = np.flatnonzero(codes)
    characters = [chr(point) for point in present.tolist()]
    # Folding each character alone keeps positions, where folding the text would turn ß into two.
    (renumbered,), symbols = encode_items([each.casefold() for each in characters] if ignore_case else characters)
    codes[present] = renumbered
    return Encoded([codes[each] for each in points], tuple(symbols))


def encode_items(*sequences: Iterable[Hashable]) -> Encoded:
    codes: dict[Hashable, int] = {}
    arrays = [np.array([codes.setdefault(item, len(codes)) for item in each], np.int32) for each in sequences]
    return Encoded(arrays, list(codes))
