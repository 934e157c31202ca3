"""A scoring as natural logarithms of odds, which is how profiles and the pair HMM take it.

Any scores that are negative on average are log odds in some unit (Karlin and Altschul, PNAS 87 (1990) 2264-2268).
Sums are taken one number at a time, since NumPy's exponential and BLAS round differently on different processors.
"""

from dataclasses import dataclass
from math import exp, fsum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.multiple.task import MultipleTask
from seqcmp.engines.multiple.tune import P
from seqcmp.model.encoding import CodeArray

_MOST_NATS = 8  # of a pair of letters, either way


class GapCost(NamedTuple):
    open: float  # of the first letter
    extend: float


@dataclass(frozen=True)
class Odds:
    """Only the letters that occur have codes here."""

    sequences: list[CodeArray]
    pairs: NDArray[np.float32]  # symmetric, and 1 for a letter that is unknown
    is_known: NDArray[np.bool_]
    given_gaps: GapCost | None  # in nats, unless they are left to the engine


def odds_of(task: MultipleTask, temp=1.0) -> Odds:
    is_used = np.bincount(np.concatenate(task.sequences), minlength=task.letters) > 0
    used, renumbered = np.flatnonzero(is_used).astype(np.int32), (np.cumsum(is_used) - 1).astype(np.int32)
    plain = used if task.unknown is None else np.arange(task.unknown, dtype=np.int32)
    scoring = task.scoring
    unit = temp * nats_per_point(scoring.of_pairs(plain[:, None], plain), np.ones(len(plain), np.int64))
    scores = scoring.of_pairs(used[:, None], used)
    is_known = used != task.unknown
    doubled, places = np.unique((scores + scores.T) * np.outer(is_known, is_known), return_inverse=True)
    values = [exp(min(max(unit * each / 2, -_MOST_NATS), _MOST_NATS)) for each in doubled.tolist()]
    return Odds(
        [renumbered[each] for each in task.sequences],
        np.array(values, np.float32)[places].reshape(scores.shape),
        is_known,
        None if task.chooses_gaps else GapCost(unit * scoring.open, unit * scoring.extend),
    )


def nats_per_point(scores: NDArray[np.int64], counts: NDArray[np.int64]) -> float:
    """Karlin and Altschul's lambda, for letters that are drawn as often as `counts` says."""
    values, places = np.unique(scores, return_inverse=True)
    shares = np.bincount(places.ravel(), np.outer(counts, counts).ravel()) / max(int(counts.sum()), 1) ** 2
    terms = [(value, share) for value, share in zip(values.tolist(), shares.tolist(), strict=True) if share]
    lowest, highest = (terms[0][0], terms[-1][0]) if terms else (0, 0)
    # Scores that are no log odds, or barely, are taken to span at least this.
    low = 1.5 / ((highest - lowest) or abs(highest) or 1)
    if highest <= 0:
        return low
    high = max(_MOST_NATS / highest, low)
    for _ in range(24):
        middle = (low + high) / 2
        if fsum(share * exp(min(middle * value, 100)) for value, share in terms) > 1:
            high = middle
        else:
            low = middle
    return low
