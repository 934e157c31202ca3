"""Linear gaps in linear space, by divide and conquer.

Score the top half of A against each prefix of B, and the bottom half backwards against each suffix.
An optimal path crosses the middle row where the two add up to most, which leaves two smaller problems
with half of the area between them.

O(mn) time, twice that of the score alone; O(m + n) memory. Hirschberg, "A linear space algorithm for
computing maximal common subsequences", Commun. ACM 18 (1975) 341-343.
"""

from collections.abc import Iterator

from seqcmp.engines.alignment import needleman_wunsch, smith_waterman
from seqcmp.engines.alignment.linear_space import Columns, Parts, is_small, solve_by_halves
from seqcmp.engines.task import AlignTask, Solution
from seqcmp.model.encoding import CodeArray


def run(task: AlignTask) -> Solution:
    return solve_by_halves(task, smith_waterman.fill if task.local else needleman_wunsch.fill, _halve)


def _halve(parts: Parts, a: CodeArray, b: CodeArray) -> Iterator[Columns]:
    if is_small(a, b):
        yield needleman_wunsch.fill(parts.task(a, b, traced=True)).path().columns()
        return
    top, bottom = a[: len(a) // 2], a[len(a) // 2 :]
    column = _crossing(parts, top, bottom, b)
    yield from _halve(parts, top, b[:column])
    yield from _halve(parts, bottom, b[column:])


def _crossing(parts: Parts, top: CodeArray, bottom: CodeArray, b: CodeArray) -> int:
    downwards = needleman_wunsch.fill(parts.task(top, b)).last_row
    upwards = needleman_wunsch.fill(parts.task(bottom[::-1], b[::-1])).last_row
    return int((downwards + upwards[::-1]).argmax())
