"""PAF, minimap2's table of alignments, with A as the query and B as the target."""

from collections.abc import Iterable

from seqcmp.model.alignment import Alignment
from seqcmp.model.record import Record
from seqcmp.output.formats.checks import check_name
from seqcmp.output.formats.hits import NO_MAPPING_QUALITY, best_of, by_query, is_hit, tags_of
from seqcmp.output.stream import OutputStream


def write_paf(out: OutputStream, alignments: Iterable[Alignment]) -> None:
    for group in by_query(alignments):
        hits = [(alignment.score, _line(alignment)) for alignment in group if is_hit(alignment)]
        if hits:
            best = best_of([score for score, _ in hits])
            out.write_lines(f"{head}\ttp:A:{'SP'[at == best]}\t{tail}" for at, (_, (head, tail)) in enumerate(hits))


def _line(alignment: Alignment) -> tuple[str, str]:
    """The twelve columns, and the tags."""
    query, target = _side(alignment.a, alignment.a_span), _side(alignment.b, alignment.b_span)
    return (
        f"{query}\t{alignment.strand}\t{target}\t{alignment.identities}\t{alignment.length}\t{NO_MAPPING_QUALITY}",
        f"{tags_of(alignment)}\tcg:Z:{alignment.cigar}",
    )


def _side(record: Record, span: tuple[int, int]) -> str:
    check_name("PAF", record.id)
    return f"{record.id}\t{record.whole_length}\t{span[0]}\t{span[1]}"
