"""Settings under which unrelated sequences of the same letters would leave a plot almost empty."""

from math import ceil, log

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.dotplot.task import DotTask
from seqcmp.model.encoding import CodeArray
from seqcmp.model.scoring import Scoring

# About how many dots chance may put in a plot. The bound for windows is loose, by about a factor of ten.
_CHANCE_WORDS = 5
_CHANCE_WINDOWS = 10
_CHANCE_NUCLEOTIDE_WINDOWS = 0.5  # real DNA repeats its short motifs far more than its composition predicts
# However repetitive the letters, a window that scores this share of a perfect one is shown.
_STRICTEST = 0.8
_COUNTED = 1 << 20  # letters at once, since NumPy copies them to eight bytes each


def _shares(codes: CodeArray, letters: int) -> NDArray[np.float64]:
    counts = np.zeros(letters, np.int64)
    for start in range(0, len(codes), _COUNTED):
        counts += np.bincount(codes[start : start + _COUNTED] + 1, minlength=letters + 1)[1:]
    shares: NDArray[np.float64] = counts / max(int(counts.sum()), 1)
    return shares


def quiet_word(task: DotTask, cells: int) -> int:
    """The least K at which cells x p^K is small, where p is the chance that two letters are equal."""
    equal = min(max(float(_shares(task.a, task.letters) @ _shares(task.b, task.letters)), 1e-3), 0.5)
    return max(1, ceil(log(max(cells, 1) / _CHANCE_WORDS) / -log(equal)))


def quiet_threshold(task: DotTask, cells: int, scoring: Scoring, window: int, is_nucleic: bool) -> float:
    """By Chernoff's bound: P(window >= T) <= M(t)^W / e^(tT) for all t > 0, with M(t) the mean of e^(t score)."""
    in_a, in_b = _shares(task.a, task.letters), _shares(task.b, task.letters)
    if scoring.table is None:
        scores, chances = np.array([scoring.match, scoring.mismatch]), np.array([in_a @ in_b, 1 - in_a @ in_b])
        perfect = float(scoring.match)
    else:
        scores, chances = scoring.table.ravel(), np.outer(in_a, in_b).ravel()
        perfect = float(in_a @ scoring.table.diagonal())
    slopes = np.geomspace(1e-3, 30, 200) / max(scoring.best, 1)
    means = np.maximum(np.exp(np.outer(slopes, scores)) @ chances, 1e-300)
    surprise = log(max(cells / (_CHANCE_NUCLEOTIDE_WINDOWS if is_nucleic else _CHANCE_WINDOWS), 20))
    return min(float(np.min((window * np.log(means) + surprise) / slopes)), _STRICTEST * perfect * window)
