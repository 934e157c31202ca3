"""What SAM and PAF share: which alignments place a query on a target, the best of them, and their tags."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from math import floor
from typing import TypeVar

from seqcmp.model.alignment import Alignment, QueryMarker
from seqcmp.model.numbers import plain_number

FoundT = TypeVar("FoundT", bound=Alignment | QueryMarker)

NO_MAPPING_QUALITY = 255

_AMBIGUOUS = re.compile("[^ACGTUacgtu]")


def by_query(alignments: Iterable[FoundT]) -> Iterator[Iterator[FoundT]]:
    """Queries are told apart by their place in the input, since ids may repeat."""
    return (group for _, group in groupby(alignments, lambda alignment: alignment.a.index))


def is_hit(alignment: Alignment) -> bool:
    """Whether any letter of A lies against one of B."""
    return alignment.length > alignment.gaps


def best_of(scores: list[float]) -> int:
    """The index of the primary hit: the first of those that score most."""
    return scores.index(max(scores))


def tags_of(alignment: Alignment) -> str:
    tags = f"NM:i:{_differences(alignment)}"
    if abs(rounded := floor(alignment.score + 0.5)) < 1 << 31:
        tags += f"\tAS:i:{rounded}"
    return f"{tags}\tZF:f:{plain_number(alignment.score)}"


def _differences(alignment: Alignment) -> int:
    """SAM counts an ambiguous base as a difference even from itself."""
    path = alignment.path
    differences = alignment.length - alignment.identities
    is_nucleic = alignment.model.scheme.encoder.alphabet.is_nucleic
    if is_nucleic and _AMBIGUOUS.search(alignment.b.letters, path.b_start, path.b_end):
        a_row, b_row = alignment.aligned_a.upper(), alignment.aligned_b.upper()
        differences += sum(a_row[found.start()] == found[0] for found in _AMBIGUOUS.finditer(b_row))
    return differences
