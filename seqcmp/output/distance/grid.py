"""Arranges the distances of a run in rows and columns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.distance_table import DistanceTable

_BAND_CELLS = 1 << 18


@dataclass(frozen=True)
class Grid:
    """Cells are numbered row by row."""

    a_ids: list[str]
    b_ids: list[str]
    is_square: bool  # whether A is B
    is_halved: bool  # whether only the pairs above the diagonal are measured
    start: int  # the first cell of this shard
    is_headed: bool  # whether this shard opens the file

    @property
    def width(self) -> int:
        return len(self.b_ids)

    def stretches(self, tables: Iterable[DistanceTable]) -> Iterator[tuple[int, NDArray[np.float64]]]:
        """The number of a cell, and the values from that one on."""
        start = self.start
        for values in self._mirrored(tables) if self.is_halved else (table.values for table in tables):
            if self.is_square:
                values[-start % (self.width + 1) :: self.width + 1] = 0
            if len(values):
                yield start, values
            start += len(values)

    def _mirrored(self, tables: Iterable[DistanceTable]) -> Iterator[NDArray[np.float64]]:
        size = self.width
        triangle, filled = np.empty(size * (size - 1) // 2), 0
        for table in tables:
            triangle[filled : filled + len(table.values)] = table.values
            filled += len(table.values)
        # The pair of row i with column j > i is at places[i] + j.
        rows = np.arange(size)
        places = rows * size - (rows + 1) * (rows + 2) // 2
        height = _BAND_CELLS // size + 1
        for top in range(0, size, height):
            band = np.empty((min(height, size - top), size))
            for row, values in enumerate(band, top):
                values[:row] = triangle[places[:row] + row]
                values[row + 1 :] = triangle[places[row] + row + 1 : places[row] + size]
            yield band.ravel()
