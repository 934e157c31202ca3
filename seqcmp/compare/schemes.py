"""Completes the scoring that was asked for with the defaults of the alphabet."""

import os
from fractions import Fraction
from functools import lru_cache

from seqcmp.compare.requests import MatrixSource, ScoringRequest
from seqcmp.model.alphabet import GAP, Alphabet
from seqcmp.model.columns import check_ambiguity_rule
from seqcmp.model.encoding import Encoder
from seqcmp.model.errors import SeqcmpError, advise, warn
from seqcmp.model.matrix import Matrix
from seqcmp.model.numbers import exact_number, plain_number
from seqcmp.model.scheme import Scheme
from seqcmp.reading.gap_files import load_gap_regions, load_gap_table
from seqcmp.reading.matrices import load_matrix, matrix_from_biopython

_AFFINE_KEYWORDS = ("gap", "gap_open", "gap_extend")


def scheme_of(request: ScoringRequest, encoder: Encoder, ambiguous: str = "literal") -> Scheme:
    alphabet = encoder.alphabet
    check_ambiguity_rule(ambiguous, alphabet)
    matrix = _matrix(request, alphabet)
    if matrix and GAP in matrix.letters:
        _check_letter_gaps(request, matrix)
        return _shared_scheme(encoder, matrix, *[Fraction(0)] * 4, ambiguous=ambiguous)
    if request.gap_table is not None:
        _refuse(request, "--gap-table gives the cost of every gap", *_AFFINE_KEYWORDS, "gap_regions")
    if request.gap_log is not None:
        _refuse(request, "--gap-log weights a gap as a whole, and not letter by letter", "gap_regions")
    return _shared_scheme(
        encoder,
        matrix,
        *((Fraction(0),) * 2 if matrix else _pair_scores(request, alphabet)),
        *(_gap_penalties(request, alphabet) if request.gap_table is None else (Fraction(0),) * 2),
        Fraction(0) if request.gap_log is None else abs(exact_number(request.gap_log, "--gap-log")),
        None if request.gap_table is None else load_gap_table(request.gap_table),
        None if request.gap_regions is None else load_gap_regions(request.gap_regions),
        ambiguous,
    )


def _refuse(request: ScoringRequest, reason: str, *keywords: str) -> None:
    for keyword in keywords:
        if getattr(request, keyword) is not None:
            raise SeqcmpError(f"{reason}, so --{keyword.replace('_', '-')} cannot apply; drop one of them")


def _check_letter_gaps(request: ScoringRequest, matrix: Matrix) -> None:
    reason = f"the {GAP} row of {matrix.name} gives each letter its gap score"
    _refuse(request, reason, *_AFFINE_KEYWORDS, "gap_log", "gap_table", "gap_regions")
    gap = matrix.letters.index(GAP)
    for index, letter in enumerate(matrix.letters):
        if index != gap and (score := max(matrix.scores[index][gap], matrix.scores[gap][index])) > 0:
            raise SeqcmpError(
                f"{matrix.name} scores {letter} against a gap as {plain_number(score)}, which would reward gaps; "
                f"the {GAP} row and column are scores, so write {plain_number(-score)}"
            )


def _pair_scores(request: ScoringRequest, alphabet: Alphabet) -> tuple[Fraction, Fraction]:
    usual = (5, -4) if alphabet.is_nucleic else (1, -1)
    match = exact_number(usual[0] if request.match is None else request.match, "--match")
    mismatch = exact_number(usual[1] if request.mismatch is None else request.mismatch, "--mismatch")
    if mismatch > 0:
        effect = "score no less than equal ones" if mismatch >= match else "raise the score too"
        shown = plain_number(mismatch)
        warn(f"--mismatch is a score, so with {shown} different letters {effect}; for a penalty, write -{shown}")
    elif match < mismatch:
        warn(
            f"--match ({plain_number(match)}) is below --mismatch ({plain_number(mismatch)}), so different "
            "letters score more than equal ones; both are scores, and the highest total wins"
        )
    return match, mismatch


def _matrix(request: ScoringRequest, alphabet: Alphabet) -> Matrix | None:
    by_equality = request.match is not None or request.mismatch is not None
    if request.matrix is None:
        if by_equality or alphabet is Alphabet.TEXT:
            return None
        return load_matrix("NUC.4.4" if alphabet.is_nucleic else "BLOSUM62")
    if by_equality:
        raise SeqcmpError("--matrix and --match/--mismatch both score pairs of letters; give one or the other")
    matrix = given_matrix(request.matrix)
    if alphabet.is_nucleic and matrix.is_for_proteins:
        advise(
            "matrix",
            f"{matrix.name} scores amino acids, and the input is read as {alphabet.label}; "
            "drop --matrix, or give --alphabet protein if these are peptides",
        )
    return matrix


def given_matrix(source: "MatrixSource | Matrix") -> Matrix:
    if isinstance(source, Matrix):
        return source
    return load_matrix(source) if isinstance(source, str | os.PathLike) else matrix_from_biopython(source)


def _gap_penalties(request: ScoringRequest, alphabet: Alphabet) -> tuple[Fraction, Fraction]:
    if request.gap is not None:
        if request.gap_open is not None or request.gap_extend is not None:
            raise SeqcmpError("--gap sets both --gap-open and --gap-extend; give it or them, not both")
        return (abs(exact_number(request.gap, "--gap")),) * 2
    usual = (Fraction(1), Fraction(1)) if alphabet is Alphabet.TEXT else (Fraction(10), Fraction(1, 2))
    opening = usual[0] if request.gap_open is None else abs(exact_number(request.gap_open, "--gap-open"))
    if request.gap_extend is None:
        return opening, min(opening, usual[1])
    extending = abs(exact_number(request.gap_extend, "--gap-extend"))
    if extending > opening:
        raise SeqcmpError(
            f"--gap-extend ({plain_number(extending)}) is above --gap-open ({plain_number(opening)}); "
            "a gap of k letters costs open + (k-1) x extend, so raise --gap-open, or swap them"
        )
    return opening, extending


# A scheme keeps its table of whole numbers, which takes longer to build than a short pair to align.
_shared_scheme = lru_cache(maxsize=16)(Scheme)
