"""The exact LCS of any number of sequences, by a pruned search of the lattice, a level at a time.

A point is dropped if another of its level has as much left of every sequence, or if the LCS of some pair
of its suffixes shows that it cannot beat the best subsequence known. That one comes from beam searches,
which keep only the most promising points. The last search keeps all, and so proves its result.

Exponential in the number of sequences at worst: the problem is NP-hard (Maier 1978). Hakata and Imai, "The
longest common subsequence problem for small alphabet size between many strings", ISAAC 1992, 469-478.
"""

from itertools import combinations, pairwise
from math import log

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.engine import memory_objection
from seqcmp.engines.lcs.lattice import Lattice
from seqcmp.engines.lcs.tasks import MultipleTask
from seqcmp.model.encoding import CodeArray
from seqcmp.model.errors import EngineRefusal
from seqcmp.model.resources import Resources
from seqcmp.model.sizes import shown_size
from seqcmp.model.subsequence import Positions

_FIRST_BEAM, _SECOND_BEAM = 30, 300
_MOST_FOR_ALL_PAIRS = 12
_NARROW_LEVEL = 3000  # points: it is cheap to go on, and too early to tell


def run(task: MultipleTask) -> Positions:
    # A letter that any sequence lacks is of no use.
    shared = np.logical_and.reduce([np.bincount(each, minlength=task.letters) > 0 for each in task.sequences])
    codes = (np.cumsum(shared) - 1).astype(np.int32)
    places = [np.flatnonzero(shared[each]) for each in task.sequences]
    sequences = [codes[each[kept]] for each, kept in zip(task.sequences, places, strict=True)]
    indexes = range(len(sequences))
    lattice = Lattice(sequences, int(shared.sum()), task.resources)
    try:
        best = _improved(lattice, task, sequences[0], sequences[0][:0], _FIRST_BEAM)
        pairs = combinations(indexes, 2) if len(indexes) <= _MOST_FOR_ALL_PAIRS else pairwise(indexes)
        lattice.bound_by(list(pairs), len(best))
        best = _improved(lattice, task, sequences[0], best, _SECOND_BEAM)
        best = _improved(lattice, task, sequences[0], best, None)
    except EngineRefusal as refusal:
        why = f"the exact LCS of many sequences is NP-hard, and these {len(indexes)} are too long or too unlike"
        raise EngineRefusal(f"{refusal.reason}: {why}") from None
    return tuple(kept[_earliest(best, each)] for each, kept in zip(sequences, places, strict=True))


class _MemoryForecast:
    """Refuses a search that is on course to pass the memory limit, which might otherwise take hours to reach.

    Levels widen as a power of their number, less and less steeply, until the bounds of their points near the
    best length known. Carrying on at 0.7 of the present power usually falls short of the widest level.
    """

    def __init__(self, resources: Resources) -> None:
        self.resources = resources
        self.widths: list[int] = []
        self.first_slack = 0.0

    def check(self, points: NDArray[np.int32], best: int) -> None:
        self.widths.append(len(points))
        level = len(self.widths)
        if level == 1:
            self.first_slack = float(points[:, -1].mean()) + level - best
        if level < 4 or len(points) < _NARROW_LEVEL:
            return
        used_slack = self.first_slack - (float(points[:, -1].mean()) + level - best)
        widest_at = min(level * self.first_slack / max(used_slack, 1), best / 3)
        power = 0.7 * log(len(points) / self.widths[level // 2 - 1], level / (level // 2))
        if widest_at > level and power > 0:
            widest = len(points) * (widest_at / level) ** power
            # Eight bytes stay for each point, and the widest level is held with its children as they are sifted.
            if memory_objection(widest * (8 * widest_at + 16 * points[0].nbytes), self.resources):
                limit = shown_size(self.resources.max_memory)
                raise EngineRefusal(f"is on course to need more memory than --max-memory, which is {limit}")


def _improved(lattice: Lattice, task: MultipleTask, first: CodeArray, best: CodeArray, beam: int | None) -> CodeArray:
    """A common subsequence that is longer than `best` if the search meets one, and else `best`."""
    points, spare_memory = lattice.origin(), lattice.spare_memory
    levels: list[NDArray[np.int32]] = []  # what remains of the first sequence at each point, and its parent
    forecast = _MemoryForecast(task.resources)
    while len(points := lattice.children(points, max(len(best) + 1 - len(levels), 1), beam is not None)):
        points = points[np.argsort(-points[:, :-2].sum(axis=1), kind="stable")]
        points = points[lattice.undominated(points)]
        if beam is not None and len(points) > beam:
            points = points[np.argsort(-points[:, -1], kind="stable")[:beam]]
        levels.append(points[:, [0, -2]])
        if beam is None:
            forecast.check(points, len(best))
        lattice.spare_memory -= levels[-1].nbytes
        lattice.fraction = 0 if beam else min(len(levels) / (len(best) + 1), 1)
    lattice.spare_memory = spare_memory
    if len(levels) <= len(best):
        return best
    letters, row = [], 0
    for level in reversed(levels):
        remaining, row = level[row]
        letters.append(first[-1 - remaining])
    return np.array(letters[::-1], np.int32)


def _earliest(subsequence: CodeArray, sequence: CodeArray) -> list[int]:
    letters, place = sequence.tolist(), -1
    return [place := letters.index(letter, place + 1) for letter in subsequence.tolist()]
