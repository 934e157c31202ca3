"""Affine gaps in linear space: Hirschberg's divide and conquer on Gotoh's recurrence.

An optimal path meets the middle row either between two columns of the alignment that each half can
price alone, or inside an insertion, which both halves have paid to open:

    best = max over j of  H(j) + H'(j)  and  F(j) + F'(j) + open - extend

where ' marks the backward sweep. In the second case the two middle letters of A stand alone, and each
half is told that an insertion at its end is already open.

O(mn) time, twice that of the score alone; O(m + n) memory. Myers and Miller, "Optimal alignments in
linear space", Comput. Appl. Biosci. 4 (1988) 11-17.
"""

from collections.abc import Iterator

import numpy as np

from seqcmp.engines.alignment import gotoh
from seqcmp.engines.alignment.linear_space import Columns, Parts, is_small, solve_by_halves
from seqcmp.engines.task import AlignTask, Solution
from seqcmp.model.encoding import CodeArray
from seqcmp.model.path import INSERT


def run(task: AlignTask) -> Solution:
    return solve_by_halves(task, gotoh.fill, _halve)


def _halve(
    parts: Parts, a: CodeArray, b: CodeArray, open_before: bool = False, open_after: bool = False
) -> Iterator[Columns]:
    if is_small(a, b):
        table, insertions = gotoh.sweep(parts.task(a, b, traced=True), open_before)
        yield table.path(open_after and insertions[-1] + _refund(table.task) > table.optimum).columns()
        return
    middle = len(a) // 2
    column, in_insertion = _crossing(parts, a[:middle], a[middle:], b, open_before, open_after)
    yield from _halve(parts, a[: middle - in_insertion], b[:column], open_before, in_insertion)
    yield np.full(2 * in_insertion, INSERT, np.uint8)
    yield from _halve(parts, a[middle + in_insertion :], b[column:], in_insertion, open_after)


def _crossing(
    parts: Parts, top: CodeArray, bottom: CodeArray, b: CodeArray, open_before: bool, open_after: bool
) -> tuple[int, bool]:
    """The column at which an optimal path meets the middle row, and whether it is inside an insertion there."""
    downwards, inserting_down = gotoh.sweep(parts.task(top, b), open_before)
    upwards, inserting_up = gotoh.sweep(parts.task(bottom[::-1], b[::-1]), open_after)
    plain = downwards.last_row + upwards.last_row[::-1]
    joined = inserting_down + inserting_up[::-1] + _refund(downwards.task)
    in_insertion = bool(joined.max() > plain.max())
    return int((joined if in_insertion else plain).argmax()), in_insertion


def _refund(task: AlignTask) -> int:
    return task.scoring.open - task.scoring.extend
