"""The fields and formats of spliced alignments. A format's writer is loaded only to write it."""

from collections.abc import Iterable, Iterator
from typing import Any

from seqcmp.model.alignment import AlignModel, QueryMarker
from seqcmp.model.spliced_alignment import SplicedAlignment
from seqcmp.model.splicing import Span
from seqcmp.output.fields import A_ID, B_ID, Field, extra_field, field, long_field, span_fields
from seqcmp.output.spliced.text import write_genes
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.summary import number_writer, table_writer
from seqcmp.output.view import Pairs, View, Writer


def _positions(spans: list[Span]) -> list[list[int]]:
    return [[start + 1, end] for start, end in spans]


_SCORE, _STRAND = field("score"), field("strand")
_SCORE_FIELDS = [A_ID, B_ID, field("mode", "model.mode"), field("algorithm"), field("exact"), _SCORE]
_LENGTH_FIELDS = [extra_field("a_length"), extra_field("b_length")]
_FIELDS = [
    *_SCORE_FIELDS,
    *span_fields("a"),
    *span_fields("b"),
    _STRAND,
    *map(field, ("length", "identities", "similarities", "gaps", "cigar", "significant", "direction")),
    Field("exons", lambda found: _positions(found.exons)),
    field("signals"),
    extra_field("a_exons", lambda found: _positions(found.a_exons)),
    extra_field("unaligned", lambda found: list(found.unaligned)),
    *map(long_field, ("aligned_a", "aligned_b")),
    extra_field("identity"),
    *_LENGTH_FIELDS,
    *map(extra_field, ("a_coverage", "b_coverage")),
]


def spliced_view(model: AlignModel, score_only: bool, pairs: Pairs) -> View:
    if score_only:
        text = number_writer(_SCORE) if pairs.is_one_pair else table_writer([A_ID, B_ID, _STRAND], [_SCORE])
        return View([*_SCORE_FIELDS, _STRAND, *_LENGTH_FIELDS], {"text": text}, "score")

    def sam(out: OutputStream, results: Iterable[Any]) -> None:
        from seqcmp.output.formats.sam import write_sam

        write_sam(pairs, model, out, _unplaced_if_by_chance(results))

    def paf(out: OutputStream, results: Iterable[Any]) -> None:
        from seqcmp.output.formats.paf import write_paf

        write_paf(out, _genes(results))

    def gff3(out: OutputStream, results: Iterable[Any]) -> None:
        from seqcmp.output.formats.gff3 import write_gff3

        write_gff3(out, _genes(results))

    def bed(out: OutputStream, results: Iterable[Any]) -> None:
        from seqcmp.output.formats.bed import write_bed12

        write_bed12(out, _genes(results))

    writers: dict[str, Writer] = {"text": write_genes, "sam": sam, "paf": paf, "gff3": gff3, "bed": bed}
    return View(_FIELDS, writers, "score")


def _genes(results: Iterable[SplicedAlignment]) -> Iterator[SplicedAlignment]:
    """For a format that could not say that an alignment is by chance."""
    return (each for each in results if each.significant)


def _unplaced_if_by_chance(results: Iterable[Any]) -> Iterator[SplicedAlignment | QueryMarker]:
    return (each if isinstance(each, QueryMarker) or each.significant else QueryMarker(each.a) for each in results)
