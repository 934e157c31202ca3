"""The result of aligning two sequences."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from math import log
from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alphabet import reverse_complement
from seqcmp.model.columns import ALIKE, SKIPPED, paired_letters
from seqcmp.model.ends import FreeEnds
from seqcmp.model.evidence import evidence
from seqcmp.model.grid import Cell
from seqcmp.model.path import DELETE, DIFFERENT, INSERT, Path, path_of_columns
from seqcmp.model.record import Record
from seqcmp.model.scheme import Scheme

if TYPE_CHECKING:
    import Bio.Align

TELLING_MISMATCHES = 3  # a lead of this many over any other place earns the highest mapping quality


class ColumnKind(IntEnum):
    SAME = 0
    DIFFERENT = 1
    GAP = 2
    SIMILAR = 3  # different letters with a positive score
    SKIPPED = 4  # holds an ambiguity code, under `--ambiguous skip`


@dataclass(frozen=True)
class AlignModel:
    """What an alignment's score means."""

    mode: str
    free: FreeEnds
    scheme: Scheme
    circular: bool = False  # whether A is a circle in a global alignment, or B in any other

    @property
    def rotates_a(self) -> bool:
        return self.circular and self.mode == "global"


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
    """Says that a query was searched for, and has no hit in some of the targets."""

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
    # The letters that were moved from the circle's start to its end, after any reverse-complementing.
    rotation: int = field(default=0, kw_only=True)
    # The best score known of another place for the same part of A, on either strand or in another target.
    runner_up: float | None = field(default=None, kw_only=True)

    @property
    def a_length(self) -> int:
        return self.a.whole_length

    @property
    def b_length(self) -> int:
        return self.b.whole_length


@dataclass(eq=False, repr=False)
class Alignment(Scored):
    """An alignment of `a` with `b`. Free overhangs are not part of it.

    Public: `score`, `cigar`, `aligned_a`, `aligned_b`, `a_span`, `b_span`, `strand`, `length`, `identities`,
    `similarities`, `gaps`, `identity`, `a_length`, `b_length`, `a_coverage`, `b_coverage`, `rotation`, `algorithm`,
    `exact` and `to_biopython()`.
    """

    path: Path  # through `oriented_a` and `oriented_b`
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

    @property
    def gap_runs(self) -> int:
        cigar = self.cigar if self.gaps else ""
        return cigar.count("I") + cigar.count("D")

    @cached_property
    def skipped(self) -> int:
        """The columns that `--ambiguous skip` leaves out of the identity."""
        if self.model.scheme.ambiguous != "skip":
            return 0
        return int(np.count_nonzero(self._kinds_of_differences() == ColumnKind.SKIPPED))

    @property
    def identity(self) -> float | None:
        """The share of identities among the columns that count, if there are any."""
        return _share(self.identities, self.length - self.skipped)

    @property
    def evidence(self) -> float:
        """That the two are related, in nats, allowing for the other places where the alignment could have started."""
        pairs = self.length - self.gaps - self.skipped
        chance = 0.25 if self.model.scheme.encoder.alphabet.is_nucleic else 0.06
        places = max(len(self.b.letters), 1) * (len(self.a.letters) - pairs + 1)
        return evidence(self.identities, pairs, self.gap_runs, self.gaps, chance) - log(places)

    @property
    def a_coverage(self) -> float | None:
        return _share(self.path.a_end - self.path.a_start, self.a_length)

    @property
    def b_coverage(self) -> float | None:
        return _share(self.path.b_end - self.path.b_start, self.b_length)

    @cached_property
    def similarities(self) -> int:
        """The columns that are identical or score above zero."""
        return self.identities + int(np.count_nonzero(self._kinds_of_differences() == ColumnKind.SIMILAR))

    @property
    def a_span(self) -> tuple[int, int]:
        """The aligned part of A as a slice of its forward strand."""
        start, end = self.path.a_start, self.path.a_end
        if self.strand == "-":
            start, end = len(self.a.letters) - end, len(self.a.letters) - start
        return self.a.before + start, self.a.before + end

    @property
    def b_span(self) -> tuple[int, int]:
        """It ends past B's length if it crosses the origin of a circle."""
        start = self.b.before + self.path.b_start
        if self.rotation and not self.model.rotates_a:
            start = (start + self.rotation) % len(self.b.letters)
        return start, start + self.path.b_end - self.path.b_start

    @property
    def aligned_a(self) -> str:
        return self._rows[0]

    @property
    def aligned_b(self) -> str:
        return self._rows[1]

    @cached_property
    def oriented_a(self) -> str:
        letters = self.a.letters
        if self.strand == "-":
            letters = reverse_complement(letters, self.model.scheme.encoder.alphabet)
        return _rotated(letters, self.rotation) if self.model.rotates_a else letters

    @cached_property
    def oriented_b(self) -> str:
        return self.b.letters if self.model.rotates_a else _rotated(self.b.letters, self.rotation)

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
        kinds[operations == DIFFERENT] = self._kinds_of_differences()
        return kinds

    def to_biopython(self) -> "Bio.Align.Alignment":
        """The same alignment, with A as its first row and B as its second, and its `score` set. A circle is rotated."""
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
        a, b = self.a, self.b
        if self.rotation and self.model.rotates_a:
            a = replace(a, letters=_rotated(a.letters, -self.rotation if self.strand == "-" else self.rotation))
        elif self.rotation:
            b = replace(b, letters=self.oriented_b)
        converted = Bio.Align.Alignment([a.to_biopython(), b.to_biopython()], coordinates)
        converted.score = self.score  # type: ignore[attr-defined]
        return converted

    @cached_property
    def _rows(self) -> tuple[str, str]:
        return self.path.rows(self.oriented_a, self.oriented_b)

    def _kinds_of_differences(self) -> NDArray[np.uint8]:
        scheme = self.model.scheme
        (a, b), symbols = encoded = scheme.encoder.encode(*self._aligned_letters())
        in_a, in_b = self.path.positions(DIFFERENT)
        a, b = a[in_a - self.path.a_start], b[in_b - self.path.b_start]
        kinds = np.where(scheme.scoring_of(encoded).of_pairs(a, b) > 0, ColumnKind.SIMILAR, ColumnKind.DIFFERENT)
        if scheme.ambiguous == "skip":
            kinds[scheme.column_rules.kinds(a, b, symbols) == SKIPPED] = ColumnKind.SKIPPED
        return kinds.astype(np.uint8)

    def _aligned_letters(self) -> tuple[str, str]:
        path = self.path
        return self.oriented_a[path.a_start : path.a_end], self.oriented_b[path.b_start : path.b_end]

    def with_ambiguity_rule(self) -> "Alignment":
        """An engine's path calls two letters the same if their codes are. This one does if the rule says so."""
        return self if self.model.scheme.ambiguous == "literal" else self.recounted()

    def recounted(self) -> Self:
        """With each pair of the path marked as the same or different, by its letters."""
        scheme = self.model.scheme
        (a, b), symbols = scheme.encoder.encode(*self._aligned_letters())
        operations = self.path.columns()
        operations[operations < INSERT] = scheme.column_rules.kinds(*paired_letters(operations, a, b), symbols) != ALIKE
        return replace(self, path=path_of_columns(operations, self.path.a_start, self.path.b_start))


def _share(part: int, whole: int) -> float | None:
    return part / whole if whole else None


def _rotated(letters: str, rotation: int) -> str:
    return letters[rotation:] + letters[:rotation] if rotation else letters
