"""A table that an engine fills row by row. It finds the best end, and keeps every tie for the way back."""

import cython
import numpy as np
from cython.cimports.libc.stdint import uint8_t
from cython.cimports.seqcmp.engines.alignment.table import (
    AT_BEST,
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
from numpy.typing import NDArray

from seqcmp.engines.task import AlignTask, Solution
from seqcmp.model.path import Path


class Table:
    """`row` holds the latest row. A cell without ties is a start. Of equal ends the first in row order counts."""

    def __init__(self, task: AlignTask, first_row: NDArray[np.int64]) -> None:
        self.task = task
        self.a, self.b = task.a, task.b
        self.m, self.n = len(task.a), len(task.b)
        self.traced, self.shown, self.local = task.traced, task.shown, task.local
        self.free_a_end, self.free_b_end = task.free.a_end, task.free.b_end
        self.progress = ProgressCheck(task.resources)
        self.row = self.last_row = first_row
        self.optimum = MINUS_INFINITY
        self.end_row = self.end_column = 0
        if task.shown:
            self.kept_values = self.values = np.empty((self.m + 1, self.n + 1), np.int64)
        if task.traced:
            self.kept_ties = self.ties = np.empty((self.m + 1, self.n + 1), np.uint8)
            self.ties[0, :] = 0 if task.free.b_start else BY_DELETION
            self.ties[:, 0] = 0 if task.free.a_start else BY_INSERTION
            self.ties[0, 0] = 0
        self.finish_row(0)

    def ties_of(self, i: Index) -> cython.pointer[uint8_t]:
        return cython.address(self.kept_ties[i, 0]) if self.traced else cython.NULL

    def finish_row(self, i: Index) -> cython.int:
        """Marks the ends that equal the best so far: from the first optimum on, those are the optima."""
        row: cython.pointer[Score] = cython.address(self.row[0])
        optimum: Score = self.optimum
        j: Index
        if i == self.m or self.free_a_end:
            for j in range(0 if self.local or (i == self.m and self.free_b_end) else self.n, self.n + 1):
                if row[j] >= optimum:
                    if row[j] > optimum:
                        optimum, self.end_row, self.end_column = row[j], i, j
                    if self.traced:
                        self.kept_ties[i, j] |= AT_BEST
        self.optimum = optimum
        if self.shown:
            for j in range(self.n + 1):
                self.kept_values[i, j] = row[j]
        return self.progress.tick(2 * self.n + 8, (i + 1.0) / (self.m + 1))

    def states(self, i: Index, j: Index) -> cython.int:
        return states_in(self.kept_ties[i, j])

    def states_before(self, i: Index, j: Index, state: cython.int) -> cython.int:
        earlier: cython.int = self.kept_ties[i - (state != BY_DELETION), j - (state != BY_INSERTION)]
        return states_behind(state, self.kept_ties[i, j], earlier)

    def path(self, ending_in_insertion: bool = False) -> Path:
        builder = PathBuilder(self.a, self.b, self.end_row, self.end_column)
        state: cython.int = BY_INSERTION if ending_in_insertion else preferred(self.states(builder.row, builder.column))
        while state != START:
            earlier: cython.int = self.states_before(builder.row, builder.column, state)
            builder.back(move_of(state), 1)
            # A gap is left as soon as it can be, as in the vector kernels.
            state = preferred(earlier & self.states(builder.row, builder.column) or earlier)
        path: Path = builder.path()
        return path

    def solution(self) -> Solution:
        return Solution(self.optimum, self.path() if self.traced else None)
