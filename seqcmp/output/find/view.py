"""The fields and formats of sites."""

from collections.abc import Callable, Sequence
from functools import partial

from seqcmp.model.record import Record
from seqcmp.model.sites import SiteRule, SiteTable
from seqcmp.output.fields import A_ID, B_ID, Field, extra_field, field, span_fields
from seqcmp.output.find.sam_lines import write_sam_sites
from seqcmp.output.find.text import write_sites
from seqcmp.output.formats.bed import write_bed
from seqcmp.output.formats.checks import advise_on_gaps
from seqcmp.output.view import Pairs, View, Writer

_FIELDS = [
    A_ID,
    B_ID,
    field("strand"),
    *span_fields("b"),
    *map(field, ("distance", "cigar", "matched")),
    extra_field("algorithm"),
]
COUNT_VIEW = View([field("algorithm"), Field("sites", len)], {}, "sites", lambda block: {})


def sites_view(rule: SiteRule, patterns: Sequence[Record], pairs: Pairs, is_circle: Callable[[str], bool]) -> View:
    """`is_circle` takes a target's id, and is asked only by SAM."""
    writers: dict[str, Writer] = {
        "text": partial(write_sites, rule, patterns),
        "bed": _advising_on_gaps(write_bed),
        "sam": _advising_on_gaps(partial(write_sam_sites, rule, patterns, pairs, is_circle)),
    }
    return View(_FIELDS, writers)


def _advising_on_gaps(writer: Writer) -> Writer:
    def checked(sites: SiteTable) -> SiteTable:
        for target in sites.b:
            advise_on_gaps(target)
        return sites

    return lambda out, tables: writer(out, map(checked, tables))
