"""The best local alignments that share no aligned pair, one after another.

After each, its pairs are barred, and only the part of Gotoh's table that this changes is computed again.
The table is held as the borders of square tiles, with each tile's best cell. A tile is stale if it has a
newly barred pair or a border of it has changed; a traceback recomputes the tiles that it crosses.

O(mn) time for the first, and for each further one about its length times a tile's side, plus the area
that it had raised; O(mn) memory, at most a quarter of a byte a cell. Waterman and Eggert, "A new algorithm for
best subsequence alignments with application to tRNA-rRNA comparisons", J. Mol. Biol. 197 (1987) 723-728.
"""

from collections.abc import Iterator

import cython
import numpy as np
from cython.cimports.libc.stdint import int64_t, uint8_t
from cython.cimports.seqcmp.engines.alignment.gotoh import Front, Recurrence
from cython.cimports.seqcmp.engines.alignment.table import (
    BY_DELETION,
    BY_INSERTION,
    START,
    move_of,
    preferred,
    states_behind,
    states_in,
)
from cython.cimports.seqcmp.engines.native import MINUS_INFINITY, Index, Score
from cython.cimports.seqcmp.engines.path_builder import PathBuilder
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.alignment.needs import hit_tile
from seqcmp.engines.task import AlignTask, Solution
from seqcmp.model.path import DIFFERENT, SAME, Path


def run(task: AlignTask) -> Solution:
    score, path = next(hits(task))
    return Solution(score, path if task.traced else None)


def hits(task: AlignTask) -> Iterator[Solution]:
    """Best first, while any scores above 0. If none does, the empty alignment."""
    tiles = _Tiles(task, hit_tile(task))
    score, path = tiles.best()
    while True:
        yield Solution(score, path)
        tiles.bar(path)
        score, path = tiles.best()
        if score == 0:
            return


@cython.final
@cython.cclass
class _Tiles:
    recurrence: Recurrence
    progress: ProgressCheck
    m: Index
    n: Index
    side: Index
    # H and F along the top of each row of tiles; H and E along the left of each column of tiles.
    tops: Score[:, :, ::1]
    lefts: Score[:, :, ::1]
    peaks: Score[:, :, ::1]  # each tile's best score, then that cell's row and column
    stale: uint8_t[:, ::1]
    barred: int64_t[::1]  # row x (n + 1) + column, in order, and then a number past them all
    # The tile in hand.
    rows: Score[:, ::1]
    ties: uint8_t[:, ::1]
    traced_tile: Index

    def __init__(self, task: AlignTask, side: int) -> None:
        self.recurrence = Recurrence(task)
        self.progress = ProgressCheck(task.resources)
        self.m, self.n, self.side = len(task.a), len(task.b), side
        down, across = (self.m + side - 1) // side, (self.n + side - 1) // side
        tops, lefts = np.zeros((down + 1, 2, self.n + 1), np.int64), np.zeros((across + 1, 2, self.m + 1), np.int64)
        tops[0, 1] = lefts[0, 1] = MINUS_INFINITY
        self.tops, self.lefts = tops, lefts
        self.peaks = np.zeros((down, across, 3), np.int64)
        self.stale = np.ones((down + 1, across + 1), np.uint8)
        self.barred = np.array([(self.m + 1) * (self.n + 1)], np.int64)
        self.rows = np.empty((2, side + 1), np.int64)
        self.ties = np.empty((min(side, self.m), min(side, self.n) + 1), np.uint8)

    def bar(self, path: Path) -> None:
        in_a, in_b = np.concatenate([path.positions(SAME), path.positions(DIFFERENT)], axis=1)
        self.barred = np.sort(np.append(self.barred, (in_a + 1) * (self.n + 1) + in_b + 1), kind="stable")
        np.asarray(self.stale)[in_a // self.side, in_b // self.side] = True

    def best(self) -> tuple[int, Path]:
        """Of equals, the one that ends first in row order."""
        score: Score = 0
        i: Index = 0
        j: Index = 0
        x: Index
        y: Index
        with cython.nogil:
            for x in range(self.peaks.shape[0]):
                for y in range(self.peaks.shape[1]):
                    if self.stale[x, y]:
                        self._compute(x, y, False)
                        self.progress.tick(3 * self.side * self.side, (x + 1.0) / self.peaks.shape[0])
                    if self.peaks[x, y, 0] > score or (self.peaks[x, y, 0] == score and self.peaks[x, y, 1] < i):
                        score, i, j = self.peaks[x, y, 0], self.peaks[x, y, 1], self.peaks[x, y, 2]
        self.traced_tile = -1
        builder = PathBuilder(self.recurrence.a, self.recurrence.b, i, j)
        ties: cython.int = self._ties_at(i, j)
        state: cython.int = preferred(states_in(ties))
        while state != START:
            earlier: cython.int = self._ties_at(
                builder.row - (state != BY_DELETION), builder.column - (state != BY_INSERTION)
            )
            builder.back(move_of(state), 1)
            state, ties = preferred(states_behind(state, ties, earlier)), earlier
        return score, builder.path()

    @cython.cfunc
    def _ties_at(self, i: Index, j: Index) -> cython.int:
        if i == 0 or j == 0:
            return 0
        x: Index = (i - 1) // self.side
        y: Index = (j - 1) // self.side
        if self.traced_tile != x * self.n + y:
            self.traced_tile = x * self.n + y
            with cython.nogil:
                self._compute(x, y, True)
        return self.ties[i - 1 - x * self.side, j - y * self.side]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _compute(self, x: Index, y: Index, traced: cython.bint) -> cython.void:
        top: Index = x * self.side
        left: Index = y * self.side
        width: Index = min(self.side, self.n - left)
        best: cython.pointer[Score] = cython.address(self.rows[0, 0])
        insertions: cython.pointer[Score] = cython.address(self.rows[1, 0])
        peak: Score = 0
        front = cython.declare(Front)
        i: Index
        k: Index
        for k in range(1, width + 1):
            best[k], insertions[k] = self.tops[x, 0, left + k], self.tops[x, 1, left + k]
        self.stale[x, y] = False

        for i in range(top + 1, min(top + self.side, self.m) + 1):
            front.diagonal, front.here, front.deletion = (
                self.lefts[y, 0, i - 1],
                self.lefts[y, 0, i],
                self.lefts[y, 1, i],
            )
            front = self._advance(
                front, i, left, width, cython.address(self.ties[i - top - 1, 0]) if traced else cython.NULL
            )
            for k in range(1, width + 1):
                if best[k] > peak:
                    peak, self.peaks[x, y, 1], self.peaks[x, y, 2] = best[k], i, left + k
            if front.here != self.lefts[y + 1, 0, i] or front.deletion != self.lefts[y + 1, 1, i]:
                self.lefts[y + 1, 0, i], self.lefts[y + 1, 1, i] = front.here, front.deletion
                self.stale[x, y + 1] = True
                self.stale[x + 1, y + 1] |= i == top + self.side
        self.peaks[x, y, 0] = peak

        for k in range(1, width + 1):
            if best[k] != self.tops[x + 1, 0, left + k] or insertions[k] != self.tops[x + 1, 1, left + k]:
                self.tops[x + 1, 0, left + k], self.tops[x + 1, 1, left + k] = best[k], insertions[k]
                self.stale[x + 1, y] = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _advance(self, front: Front, i: Index, left: Index, width: Index, ties: cython.pointer[uint8_t]) -> Front:
        """One row of a tile, in stretches. Each but the first starts at a barred pair, with no way in diagonally."""
        origin: int64_t = i * (self.n + 1) + left
        next_barred: Index = self._first_barred_after(origin)
        done: Index = 0
        while done < width:
            stop: Index = min(self.barred[next_barred] - origin - 1, width)
            best: cython.pointer[Score] = cython.address(self.rows[0, done])
            insertions: cython.pointer[Score] = cython.address(self.rows[1, done])
            front = self.recurrence.advance(
                front, i, left + done, stop - done, best, insertions, ties + done if ties else ties
            )
            front.diagonal = MINUS_INFINITY
            done = stop
            next_barred += 1
        return front

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _first_barred_after(self, cell: int64_t) -> Index:
        low: Index = 0
        high: Index = self.barred.shape[0] - 1
        while low < high:
            middle: Index = (low + high) // 2
            if self.barred[middle] > cell:
                high = middle
            else:
                low = middle + 1
        return low
