"""How well random letters score against each other, given how often each occurs."""

from math import exp

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alphabet import Alphabet

Frequencies = NDArray[np.float64]

# Robinson and Robinson, PNAS 88 (1991) 8880-8884, for which BLAST's parameters hold. In the order of AMINO_ACIDS.
_RESIDUES_IN_A_THOUSAND = (
    *(78.05, 19.25, 53.64, 62.95, 38.56, 73.77, 21.99, 51.42, 57.44, 90.19),
    *(22.43, 44.87, 52.03, 42.64, 51.29, 71.20, 58.41, 64.41, 13.30, 32.16),
)
_STEPS, _CLOSE = 200, 1e-9


def background(alphabet: Alphabet) -> Frequencies:
    """Of the four bases or the twenty amino acids, which have the lowest codes."""
    return np.full(4, 0.25) if alphabet.is_nucleic else np.array(_RESIDUES_IN_A_THOUSAND) / 1000


class PairScores:
    """Those among the plain letters."""

    def __init__(self, table: NDArray[np.int64], plain: int) -> None:
        scores, self._places = np.unique(table[:plain, :plain].ravel(), return_inverse=True)
        self._scores: list[int] = scores.tolist()

    def decay(self, in_a: Frequencies, in_b: Frequencies) -> float:
        """Lambda without gaps: the positive root of sum p(s) exp(lambda s) = 1, or 0 if there is none."""
        terms = list(zip(self._scores, np.bincount(self._places, np.outer(in_a, in_b).ravel()).tolist(), strict=True))
        best, chance = terms[-1]
        if best <= 0 or sum(score * each for score, each in terms) >= 0:
            return 0
        # The sum is convex, so Newton's steps come down to the root from where its last term alone is 1.
        decay = -float(np.log(chance)) / best
        for _ in range(_STEPS):
            weights = [each * exp(decay * score) for score, each in terms]
            step = (sum(weights) - 1) / sum(map(float.__mul__, weights, self._scores))
            decay -= step
            if step < _CLOSE * decay:
                break
        return decay
