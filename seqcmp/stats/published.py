"""The parameters that NCBI publishes for the usual scorings, and that BLAST+ prints at the end of a report.

Gaps are written as in seqcmp, where opening includes the first letter: BLAST's 11/1 is 12/1.
"""

from typing import NamedTuple

from seqcmp.stats.karlin_altschul import LengthSpread, Line, Statistics

Gaps = tuple[int, int]


class _Protein(NamedTuple):
    decay: float
    k: float
    # What each unit of score adds to the mean, the variance and the covariance of an alignment's lengths.
    a: float
    alpha: float
    sigma: float


class _Matrix(NamedTuple):
    ungapped_a: float
    ungapped_alpha: float
    by_gaps: dict[Gaps, _Protein]  # BLAST's default comes first


# BLOSUM80 is missing because BLAST's is in half bits, and Biopython's, which seqcmp uses, in thirds.
MATRICES = {
    "BLOSUM62": _Matrix(
        0.7916,
        4.96466,
        {
            (12, 1): _Protein(0.267, 0.041, 1.9, 42.6028, 43.6362),
            (10, 1): _Protein(0.206, 0.010, 4.0, 210, 215),
            (11, 1): _Protein(0.243, 0.024, 2.5, 83.2, 85.1),
            (13, 1): _Protein(0.283, 0.059, 1.5, 27.9, 28.5),
            (14, 1): _Protein(0.292, 0.071, 1.2, 19.5, 19.9),
            (8, 2): _Protein(0.201, 0.012, 3.3, 140, 142),
            (9, 2): _Protein(0.239, 0.027, 2.5, 61.2, 61.9),
            (10, 2): _Protein(0.264, 0.045, 1.8, 35.5, 35.8),
            (11, 2): _Protein(0.279, 0.058, 1.5, 22.8, 22.9),
            (12, 2): _Protein(0.291, 0.075, 1.3, 16.5, 16.6),
            (13, 2): _Protein(0.297, 0.082, 1.1, 12.7, 12.8),
        },
    ),
    "BLOSUM45": _Matrix(0.911, 9.61, {(16, 2): _Protein(0.195, 0.032, 1.9, 60.7, 61.1)}),
    "BLOSUM50": _Matrix(0.690, 5.39, {(15, 2): _Protein(0.193, 0.035, 1.6, 42.1, 42.5)}),
    "BLOSUM90": _Matrix(0.443, 1.38, {(11, 1): _Protein(0.290, 0.075, 1.04, 11.5, 12.3)}),
    "PAM30": _Matrix(0.194, 0.162, {(10, 1): _Protein(0.294, 0.11, 0.48, 2.46, 3.19)}),
    "PAM70": _Matrix(0.325, 0.633, {(11, 1): _Protein(0.291, 0.091, 0.71, 6.00, 6.72)}),
    "PAM250": _Matrix(0.980, 11.8, {(16, 2): _Protein(0.182, 0.024, 2.5, 96.3, 96.8)}),
}

# By match, mismatch and gaps: lambda, K, and the alpha and beta of Altschul and Gish's edge correction.
_NUCLEOTIDES = {
    (2, -3, 7, 2): (0.625, 0.41, 0.8, -2),
    (2, -3, 8, 4): (0.63, 0.42, 0.75, -2),
    (1, -1, 5, 2): (1.09, 0.31, 2, -2),
    (1, -2, 4, 2): (1.33, 0.62, 1.2, 0),
    (1, -3, 4, 2): (1.37, 0.70, 1.1, 0),
    (5, -4, 16, 6): (0.163, 0.068, 1, -19),
}


def usual_gaps(matrix: str) -> Gaps:
    return next(iter(MATRICES[matrix].by_gaps))


def of_matrix(name: str, gaps: Gaps) -> Statistics | None:
    matrix = MATRICES[name]
    if (found := matrix.by_gaps.get(gaps)) is None:
        return None

    def line(slope: float, ungapped: float) -> Line:
        """It meets the ungapped one at twice the cost of a gap, below which no alignment has one."""
        return Line(slope, 2 * gaps[0] * (ungapped - slope))

    spread = LengthSpread(line(found.alpha, matrix.ungapped_alpha), line(found.sigma, matrix.ungapped_alpha))
    return Statistics(found.decay, found.k, line(found.a, matrix.ungapped_a), spread)


def of_nucleotides(match: int, mismatch: int, gaps: Gaps) -> Statistics | None:
    if (found := _NUCLEOTIDES.get((match, mismatch, *gaps))) is None:
        return None
    decay, k, alpha, beta = found
    return Statistics(decay, k, Line(alpha, beta), step=2 if match == 2 else 1)
