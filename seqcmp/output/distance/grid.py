"""Arranges the distances of a run in rows and columns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.distance_table import DistanceTable
from seqcmp.model.edits import Distance
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.triangle import Triangle

Results = Iterable[Distance | DistanceTable]

_BAND_CELLS = 1 << 18


@dataclass(frozen=True)
class Grid:
    """Cells are numbered row by row."""

    a_ids: list[str]
    b_ids: list[str]
    is_square: bool  # whether A is B
    is_halved: bool  # whether only the pairs above the diagonal are measured
    pairs: range  # the numbers of this shard's, which are those of their cells unless it is halved
    is_headed: bool  # whether this shard opens the file
    is_sparse: bool = False  # whether a pair beyond the limit has no result
    ranks: NDArray[np.intp] | None = None  # of the records of a halved one, if they are measured in another order

    @property
    def width(self) -> int:
        return len(self.b_ids)

    def stretches(self, results: Results, diagonal: int = 0) -> Iterator[tuple[int, NDArray[np.float64]]]:
        """The number of a cell, and the values from that one on."""
        start, measured = self.pairs.start, self._spread(results) if self.is_sparse else self._values(results)
        for values in self._mirrored(measured) if self.is_halved else measured:
            if self.is_square:
                values[-start % (self.width + 1) :: self.width + 1] = diagonal
            if len(values):
                yield start, values
            start += len(values)

    def table(self, results: Results, diagonal: int) -> NDArray[np.float64]:
        return np.concatenate([each for _, each in self.stretches(results, diagonal)]).reshape(-1, self.width)

    def shaded_cells(self, table: NDArray[np.float64]) -> NDArray[np.bool_]:
        is_shaded = np.isfinite(table)
        if self.is_square:
            np.fill_diagonal(is_shaded, False)  # it would use up the range of the shades
        return is_shaded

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

    def _spread(self, results: Results) -> Iterator[NDArray[np.float64]]:
        """With infinity for each pair that has no result."""
        start, band = self.pairs.start, np.full(_BAND_CELLS, np.inf)
        for result in results:
            rows, columns, values = np.atleast_1d(result.a.index, result.b.index, result.value)
            numbers = rows * self.width + columns - self.is_halved * ((rows + 1) * (rows + 2) // 2)
            while len(numbers):
                count = np.searchsorted(numbers, start + len(band))
                band[numbers[:count] - start] = values[:count]
                numbers, values = numbers[count:], values[count:]
                if len(numbers):
                    yield band
                    start, band = start + len(band), np.full(_BAND_CELLS, np.inf)
        for rest in range(self.pairs.stop - start, 0, -_BAND_CELLS):
            yield band[:rest]
            band = np.full(_BAND_CELLS, np.inf)

    def _mirrored(self, measured: Iterable[NDArray[np.float64]]) -> Iterator[NDArray[np.float64]]:
        triangle, height = Triangle(self.width, measured, self.ranks), _BAND_CELLS // self.width + 1
        return (triangle.rows(top, top + height).ravel() for top in range(0, self.width, height))
