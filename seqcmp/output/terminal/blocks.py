"""Lays rows of equal length out in blocks that fit the width, with positions at both ends."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rich.cells import cell_len

from seqcmp.model.encoding import code_points, text_of
from seqcmp.output.escaping import clipped, padded, pictured, visible
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette

_COLUMNS_IN_A_PIPE = 60
_LONGEST_LABEL = 24
_COLUMNS_AT_ONCE = 1 << 17
# Control characters stand for escape codes until the end, since no row holds any once it is pictured.
_END_OF_STYLE, _FIRST_STYLE = 1, 11


@dataclass
class Row:
    text: str  # a character for each column
    label: str = ""
    styles: NDArray[np.uint8] | None = None  # for each column, an index into the styles of the blocks
    # The columns that hold a letter of a sequence. A row of marks has None, and shows no positions.
    filled: NDArray[np.bool_] | None = None
    first: int = 1  # the position of the first letter
    step: int = 1  # a letter that stands for a codon takes three positions
    order: NDArray[np.signedinteger[Any]] | None = None  # if they jump: each letter's position less the first's


def write_blocks(
    out: OutputStream, rows: Sequence[Row], styles: Sequence[str], spaced: bool = True, unit: int = 1
) -> None:
    """`styles` holds at most 16 rich styles. If `spaced`, a blank line comes before each block.

    A line holds whole groups of `unit` columns, such as codons.
    """
    texts = [pictured(row.text) for row in rows]
    cells, widened = _column_cells(texts)
    digits = max(len(str(position)) for row in rows for position in _extremes(row))
    labels = _labels(rows, min(_LONGEST_LABEL, max((out.width or 120) // 5, 5)))
    margin = cell_len(labels[0]) + digits + 2
    columns = _COLUMNS_IN_A_PIPE if out.width is None else max((out.width - margin - digits - 1) // cells, 1)
    columns = max(columns - columns % (10 * unit if columns > 20 * unit else unit), unit)

    def lines(row: Row, text: str, label: str) -> Iterator[str]:
        pieces = _pieces(out, text, row.styles, styles, columns, widened)
        if row.filled is None:
            return ((" " * margin + piece).rstrip() for piece in pieces)
        on, off = out.escapes(palette.QUIET)
        return (
            f"{label} {on}{start:>{digits}}{off} {piece} {on}{end}{off}"
            for piece, (start, end) in zip(pieces, _positions(row, columns), strict=True)
        )

    gap = "\n" if spaced else ""
    for block in zip(*map(lines, rows, texts, labels), strict=True):
        out.write(gap + "\n".join(block) + "\n")


def _extremes(row: Row) -> tuple[int, int]:
    if row.order is not None:
        return row.first, row.first + int(row.order.max())
    return row.first, row.first + (0 if row.filled is None else row.step * (int(row.filled.sum()) - 1) + _rest(row))


def _labels(rows: Sequence[Row], longest: int) -> list[str]:
    whole = [visible(row.label) for row in rows]
    labels = [clipped(label, longest) for label in whole]
    if len(set(labels)) < len(set(whole)):
        # Names that differ only near their ends keep those.
        labels = [
            label if label == short else "..." + label[3 - longest :]
            for label, short in zip(whole, labels, strict=True)
        ]
    width = max(map(cell_len, labels))
    return [padded(label, width) for label in labels]


def _positions(row: Row, columns: int) -> Iterator[tuple[int, int]]:
    """A block of gaps alone shows the position of the letter before it twice."""
    assert row.filled is not None
    seen = 0
    for count in np.add.reduceat(row.filled, range(0, len(row.filled), columns), dtype=np.int64).tolist():
        last = _position(row, seen + count - 1) + _rest(row)
        yield _position(row, seen) if count else last, last
        seen += count


def _rest(row: Row) -> int:
    """From a letter's first position to its last."""
    return row.step - 1 if row.step > 0 else row.step + 1


def _position(row: Row, index: int) -> int:
    return row.first + (row.step * index if row.order is None or index < 0 else int(row.order[index]))


def _column_cells(texts: Sequence[str]) -> tuple[int, dict[int, str]]:
    """The terminal cells that a column takes, and what to show for each character that takes another number."""
    if all(text.isascii() for text in texts):
        return 1, {}
    sizes = {character: cell_len(character) for character in set().union(*texts)}
    cells = max(1, *sizes.values())
    return cells, {
        ord(character): padded(character if size else "\N{DOTTED CIRCLE}" + character, cells)
        for character, size in sizes.items()
        if size != cells
    }


def _pieces(
    out: OutputStream,
    text: str,
    chosen: NDArray[np.uint8] | None,
    styles: Sequence[str],
    columns: int,
    widened: dict[int, str],
) -> Iterator[str]:
    """A row cut into blocks, with each run of one style wrapped in its escape codes."""
    if chosen is None or not out.color:
        yield from (text[start : start + columns].translate(widened) for start in range(0, len(text), columns))
        return
    stride = columns * (_COLUMNS_AT_ONCE // columns + 1)
    off = out.escapes(palette.QUIET)[1]
    for start in range(0, len(text), stride):
        part = chosen[start : start + stride]
        changes = np.diff(part, prepend=part[0]) != 0
        changes[::columns] = True
        starts = np.flatnonzero(changes)
        separators = np.where(starts % columns == 0, ord("\n"), _END_OF_STYLE)
        markers = np.column_stack([separators, part[starts] + _FIRST_STYLE]).ravel()
        marked = text_of(np.insert(code_points(text[start : start + stride]), np.repeat(starts, 2), markers))
        marked = marked.translate(widened) if widened else marked
        for index, style in enumerate(styles):
            marked = marked.replace(chr(_FIRST_STYLE + index), out.escapes(style)[0])
        yield from (piece + off for piece in marked.replace(chr(_END_OF_STYLE), off).split("\n")[1:])
