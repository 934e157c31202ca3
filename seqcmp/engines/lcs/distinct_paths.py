"""Counts or lists the distinct longest common subsequences of two sequences.

Giving each letter its earliest place in both makes every subsequence one path of the lattice. A table of
suffixes says exactly which steps stay optimal, so the search meets no dead end: listing takes O(p) steps
for each subsequence of p letters, and counting sums over the points of one level after another.

O(mD) time, and two bits of memory a cell, for the table of sequences with D differences. Greenberg, "Fast
and simple computation of all longest common subsequences", arXiv cs/0211001 (2002).
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from seqcmp.engines.lcs.lattice import Lattice
from seqcmp.engines.lcs.tasks import DistinctTask
from seqcmp.model.subsequence import Positions


class DistinctPaths:
    def __init__(self, task: DistinctTask) -> None:
        self.length = task.length
        self.last = np.array([[len(task.a) - 1], [len(task.b) - 1]])
        self.lattice = Lattice([task.a, task.b], task.letters, task.resources)
        self.lattice.bound_by([(0, 1)], task.length)

    def count(self) -> int:
        points, ways = self.lattice.origin(), [1]
        for level in range(self.length):
            self.lattice.fraction = level / self.length
            reached: dict[tuple[int, int], int] = defaultdict(int)
            for in_a, in_b, parent, _ in self.lattice.children(points, self.length - level).tolist():
                reached[in_a, in_b] += ways[parent]
            points, ways = np.array(list(reached), np.int32), list(reached.values())
        return sum(ways)

    def __iter__(self) -> Iterator[Positions]:
        remaining = np.empty((2, self.length + 1), np.int32)
        waiting = [(0, *self.lattice.origin()[0, :2].tolist())]
        while waiting:
            level, remaining[0, level], remaining[1, level] = waiting.pop()
            if level == self.length:
                yield tuple(self.last - remaining[:, 1:])
            else:
                children = self.lattice.children(np.array([remaining[:, level]]), self.length - level)
                waiting += [(level + 1, in_a, in_b) for in_a, in_b, _, _ in reversed(children.tolist())]


def run(task: DistinctTask) -> DistinctPaths:
    return DistinctPaths(task)
