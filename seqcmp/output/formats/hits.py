"""What SAM and PAF share: which alignments place a query, which of those are rivals, and how sure each place is."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from math import floor, log

from seqcmp.model.alignment import TELLING_MISMATCHES, Alignment, QueryMarker
from seqcmp.model.numbers import plain_number
from seqcmp.model.spliced_alignment import SplicedAlignment

NO_MAPPING_QUALITY = 255

_HIGHEST_QUALITY = 60
# A rival that differs by one letter is the true place about once in a hundred.
_QUALITY_OF_A_MISMATCH = _HIGHEST_QUALITY // TELLING_MISMATCHES
_PHRED_OF_A_NAT = 10 / log(10)
_LEAST_SUPPLEMENTARY_QUALITY = 13  # against chance; one in twenty
_AMBIGUOUS = re.compile("[^ACGTUacgtu]")


class Role(Enum):
    PRIMARY = auto()  # the query's best
    SUPPLEMENTARY = auto()  # the best for another part of the query
    SECONDARY = auto()


@dataclass(slots=True)
class Placement:
    alignment: Alignment
    role: Role = Role.SECONDARY
    quality: int = 0

    @property
    def tags(self) -> str:
        return tags_of(self.alignment)


def placements(found: Iterable[Alignment | QueryMarker]) -> list[Placement]:
    """Of one query, in the order given. An alignment in which no letter of A lies against one of B is none."""
    hits = [Placement(each) for each in found if isinstance(each, Alignment) and each.length > each.gaps]
    parts: list[Placement] = []
    for hit in sorted(hits, key=lambda hit: -hit.alignment.score):
        rivals = [part for part in parts if _share_query(part.alignment, hit.alignment)]
        for part in rivals:
            if not _share_target(part.alignment, hit.alignment):
                part.quality = min(part.quality, _lead(part.alignment, hit.alignment.score))
        if not rivals:
            quality = _against_chance(hit.alignment)
            if not parts or quality >= _LEAST_SUPPLEMENTARY_QUALITY:
                hit.role = Role.SUPPLEMENTARY if parts else Role.PRIMARY
                hit.quality = min(quality, _lead(hit.alignment, hit.alignment.runner_up))
                parts.append(hit)
    return hits


def tags_of(alignment: Alignment) -> str:
    tags = f"NM:i:{differences(alignment)}"
    if abs(rounded := floor(alignment.score + 0.5)) < 1 << 31:
        tags += f"\tAS:i:{rounded}"
    tags += f"\tZF:f:{plain_number(alignment.score)}"
    if isinstance(alignment, SplicedAlignment) and (direction := alignment.direction):
        # The gene's strand: of the reference as Cufflinks reads it, and of the read as minimap2 writes it.
        tags += f"\tXS:A:{direction}\tts:A:{'+' if direction == alignment.strand else '-'}"
    return f"{tags}\tZR:i:{alignment.rotation}" if alignment.model.rotates_a else tags


def differences(alignment: Alignment) -> int:
    """SAM counts an ambiguous base as a difference even from itself."""
    path, scheme = alignment.path, alignment.model.scheme
    is_literal = scheme.ambiguous == "literal"
    if scheme.encoder.alphabet.is_nucleic and (
        not is_literal or _AMBIGUOUS.search(alignment.oriented_b, path.b_start, path.b_end)
    ):
        rows = (row.upper().replace("U", "T") for row in (alignment.aligned_a, alignment.aligned_b))
        return sum(x != y or x not in "ACGT" for x, y in zip(*rows, strict=True))
    return alignment.length - alignment.identities


def quality_of_lead(mismatches: float) -> int:
    """Of a place whose best rival is worse by so many mismatches."""
    return max(0, min(_HIGHEST_QUALITY, round(_QUALITY_OF_A_MISMATCH * mismatches)))


def _overlap_by_half(one: tuple[int, int], other: tuple[int, int]) -> bool:
    return 2 * (min(one[1], other[1]) - max(one[0], other[0])) > min(one[1] - one[0], other[1] - other[0])


def _share_query(one: Alignment, other: Alignment) -> bool:
    return _overlap_by_half(one.a_span, other.a_span)


def _share_target(one: Alignment, other: Alignment) -> bool:
    """Whether the other is the same place, aligned another way. The next copy of a tandem repeat is not."""
    is_same_strand = one.b is other.b and one.strand == other.strand
    return is_same_strand and any(mine == theirs for mine, theirs in zip(one.b_span, other.b_span, strict=True))


def _lead(alignment: Alignment, rival: float | None) -> int:
    """The quality that a lead over a rival's score earns."""
    if rival is None:
        return _HIGHEST_QUALITY
    return quality_of_lead((alignment.score - rival) / alignment.model.scheme.mismatch_loss)


def _against_chance(alignment: Alignment) -> int:
    """The quality of a place that has no rival but the luck of the target's length."""
    return max(0, min(_HIGHEST_QUALITY, int(_PHRED_OF_A_NAT * alignment.evidence)))
