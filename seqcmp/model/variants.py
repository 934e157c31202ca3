"""How a sample differs from its reference. Positions count from 1 in the whole record, and ends are included."""

from dataclasses import dataclass, field
from typing import NamedTuple

SNP, INSERTION, DELETION, MISSING = "snp", "insertion", "deletion", "missing"
ALIGNED, REARRANGED, UNALIGNED = "aligned", "rearranged", "unaligned"
ROTATED_NOTE = "it looks like the same circle, cut at another place"
DEFAULT_MIN_QUALITY = 20

Span = tuple[int, int]


class Consequence(NamedTuple):
    """What a variant does to one gene."""

    gene: str
    changes: tuple[str, ...]  # such as D614G
    note: str = ""  # why there are none, or why they may not matter


@dataclass(slots=True)
class Variant:
    """One difference, or one run of missing letters. `position`, `ref` and `alt` are as in VCF."""

    a: str  # the sample's id
    b: str  # the reference's
    type: str
    position: int
    end: int
    ref: str | None
    alt: str | None
    a_position: int  # of the letter that is paired with `position`, in the sample as it was given
    strand: str
    _consequences: tuple[Consequence, ...] = field(default=(), repr=False)

    @property
    def b_span(self) -> tuple[int, int]:
        """The slice of the reference that holds `ref`, or the missing letters."""
        return self.position - 1, self.end

    @property
    def effects(self) -> list[str]:
        return list(dict.fromkeys(f"{gene}:{change}" for gene, changes, _ in self._consequences for change in changes))

    @property
    def genes(self) -> list[str]:
        return list(dict.fromkeys(each.gene for each in self._consequences))


def consequences_of(variant: Variant) -> tuple[Consequence, ...]:
    return variant._consequences


def changed_letters(variant: Variant) -> tuple[Span, str]:
    """An indel's place and letters without VCF's extra base. An insertion's span is the two letters round it."""
    ref, alt, position = variant.ref or "", variant.alt or "", variant.position
    if variant.type == INSERTION:
        return (position, position + 1), alt[1:]
    if ref[0] == alt:
        return (position + 1, variant.end), ref[1:]
    return (position, variant.end - 1), ref[:-1]


@dataclass(slots=True)
class SampleVariants:
    """A sample's variants, and how far to trust them. One that does not align has none, and no coverage."""

    a: str
    b: str | None  # None if it fits none of several records
    status: str
    exact: bool  # whether no other alignment, strand, record or cut of a circle is left that could score more
    algorithm: str | None = None
    score: float | None = None
    strand: str | None = None
    coverage: float = 0.0  # the share of the reference that is called
    identity: float | None = None
    unaligned: int = 0  # plain letters of the sample that are neither paired nor an insertion
    variants: list[Variant] = field(default_factory=list, repr=False)
    covered: list[Span] = field(default_factory=list)  # of the reference, in its order
    note: str = ""  # what is amiss, for people

    @property
    def snps(self) -> int:
        return self._count(SNP)

    @property
    def insertions(self) -> int:
        return self._count(INSERTION)

    @property
    def deletions(self) -> int:
        return self._count(DELETION)

    @property
    def missing(self) -> int:
        """Letters of the reference, not runs."""
        return sum(each.end - each.position + 1 for each in self.variants if each.type == MISSING)

    def _count(self, kind: str) -> int:
        return sum(each.type == kind for each in self.variants)
