"""Finds a path from M alone, the scores that end in a pair (scalar.py), since every gap and intron starts from one.

Of equal paths it takes the one that ends first in B. Going back, it prefers a pair, which puts gaps leftmost, then an
insertion, then the shortest deletion or intron.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.spliced.task import SplicedSolution, SplicedTask, Transcript
from seqcmp.model.path import DELETE, DIFFERENT, INSERT, SAME, Path
from seqcmp.model.splicing import UNKNOWN, IntronCosts, Span


class Peak(NamedTuple):
    value: int
    column: int  # the first that has it


class Tile(NamedTuple):
    """M in some columns."""

    first: int
    pairs: NDArray[Any]  # by stretch of rows, by row within it, and by column

    def row(self, row: int) -> NDArray[Any]:
        found: NDArray[Any] = self.pairs[divmod(row, self.pairs.shape[1])]
        return found

    def column(self, column: int) -> NDArray[Any]:
        return self.pairs[:, :, column - self.first].ravel()


def traced(
    task: SplicedTask, transcript: Transcript, costs: IntronCosts, peak: Peak, tiles: Iterator[Tile]
) -> SplicedSolution:
    """The value is positive. The tiles go backwards from its column."""
    walk = _Walk(task, costs, peak, tiles)
    codes, gains, losses = transcript.codes.tolist(), transcript.gains.tolist(), transcript.losses.tolist()
    while True:
        base = task.b.item(walk.column)
        if codes[walk.row] == base:
            walk.back(SAME, 1, gains[walk.row])
        else:
            walk.back(DIFFERENT, 1, losses[walk.row] * (base != UNKNOWN))
        if not walk.value:
            break
        if not (walk.is_at_pair() or walk.leave_insertion()):
            walk.leave_deletion_or_intron()
    path = Path(np.array(walk.runs[::-1], np.uint32).tobytes(), walk.row + 1, walk.column + 1)
    return SplicedSolution(peak.value, transcript.sign, path, tuple(reversed(walk.introns)))


class _Walk:
    """What is left of the path ends with a[row] and b[column], and scores `value`."""

    def __init__(self, task: SplicedTask, costs: IntronCosts, peak: Peak, tiles: Iterator[Tile]) -> None:
        self._task, self._costs, self._tiles, self._tile = task, costs, tiles, next(tiles)
        self.value, self.column = peak
        self.row = int(np.argmax(self._tile.column(self.column) == self.value))
        self.runs: list[int] = []  # as a Path packs them
        self.introns: list[Span] = []

    def back(self, operation: int, length: int, score: int) -> None:
        if not self.runs or self.runs[-1] & 3 != operation:
            self.runs.append(operation)
        self.runs[-1] += 4 * length
        self.row -= length * (operation != DELETE)
        self.column -= length * (operation != INSERT)
        self.value -= score

    def is_at_pair(self) -> bool:
        if self.column < self._tile.first:
            self._tile = next(self._tiles)
        first, pairs = self._tile
        return bool(pairs.item(*divmod(self.row, pairs.shape[1]), self.column - first) == self.value)

    def leave_insertion(self) -> bool:
        """If the path ends in one."""
        above, scoring = self._tile.column(self.column)[: self.row][::-1], self._task.scoring
        fitting = np.flatnonzero(above - scoring.extend * np.arange(self.row) == self.value + scoring.open)
        if len(fitting):
            length = int(fitting[0]) + 1
            self.back(INSERT, length, -self._gap_cost(length))
        return bool(len(fitting))

    def leave_deletion_or_intron(self) -> None:
        end = self.column + 1
        while True:
            before = self._tile.row(self.row)[: self.column - self._tile.first]
            for at in np.flatnonzero(before >= self.value)[::-1].tolist():
                start, cost = self._tile.first + at + 1, before.item(at) - self.value
                if cost != self._gap_cost(end - start):
                    if end - start < self._task.shortest_intron or cost != self._costs.of(self._task.b, start, end):
                        continue
                    self.introns.append((start, end))
                self.back(DELETE, end - start, -cost)
                return
            self._tile = next(self._tiles)

    def _gap_cost(self, length: int) -> int:
        return self._task.scoring.open + (length - 1) * self._task.scoring.extend
