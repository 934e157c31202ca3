"""PAF, minimap2's table of alignments, with A as the query and B as the target."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from seqcmp.model.alignment import Alignment
from seqcmp.output.escaping import visible
from seqcmp.output.fields import A_ID, B_ID, Field, field
from seqcmp.output.formats.checks import check_name
from seqcmp.output.formats.hits import Placement, Role, by_query, placements, tags_of
from seqcmp.output.formats.lines import LineFormat, separated_by
from seqcmp.output.stream import OutputStream

PAF = LineFormat(str, separated_by("\t"), has_header=False, id_cell=visible)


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


def write_paf(out: OutputStream, alignments: Iterable[Alignment]) -> None:
    def of_alignment(get: Callable[[Alignment], Any]) -> Field:
        return Field("", lambda hit: get(hit.alignment))

    fields = [
        *(of_alignment(each.get) for each in COLUMNS),
        field("quality"),
        Field("tp", lambda hit: "tp:A:S" if hit.role is Role.SECONDARY else "tp:A:P"),
        of_alignment(tags_of),
        of_alignment(lambda alignment: f"cg:Z:{alignment.cigar}"),
    ]
    PAF.write(fields, out, _checked_placements(alignments))


def _checked_placements(alignments: Iterable[Alignment]) -> Iterator[Placement]:
    for hits in map(placements, by_query(alignments)):
        for hit in hits:
            check_name("PAF", hit.alignment.a.id)
            check_name("PAF", hit.alignment.b.id)
        yield from hits
