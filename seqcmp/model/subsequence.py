"""The result of a search for a longest common subsequence."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.arrays import NDArray, np
from seqcmp.model.grid import Cell
from seqcmp.model.lcs_variant import LcsVariant
from seqcmp.model.record import Record
from seqcmp.model.table import Table

Indexes = NDArray["np.signedinteger[Any]"]
Positions = tuple[Indexes, ...]  # for each sequence, where the items of a subsequence lie in it


@dataclass(slots=True)
class Units:
    """A sequence as the units that are compared: `width` of its symbols each, starting `stride` apart."""

    symbols: Sequence[Hashable]  # letters, words, lines or a caller's items
    width: int = 1
    stride: int = 1
    before: int = 0  # the symbols of the whole input that were left out at each end
    after: int = 0

    def __len__(self) -> int:
        return max((len(self.symbols) - self.width) // self.stride + 1, 0)

    def take(self, indexes: Indexes) -> list[Any]:
        starts = (indexes * self.stride).tolist()
        if self.width == 1:
            return [self.symbols[start] for start in starts]
        return [self.symbols[start : start + self.width] for start in starts]

    def covered(self, indexes: Indexes) -> Indexes:
        """The index of every symbol of those units."""
        return np.add.outer(indexes * self.stride, np.arange(self.width)).ravel()

    def numbers(self, indexes: Indexes) -> Indexes:
        """The position of each unit's first symbol in the whole input, from 1."""
        return indexes.astype(np.int64) * self.stride + self.before + 1


def reading_order(size: int, backwards: bool, rotation: int) -> Indexes:
    """The indexes of a sequence that is first reversed, and then has `rotation` units moved to its end."""
    return np.roll(np.arange(size)[:: -1 if backwards else 1], -rotation)


@dataclass(eq=False, repr=False)
class CommonSubsequence:
    """Public: `length`, `items`, `pairs`, `algorithm`, `rotation` and `reversed`."""

    algorithm: str
    units: Sequence[Units]
    matched: Positions  # every unit, of blocks too
    block: int | None = None
    rotation: int = 0
    reversed: bool = False

    def __repr__(self) -> str:
        return f"<CommonSubsequence length={self.length}>"

    def _repr_html_(self) -> str:
        from seqcmp import _html_of

        return _html_of(self)

    @property
    def length(self) -> int:
        return len(self.matched[0]) // (self.block or 1)

    @property
    def starts(self) -> Positions:
        """The first unit of each item."""
        return tuple(indexes[:: self.block] for indexes in self.matched)

    @cached_property
    def pairs(self) -> list[tuple[int, ...]]:
        """For each item, its index in each sequence. That of a codon or a block is of its first letter."""
        indexes = [(starts * units.stride).tolist() for starts, units in zip(self.starts, self.units, strict=True)]
        return list(zip(*indexes, strict=True))

    @cached_property
    def items(self) -> list[Hashable]:
        """The items, as A has them. A block is a string if it is made of letters, and else a tuple."""
        taken = self.units[0].take(self.matched[0])
        if self.block is None:
            return taken
        join: Any = "".join if isinstance(self.units[0].symbols, str) else tuple
        return [join(taken[start : start + self.block]) for start in range(0, len(taken), self.block)]


class FilledLengths(NamedTuple):
    values: list[list[int]]
    arrows: list[list[int]]
    path: dict[Cell, int]


@dataclass
class LcsResult:
    records: Sequence[Record]
    units: Sequence[Units]
    alphabet: Alphabet
    variant: LcsVariant
    algorithm: str
    length: int
    subsequence: CommonSubsequence | None  # unless the length alone was asked for
    rotation: int = 0
    reversed: bool = False
    count: int | None = None
    number: int = 0  # its place in a listing of all, from 1
    cover: list[Indexes] | None = None  # chains of (unit of A, unit of B)
    table: FilledLengths | None = None

    @property
    def a(self) -> Record:
        return self.records[0]

    @property
    def b(self) -> Record:
        return self.records[1]


@dataclass
class LengthTable(Table):
    """Stands for LcsResults that hold the length alone, of the ordinary LCS."""

    alphabet: Alphabet
    algorithm: str
    length: Indexes

    columns = ("length",)

    def __iter__(self) -> Iterator[LcsResult]:
        variant = LcsVariant()
        for a, b, length in zip(self.a, self.b, self.length.tolist(), strict=True):
            yield LcsResult([a, b], (), self.alphabet, variant, self.algorithm, length, None)
