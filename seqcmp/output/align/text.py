"""A pairwise alignment for people: a header, then coloured blocks with a match bar."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alignment import Alignment, ColumnKind
from seqcmp.model.codon_alignment import CodonAlignment
from seqcmp.model.codons import CODON, CodonScheme
from seqcmp.model.errors import listed
from seqcmp.model.numbers import plain_number
from seqcmp.model.path import DELETE, INSERT
from seqcmp.output.escaping import visible
from seqcmp.output.marks import match_bar
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette
from seqcmp.output.terminal.blocks import Row, write_blocks
from seqcmp.output.terminal.codons import at_middles, codon_label, translation_row
from seqcmp.output.terminal.dp_table import DpTable, write_dp_key, write_dp_table
from seqcmp.output.terminal.header import count_entry, engine_entry, record_entry, share, write_header

# In the order of ColumnKind.
COLUMN_STYLES = (palette.SAME, palette.DIFFERENT, palette.GAP, palette.SIMILAR, palette.QUIET)


def write_alignments(out: OutputStream, alignments: Iterable[Alignment]) -> None:
    for index, alignment in enumerate(alignments):
        out.write("\n\n" if index or out.continues else "")
        write_header(out, _entries(out, alignment))
        if alignment.length and isinstance(alignment, CodonAlignment):
            write_blocks(out, _codon_rows(alignment), COLUMN_STYLES, unit=CODON)
        elif alignment.length:
            write_blocks(out, _rows(alignment), COLUMN_STYLES)
        else:
            out.write("\nNothing aligns.\n")
        if alignment.tables:
            write_score_tables(out, alignment)


def _entries(out: OutputStream, alignment: Alignment) -> Iterable[tuple[str, str]]:
    model, length = alignment.model, alignment.length
    alphabet = model.scheme.encoder.alphabet
    kind = [model.mode, alphabet.label]
    if model.mode == "global" and model.free.names:
        kind[0] += f" with free {listed(model.free.names, 'and')}"
    if model.circular:
        kind.append(f"{'A' if model.rotates_a else 'B'} is a circle")
    if alignment.strand == "-":
        kind.append("reverse strand of A")
    if isinstance(model.scheme, CodonScheme):
        kind.append(codon_label(model.scheme))
    yield record_entry(out, "A", alignment.a, alphabet)
    yield record_entry(out, "B", alignment.b, alphabet)
    yield "Alignment", ", ".join(kind)
    yield "Scoring", visible(model.scheme.description)
    if model.circular and not alignment.exact:
        yield "Engine", f"{alignment.algorithm} (a heuristic: another rotation may score more)"
    else:
        yield engine_entry(alignment.algorithm, alignment.exact)
    if model.rotates_a:
        yield "Rotation", f"{alignment.rotation:,} (A is read from position {_circle_positions(alignment)[:1].sum():,})"
    if alignment.place:
        yield alignment.place.kind, f"{alignment.place.number:,}"
    whose = " (of the proteins)" * isinstance(alignment, CodonAlignment)
    yield "Score", out.paint(str(plain_number(alignment.score)), palette.HEADING) + whose
    if alignment.count is not None:
        yield count_entry(alignment.count, "optimal alignment")
    if length:
        # The samples beside the counts are the key to the blocks.
        counted = length - alignment.skipped
        counts = [share(count, counted) for count in (alignment.identities, alignment.similarities, alignment.gaps)]
        width = max(map(len, counts)) + 2
        similar = f"{out.paint(': similar', palette.SIMILAR)}  {out.paint('. different', palette.DIFFERENT)}"
        yield "Identity", counts[0].ljust(width) + out.paint("| same", palette.SAME)
        yield "Similarity", counts[1].ljust(width) + similar
        yield "Gaps", counts[2].ljust(width) + out.paint("- gap", palette.GAP)
    if alignment.skipped:
        yield (
            "Skipped",
            f"{alignment.skipped:,} more".ljust(width) + out.paint("? holds an ambiguity code", palette.QUIET),
        )
    if isinstance(alignment, CodonAlignment) and (residues := alignment.proteins.length - alignment.proteins.skipped):
        same, alike = (
            share(each, residues).strip() for each in (alignment.proteins.identities, alignment.proteins.similarities)
        )
        yield "Proteins", f"identity {same}, similarity {alike}"


def _circle_positions(alignment: Alignment) -> NDArray[np.int64]:
    """Of each aligned letter of the circle, from 1."""
    if not alignment.model.rotates_a:
        return np.arange(*alignment.b_span) % len(alignment.b.letters) + 1
    size = len(alignment.a.letters)
    return (
        alignment.a.before + 1 + np.roll(np.arange(size)[:: -1 if alignment.strand == "-" else 1], -alignment.rotation)
    )


def _rows(alignment: Alignment) -> list[Row]:
    kinds, operations = alignment.column_kinds(), alignment.path.columns()
    a_start, a_end = alignment.a_span
    a_first, a_step = (a_end, -1) if alignment.strand == "-" else (a_start + 1, 1)
    rows = [
        Row(alignment.aligned_a, alignment.a.id, kinds, operations != DELETE, a_first, a_step),
        Row(match_bar(kinds)),
        Row(alignment.aligned_b, alignment.b.id, kinds, operations != INSERT, alignment.b_span[0] + 1),
    ]
    if alignment.rotation and len(positions := _circle_positions(alignment)):
        circle = rows[0 if alignment.model.rotates_a else 2]
        circle.first, circle.order = int(positions[0]), positions - positions[0]
    return rows


def _codon_rows(alignment: CodonAlignment) -> list[Row]:
    """Residues have the colours of the proteins' alignment, so a silent change shows in the bases alone."""
    scheme, path, (a, bar, b) = alignment.model.scheme, alignment.path, _rows(alignment)
    assert isinstance(scheme, CodonScheme)
    above = translation_row(a, alignment.a.letters, path.a_start, scheme)
    below = translation_row(b, alignment.b.letters, path.b_start, scheme)
    kinds = alignment.proteins.column_kinds()
    for row in above, below:
        row.styles = at_middles(kinds, row, ColumnKind.SAME)
    return [above, a, bar, b, below]


def write_score_tables(out: OutputStream, alignment: Alignment) -> None:
    scheme = alignment.model.scheme
    write_dp_key(out)
    for table, (title, rule) in zip(alignment.tables, _captions(alignment), strict=True):
        out.write(f"\n{out.paint(title, palette.HEADING)}\n{rule}\n")
        values = [
            ["-∞" if value is None else plain_number(scheme.score_of(value)) for value in row] for row in table.values
        ]
        write_dp_table(out, DpTable(alignment.oriented_a, alignment.b.letters, values, *table[1:]))


def _captions(alignment: Alignment) -> list[tuple[str, str]]:
    scheme = alignment.model.scheme
    title = "H: the best score that ends at each cell"
    start = "H(i,j) = max(" + "0, " * (alignment.model.mode == "local") + "↖ H(i-1,j-1) + score"
    opening, extending = plain_number(scheme.gap_open), plain_number(scheme.gap_extend)
    factor = " x factor" if scheme.gap_regions else ""
    if len(alignment.tables) == 1:
        gap = f"{opening}{factor}" if scheme.is_affine or factor else "gap"
        return [(title, f"{start}, ↑ H(i-1,j) - {gap}, ← H(i,j-1) - {gap})")]
    return [
        (title, f"{start}, ↑ F(i,j), ← E(i,j))"),
        (
            "F: the best that ends with a letter of A alone",
            f"F(i,j) = max(H(i-1,j) - {opening}{factor}, ↑ F(i-1,j) - {extending}{factor})",
        ),
        (
            "E: the best that ends with a letter of B alone",
            f"E(i,j) = max(H(i,j-1) - {opening}{factor}, ← E(i,j-1) - {extending}{factor})",
        ),
    ]
