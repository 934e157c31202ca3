"""What the linear-space engines share: finding the ends first, and handing out parts of the table.

A forward sweep finds where the best alignment ends. A backward sweep from there finds where it starts:
that end is the first in row order, so every optimum before it ends there too. What lies between is global.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.alignment.gap_costs import path_score
from seqcmp.engines.leftmost import slide_gaps_left
from seqcmp.engines.task import AlignTask, Solution
from seqcmp.model.encoding import CodeArray
from seqcmp.model.ends import ALL_FREE, FreeEnds
from seqcmp.model.path import path_of_columns

Columns: TypeAlias = NDArray[np.uint8]

# A part this small is traced back whole, since splitting it would cost more than it saves.
_SMALL_CELLS = 4096


def is_small(a: CodeArray, b: CodeArray) -> bool:
    return len(a) <= 1 or (len(a) + 1) * (len(b) + 1) <= _SMALL_CELLS


class Parts:
    """Makes tasks of parts of one, and adds up their progress against the `cells` that all will take."""

    def __init__(self, task: AlignTask, cells: int) -> None:
        self._task = task
        self._cells = cells
        self._done = 0

    def task(
        self, a: CodeArray, b: CodeArray, traced: bool = False, free: FreeEnds | None = None, local: bool = False
    ) -> AlignTask:
        whole, before, cells = self._task, self._done, len(a) * len(b)
        self._done += cells
        resources = whole.resources
        if listener := resources.listener:

            def listen(fraction: float) -> None:
                listener(min((before + fraction * cells) / self._cells, 1))

            # A small part ends before it would report.
            if before >> 22 != self._done >> 22:
                listen(0)
            resources = replace(resources, listener=listen)
        a, b = np.ascontiguousarray(a), np.ascontiguousarray(b)
        return AlignTask(a, b, whole.letters, traced, resources, whole.scoring, local, free or FreeEnds())


def solve_by_halves(
    task: AlignTask, fill: Callable[[AlignTask], Any], halve: Callable[[Parts, CodeArray, CodeArray], Iterable[Columns]]
) -> Solution:
    """`fill` gives the Table of a task, and `halve` the columns of a global alignment, piece by piece."""
    if not task.traced:
        return Solution(fill(task).optimum, None)
    a, b, free = task.a, task.b, task.free
    finds_end, finds_start = free.a_end or free.b_end, free.a_start or free.b_start
    parts = Parts(task, (2 + finds_end + finds_start) * task.cells)
    a_start = b_start = 0
    if finds_end:
        table = fill(parts.task(a, b, free=free, local=task.local))
        a, b = a[: table.end_row], b[: table.end_column]
    if finds_start:
        mirrored = ALL_FREE if task.local else FreeEnds(a_end=free.a_start, b_end=free.b_start)
        table = fill(parts.task(a[::-1], b[::-1], free=mirrored, local=task.local))
        a_start, b_start = len(a) - table.end_row, len(b) - table.end_column
    columns = np.concatenate(list(halve(parts, a[a_start:], b[b_start:])))
    path = slide_gaps_left(path_of_columns(columns, a_start, b_start), task.a, task.b)
    return Solution(path_score(task, path), path)
