"""Scores as engines take them: whole numbers, indexed by code."""

from dataclasses import dataclass

from seqcmp.model.arrays import NDArray, np
from seqcmp.model.encoding import CodeArray
from seqcmp.model.gaps import Costs, GapCurve


@dataclass(frozen=True, eq=False)
class Scoring:
    """If `is_affine`, a gap of k letters costs `open` + (k - 1) `extend`, and 0 <= `extend` <= `open`."""

    open: int
    extend: int
    # Codes below `plain` score `match` or `mismatch` against each other. Without a table, all do.
    match: int
    mismatch: int
    plain: int
    table: NDArray["np.int64"] | None  # rows are A's codes
    best: int  # no pair scores more, and it is not negative
    worst: int  # no pair scores less, and it is not positive
    is_affine: bool = True  # whether `open` and `extend` alone give the cost of every gap
    letter_gaps: tuple[Costs, Costs] | None = None  # what each code costs alone, in A and in B
    curve: GapCurve | None = None

    @property
    def is_linear(self) -> bool:
        return self.is_affine and self.open == self.extend

    def of_pairs(self, a: CodeArray, b: CodeArray) -> NDArray["np.int64"]:
        return np.where(a == b, self.match, self.mismatch) if self.table is None else self.table[a, b]


def table_scoring(opening: int, extending: int, table: NDArray["np.int64"]) -> Scoring:
    match, mismatch = int(table[0, 0]), int(table[0, min(1, len(table) - 1)])
    departures = np.argwhere(table != np.where(np.eye(len(table)), match, mismatch))
    plain = int(departures.max(axis=1).min(initial=len(table)))
    extremes = int(table.max(initial=0)), int(table.min(initial=0))
    return Scoring(opening, extending, match, mismatch, plain, table, *extremes)
