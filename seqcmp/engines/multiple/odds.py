"""A scoring as natural logarithms of odds, which is how weighted profiles and the pair HMM take it.

Any scores that are negative on average are log odds in some unit (Karlin and Altschul, PNAS 87 (1990) 2264-2268).
Sums are taken one term at a time, since NumPy's exponential and BLAS round differently on different processors.
"""

from dataclasses import dataclass
from functools import cached_property
from math import exp, fsum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.multiple.task import MultipleTask
from seqcmp.model.encoding import CodeArray
from seqcmp.model.scoring import Scoring, table_scoring

_MOST_NATS = 8  # of a pair of letters, either way
_SOFTENING = 0.85  # a family is more diverse than the pairs that a matrix was made for
_MOST_GAP_NATS = 1e4


class GapCost(NamedTuple):
    """In nats."""

    open: float  # of the first letter
    extend: float


_STRICT_GAPS = GapCost(3.6, 0.4)


@dataclass(frozen=True)
class Odds:
    """Only the letters that occur have codes here."""

    sequences: list[CodeArray]
    scores: NDArray[np.int64]  # doubled, symmetric, and 0 for a letter that is unknown
    unit: float  # nats in a point of those
    is_known: NDArray[np.bool_]
    given_gaps: GapCost | None  # None if they are left to the engine

    @property
    def letters(self) -> int:
        return len(self.scores)

    @cached_property
    def pairs(self) -> NDArray[np.float32]:
        distinct, places = np.unique(self.scores, return_inverse=True)
        values = [exp(min(max(self.unit * each, -_MOST_NATS), _MOST_NATS)) for each in distinct.tolist()]
        return np.array(values, np.float32)[places].reshape(self.scores.shape)

    @cached_property
    def strict_scoring(self) -> Scoring:
        """For pairs. Its gaps are dear enough that a local alignment does not run on through unrelated letters."""
        opening, extending = (max(round(each / self.unit), 1) for each in _STRICT_GAPS)
        return table_scoring(opening, extending, self.scores)

    def against(self, frequencies: NDArray[Any]) -> NDArray[np.float64]:
        """Each letter's mean odds against each column of frequencies."""
        total = np.zeros(frequencies.shape)
        for odds, row in zip(self.pairs, frequencies, strict=True):
            total += odds[:, None] * row
        return total


def odds_of(task: MultipleTask) -> Odds:
    is_used = np.bincount(np.concatenate(task.sequences), minlength=task.letters) > 0
    used, renumbered = np.flatnonzero(is_used).astype(np.int32), (np.cumsum(is_used) - 1).astype(np.int32)
    plain = used if task.unknown is None else np.arange(task.unknown, dtype=np.int32)
    scoring, is_known = task.scoring, used != task.unknown
    unit = _SOFTENING * _nats_per_point(scoring.of_pairs(plain[:, None], plain))
    scores, gaps = scoring.of_pairs(used[:, None], used), None
    if not task.chooses_gaps:
        extend = float(np.mean([costs[used] for costs in task.letter_gaps]))
        gaps = GapCost(*(min(unit * each, _MOST_GAP_NATS) for each in (extend + task.surcharge, extend)))
    doubled = (scores + scores.T) * np.outer(is_known, is_known)
    return Odds([renumbered[each] for each in task.sequences], doubled, unit / 2, is_known, gaps)


def _nats_per_point(scores: NDArray[np.int64]) -> float:
    """Karlin and Altschul's lambda, for letters that are equally frequent."""
    values, counts = (each.tolist() for each in np.unique(scores, return_counts=True))
    lowest, highest = values[0], values[-1]
    # Scores that are no log odds, or barely, are taken to span at least this.
    low: float = 1.5 / ((highest - lowest) or abs(highest) or 1)
    if highest <= 0:
        return low
    high = max(_MOST_NATS / highest, low)
    for _ in range(24):
        middle = (low + high) / 2
        if (
            fsum(count * exp(min(middle * value, 100)) for value, count in zip(values, counts, strict=True))
            > scores.size
        ):
            high = middle
        else:
            low = middle
    return low
