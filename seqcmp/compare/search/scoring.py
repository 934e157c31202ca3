"""The scoring of a search, with BLAST's defaults, and its statistics."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import ceil

from seqcmp.compare.requests import ScoringRequest
from seqcmp.compare.schemes import given_matrix, scheme_of
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.columns import ambiguity_codes
from seqcmp.model.encoding import Encoder
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.matrix import Matrix
from seqcmp.model.numbers import exact_number
from seqcmp.model.scheme import Scheme
from seqcmp.reading.matrices import load_matrix
from seqcmp.stats import published
from seqcmp.stats.karlin_altschul import Statistics

_MATCH, _MISMATCH, _NUCLEOTIDE_GAPS = 2, -3, (7, 2)
_MATRIX = "BLOSUM62"


def search_scoring(request: ScoringRequest, alphabet: Alphabet) -> tuple[Scheme, Statistics]:
    """`alphabet` is that of the letters that are compared. The scheme has a matrix."""
    if alphabet is Alphabet.TEXT:
        raise SeqcmpError(
            "E-values are for nucleotides and proteins, and the input is read as text; "
            "give --alphabet, or use `seqcmp align local --top N`"
        )
    scheme = scheme_of(_with_defaults(request, alphabet), Encoder(alphabet))
    if not scheme.is_affine:
        raise SeqcmpError("search takes its gap costs from --gap-open and --gap-extend; drop the matrix's - row")
    return _with_statistics(scheme)


def _with_defaults(request: ScoringRequest, alphabet: Alphabet) -> ScoringRequest:
    if alphabet.is_nucleic and request.matrix is None:
        match, mismatch = request.match, request.mismatch
        request = replace(
            request, match=_MATCH if match is None else match, mismatch=_MISMATCH if mismatch is None else mismatch
        )
    if request.gap is not None:
        return request
    name = None if request.matrix is None else _published_name(given_matrix(request.matrix))
    opening, extending = _NUCLEOTIDE_GAPS if alphabet.is_nucleic else published.usual_gaps(name or _MATRIX)
    if request.gap_open is not None:
        extending = min(extending, abs(exact_number(request.gap_open, "--gap-open")))  # type: ignore[assignment]
    return replace(
        request,
        gap_open=opening if request.gap_open is None else request.gap_open,
        gap_extend=extending if request.gap_extend is None else request.gap_extend,
    )


@lru_cache(maxsize=16)
def _with_statistics(scheme: Scheme) -> tuple[Scheme, Statistics]:
    statistics = _published(scheme)
    if scheme.matrix is None:
        scheme = replace(scheme, matrix=_matrix_of(scheme))
    if statistics is None:
        from seqcmp.compare.search.estimate import estimated_statistics

        statistics = estimated_statistics(scheme)
    return scheme, statistics


def _published(scheme: Scheme) -> Statistics | None:
    if scheme.scale != 1:
        return None
    gaps, is_nucleic = (int(scheme.gap_open), int(scheme.gap_extend)), scheme.encoder.alphabet.is_nucleic
    if scheme.matrix is None:
        return published.of_nucleotides(int(scheme.match), int(scheme.mismatch), gaps) if is_nucleic else None
    name = None if is_nucleic else _published_name(scheme.matrix)
    return published.of_matrix(name, gaps) if name else None


def _published_name(matrix: Matrix) -> str | None:
    """By its scores, since it may come from a file or an array."""
    return next((name for name in published.MATRICES if load_matrix(name) == replace(matrix, name=name)), None)


def _matrix_of(scheme: Scheme) -> Matrix:
    """An ambiguity code scores the mean of what it may stand for, as in BLAST. Otherwise runs of N would be hits."""
    letters = "".join(map(str, scheme.encoder.encode("").symbols[:-1]))
    meanings = [set(ambiguity_codes(scheme.encoder.alphabet).get(letter, letter)) for letter in letters]

    def score(one: set[str], other: set[str]) -> Fraction:
        mean = scheme.mismatch + (scheme.match - scheme.mismatch) * len(one & other) / (len(one) * len(other))
        return Fraction(ceil(mean * scheme.scale - Fraction(1, 2)), scheme.scale)

    rows = tuple(tuple(score(one, other) for other in meanings) for one in meanings)
    return Matrix(scheme.pair_description, letters, rows)
