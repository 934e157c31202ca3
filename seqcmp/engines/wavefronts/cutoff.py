"""Decides, as wavefronts spread, whether a banded sweep would be quicker after all.

Wavefronts cost the square of the difference, and a sweep its product with the length. The figures
are nanoseconds, the same on every machine, so that `auto` takes the same engine everywhere.
"""

from dataclasses import dataclass

from seqcmp.engines.task import Task
from seqcmp.engines.wavefronts.costs import SMALL_TABLE
from seqcmp.model.errors import EngineRefusal

_PER_WAVEFRONT_CELL = 5.0


@dataclass
class WavefrontCutoff:
    task: Task
    extending: int  # the cost of moving one diagonal further
    per_row: float  # of the narrowest sweep
    per_cell: float  # of a sweep
    _last: tuple[int, float] = (0, 0.0)

    def __post_init__(self) -> None:
        self._require(self._handicap(self.extending * abs(len(self.task.a) - len(self.task.b))) <= 1)

    def __call__(self, cells: int, cost: int, share: float) -> None:
        spent = cells * _PER_WAVEFRONT_CELL / self._sweep(cost)
        (last_cost, last_share), self._last = self._last, (cost, share)
        # Early on only a hopeless forecast counts, since one indel stalls a young wavefront.
        if spent > 0.02:
            self._require(self._handicap(cost / (share + 1e-9)) <= 8)
        if spent > 0.12:
            self._require(self._handicap(cost + (cost - last_cost) * (1 - share) / (share - last_share + 1e-9)) <= 1.2)

    def _sweep(self, cost: float) -> float:
        band = min(cost / self.extending / 2, len(self.task.b))
        return len(self.task.a) * (self.per_row + band * self.per_cell) + len(self.task.b)

    def _handicap(self, cost: float) -> float:
        """The wavefronts' time over the sweep's, were that the whole cost."""
        # A small table's path is traced undivided, which takes more.
        passes = 1 if not self.task.traced else 2 if self.task.cells > SMALL_TABLE else 4
        cells = cost * min(cost / self.extending / 2, self.task.total_length) * passes
        return cells * _PER_WAVEFRONT_CELL / self._sweep(cost)

    def _require(self, promising: bool) -> None:
        if not promising:
            reason = "is slow on sequences that differ this much"
            raise EngineRefusal(reason, reason)
