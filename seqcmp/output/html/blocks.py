"""Aligned rows in wrapped blocks, with rulers and positions.

The colours are a few paths that lie under plain text. So a block takes the same few elements however many letters it
has, and a row is one string to a search or a copy.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rich.cells import cell_len

from seqcmp.output.escaping import pictured, spelled_out
from seqcmp.output.html.drawing import Drawing, box, cell_paths, escaped, short, text_width
from seqcmp.output.html.parts import LINE, later
from seqcmp.output.html.theme import MONO, TINTS, fill
from seqcmp.output.terminal.blocks import Row, block_positions, row_labels

TINT_NAMES = ("", *TINTS)  # what the `styles` of a Row index
USUAL_COLUMNS = 60
_LONGEST_LABEL = 40
_FONT_SIZE, _LETTER_WIDTH = 13, 7.82
_BETWEEN_BLOCKS = 12
_TICK = 0.15  # of a line
_BAR_LINES = 2
_SMOOTH = 'shape-rendering="auto"'
_UNEVEN = re.compile(r"[^\x00-\u02ff\u0370-\u0482]")  # letters that monospaced fonts may lack, or give another width

Numbers = NDArray[np.int64]  # for each column, its position or 0


class _Line(NamedTuple):
    text: str
    label: str = ""
    start: str = ""
    end: str = ""
    is_ruler: bool = False


class _Block(NamedTuple):
    lines: list[_Line]
    columns: int
    shapes: str  # a column and a line are each one unit


def letter_numbers(row: Row) -> Numbers:
    assert row.filled is not None
    numbers = np.zeros(len(row.filled), np.int64)
    numbers[row.filled] = row.first + (row.step * np.arange(row.filled.sum()) if row.order is None else row.order)
    return numbers


@dataclass
class Blocks:
    rows: Sequence[Row]
    columns: int  # of a block
    length: int  # the columns that are shown
    above: Numbers | None = None  # rulers
    below: Numbers | None = None
    conservation: NDArray[np.float64] | None = None  # from 0 to 1, drawn as bars

    @property
    def line_count(self) -> int:
        rulers = (self.above is not None) + (self.below is not None)
        return -(-self.length // self.columns) * (
            len(self.rows) + rulers + _BAR_LINES * (self.conservation is not None)
        )

    def html(self) -> str:
        return f'<div class="sq-scroll">{"".join(map(self._block_html, self._blocks()))}</div>'

    def _block_html(self, block: _Block) -> str:
        def column(texts: list[str], attributes: str = "") -> str:
            return f"<pre{attributes}>" + "\n".join(each or " " for each in texts) + "</pre>"

        quiet = ' class="sq-quiet"'
        rows = [
            f"<span{quiet}>{line.text}</span>"
            if line.is_ruler
            else _UNEVEN.sub(lambda found: f"<i>{_standing_alone(found[0])}</i>", escape(line.text))
            for line in block.lines
        ]
        rows[0] = (
            f'<svg viewBox="0 0 {block.columns} {len(rows)}" preserveAspectRatio="none" shape-rendering="crispEdges" '
            f'aria-hidden="true">{block.shapes}</svg>{rows[0]}'
        )
        markup = (
            column([escaped(line.label) for line in block.lines])
            + column([line.start.rjust(self._digits) for line in block.lines], quiet)
            + column(rows, ' class="sq-rows"')
            + column([line.end for line in block.lines], quiet)
        )
        # Inline, so that names stay beside their rows in a notebook that drops style sheets.
        return later(markup, LINE * len(rows), " sq-block" + " sq-wide" * self._is_wide, "display:flex;")

    def drawn(self) -> Drawing:
        cell, numbers = _LETTER_WIDTH * (1 + self._is_wide), 6.5 * self._digits + 8
        labels = [*self._labels, "conservation" * (self.conservation is not None)]
        left = round(max(map(text_width, labels)) + 8 + numbers)
        drawing = Drawing(left + cell * min(self.columns, self.length) + numbers, -_BETWEEN_BLOCKS)
        for block in self._blocks():
            top = drawing.height + _BETWEEN_BLOCKS
            place = f"translate({left} {short(top)}) scale({cell} {LINE})"
            drawing.shapes.append(f'<g transform="{place}" shape-rendering="crispEdges">{block.shapes}</g>')
            letters = []
            for number, line in enumerate(block.lines):
                y = top + LINE * (number + 0.5)
                drawing.text(0, y, line.label)
                drawing.text(left - 6, y, line.start, "quiet", "end", 11)
                drawing.text(left + cell * block.columns + 6, y, line.end, "quiet", size=11)
                letters.append(_drawn_letters(line, left, y, cell))
            font = f'font-family="{MONO}" font-size="{_FONT_SIZE}" text-rendering="geometricPrecision"'
            drawing.shapes.append(f"<g {font}>{''.join(letters)}</g>")
            drawing.height = top + LINE * len(block.lines)
        return drawing

    @cached_property
    def _texts(self) -> list[str]:
        return [_one_glyph_each(row.text[: self.length]) for row in self.rows]

    @cached_property
    def _is_wide(self) -> bool:
        """Whether a column must have room for a letter such as 漢."""
        return any(cell_len(letter) > 1 for text in self._texts if not text.isascii() for letter in set(text))

    @cached_property
    def _labels(self) -> list[str]:
        rows = [Row("", spelled_out(row.label)) for row in self.rows]
        return [label.rstrip() for label in row_labels(rows, _LONGEST_LABEL)]

    @cached_property
    def _digits(self) -> int:
        return max(len(str(letter_numbers(row).max())) for row in self.rows if row.filled is not None)

    def _blocks(self) -> Iterator[_Block]:
        positions = [None if row.filled is None else block_positions(row, self.columns) for row in self.rows]
        untinted = np.zeros(self.length, np.uint8)
        tints = np.array([untinted if row.styles is None else row.styles[: self.length] for row in self.rows])
        for start in range(0, self.length, self.columns):
            part = slice(start, min(start + self.columns, self.length))
            lines, ticks, bars = [], "", ""
            if self.above is not None:
                ruler, ticks = self._ruler(self.above[part], 1 - _TICK)
                lines.append(ruler)
            colours = cell_paths(np.vstack([*[untinted[part]] * len(lines), tints[:, part]]), TINT_NAMES)
            for text, label, ends in zip(self._texts, self._labels, positions, strict=True):
                first, last = next(ends) if ends else ("", "")
                lines.append(_Line(text[part], label, str(first), str(last)))
            if self.conservation is not None:
                lines += [_Line("")] * (_BAR_LINES - 1) + [_Line("", "conservation")]
                heights = enumerate((self.conservation[part] * (_BAR_LINES - 0.2)).tolist())
                outline = "".join(box(x + 0.1, len(lines) - height, 0.8, height) for x, height in heights)
                bars = f'<path {fill("accent")} {_SMOOTH} d="{outline}"/>'
            if self.below is not None:
                ruler, lower = self._ruler(self.below[part], len(lines))
                lines, ticks = [*lines, ruler], ticks + lower
            marks = f'<path {fill("quiet")} {_SMOOTH} d="{ticks}"/>' if ticks else ""
            yield _Block(lines, part.stop - start, colours + bars + marks)

    def _ruler(self, numbers: Numbers, tick_top: float) -> tuple[_Line, str]:
        """A number ends at its column, and one that has no room leaves only its tick."""
        text, ticks = "", ""
        for column in np.flatnonzero((numbers % 10 == 0) & (numbers > 0)).tolist():
            label = str(numbers[column])
            if len(text) + bool(text) + len(label) <= column + 1:
                text += label.rjust(column + 1 - len(text))
            ticks += box(column + 0.43, tick_top, 0.14, _TICK)
        return _Line(text, is_ruler=True), ticks


def _one_glyph_each(text: str) -> str:
    text = pictured(text)
    return text if text.isprintable() else "".join(each if each.isprintable() else "\ufffd" for each in text)


def _standing_alone(letter: str) -> str:
    """An accent would join the letter before it."""
    return letter if cell_len(letter) else "\N{DOTTED CIRCLE}" + letter


def _drawn_letters(line: _Line, left: float, middle: float, cell: float) -> str:
    def element(start: int, text: str, length: int) -> str:
        place = f'x="{short(left + cell * start)}" y="{short(middle + 4.6)}"'
        fit = f' textLength="{short(cell * length)}"' * (length > 1)
        return f"<text {fill('quiet' if line.is_ruler else 'ink')} {place}{fit}>{escape(text)}</text>"

    if cell != _LETTER_WIDTH or _UNEVEN.search(line.text):
        return "".join(element(at, _standing_alone(each), 1) for at, each in enumerate(line.text) if each != " ")
    # Viewers differ on spaces at the ends of a text, and some close up those within it.
    return "".join(element(found.start(), found[0], len(found[0])) for found in re.finditer(r"\S+( \S+)*", line.text))
