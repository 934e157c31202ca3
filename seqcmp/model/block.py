"""The unit of work of a run."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from seqcmp.model.record import Record

if TYPE_CHECKING:
    from numpy.typing import NDArray


class PairShape(NamedTuple):
    """What the pairs of a run are like, for choosing the size of its blocks."""

    is_paired: bool = True  # whether a record of A meets only one of B
    pair_cells: float = 1  # the work of a usual pair
    row_pairs: int = 1  # how many records of B one of A meets
    row_weight: int = 1  # their letters, with the fixed cost of each
    queries: int = 1  # how many records of A are in view
    usual_query: int = 0  # letters
    longest_target: int = 0


@dataclass
class Block:
    """Some records of A, each with a stretch of some records of B. Results come row by row."""

    a: list[Record]
    b: list[Record]
    spans: list[range]  # for each row, the indexes into `b` that it meets
    cells: int = 0  # a measure of the work
    full_cells: int = 1  # that of a full block
    done: float | None = None  # the share of the run that is done once this is, if that is known

    @classmethod
    def crossed(cls, a: list[Record], b: list[Record]) -> Self:
        """A whole run: each record of `a` with each of `b`, or with no `b`, all of `a` together."""
        return cls(a, b, [range(len(b))] * len(a), done=1)

    @property
    def pair_count(self) -> int:
        return sum(map(len, self.spans))

    def pairs(self) -> Iterator[tuple[Record, Record]]:
        return ((a, self.b[column]) for a, span in zip(self.a, self.spans, strict=True) for column in span)

    def trimmed(self) -> Self:
        """Without the records of B that lie outside every span. Comparers are given blocks in this form."""
        start, stop = min(span.start for span in self.spans), max(span.stop for span in self.spans)
        if (start, stop) == (0, len(self.b)):
            return self
        return replace(self, b=self.b[start:stop], spans=[range(s.start - start, s.stop - start) for s in self.spans])


class UntrimmedBlock(Block):
    """Its `b` stays the very list that other blocks have, by which a comparer knows the targets that it has indexed."""

    def trimmed(self) -> Self:
        return self


class Diagonal(Sequence[range]):
    """The spans of so many rows that each meet the column of their own number."""

    def __init__(self, size: int) -> None:
        self._rows = range(size)

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, row: Any) -> Any:
        return range(self._rows[row], self._rows[row] + 1)


class DiagonalBlock(UntrimmedBlock):
    """Its spans are a Diagonal, and its records may be LazyRecords, so that nothing is made for each pair."""

    @property
    def pair_count(self) -> int:
        return len(self.a)


@dataclass(kw_only=True)
class ListedBlock(Block):
    """Its pairs are listed, and its spans are empty. A comparer makes one of the pairs that pass a filter."""

    rows: "NDArray[Any]"  # with `columns`, each pair's indexes into `a` and `b`
    columns: "NDArray[Any]"

    @property
    def pair_count(self) -> int:
        return len(self.rows)

    def pairs(self) -> Iterator[tuple[Record, Record]]:
        listed = zip(self.rows.tolist(), self.columns.tolist(), strict=True)
        return ((self.a[row], self.b[column]) for row, column in listed)
