"""Divide and conquer on the table of lengths, in linear space.

A forward sweep gives the LCS length of A's first half against each prefix of B, and a backward sweep
that of its second half against each suffix. Where their sum peaks, an optimal path crosses the middle
row; the two corners that remain are solved in the same way.

O(mn) time, twice the cells of the plain table; O(m + n) memory. Hirschberg, "A linear space algorithm
for computing maximal common subsequences", CACM 18 (1975) 341-343.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memset
from cython.cimports.seqcmp.engines.lcs.inline import ConstNumbers, Numbers
from cython.cimports.seqcmp.engines.native import Index, first_code
from cython.cimports.seqcmp.engines.path_builder import PathBuilder
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.model.path import MOVE_PAIR

from seqcmp.engines.task import Solution, Task


@cython.final
@cython.cclass
class _Search:
    a: ConstNumbers
    b: ConstNumbers
    rows: int32_t[:, ::1]
    builder: PathBuilder
    progress: ProgressCheck
    cells_done: cython.double
    cells_in_all: cython.double

    def __init__(self, task: Task) -> None:
        self.a = first_code(task.a)
        self.b = first_code(task.b)
        self.rows = np.empty((2, len(task.b) + 1), np.int32)
        self.progress = ProgressCheck(task.resources)
        self.cells_in_all = task.cells * (1 + task.traced)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def sweep(self, a: ConstNumbers, m: Index, b: ConstNumbers, n: Index, step: Index, lengths: Numbers) -> Index:
        """Leaves the table's last row in `lengths`. Letters are read `step` apart."""
        i: Index
        j: Index
        memset(lengths, 0, 4 * (n + 1))
        for i in range(m):
            letter: int32_t = a[i * step]
            diagonal: int32_t = 0
            left: int32_t = 0
            for j in range(n):
                above: int32_t = lengths[j + 1]
                left = max(diagonal + (letter == b[j * step]), above, left)
                lengths[j + 1] = left
                diagonal = above
            self.cells_done += n
            self.progress.tick(n, self.cells_done / self.cells_in_all)
        return lengths[n]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def trace(self, top: Index, bottom: Index, start: Index, end: Index) -> cython.int:
        """Adds the pairs of a[top:bottom] and b[start:end] to the path."""
        j: Index
        n: Index = end - start
        if top == bottom or n == 0:
            return 0
        if bottom - top == 1:
            for j in range(start, end):
                if self.a[top] == self.b[j]:
                    self.builder.back_to(bottom, j + 1)
                    self.builder.back(MOVE_PAIR, 1)
                    break
            return 0
        middle: Index = (top + bottom) // 2
        before: Numbers = cython.address(self.rows[0, 0])
        after: Numbers = cython.address(self.rows[1, 0])
        self.sweep(self.a + top, middle - top, self.b + start, n, 1, before)
        self.sweep(self.a + bottom - 1, bottom - middle, self.b + end - 1, n, -1, after)
        best: Index = 0
        for j in range(n + 1):
            if before[j] + after[n - j] > before[best] + after[n - best]:
                best = j
        self.trace(middle, bottom, start + best, end)
        return self.trace(top, middle, start, start + best)


def run(task: Task) -> Solution:
    m: Index = len(task.a)
    n: Index = len(task.b)
    search: _Search = _Search(task)
    if not task.traced:
        with cython.nogil:
            length: Index = search.sweep(search.a, m, search.b, n, 1, cython.address(search.rows[0, 0]))
        return Solution(length, None)
    search.builder = PathBuilder(task.a, task.b, m, n)
    with cython.nogil:
        search.trace(0, m, 0, n)
        search.builder.back_to(0, 0)
    path = search.builder.path()
    return Solution(path.identities, path)
