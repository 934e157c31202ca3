"""The fields and formats of multiple alignments. The text is a header, then blocks over a conservation line."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.block import Block
from seqcmp.model.codons import CODON, CodonScheme
from seqcmp.model.multiple import MultipleAlignment
from seqcmp.model.numbers import plain_number
from seqcmp.output.escaping import visible
from seqcmp.output.fields import Field, field, long_field
from seqcmp.output.formats.checks import check_no_dashes
from seqcmp.output.formats.clustal import write_clustal
from seqcmp.output.formats.fasta import write_fasta
from seqcmp.output.html.writers import multiple_writers
from seqcmp.output.marks import Conservation, conservation_line, conservation_of
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette
from seqcmp.output.terminal.blocks import Row, write_blocks
from seqcmp.output.terminal.codons import codon_label, translation_row
from seqcmp.output.terminal.header import UNITS, engine_entry, share, write_header
from seqcmp.output.terminal.summary import number_writer
from seqcmp.output.view import View

_SCORE = field("score")
_FIELDS = [
    Field("ids", lambda result: result.ids, is_column=False, is_id=True),
    field("algorithm"),
    field("exact"),
    _SCORE,
]
_STRANDS = long_field("strands")
_SPANS = [
    long_field("starts", lambda result: [start + 1 if start < end else None for start, end in result.spans]),
    long_field("ends", lambda result: [end if start < end else None for start, end in result.spans]),
]
_STYLES = ("", palette.SIMILAR, palette.CONSERVED, palette.QUIET)
_IN_MAJORITY, _IN_ALL, _GAP = 1, 2, 3


def multiple_view(score_only: bool, has_strands: bool = False, is_local: bool = False) -> View:
    fields = [*_FIELDS, *[_STRANDS] * has_strands, *_SPANS * is_local]
    if score_only:
        return View(fields, {"text": number_writer(_SCORE)}, "score", _ids)
    writers = {"text": _write_text, "fasta": _write_fasta, "clustal": _write_clustal, **multiple_writers()}
    return View([*fields, long_field("rows")], writers, "score", _ids)


def _ids(block: Block) -> dict[str, object]:
    return {"ids": [record.id for record in block.a]}


def _write_fasta(out: OutputStream, results: Iterable[MultipleAlignment]) -> None:
    for result in results:
        check_no_dashes("Aligned FASTA", result.records)
        write_fasta(out, *zip(result.ids, _descriptions(result), result.rows, strict=True))


def _descriptions(result: MultipleAlignment) -> Iterator[str]:
    for record, strand, (start, end) in zip(result.records, result.strands, result.spans, strict=True):
        notes = [f"({start + 1}-{end})"] * (result.is_local and start < end) + ["(reverse complement)"] * (
            strand == "-"
        )
        yield " ".join(filter(None, [record.description, *notes]))


def sequence_rows(alignment: MultipleAlignment, styles: NDArray[np.uint8]) -> list[Row]:
    """As many as there are styles for. Positions are those of the records, so they fall along a turned one."""
    parts = zip(
        alignment.rows, alignment.ids, styles, alignment.filled, alignment.strands, alignment.spans, strict=False
    )
    return [
        Row(text, name, style, filled, *((start + 1, 1) if strand == "+" else (end, -1)))
        for text, name, style, filled, strand, (start, end) in parts
    ]


def _write_clustal(out: OutputStream, results: Iterable[MultipleAlignment]) -> None:
    for result in results:
        check_no_dashes("Clustal", result.records)
        write_clustal(out, result.ids, result.rows, result.scheme.encoder, result.exact)


def _write_text(out: OutputStream, alignments: Iterable[MultipleAlignment]) -> None:
    for alignment in alignments:
        levels = conservation_of(alignment.rows, alignment.scheme.encoder, alignment.filled)
        write_header(out, multiple_header(out, alignment, levels))
        if not alignment.length:
            out.write("\nNothing aligns.\n")
            continue
        rows, unit = sequence_rows(alignment, _styles(alignment, levels)), 1
        if isinstance(scheme := alignment.scheme, CodonScheme):
            rows = [
                each
                for row, record in zip(rows, alignment.records, strict=True)
                for each in (translation_row(row, record.letters, row.first - 1, scheme), row)
            ]
            unit = CODON
        write_blocks(out, [*rows, Row(conservation_line(levels))], _STYLES, unit=unit)


def multiple_header(
    out: OutputStream, alignment: MultipleAlignment, levels: NDArray[np.uint8]
) -> Iterator[tuple[str, str]]:
    alphabet, length = alignment.scheme.encoder.alphabet, alignment.length
    sizes = [len(record.letters) for record in alignment.records]
    extent = f"{min(sizes):,}" if min(sizes) == max(sizes) else f"{min(sizes):,} to {max(sizes):,}"
    yield "Sequences", f"{len(sizes):,}, of {extent} {UNITS[alphabet]}"
    codons = f", {codon_label(alignment.scheme)}" if isinstance(alignment.scheme, CodonScheme) else ""
    yield "Alignment", f"multiple, {'the shared region, ' * alignment.is_local}{alphabet.label}{codons}"
    if turned := alignment.strands.count("-"):
        yield "Strands", f"{turned:,} reverse-complemented, with falling positions"
    yield "Scoring", f"{visible(alignment.scheme.description)}, summed over all pairs"
    name = alignment.algorithm
    yield ("Engine", f"{name} (a proved optimum)") if alignment.exact else engine_entry(name, exact=False)
    yield "Score", out.paint(str(plain_number(alignment.score)), palette.HEADING) + " (of the proteins)" * bool(codons)
    if not length:
        return
    # The samples beside the counts are the key to the blocks.
    same = out.paint("* same in all", palette.CONSERVED)
    most = f"  {out.paint('in most', palette.SIMILAR)}" if out.color else ""
    lines = [("Identity", levels == Conservation.SAME, same + most)]
    if alphabet is Alphabet.PROTEIN:
        lines.append(("Similarity", levels >= Conservation.WEAK, ": one strong group  . one weak group"))
    lines.append(("Gaps", ~alignment.filled.all(axis=0), out.paint("- gap", palette.QUIET)))
    counts = [share(int(columns.sum()), length) for _, columns, _ in lines]
    for (label, _, key), count in zip(lines, counts, strict=True):
        yield label, count.ljust(max(map(len, counts)) + 2) + key


def _styles(alignment: MultipleAlignment, levels: NDArray[np.uint8]) -> NDArray[np.uint8]:
    codes = np.where(alignment.filled, alignment.scheme.encoder.encode(*alignment.rows).sequences, -1)
    # A letter that more than half of the rows have is their median.
    middle = len(codes) // 2
    agrees = codes == np.partition(codes, middle, axis=0)[middle]
    styles = np.zeros(codes.shape, np.uint8)
    styles[agrees & (agrees.sum(axis=0) > middle)] = _IN_MAJORITY
    styles[:, levels == Conservation.SAME] = _IN_ALL
    styles[~alignment.filled] = _GAP
    return styles
