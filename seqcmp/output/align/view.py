"""The fields and formats of pairwise alignments."""

from collections.abc import Iterable
from functools import partial

from seqcmp.model.align_report import AlignReport
from seqcmp.model.alignment import Alignment, AlignModel
from seqcmp.output.align.text import write_alignments
from seqcmp.output.fields import A_ID, B_ID, extra_field, field, long_field, span_fields
from seqcmp.output.formats.checks import check_no_dashes
from seqcmp.output.formats.clustal import write_clustal
from seqcmp.output.formats.emboss import write_emboss
from seqcmp.output.formats.fasta import write_fasta
from seqcmp.output.formats.paf import write_paf
from seqcmp.output.formats.sam import write_sam
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.summary import number_writer, table_writer
from seqcmp.output.view import Pairs, View, Writer, by_result

_SCORE = field("score")
_SCORE_FIELDS = [A_ID, B_ID, field("mode", "model.mode"), field("algorithm"), field("exact"), _SCORE]
_STRAND, _COUNT = field("strand"), field("count")
_PATH_FIELDS = [
    *span_fields("a"),
    *span_fields("b"),
    _STRAND,
    *map(field, ("length", "identities", "similarities", "gaps", "cigar")),
]
_ROW_FIELDS = [long_field("aligned_a"), long_field("aligned_b")]
_LENGTH_FIELDS = [extra_field("a_length"), extra_field("b_length")]
_SHARE_FIELDS = [extra_field("identity"), *_LENGTH_FIELDS, extra_field("a_coverage"), extra_field("b_coverage")]
ALIGNMENT_FIELDS = [*_SCORE_FIELDS, *_PATH_FIELDS, *_ROW_FIELDS, *_SHARE_FIELDS]


def align_view(model: AlignModel, report: AlignReport, stranded: bool, pairs: Pairs) -> View:
    count, rotation = [_COUNT] * report.count, [field("rotation")] * model.rotates_a
    if report.score_only:
        labels = [A_ID, B_ID, *[_STRAND] * stranded, *[_SCORE] * report.count]
        is_bare = pairs.is_one_pair and not count
        text = number_writer(_SCORE) if is_bare else table_writer(labels, count or [_SCORE])
        return View([*_SCORE_FIELDS, _STRAND, *count, *rotation, *_LENGTH_FIELDS], {"text": text}, "score")
    writers: dict[str, Writer] = {"text": by_result(write_alignments)}
    if not count:
        writers |= {
            "fasta": by_result(_write_fasta),
            "clustal": by_result(_write_clustal),
            "emboss": by_result(partial(write_emboss, pairs)),
            "sam": partial(write_sam, pairs, model),
            "paf": write_paf,
        }
    fields = [*_SCORE_FIELDS, *_PATH_FIELDS, *count, *rotation, *_ROW_FIELDS, *_SHARE_FIELDS]
    return View(fields, writers, "score")


def _write_fasta(out: OutputStream, alignments: Iterable[Alignment]) -> None:
    for alignment in alignments:
        a, b = alignment.a, alignment.b
        check_no_dashes("Aligned FASTA", (a, b))
        a_row, b_row = alignment.whole_path.rows(alignment.oriented_a, alignment.oriented_b)
        a_notes, b_notes = [a.description, *["(reverse complement)"] * (alignment.strand == "-")], [b.description]
        if alignment.rotation:
            (a_notes if alignment.model.rotates_a else b_notes).append(f"(rotated by {alignment.rotation})")
        a_description, b_description = (" ".join(filter(None, notes)) for notes in (a_notes, b_notes))
        write_fasta(out, (a.id, a_description, a_row), (b.id, b_description, b_row))


def _write_clustal(out: OutputStream, alignments: Iterable[Alignment]) -> None:
    for alignment in alignments:
        a, b = alignment.a, alignment.b
        check_no_dashes("Clustal", (a, b))
        rows = alignment.aligned_a, alignment.aligned_b
        write_clustal(out, (a.id, b.id), rows, alignment.model.scheme.encoder, alignment.exact)
