"""Gap costs that depend on more than `open` and `extend`: on the gap's length, or on its place."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import lcm
from typing import NamedTuple

from seqcmp.model.arrays import NDArray, np
from seqcmp.model.errors import listed, warn
from seqcmp.model.record import Record

Costs = NDArray["np.int64"]

OUTSIDE = -1  # in place of a factor, where no region applies


class GapTable(NamedTuple):
    name: str
    costs: tuple[Fraction, ...]  # of gaps of 1, 2, ... letters


@dataclass(frozen=True)
class GapCurve:
    """A gap's kth letter adds the kth of `steps`, or else the last, and the gap `log` x ln k besides."""

    steps: tuple[int, ...]
    log: int = 0

    @cached_property
    def is_concave(self) -> bool:
        """Whether each letter after the second adds no more than the one before it."""
        return all(earlier >= later for earlier, later in pairwise(self.steps[1:]))

    def costs(self, longest: int) -> Costs:
        """By length, from 0."""
        steps = np.full(longest + 1, self.steps[-1], np.int64)
        steps[: len(self.steps) + 1] = (0, *self.steps[:longest])
        # Rounding each step, and not each cost, leaves the curve exactly concave.
        steps[2:] += np.rint(self.log * np.log1p(1 / np.arange(1, longest))).astype(np.int64)
        return np.cumsum(steps)


class Region(NamedTuple):
    record: str
    start: int  # with `end`, a slice of the whole record
    end: int
    factor: Fraction


@dataclass(frozen=True, eq=False)
class GapRegions:
    name: str
    regions: tuple[Region, ...]

    @cached_property
    def unit(self) -> int:
        """The least number that makes every factor whole."""
        return lcm(*{region.factor.denominator for region in self.regions})

    @cached_property
    def largest_factor(self) -> Fraction:
        return max(region.factor for region in self.regions)

    def factors(self, a: Record, b: Record) -> tuple[Costs, Costs]:
        """For each letter, the largest factor of the regions that hold it, times `unit`; or OUTSIDE."""
        if a.id not in self._by_record and b.id not in self._by_record:
            # The text does not vary with the pair, so that a run shows it once.
            named = listed([repr(name) for name in self._by_record][:3])
            warn(f"{self.name} names neither record of a pair, whose gaps it leaves alone; no id there is {named}")
        return self._factors_of(a), self._factors_of(b)

    @cached_property
    def _by_record(self) -> dict[str, list[Region]]:
        grouped: dict[str, list[Region]] = {}
        for region in self.regions:
            grouped.setdefault(region.record, []).append(region)
        return grouped

    def _factors_of(self, record: Record) -> Costs:
        factors = np.full(len(record.letters), OUTSIDE, np.int64)
        for region in self._by_record.get(record.id, ()):
            if region.end > record.whole_length:
                warn(f"{self.name} has a region past the end of {record.id}, which has {record.whole_length:,} letters")
            inside = factors[max(region.start - record.before, 0) : max(region.end - record.before, 0)]
            np.maximum(inside, int(region.factor * self.unit), out=inside)
        return factors
