"""What a dot plot compares, what counts as a match, and the matches as arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.numbers import plain_number
from seqcmp.model.record import Record
from seqcmp.model.scheme import Scheme
from seqcmp.model.table import Categories, RecordColumn, Table

# One match. `a` and `b` are its lowest positions on the two axes; `reverse` is 0 or 1.
MATCH = np.dtype([(name, np.int64) for name in ("a", "b", "length", "score", "identities", "reverse")])
Matches = NDArray[np.void]

# For each choice of strand, the values of `reverse` that it asks for.
STRANDS = {"forward": (0,), "reverse": (1,), "both": (0, 1)}
SIGNS = "+-"

_ROWS_AT_ONCE = 4096


class Axis:
    """Records laid end to end, with one empty position between neighbours."""

    def __init__(self, records: Sequence[Record]) -> None:
        self.records = records
        self.lengths = np.array([len(record.letters) for record in records], np.int64)
        self.starts = np.cumsum(self.lengths + 1) - self.lengths - 1
        self.size = int(self.starts[-1] + self.lengths[-1])
        self._shifts = np.array([record.before for record in records], np.int64) - self.starts

    def stretch(self, first: int, last: int) -> slice:
        """The positions from one record to another."""
        return slice(int(self.starts[first]), int(self.starts[last] + self.lengths[last]))

    def owners(self, positions: NDArray[np.int64]) -> NDArray[np.int64]:
        """The index of the record at each position."""
        return np.searchsorted(self.starts, positions, "right") - 1

    def located(self, positions: NDArray[np.int64]) -> tuple[RecordColumn, NDArray[np.int64]]:
        """The owners, and the positions within their whole records, from 0."""
        owners = self.owners(positions)
        return RecordColumn(self.records, owners), positions + self._shifts[owners]


@dataclass(frozen=True)
class Rule:
    """Exact words of `length` letters or, with a scheme, windows of that length that reach `threshold`."""

    length: int
    scheme: Scheme | None = None
    threshold: int = 0  # in the scheme's whole numbers
    is_chosen: bool = False  # from the input, in whole or in part

    @property
    def scale(self) -> int:
        return self.scheme.scale if self.scheme else 1

    @property
    def flags(self) -> str:
        if self.scheme is None:
            return f"--word {self.length}"
        return f"--window {self.length} --threshold {plain_number(self.threshold / self.scale)}"

    @property
    def description(self) -> str:
        if self.scheme is None:
            return f"exact matches of {self.length:,} or more"
        threshold = plain_number(self.threshold / self.scale)
        return f"windows of {self.length:,} that score {threshold} or more ({self.scheme.pair_description})"


@dataclass(frozen=True)
class Plot:
    """A is the horizontal axis, and B runs downwards."""

    a: Axis
    b: Axis
    alphabet: Alphabet
    rule: Rule
    strand: str


class DotMatch(NamedTuple):
    """A stretch of one diagonal. Both spans are slices of the forward strand."""

    a_span: tuple[int, int]
    b_span: tuple[int, int]
    strand: str
    length: int
    score: float


@dataclass
class MatchTable(Table):
    matches: Matches
    a_starts: NDArray[np.int64]  # within the whole records
    b_starts: NDArray[np.int64]
    scale: int

    columns = ("matches", "a_starts", "b_starts")

    @classmethod
    def of(cls, plot: Plot, matches: Matches) -> Self:
        (a, a_starts), (b, b_starts) = plot.a.located(matches["a"]), plot.b.located(matches["b"])
        return cls(a, b, matches, a_starts, b_starts, plot.rule.scale)

    def __iter__(self) -> Iterator[DotMatch]:
        for first in range(0, len(self), _ROWS_AT_ONCE):
            part = self.part(slice(first, first + _ROWS_AT_ONCE))
            columns = part.a_starts, part.b_starts, part.matches["reverse"], part.length, part.score.astype(float)
            for a, b, reverse, length, score in zip(*(column.tolist() for column in columns), strict=True):
                yield DotMatch((a, a + length), (b, b + length), SIGNS[reverse], length, score)

    @property
    def a_span(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        return self.a_starts, self.a_starts + self.length

    @property
    def b_span(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        return self.b_starts, self.b_starts + self.length

    @property
    def strand(self) -> Categories:
        return Categories(SIGNS, self.matches["reverse"])

    @property
    def length(self) -> NDArray[np.int64]:
        return self.matches["length"]

    @property
    def identities(self) -> NDArray[np.int64]:
        return self.matches["identities"]

    @property
    def score(self) -> NDArray[np.int64 | np.float64]:
        return self.matches["score"] if self.scale == 1 else self.matches["score"] / self.scale
