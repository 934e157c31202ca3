"""What a tree's engine is asked, and what it answers."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.resources import Resources


@dataclass(frozen=True)
class TreeTask:
    method: str
    leaves: int  # two or more
    # The triangle below the diagonal, row by row. All are finite, and the engine overwrites them.
    distances: NDArray[np.float64]
    resources: Resources


class Branches(NamedTuple):
    """For each node but the root. The leaves are numbered first, and a parent after its children."""

    parents: NDArray[np.int64]
    lengths: NDArray[np.float64]


def row_start(row: Any) -> Any:
    """Where a row of the triangle starts, for one row or an array of them."""
    return row * (row - 1) // 2
