"""A heuristic: fix the pairs of one longest common subsequence, and align each stretch between them optimally.

The result has the most identities that any alignment can have, and its score is a lower bound on the
optimum. It is close only for similar sequences, since chance matches are kept at any cost in gaps.

The LCS and the stretches each go to the engine that `auto` takes, and cost its time and memory. The idea is
in section V.4 of Amer El Khedoud's thesis (USTHB, 2008).
"""

from dataclasses import replace

import numpy as np

from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.alignment.gap_costs import path_score
from seqcmp.engines.lcs.catalog import LCS
from seqcmp.engines.leftmost import slide_gaps_left
from seqcmp.engines.task import AlignTask, Solution, Task
from seqcmp.model.ends import FreeEnds
from seqcmp.model.path import SAME, Path, path_of_columns


def run(task: AlignTask) -> Solution:
    _, (_, common) = LCS.solve(Task(task.a, task.b, task.letters, True, task.resources))
    assert common is not None
    anchors = [(i, j, length) for operation, length, i, j in common.runs() if operation == SAME]
    stretches = _Stretches(task)
    pieces, start = [], None
    i = j = 0
    for index, (next_i, next_j, length) in enumerate([*anchors, (len(task.a), len(task.b), 0)]):
        first, last, free = index == 0, index == len(anchors), task.free
        ends = FreeEnds(first and free.a_start, last and free.a_end, first and free.b_start, last and free.b_end)
        stretch = stretches.align(slice(i, next_i), slice(j, next_j), ends)
        start = start or (stretch.a_start, stretch.b_start)
        pieces += [stretch.columns(), np.full(length, SAME, np.uint8)]
        i, j = next_i + length, next_j + length
    path = path_of_columns(np.concatenate(pieces), *start or ())
    if task.scoring.curve is None:  # else gaps that meet might cost more as one
        path = slide_gaps_left(path, task.a, task.b)
    return Solution(path_score(task, path), path if task.traced else None)


class _Stretches:
    """Most stretches are a letter or two, and come again and again."""

    def __init__(self, task: AlignTask) -> None:
        self._task = task
        self._known: dict[tuple[bytes, bytes, FreeEnds], Path] = {}

    def align(self, in_a: slice, in_b: slice, free: FreeEnds) -> Path:
        task = self._task
        a, b = task.a[in_a], task.b[in_b]
        key = a.tobytes(), b.tobytes(), free
        if key not in self._known:
            _, (_, path) = ALIGNMENT.solve(replace(task, a=a, b=b, traced=True, free=free))
            assert path is not None
            self._known[key] = path
        return self._known[key]
