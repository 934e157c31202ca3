"""Sites as lines of SAM, with the patterns as the reads."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from seqcmp.model.alphabet import reverse_complement
from seqcmp.model.record import Record
from seqcmp.model.sites import Site, SiteRule, SiteTable, site_columns
from seqcmp.output.find.by_pattern import by_pattern
from seqcmp.output.formats.hits import Role, quality_of_lead
from seqcmp.output.formats.sam import Mapping, bases, mapped_line, sam_header, write_reads
from seqcmp.output.stream import OutputStream
from seqcmp.output.view import Pairs


def write_sam_sites(
    rule: SiteRule,
    patterns: Sequence[Record],
    pairs: Pairs,
    is_circle: Callable[[str], bool],
    out: OutputStream,
    tables: Iterable[SiteTable],
) -> None:
    header = sam_header(pairs, is_circle, "bed")
    with by_pattern(tables) as grouped:
        reads = ((each, _lines(rule, each, grouped.distances[each.index], grouped.of(each.index))) for each in patterns)
        write_reads(out, header, reads)


def _lines(rule: SiteRule, pattern: Record, distances: Counter[int], sites: Iterable[Site]) -> Iterator[str]:
    """The first of the best sites is primary. Any rival that was not found is beyond the limit."""
    best = min(distances, default=0)
    rival = min(distances - Counter([best]), default=rule.limit + 1)
    forward = bases(pattern.letters)
    oriented = {"+": forward, "-": reverse_complement(forward, rule.alphabet)}
    is_plain, has_primary = set(forward) <= set("ACGT"), False
    for site in sites:
        role, quality = Role.SECONDARY, 0
        if site.distance == best and not has_primary:
            role, quality, has_primary = Role.PRIMARY, quality_of_lead(rival - best), True
        # To SAM, an ambiguous base is always a difference.
        codes = 0 if is_plain else sum(op == "=" and mine not in "ACGT" for op, mine, _ in site_columns(forward, site))
        mapping = Mapping(role, site.strand, site.b, site.b_span[0], quality, site.cigar, oriented[site.strand])
        yield mapped_line(pattern, mapping, f"NM:i:{site.distance + codes}\tZD:i:{site.distance}")
