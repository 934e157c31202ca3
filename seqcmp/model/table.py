"""Many results as arrays, so that none need become an object. Loading this does not load NumPy."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

from seqcmp.model.record import Record

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Categories(NamedTuple):
    """A column of text."""

    texts: Sequence[str]
    chosen: "NDArray[Any]"  # for each result, an index into `texts`


class PackedTexts(NamedTuple):
    """A column of text that no format needs to escape."""

    joined: bytes
    ends: "NDArray[Any]"  # for each result, where its text ends


@dataclass(frozen=True)
class RecordColumn:
    records: Sequence[Record]
    chosen: "NDArray[Any]"  # for each result, an index into `records`

    def __iter__(self) -> Iterator[Record]:
        return map(self.records.__getitem__, self.chosen.tolist())

    def __getitem__(self, part: Any) -> Self:
        return replace(self, chosen=self.chosen[part])

    @property
    def id(self) -> Categories:
        records, chosen = self._used()
        return Categories([record.id for record in records], chosen)

    @property
    def index(self) -> "NDArray[Any]":
        return self._numbers("index")

    @property
    def before(self) -> "NDArray[Any]":
        return self._numbers("before")

    @property
    def whole_length(self) -> "NDArray[Any]":
        return self._numbers("whole_length")

    def _numbers(self, name: str) -> "NDArray[Any]":
        import numpy as np

        records, chosen = self._used()
        return np.fromiter(map(attrgetter(name), records), np.int64, len(records)).take(chosen)

    def _used(self) -> tuple[Sequence[Record], "NDArray[Any]"]:
        """A few results of a large block need not visit all its records."""
        first, last = (int(self.chosen.min()), int(self.chosen.max())) if len(self.chosen) else (0, -1)
        return self.records[first : last + 1], self.chosen - first


@dataclass
class Table(ABC):
    """It has the attributes of one of its results, each as a column or as the one value that all share."""

    a: RecordColumn
    b: RecordColumn

    columns: ClassVar[tuple[str, ...]]  # the other fields that have an entry for each result

    def __len__(self) -> int:
        return len(self.a.chosen)

    @abstractmethod
    def __iter__(self) -> Iterator[Any]:
        """The results, one by one."""

    def part(self, chosen: "slice | NDArray[Any]") -> Self:
        columns = {name: getattr(self, name) for name in ("a", "b", *self.columns)}
        return replace(self, **{name: column[chosen] for name, column in columns.items() if column is not None})


def one_by_one(results: Iterable[Any]) -> Iterator[Any]:
    for result in results:
        if isinstance(result, Table):
            yield from result
        else:
            yield result
