"""BED with six columns: the target, the start, the end, the pattern, the distance and the strand."""

from collections.abc import Iterable, Iterator

import numpy as np

from seqcmp.model.sites import SiteTable
from seqcmp.output.fields import A_ID, B_ID, Field, field
from seqcmp.output.formats.checks import check_name, unfit_name
from seqcmp.output.formats.lines import LineFormat, separated_by
from seqcmp.output.stream import OutputStream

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


def _checked(tables: Iterable[SiteTable]) -> Iterator[SiteTable]:
    for sites in tables:
        patterns, targets = ({ids.texts[at] for at in set(ids.chosen.tolist())} for ids in (sites.a.id, sites.b.id))
        for name in sorted(patterns | targets):
            check_name("BED", name)
            if name in targets and name.lower().startswith(_HEADER_STARTS):
                raise unfit_name("BED", name, "bedtools would skip a line that starts so, as a header")
        yield sites


def _cut_at_origins(sites: SiteTable) -> SiteTable:
    """BED has no circles, so a site across the origin becomes a line for each side of it."""
    lengths = sites.b.whole_length
    chosen = np.repeat(np.arange(len(sites)), 1 + (sites.ends > lengths))
    cut, lengths, is_second = sites.part(chosen), lengths[chosen], np.diff(chosen, prepend=-1) == 0
    cut.starts = np.where(is_second, 0, cut.starts)
    cut.ends = np.where(is_second, cut.ends - lengths, np.minimum(cut.ends, lengths))
    return cut
