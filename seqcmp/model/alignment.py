"""The result of aligning two sequences."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alphabet import reverse_complement
from seqcmp.model.ends import FreeEnds
from seqcmp.model.grid import Cell
from seqcmp.model.path import DELETE, DIFFERENT, INSERT, Path, path_of_columns
from seqcmp.model.record import Record
from seqcmp.model.scheme import Scheme

if TYPE_CHECKING:
    import Bio.Align


class ColumnKind(IntEnum):
    SAME = 0
    DIFFERENT = 1
    GAP = 2
    SIMILAR = 3  # different letters with a positive score


@dataclass(frozen=True)
class AlignModel:
    """What an alignment's score means."""

    mode: str
    free: FreeEnds
    scheme: Scheme


class Place(NamedTuple):
    """Of an alignment among several of one pair."""

    kind: str
    number: int  # from 1


class FilledTable(NamedTuple):
    """A table that an engine filled, with an alignment's path through it."""

    values: list[list[int | None]]  # None for minus infinity
    arrows: list[list[int]]
    path: dict[Cell, int]
    bypassed: set[Cell]  # cells that a gap crosses without taking their values


@dataclass(frozen=True)
class QueryMarker:
    """Says that a query was searched for, whether or not it has a hit."""

    a: Record


@dataclass(eq=False, repr=False)
class Scored:
    """The best score of a pair, without the alignment."""

    a: Record
    b: Record
    model: AlignModel
    algorithm: str
    exact: bool
    score: float
    strand: str  # "-" if A was reverse-complemented


@dataclass(eq=False, repr=False)
class Alignment(Scored):
    """An alignment of `a` with `b`. Free overhangs are not part of it.

    Public: `score`, `cigar`, `aligned_a`, `aligned_b`, `a_span`, `b_span`, `strand`, `length`,
    `identities`, `similarities`, `gaps`, `algorithm`, `exact` and `to_biopython()`.
    """

    path: Path  # through `oriented_a` and B's letters
    # What the command line may ask for besides.
    count: int | None = None  # of the pair's optimal alignments
    place: Place | None = None
    tables: Sequence[FilledTable] = ()

    def __repr__(self) -> str:
        cigar = self.cigar if len(self.cigar) <= 60 else self.cigar[:57] + "..."
        return f"<Alignment score={self.score} a_span={self.a_span} b_span={self.b_span} cigar={cigar!r}>"

    @property
    def cigar(self) -> str:
        return self.path.cigar

    @property
    def length(self) -> int:
        return int(self.path.length)

    @property
    def identities(self) -> int:
        return int(self.path.identities)

    @property
    def gaps(self) -> int:
        return int(self.path.gaps)

    @cached_property
    def similarities(self) -> int:
        """The columns that are identical or score above zero."""
        return self.identities + int(np.count_nonzero(self._similar_differences()))

    @property
    def a_span(self) -> tuple[int, int]:
        """The aligned part of A as a slice of its forward strand."""
        start, end = self.path.a_start, self.path.a_end
        if self.strand == "-":
            start, end = len(self.a.letters) - end, len(self.a.letters) - start
        return self.a.before + start, self.a.before + end

    @property
    def b_span(self) -> tuple[int, int]:
        return self.b.before + self.path.b_start, self.b.before + self.path.b_end

    @property
    def aligned_a(self) -> str:
        return self._rows[0]

    @property
    def aligned_b(self) -> str:
        return self._rows[1]

    @cached_property
    def oriented_a(self) -> str:
        letters = self.a.letters
        return reverse_complement(letters, self.model.scheme.encoder.alphabet) if self.strand == "-" else letters

    @property
    def whole_path(self) -> Path:
        """The path with its free overhangs as gaps, as EMBOSS needle shows them. A local one has none."""
        path = self.path
        if self.model.mode == "local":
            return path
        counts = (
            path.a_start,
            path.b_start,
            len(self.a.letters) - path.a_end,
            len(self.b.letters) - path.b_end,
        )
        overhangs = np.repeat(np.array([INSERT, DELETE] * 2, np.uint8), counts)
        return path_of_columns(np.insert(overhangs, path.a_start + path.b_start, path.columns()))

    def column_kinds(self) -> NDArray[np.uint8]:
        operations = self.path.columns()
        kinds = np.minimum(operations, ColumnKind.GAP.value)
        kinds[np.flatnonzero(operations == DIFFERENT)[self._similar_differences()]] = ColumnKind.SIMILAR
        return kinds

    def to_biopython(self) -> "Bio.Align.Alignment":
        """The same alignment, with A as its first row and B as its second, and its `score` set."""
        import Bio.Align

        corners = [(self.path.a_start, self.path.b_start)]
        in_pairs = False
        for operation, length, in_a, in_b in self.path.runs():
            if in_pairs and operation <= DIFFERENT:
                corners.pop()
            in_pairs = operation <= DIFFERENT
            corners.append((in_a + length * (operation != DELETE), in_b + length * (operation != INSERT)))
        coordinates = np.array(corners if self.length else [], np.intp).reshape(-1, 2).T.copy()
        if self.strand == "-":
            coordinates[0] = len(self.a.letters) - coordinates[0]
        converted = Bio.Align.Alignment([self.a.to_biopython(), self.b.to_biopython()], coordinates)
        converted.score = self.score  # type: ignore[attr-defined]
        return converted

    @cached_property
    def _rows(self) -> tuple[str, str]:
        return self.path.rows(self.oriented_a, self.b.letters)

    def _similar_differences(self) -> NDArray[np.bool_]:
        (a, b), _ = encoded = self.model.scheme.encoder.encode(self.oriented_a, self.b.letters)
        in_a, in_b = self.path.positions(DIFFERENT)
        return self.model.scheme.scoring_of(encoded).of_pairs(a[in_a], b[in_b]) > 0
