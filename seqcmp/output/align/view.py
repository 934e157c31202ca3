"""The fields and formats of pairwise alignments."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from seqcmp.model.align_report import AlignReport
from seqcmp.model.alignment import Alignment, Scored
from seqcmp.model.numbers import plain_number
from seqcmp.output.align.text import write_alignments
from seqcmp.output.formats.checks import check_no_dashes
from seqcmp.output.formats.clustal import write_clustal
from seqcmp.output.formats.emboss import write_emboss
from seqcmp.output.formats.fasta import write_fasta
from seqcmp.output.formats.paf import write_paf
from seqcmp.output.formats.sam import write_sam
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.summary import number_writer
from seqcmp.output.view import Fields, Pairs, View, Writer, span_fields

_SCORE_COLUMNS = ("a", "b", "mode", "algorithm", "exact", "score")
_PATH_COLUMNS = (
    *("a_start", "a_end", "b_start", "b_end", "strand"),
    *("length", "identities", "similarities", "gaps", "cigar"),
)


def align_view(score_only: bool, stranded: bool, pairs: Pairs) -> View[Any]:
    if not score_only:
        writers = {"text": write_alignments, **format_writers(pairs)}
        return View((*_SCORE_COLUMNS, *_PATH_COLUMNS), _alignment_fields, _row_fields, writers)
    text = number_writer(_score_fields, score_headings(stranded), pairs.is_one_pair)
    return View((*_SCORE_COLUMNS, "strand"), _score_fields, lambda result: {}, {"text": text})


def report_view(report: AlignReport, stranded: bool, pairs: Pairs) -> View[Any]:
    view = align_view(report.score_only, stranded, pairs)
    if not report.count:
        return view

    def fields(alignment: Alignment) -> Fields:
        return view.fields(alignment) | {"count": alignment.count}

    text = view.writers["text"]
    if report.score_only:
        text = number_writer(fields, (*score_headings(stranded), "count"), one_pair=False)
    return View((*view.columns, "count"), fields, view.long_fields, {"text": text})


def score_headings(stranded: bool) -> tuple[str, ...]:
    """Of the table that shows scores as text."""
    return ("a", "b", "strand", "score") if stranded else ("a", "b", "score")


def _score_fields(result: Scored) -> Fields:
    return {
        "a": result.a.id,
        "b": result.b.id,
        "mode": result.model.mode,
        "algorithm": result.algorithm,
        "exact": result.exact,
        "score": plain_number(result.score),
        "strand": result.strand,
    }


def _alignment_fields(alignment: Alignment) -> Fields:
    fields = _score_fields(alignment)
    strand = fields.pop("strand")
    return {
        **fields,
        **span_fields("a", alignment.a_span),
        **span_fields("b", alignment.b_span),
        "strand": strand,
        "length": alignment.length,
        "identities": alignment.identities,
        "similarities": alignment.similarities,
        "gaps": alignment.gaps,
        "cigar": alignment.cigar,
    }


def _row_fields(alignment: Alignment) -> Fields:
    return {"aligned_a": alignment.aligned_a, "aligned_b": alignment.aligned_b}


def format_writers(pairs: Pairs) -> dict[str, Writer[Alignment]]:
    return {
        "fasta": _write_fasta,
        "clustal": _write_clustal,
        "emboss": partial(write_emboss, pairs),
        "sam": partial(write_sam, pairs),
        "paf": write_paf,
    }


def _write_fasta(out: OutputStream, alignments: Iterable[Alignment]) -> None:
    for alignment in alignments:
        a, b = alignment.a, alignment.b
        check_no_dashes("Aligned FASTA", (a, b))
        a_row, b_row = alignment.whole_path.rows(alignment.oriented_a, b.letters)
        a_description = f"{a.description} (reverse complement)".lstrip() if alignment.strand == "-" else a.description
        write_fasta(out, (a.id, a_description, a_row), (b.id, b.description, b_row))


def _write_clustal(out: OutputStream, alignments: Iterable[Alignment]) -> None:
    for alignment in alignments:
        a, b = alignment.a, alignment.b
        check_no_dashes("Clustal", (a, b))
        rows = alignment.aligned_a, alignment.aligned_b
        write_clustal(out, (a.id, b.id), rows, alignment.model.scheme.encoder, alignment.exact)
