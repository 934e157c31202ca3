"""A symmetric matrix that is held as the cells above its diagonal, row by row."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray


class Triangle:
    def __init__(self, size: int, parts: Iterable[NDArray[np.float64]], ranks: NDArray[np.intp] | None = None) -> None:
        """`parts` hold the cells in order. If the sequences were sorted, `ranks` has the place that each was given."""
        self._cells, self._ranks, filled = np.empty(size * (size - 1) // 2), ranks, 0
        for part in parts:
            self._cells[filled : filled + len(part)] = part
            filled += len(part)
        # The pair of row i with column j > i is at places[i] + j.
        rows = np.arange(size)
        self._places = rows * size - (rows + 1) * (rows + 2) // 2

    def rows(self, top: int, stop: int) -> NDArray[np.float64]:
        """Whole rows, in the order before any sorting, with 0 on the diagonal."""
        cells, places, ranks, size = self._cells, self._places, self._ranks, len(self._places)
        band = np.empty((min(stop, size) - top, size))
        for row, values in zip(range(top, stop) if ranks is None else ranks[top:stop].tolist(), band, strict=False):
            values[:row] = cells[places[:row] + row]
            values[row] = 0
            values[row + 1 :] = cells[places[row] + row + 1 : places[row] + size]
            if ranks is not None:
                values[:] = values[ranks]
        return band
