"""Neighbour joining, which finds the true tree wherever the distances are the lengths of its paths.

Of k clusters, let u(i) be the sum of i's distances over k - 2. The pair with the least d(i, j) - u(i) - u(j) is joined,
and the new node is (d(i, x) + d(j, x) - d(i, j)) / 2 from each other x. The last three meet at one node.

Most rows of the matrix need no search. Each keeps the least d(i, j) - u(j) that it had when last searched. No u has
since risen by more than the sum, over the joins, of the greatest rise in each, which bounds the row from below. So
the pair is still the best, to within rounding. Of the last few clusters, and so of any small input, every pair is
tried, from fresh sums, and of equal pairs the first is taken.

O(k^3) time at worst, and usually little over O(k^2); O(k^2) memory. Saitou and Nei, "The neighbor-joining method: a
new method for reconstructing phylogenetic trees", Mol. Biol. Evol. 4 (1987) 406-425, in the form of Studier and
Keppler, Mol. Biol. Evol. 5 (1988) 729-731.
"""

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdint import int64_t
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.engines.trees.triangle import cell_of, row_of

from seqcmp.engines.trees.task import Branches, TreeTask

_FEW = cython.declare(Index, 200)
_ROUNDING = 1e-13  # of the greatest distance


def run(task: TreeTask) -> Branches:
    if task.leaves == 2:
        return Branches(np.array([2, 2]), np.repeat(task.distances / 2, 2))
    joiner: _Joiner = _Joiner(task)
    with cython.nogil:
        joiner.join_all()
    lengths = np.asarray(joiner.lengths)
    lengths[abs(lengths) < joiner.slack] = 0
    return Branches(np.asarray(joiner.parents), lengths)


@cython.final
@cython.cclass
class _Joiner:
    """A cluster has the row of its first leaf. A place is an index into `rows`, which lists those of the clusters."""

    triangle: cython.p_double
    leaves: Index
    count: Index  # of clusters
    rows: int64_t[::1]
    # These four are by place.
    nodes: int64_t[::1]
    sums: cython.double[::1]
    means: cython.double[::1]  # u
    floors: cython.double[::1]  # less `drift`, it is at most the least d(i, j) - u(j) of the row
    drift: cython.double
    slack: cython.double  # a row is not searched for a gain of less than this, or every tie would be
    first: Index  # with `second`, the places of the best pair so far
    second: Index
    least: cython.double
    parents: int64_t[::1]
    lengths: cython.double[::1]
    progress: ProgressCheck

    def __init__(self, task: TreeTask) -> None:
        distances: cython.double[::1] = task.distances
        self.triangle = cython.address(distances[0])
        self.leaves = self.count = task.leaves
        self.rows, self.nodes = np.arange(task.leaves), np.arange(task.leaves)
        self.sums, self.means, self.floors = np.zeros((3, task.leaves))
        self.slack = _ROUNDING * task.distances.max()
        self.parents, self.lengths = np.empty(2 * task.leaves - 3, np.int64), np.empty(2 * task.leaves - 3)
        self.progress = ProgressCheck(task.resources)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def join_all(self) -> cython.int:
        place: Index
        while self.count > 3:
            if self.count == self.leaves or self.count <= _FEW:
                self._start_afresh()
            self._find_pair()
            self._join(2 * self.leaves - self.count)
        for place in range(3):
            own, after, last = self.rows[place], self.rows[(place + 1) % 3], self.rows[(place + 2) % 3]
            around: cython.double = cell_of(self.triangle, own, after)[0] + cell_of(self.triangle, own, last)[0]
            self.parents[self.nodes[place]] = 2 * self.leaves - 3
            self.lengths[self.nodes[place]] = (around - cell_of(self.triangle, after, last)[0]) / 2
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _start_afresh(self) -> cython.int:
        place: Index
        other: Index
        for place in range(self.count):
            row = row_of(self.triangle, self.rows[place])
            total: cython.double = 0
            for other in range(place):
                total += row[self.rows[other]]
                self.sums[other] += row[self.rows[other]]
            self.sums[place] = total
            self.progress.tick(place, 0)
        for place in range(self.count):
            self.means[place] = self.sums[place] / (self.count - 2)
            self.floors[place] = -INFINITY
        self.drift = 0
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_pair(self) -> cython.int:
        place: Index
        likeliest: Index = 1
        for place in range(2, self.count):
            if self.floors[place] - self.means[place] < self.floors[likeliest] - self.means[likeliest]:
                likeliest = place
        self.least = INFINITY
        self._search(likeliest)
        for place in range(1, self.count):
            if self.floors[place] - self.drift - self.means[place] < self.least - self.slack:
                self._search(place)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _search(self, place: Index) -> cython.int:
        row = row_of(self.triangle, self.rows[place])
        rows, means = cython.address(self.rows[0]), cython.address(self.means[0])
        own: cython.double = means[place]
        least: cython.double = INFINITY
        nearest: Index = 0
        other: Index
        for other in range(place):
            if row[rows[other]] - own - means[other] < least:
                least, nearest = row[rows[other]] - own - means[other], other
        self.floors[place] = least + own + self.drift
        if least < self.least:
            self.least, self.first, self.second = least, nearest, place
        return self.progress.tick(
            place + 10 * self.count, 1 - (self.count / cython.cast(cython.double, self.leaves)) ** 2
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _join(self, node: Index) -> cython.void:
        first: Index = self.first
        second: Index = self.second
        kept: Index = self.rows[first]
        dropped: Index = self.rows[second]
        between: cython.double = cell_of(self.triangle, kept, dropped)[0]
        length: cython.double = (between + self.means[second] - self.means[first]) / 2
        self.parents[self.nodes[first]] = self.parents[self.nodes[second]] = node
        self.lengths[self.nodes[first]], self.lengths[self.nodes[second]] = between - length, length
        self.nodes[first] = node

        place: Index
        self.count -= 1
        for place in range(second, self.count):
            self.rows[place], self.nodes[place] = self.rows[place + 1], self.nodes[place + 1]
            self.sums[place], self.means[place] = self.sums[place + 1], self.means[place + 1]
            self.floors[place] = self.floors[place + 1]

        total: cython.double = 0
        rise: cython.double = -INFINITY
        for place in range(self.count):
            if place != first:
                cell = cell_of(self.triangle, kept, self.rows[place])
                both: cython.double = cell_of(self.triangle, dropped, self.rows[place])[0] + cell[0]
                cell[0] = (both - between) / 2
                total += cell[0]
                self.sums[place] += cell[0] - both
                mean: cython.double = self.sums[place] / (self.count - 2)
                rise = max(rise, mean - self.means[place])
                self.means[place] = mean
        self.sums[first], self.means[first] = total, total / (self.count - 2)
        self.drift += rise

        # The new node has a row that was never searched, and a cell in each later row.
        self.floors[first] = -INFINITY
        for place in range(first + 1, self.count):
            to_new: cython.double = row_of(self.triangle, self.rows[place])[kept] - self.means[first]
            self.floors[place] = min(self.floors[place], to_new + self.drift)
