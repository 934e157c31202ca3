"""BED, with six columns for a pattern's sites, and twelve for a transcript's exons."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from seqcmp.model.sites import SiteTable
from seqcmp.output.fields import A_ID, B_ID, Field, field
from seqcmp.output.formats.checks import advise_on_gaps, check_name, unfit_name
from seqcmp.output.formats.lines import LineFormat, separated_by
from seqcmp.output.stream import OutputStream

if TYPE_CHECKING:
    from seqcmp.model.spliced_alignment import SplicedAlignment

_HIGHEST_SCORE = 1000
_HEADER_STARTS = ("#", "track", "browser")

_BED = LineFormat(str, separated_by("\t"), has_header=False)
_COLUMNS = [
    B_ID,
    field("starts"),
    field("ends"),
    A_ID,
    Field("score", lambda sites: np.minimum(sites.distance, _HIGHEST_SCORE)),
    field("strand"),
]


def write_bed(out: OutputStream, tables: Iterable[SiteTable]) -> None:
    _BED.write(_COLUMNS, out, map(_cut_at_origins, _checked(tables)))


def write_bed12(out: OutputStream, genes: Iterable["SplicedAlignment"]) -> None:
    """The score is the identity in thousandths. No part is thick, since none is known to code."""
    for gene in genes:
        _check(gene.a.id, False)
        _check(gene.b.id, True)
        advise_on_gaps(gene.b)
        (start, end), score = gene.b_span, int(_HIGHEST_SCORE * (gene.identity or 0))
        sizes = ",".join(str(last - first) for first, last in gene.exons)
        starts = ",".join(str(first - start) for first, _ in gene.exons)
        six = gene.b.id, start, end, gene.a.id, score, gene.gene_strand
        out.write("\t".join(map(str, (*six, start, start, 0, len(gene.exons), sizes, starts))) + "\n")


def _checked(tables: Iterable[SiteTable]) -> Iterator[SiteTable]:
    for sites in tables:
        patterns, targets = ({ids.texts[at] for at in set(ids.chosen.tolist())} for ids in (sites.a.id, sites.b.id))
        for name in sorted(patterns | targets):
            _check(name, name in targets)
        yield sites


def _check(name: str, is_target: bool) -> None:
    check_name("BED", name)
    if is_target and name.lower().startswith(_HEADER_STARTS):
        raise unfit_name("BED", name, "bedtools would skip a line that starts so, as a header")


def _cut_at_origins(sites: SiteTable) -> SiteTable:
    """BED has no circles, so a site across the origin becomes a line for each side of it."""
    lengths = sites.b.whole_length
    chosen = np.repeat(np.arange(len(sites)), 1 + (sites.ends > lengths))
    cut, lengths, is_second = sites.part(chosen), lengths[chosen], np.diff(chosen, prepend=-1) == 0
    cut.starts = np.where(is_second, 0, cut.starts)
    cut.ends = np.where(is_second, cut.ends - lengths, np.minimum(cut.ends, lengths))
    return cut
