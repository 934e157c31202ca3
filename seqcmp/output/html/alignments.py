"""The pages of pairwise and multiple alignments: the text's header, a legend, an overview, and the blocks."""

from collections.abc import Iterable, Iterator, Sequence
from io import BytesIO
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alignment import Alignment, ColumnKind
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.encoding import code_points, text_of
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.multiple import MultipleAlignment
from seqcmp.model.numbers import counted, plain_number
from seqcmp.output.align.text import header_and_rows
from seqcmp.output.escaping import clipped
from seqcmp.output.html.blocks import USUAL_COLUMNS, Blocks, Numbers, letter_numbers
from seqcmp.output.html.drawing import Drawing, box, round_step
from seqcmp.output.html.parts import (
    TEXT_WIDTH,
    Facts,
    Folded,
    Heading,
    Key,
    Legend,
    Medium,
    Note,
    Part,
    Section,
    Table,
    check_lines,
    plain_lines,
)
from seqcmp.output.html.residues import Colouring
from seqcmp.output.marks import conservation_line, conservation_of
from seqcmp.output.multiple.view import multiple_header, sequence_rows
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.blocks import Row
from seqcmp.output.terminal.header import share

_MOST_ALIGNMENTS = 5_000
_NOTEBOOK_PAIR_COLUMNS, _NOTEBOOK_COLUMNS, _NOTEBOOK_ROWS = 480, 240, 20
_PAIR_LINES, _HEADER_LINES = 5, 12  # of a block, and above the blocks
_LEAST_OVERVIEW = 300  # columns
_MOST_WINDOWS = 160
_TALL_BLOCK = 30  # rows, which get a second ruler
_KEYED = ("Identity", "Similarity", "Gaps", "Skipped")  # the header's lines that end in a key to the text's blocks
_NOTHING = Note("Nothing aligns.", is_quiet=False)
_GAP_KEY = Key("gap", letters="-")


def pairs_page(results: Iterable[Alignment], medium: Medium, columns: int | None = None) -> list[Part]:
    alignments, columns = list(islice(results, _MOST_ALIGNMENTS + 1)), columns or USUAL_COLUMNS
    check_lines(sum(_HEADER_LINES + _PAIR_LINES * -(-each.length // columns) for each in alignments), medium)
    if len(alignments) > _MOST_ALIGNMENTS:
        raise SeqcmpError(
            f"a page holds at most {_MOST_ALIGNMENTS:,} alignments; "
            "keep the best with --top or --min-score, or use --format text or tsv"
        )
    if not alignments:
        return [Heading("No alignments"), Note("No pair has an alignment that these options ask for.", is_quiet=False)]
    colouring = Colouring(alignments[0].model.scheme.encoder.alphabet, 2 * sum(each.length for each in alignments))
    legend = _pair_legend(alignments, colouring)
    if len(alignments) == 1:
        facts, *rest = _pair_parts(alignments[0], colouring, medium, columns)
        return [Heading(_pair_title(alignments[0])), facts, *legend, *rest]
    sections = [
        Section([Heading(f"{number}. {_pair_title(each)}", 2), *_pair_parts(each, colouring, medium, columns)], number)
        for number, each in enumerate(alignments, 1)
    ]
    index = [_index(alignments)] if medium is Medium.HTML else []
    return [Heading(counted(len(alignments), "alignment")), *legend, *index, *sections]


def _pair_title(alignment: Alignment) -> str:
    return f"{clipped(alignment.a.id, 80)} and {clipped(alignment.b.id, 80)}"


def _index(alignments: Sequence[Alignment]) -> Table:
    def span(start: int, end: int) -> str:
        return f"{start + 1:,}-{end:,}" if end > start else ""

    def cells(number: int, each: Alignment) -> list[str]:
        score, identity = str(plain_number(each.score)), share(each.identities, each.length - each.skipped).strip()
        places = [each.a.id, span(*each.a_span), each.b.id, span(*each.b_span)]
        notes = ["reverse strand"] * (each.strand == "-") + ["a heuristic"] * (not each.exact)
        return [str(number), *places, score, identity, ", ".join(notes)]

    rows = [cells(number, each) for number, each in enumerate(alignments, 1)]
    headings = ["", "A", "in A", "B", "in B", "score", "identity", "note" * any(row[-1] for row in rows)]
    return Table(headings, rows, {0, 2, 4, 5, 6}, is_index=True)


def _pair_legend(alignments: Sequence[Alignment], colouring: Colouring) -> list[Part]:
    if not any(each.length for each in alignments):
        return []
    is_protein = colouring.alphabet is Alphabet.PROTEIN
    marks = [
        Key("same", letters="|"),
        *[Key("similar", letters=":")] * any(each.similarities > each.identities for each in alignments),
        Key("different", letters="."),
        _GAP_KEY,
        *[Key("skipped: an ambiguity code", letters="?")] * any(each.skipped for each in alignments),
    ]
    strengths = ("same or similar", "the rest") if is_protein else ("differs", "the rest")
    return [Legend(colouring.keys), Legend([*colouring.strength_keys(*strengths), *marks])]


def _pair_parts(alignment: Alignment, colouring: Colouring, medium: Medium, columns: int) -> Iterator[Part]:
    entries, rows = header_and_rows(OutputStream(BytesIO()), alignment)
    yield _facts(entries)
    if not alignment.length:
        yield _NOTHING
        return
    kinds = alignment.column_kinds()
    is_protein = colouring.alphabet is Alphabet.PROTEIN
    is_full = np.isin(kinds, [ColumnKind.SAME, ColumnKind.SIMILAR if is_protein else ColumnKind.SKIPPED]) == is_protein
    for row in rows:
        row.styles = None if row.filled is None else colouring.tints(colouring.hues(row.text), row.filled, is_full)
    a, b = (row for row in rows if row.filled is not None)
    above, below = letter_numbers(a), letter_numbers(b)
    if alignment.length > _LEAST_OVERVIEW:
        layers = [("identity", kinds == ColumnKind.SAME), ("gaps", kinds == ColumnKind.GAP)]
        yield from _overview(layers, below, f", by position in {clipped(alignment.b.id, 40)}")
    shown = min(alignment.length, _NOTEBOOK_PAIR_COLUMNS) if medium is Medium.NOTEBOOK else alignment.length
    yield Blocks(rows, columns, shown, above, below)
    if shown < alignment.length:
        yield Note(f"The first {shown:,} of {alignment.length:,} columns are shown; print() gives them all.")
    if medium is Medium.HTML:
        yield _whole_rows([a, b])


def multiple_page(alignment: MultipleAlignment, medium: Medium, columns: int | None = None) -> list[Part]:
    columns = columns or USUAL_COLUMNS
    length, count, encoder = alignment.length, len(alignment.rows), alignment.scheme.encoder
    check_lines(_HEADER_LINES + (count + _PAIR_LINES) * -(-length // columns), medium)
    levels = conservation_of(alignment.rows, encoder, alignment.filled)
    parts: list[Part] = [
        Heading(f"Alignment of {counted(count, 'sequence')}"),
        _facts(multiple_header(OutputStream(BytesIO()), alignment, levels)),
    ]
    if not length:
        return [*parts, _NOTHING]
    is_cut = medium is Medium.NOTEBOOK
    height, shown = (min(count, _NOTEBOOK_ROWS), min(length, _NOTEBOOK_COLUMNS)) if is_cut else (count, length)
    colouring, filled = Colouring(encoder.alphabet, height * shown), alignment.filled
    hues = np.array(list(map(colouring.hues, alignment.rows)))
    alike = _rows_alike(np.array(encoder.encode(*alignment.rows).sequences), filled)
    if encoder.alphabet is Alphabet.PROTEIN:
        is_full = 2 * _rows_alike(hues, filled) > count
        strengths = colouring.strength_keys("most rows have this kind", "the rest")
        groups = [Key("one strong group", letters=":"), Key("one weak group", letters=".")]
    else:
        is_full = 2 * alike <= filled.sum(axis=0)
        strengths, groups = colouring.strength_keys("differs from most letters of its column", "the rest"), []
    bars = Key("conservation: the share of rows with the commonest letter", "accent", shape="m-4 -7h8v14h-8z")
    parts += [Legend(colouring.keys), Legend([*strengths, Key("same in all", letters="*"), *groups, _GAP_KEY, bars])]
    conservation, numbers = alike.max(axis=0) / count, np.arange(1, length + 1)
    if length > _LEAST_OVERVIEW:
        parts += _overview([("conservation", conservation), ("gaps", 1 - filled.mean(axis=0))], numbers)
    rows = sequence_rows(alignment, colouring.tints(hues[:height], filled[:height], is_full[:height]))
    below = numbers if height > _TALL_BLOCK else None
    parts.append(Blocks([*rows, Row(conservation_line(levels))], columns, shown, numbers, below, conservation))
    if (height, shown) != (count, length):
        extent = f"{height:,} of {count:,} rows and {shown:,} of {length:,} columns"
        parts.append(Note(f"{extent} are shown, with the conservation of all rows; print() gives everything."))
    return [*parts, _whole_rows(rows)] if medium is Medium.HTML else parts


def _rows_alike(codes: NDArray[np.integer], filled: NDArray[np.bool_]) -> NDArray[np.int32]:
    """For each letter, how many rows have its code in its column. It is 0 for a gap."""
    columns = np.arange(codes.shape[1])
    counts = np.zeros((int(codes.max()) + 1, len(columns)), np.int32)
    for row, has_letter in zip(codes, filled, strict=True):
        counts[row, columns] += has_letter
    return np.asarray(counts[codes, columns] * filled)


def _facts(entries: Iterable[tuple[str, str]]) -> Facts:
    return Facts((label, value.strip().partition("  ")[0] if label in _KEYED else value) for label, value in entries)


def _overview(layers: Sequence[tuple[str, NDArray[np.generic]]], numbers: Numbers, axis: str = "") -> list[Part]:
    """The means of two shares in windows of columns: one rises from the bottom, and the other hangs from the top."""
    length, left, top, height = len(numbers), 38, 6, 54
    window = -(-length // _MOST_WINDOWS)
    starts = np.arange(0, length, window)
    sizes, scale = np.diff(starts, append=length), (TEXT_WIDTH - left - 24) / length
    drawing = Drawing(TEXT_WIDTH, top + height + 38, "An overview of the whole alignment")
    drawing.path(box(left, top, scale * length, height), "pale-grey")
    for (_, values), colour, rises in zip(layers, ("accent", "absent"), (True, False), strict=True):
        bars = height * np.add.reduceat(values, starts, dtype=float) / sizes
        boxes = zip((left + scale * starts).tolist(), (scale * sizes).tolist(), bars.tolist(), strict=True)
        drawing.path("".join(box(x, top + rises * (height - bar), wide, bar) for x, wide, bar in boxes if bar), colour)
    for label, y in ("100%", top), ("0", top + height):
        drawing.text(left - 5, y, label, "quiet", "end", 11)
    free_from = 0.0
    for column in np.flatnonzero((numbers > 0) & (numbers % round_step(length, 9) == 0)).tolist():
        if (x := left + scale * (column + 0.5)) >= free_from:
            drawing.path(box(x - 0.5, top + height, 1, 4), "quiet")
            drawing.text(x, top + height + 12, f"{numbers[column]:,}", "quiet", "middle", 11)
            free_from = x + 56
    key = f"{layers[0][0]} (from below) and {layers[1][0]} (from above), in windows of {window:,} columns{axis}"
    drawing.text(left, top + height + 30, key[0].upper() + key[1:], "quiet", size=11)
    return [drawing]


def _whole_rows(rows: Iterable[Row]) -> Folded:
    """A motif that crosses a gap or the end of a line is found here."""
    lines = []
    for row in rows:
        numbers = letter_numbers(row)[row.filled]
        extent = f" {numbers[0]}-{numbers[-1]}" if len(numbers) else ""
        lines += [f">{row.label}{extent}", text_of(code_points(row.text)[row.filled])]
    return Folded("The aligned letters without gaps or line breaks, to search or copy", plain_lines(lines))
