"""PAF, minimap2's table of alignments, with A as the query and B as the target."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from seqcmp.model.alignment import Alignment
from seqcmp.output.escaping import visible
from seqcmp.output.fields import A_ID, B_ID, Field, field
from seqcmp.output.formats.checks import check_name, is_one_word
from seqcmp.output.formats.hits import Placement, Role, placements
from seqcmp.output.formats.lines import LineFormat
from seqcmp.output.formats.lone_hits import LoneHits, by_query
from seqcmp.output.stream import OutputStream


def _leads(names: Sequence[str]) -> list[str]:
    """A tag's name and type come before its value."""
    return ["", *("\t" + name * name.endswith(":") for name in names[1:])]


PAF = LineFormat(str, _leads, has_header=False, id_cell=visible)


def _side(side: str) -> list[Field]:
    span = field(f"{side}_span").get
    return [
        A_ID if side == "a" else B_ID,
        field("length", f"{side}.whole_length"),
        Field("start", lambda result: span(result)[0]),
        Field("end", lambda result: span(result)[1]),
    ]


# The first eleven, of an alignment or of a dot plot's matches.
COLUMNS = [*_side("a"), field("strand"), *_side("b"), field("identities"), field("length")]


def write_paf(out: OutputStream, results: Iterable[Any]) -> None:
    def of_alignment(get: Callable[[Alignment], Any], name: str = "") -> Field:
        return Field(name, lambda hit: get(hit.alignment))

    fields = [
        *(of_alignment(each.get) for each in COLUMNS),
        field("quality"),
        Field("tp:A:", lambda hit: "S" if hit.role is Role.SECONDARY else "P"),
        field("tags"),
        of_alignment(lambda alignment: alignment.cigar, "cg:Z:"),
    ]
    PAF.write(fields, out, _checked_placements(results))


def _checked_placements(results: Iterable[Any]) -> Iterator[Placement | LoneHits]:
    for found in by_query(results):
        if not isinstance(found, LoneHits):
            yield from _checked(placements(found))
        elif all(map(is_one_word, [*found.a.id.texts, *found.b.id.texts])):
            yield found
        else:
            yield from (checked for hit in found for checked in _checked([hit]))


def _checked(hits: list[Placement]) -> list[Placement]:
    for hit in hits:
        check_name("PAF", hit.alignment.a.id)
        check_name("PAF", hit.alignment.b.id)
    return hits
