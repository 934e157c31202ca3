"""The cells in which two profiles are aligned: for each row, the first column and the one past the last."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.engine import out_of_memory
from seqcmp.engines.task import AlignTask
from seqcmp.model.errors import EngineRefusal
from seqcmp.model.path import DELETE, INSERT, Path

Band: TypeAlias = NDArray[np.int64]


def whole_table(m: int, n: int) -> Band:
    return np.repeat(np.array([[0], [n + 1]], np.int64), m + 1, axis=1)


def band_around(moves: NDArray[np.uint8], radius: int) -> Band:
    """The cells that are within `radius` of the path both ways."""
    path_rows, path_columns = (np.append(0, np.cumsum(moves != still)) for still in (DELETE, INSERT))
    rows = np.arange(path_rows[-1] + 1)
    edges = np.append(0, np.cumsum(np.bincount(path_rows)))  # where the path enters each row
    starts = path_columns[edges.take(rows - radius, mode="clip")] - radius
    ends = path_columns[edges.take(rows + radius + 1, mode="clip") - 1] + radius
    return np.array([np.maximum(starts, 0), np.minimum(ends, path_columns[-1]) + 1], np.int64)


def best_path(task: AlignTask) -> tuple[int, Path]:
    """With its score. A pair that no engine can fit in memory is the refusal of the engine that asked."""
    try:
        _, solution = ALIGNMENT.solve(task)
    except EngineRefusal:
        raise out_of_memory(task.resources.max_memory) from None
    assert solution.path is not None
    return solution.value, solution.path


def guiding_moves(task: AlignTask) -> NDArray[np.uint8]:
    """From corner to corner, with gaps for any free ends."""
    _, path = best_path(task)
    gaps = np.array([INSERT, DELETE], np.uint8)
    before, after = [path.a_start, path.b_start], [len(task.a) - path.a_end, len(task.b) - path.b_end]
    return np.concatenate([gaps.repeat(before), path.columns(), gaps.repeat(after)])
