"""Distances, and the edits that account for them."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from seqcmp.model.arrays import NDArray, np
from seqcmp.model.numbers import plain_number
from seqcmp.model.path import DELETE, DIFFERENT, INSERT, Path
from seqcmp.model.record import Record


class Edit(NamedTuple):
    """One step from A towards B. The indexes are into the unedited sequences."""

    op: Literal["substitute", "insert", "delete"]
    a_index: int  # an insertion goes before this item of A
    b_index: int
    old: Hashable | None  # A's item, unless this is an insertion
    new: Hashable | None  # B's item, unless this is a deletion


@dataclass(eq=False, repr=False)
class EditScript:
    """The cheapest edits that turn A into B. Public: `distance`, `cigar`, `costs`, `len()` and iteration."""

    distance: float
    path: Path
    a_items: Sequence[Hashable]
    b_items: Sequence[Hashable]
    priced: NDArray["np.float64"] | None = None  # the cost of each edit, unless all cost 1

    def __repr__(self) -> str:
        return f"<EditScript distance={self.distance}>"

    def _repr_html_(self) -> str:
        from seqcmp import _html_of

        return _html_of(self)

    @property
    def cigar(self) -> str:
        """As in an alignment, so an item deleted from A is an `I`."""
        return self.path.cigar

    @property
    def costs(self) -> list[float]:
        """Of each edit, in order."""
        return [1] * len(self) if self.priced is None else list(map(plain_number, self.priced.tolist()))

    def __len__(self) -> int:
        return int(self.path.length - self.path.identities)

    def __iter__(self) -> Iterator[Edit]:
        a, b = self.a_items, self.b_items
        for operation, length, i, j in self.path.runs():
            if operation == DIFFERENT:
                yield from (Edit("substitute", i + k, j + k, a[i + k], b[j + k]) for k in range(length))
            elif operation == INSERT:
                yield from (Edit("delete", i + k, j, a[i + k], None) for k in range(length))
            elif operation == DELETE:
                yield from (Edit("insert", i, j + k, None, b[j + k]) for k in range(length))


@dataclass
class Distance:
    a: Record
    b: Record
    algorithm: str
    value: float  # NaN where the metric is undefined, and infinity beyond the limit
    sites: int | None = None  # the columns that were compared, where the metric counts those
    script: EditScript | None = None
    rotation: int = 0  # the letters moved from A's start to its end, if it is a circle
    exact: bool = True  # whether that rotation is proved the best
