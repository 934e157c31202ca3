"""Arranges the distances of a run in rows and columns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.distance_table import DistanceTable
from seqcmp.model.edits import Distance
from seqcmp.model.errors import SeqcmpError

Results = Iterable[Distance | DistanceTable]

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

    def stretches(self, results: Results, diagonal: int = 0) -> Iterator[tuple[int, NDArray[np.float64]]]:
        """The number of a cell, and the values from that one on."""
        start = self.start
        for values in self._mirrored(results) if self.is_halved else self._values(results):
            if self.is_square:
                values[-start % (self.width + 1) :: self.width + 1] = diagonal
            if len(values):
                yield start, values
            start += len(values)

    def _values(self, results: Results) -> Iterator[NDArray[np.float64]]:
        """Lone results are gathered, up to a row of them."""
        gathered: list[float] = []
        try:
            for result in results:
                if isinstance(result, Distance):
                    gathered.append(result.value)
                if gathered and (isinstance(result, DistanceTable) or len(gathered) == self.width):
                    yield np.array(gathered, float)
                    gathered = []
                if isinstance(result, DistanceTable):
                    yield result.value
        except SeqcmpError:
            yield np.array(gathered, float)
            raise
        yield np.array(gathered, float)

    def _mirrored(self, results: Results) -> Iterator[NDArray[np.float64]]:
        size = self.width
        triangle, filled = np.empty(size * (size - 1) // 2), 0
        for found in self._values(results):
            triangle[filled : filled + len(found)] = found
            filled += len(found)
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
