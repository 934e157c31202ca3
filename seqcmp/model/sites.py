"""What `find` looks for, and the sites that it finds."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alphabet import GAP, Alphabet
from seqcmp.model.record import Record
from seqcmp.model.table import Categories, Table

Integers = NDArray[np.int64]

_CIGAR_RUN = re.compile(r"(\d+)(\D)")


@dataclass(frozen=True)
class SiteRule:
    alphabet: Alphabet
    limit: int
    edits: bool  # or mismatches alone
    signs: str  # the strands to look at

    @property
    def flag(self) -> str:
        return "--edits" if self.edits else "--mismatches"

    def differences(self, count: int) -> str:
        singular, plural = ("edit", "edits") if self.edits else ("mismatch", "mismatches")
        return f"{count:,} {singular if count == 1 else plural}"


@dataclass(slots=True)
class TargetPart(Record):
    """A stretch of a target, with enough letters on each side to judge the sites that start in it.

    Those of a circle may come from across its origin, and then `before` or `after` is negative.
    """

    own: range = range(0)  # the stretch, in the positions of the whole record


class Site(NamedTuple):
    """A place where a pattern occurs in a target."""

    pattern: int  # the index of each in its input
    target: int
    a: str  # and their ids
    b: str
    strand: str
    b_span: tuple[int, int]  # a slice of the forward strand. Across a circle's origin, it ends past the length
    distance: int
    cigar: str  # along the forward strand
    matched: str  # the target's letters, in the pattern's direction


def operations_along_pattern(site: Site) -> str:
    """The CIGAR's letter for each column, from the start of the pattern."""
    operations = "".join([operation * int(count) for count, operation in _CIGAR_RUN.findall(site.cigar)])
    return operations[::-1] if site.strand == "-" else operations


def site_columns(pattern: str, site: Site) -> Iterator[tuple[str, str, str]]:
    """Each column's operation, and its letters of the pattern and of the site."""
    mine, theirs = iter(pattern), iter(site.matched)
    for operation in operations_along_pattern(site):
        yield operation, GAP if operation == "D" else next(mine), GAP if operation == "I" else next(theirs)


@dataclass
class SiteTable(Table):
    """Stands for Sites."""

    algorithm: str
    reverse: NDArray[np.bool_]
    starts: Integers
    ends: Integers
    distance: Integers
    cigars: NDArray[Any]  # of str, as is `letters`
    letters: NDArray[Any]

    columns: ClassVar[tuple[str, ...]] = ("reverse", "starts", "ends", "distance", "cigars", "letters")

    def __iter__(self) -> Iterator[Site]:
        columns = (getattr(self, name).tolist() for name in self.columns)
        for a, b, reverse, start, end, *rest in zip(self.a, self.b, *columns, strict=True):
            yield Site(a.index, b.index, a.id, b.id, "+-"[reverse], (start, end), *rest)

    @property
    def strand(self) -> Categories:
        return Categories("+-", self.reverse)

    @property
    def b_span(self) -> tuple[Integers, Integers]:
        return self.starts, self.ends

    @property
    def cigar(self) -> Categories:
        return Categories(self.cigars.tolist(), np.arange(len(self)))

    @property
    def matched(self) -> Categories:
        return Categories(self.letters.tolist(), np.arange(len(self)))
