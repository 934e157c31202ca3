"""The part of an alignment's score that is evidence of kinship. The statistics assume random letters, and real
sequences depart from that in two ways, each of which makes unrelated ones score highly.

- They have runs and tandem repeats. A pair of letters that holds one may lose score but not gain it, and the best
  stretch of the alignment counts (Frith, "Gentle masking of low-complexity sequences improves homology search", PLoS
  ONE 6 (2011) e28819).
- Both may be rich in the same letters. The score is scaled by the ratio of their lambda to the usual one (Schaffer et
  al., "Improving the accuracy of PSI-BLAST protein database searches with composition-based statistics and other
  refinements", Nucleic Acids Research 29 (2001) 2994-3005).
"""

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.encoding import CodeArray
from seqcmp.model.path import DELETE, INSERT, Path
from seqcmp.model.scoring import Scoring
from seqcmp.stats.composition import Frequencies, PairScores, background
from seqcmp.stats.repeats import RepeatFinder

CONTEXT = 100  # letters on each side of an alignment, which count towards its repeats and its composition
# The longest period of a repeat, and how likely a letter must be to lie in one. At even odds, many true domains of
# proteins would count as repeats.
_NUCLEOTIDE_REPEATS, _PROTEIN_REPEATS = (100, 0.5), (50, 0.9)
_PSEUDOCOUNTS = 20
_LOWEST_RATIO = 0.5


class BiasCorrection:
    def __init__(self, scoring: Scoring, alphabet: Alphabet) -> None:
        assert scoring.table is not None
        self._scoring, self._background = scoring, background(alphabet)
        plain = len(self._background)
        self._pairs = PairScores(scoring.table, plain)
        self._usual_decay = self._pairs.decay(self._background, self._background)
        period, self._repeat_chance = _NUCLEOTIDE_REPEATS if alphabet.is_nucleic else _PROTEIN_REPEATS
        self._finder = RepeatFinder(self._copy_odds(scoring.table, alphabet), period)

    def corrected(self, a: CodeArray, b: CodeArray, path: Path) -> float:
        """`a` and `b` are the aligned letters with their CONTEXT, and the path's positions are in those."""
        in_a, in_b = (self._finder.chances(each) > self._repeat_chance for each in (a, b))
        decay = self._pairs.decay(self._composition(a), self._composition(b))
        ratio = min(max(decay / self._usual_decay, _LOWEST_RATIO), 1)
        return ratio * self._best_stretch(a, b, in_a, in_b, path)

    def _copy_odds(self, table: NDArray[np.int64], alphabet: Alphabet) -> NDArray[np.float64]:
        """They do not depend on the scale of the scores. An ambiguity code is no sign either way."""
        plain = len(self._background)
        odds = np.ones(table.shape)
        odds[:plain, :plain] = np.exp(self._usual_decay * table[:plain, :plain])
        if alphabet.is_nucleic:  # a search for near copies must still see decayed repeats
            odds[:plain, :plain] = np.where(np.eye(plain), 3, 1 / 3)
        return odds

    def _composition(self, codes: CodeArray) -> Frequencies:
        plain = len(self._background)
        counts = np.bincount(codes, minlength=plain)[:plain] + _PSEUDOCOUNTS * self._background
        return np.asarray(counts / counts.sum())

    def _best_stretch(
        self, a: CodeArray, b: CodeArray, in_a: NDArray[np.bool_], in_b: NDArray[np.bool_], path: Path
    ) -> int:
        scoring, columns = self._scoring, path.columns()
        is_pair = columns < INSERT
        rows = (np.cumsum(columns != DELETE) + (path.a_start - 1))[is_pair]
        places = (np.cumsum(columns != INSERT) + (path.b_start - 1))[is_pair]
        pairs = scoring.of_pairs(a[rows], b[places])
        scores = np.full(len(columns), -scoring.open)
        scores[1:][columns[1:] == columns[:-1]] = -scoring.extend
        scores[is_pair] = np.where(in_a[rows] | in_b[places], np.minimum(pairs, 0), pairs)
        totals = np.cumsum(scores)
        return int((totals - np.minimum(np.minimum.accumulate(totals), 0)).max())
