"""What pages are made of. Each part takes plain text, and can be written as HTML or drawn as SVG."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from textwrap import wrap
from typing import NamedTuple, Protocol

from rich.cells import cell_len

from seqcmp.model.errors import SeqcmpError
from seqcmp.output.escaping import clipped, padded, spelled_out
from seqcmp.output.html.drawing import Drawing, box, escaped, text_width
from seqcmp.output.html.theme import MONO, fill

TEXT_WIDTH = 780  # pixels, at which a picture's text wraps
LINE = 18
_MOST_CELLS = 2500  # of a table that has an element for each
_LINES_AT_ONCE = 500
_LONGEST_FACT = 1000


class Medium(Enum):
    HTML = "html"
    SVG = "svg"
    NOTEBOOK = "notebook"


MOST_LINES = {Medium.HTML: 500_000, Medium.SVG: 5_000}


def check_lines(lines: int, medium: Medium) -> None:
    if lines > MOST_LINES.get(medium, lines):
        others = "--format html" if medium is Medium.SVG else "--format text"
        raise SeqcmpError(
            f"--format {medium.value} holds at most {MOST_LINES[medium]:,} lines, and these results need more; "
            f"use {others}, or compare fewer records or a part of them"
        )


class Part(Protocol):
    def html(self) -> str: ...
    def drawn(self) -> Drawing: ...


def _wrapped(text: str, width: float, size: float = 12) -> list[str]:
    text = spelled_out(text)
    return wrap(text, max(int(0.95 * len(text) * width / max(text_width(text, size), 1)), 1)) or [""]


def later(markup: str, height: float, classes: str = "", style: str = "") -> str:
    """An element that is laid out only when it comes into view, or is searched."""
    size = f"contain-intrinsic-size:auto 600px auto {height:.0f}px"
    return f'<div class="sq-later{classes}" style="{style}{size}">{markup}</div>'


@dataclass
class Heading:
    text: str
    level: int = 1

    def html(self) -> str:
        return f"<h{self.level}>{escaped(clipped(self.text, _LONGEST_FACT))}</h{self.level}>"

    def drawn(self) -> Drawing:
        size, top = (17, 0) if self.level == 1 else (14, 10)
        lines = _wrapped(clipped(self.text, _LONGEST_FACT), TEXT_WIDTH, 1.1 * size)
        drawing = Drawing(TEXT_WIDTH, top + 22 * len(lines))
        for number, line in enumerate(lines):
            drawing.text(0, top + 22 * number + 11, line, size=size, bold=True)
        return drawing


@dataclass
class Note:
    text: str
    is_quiet: bool = True

    def html(self) -> str:
        return ('<p class="sq-quiet">' if self.is_quiet else "<p>") + f"{escaped(self.text)}</p>"

    def drawn(self) -> Drawing:
        lines = _wrapped(self.text, TEXT_WIDTH)
        drawing = Drawing(TEXT_WIDTH, LINE * len(lines))
        for number, line in enumerate(lines):
            drawing.text(0, LINE * (number + 0.5), line, "quiet" if self.is_quiet else "ink")
        return drawing


class Facts:
    """The labelled lines of the text output's header."""

    def __init__(self, entries: Iterable[tuple[str, str]]) -> None:
        self.entries = [(label, clipped(value, _LONGEST_FACT)) for label, value in entries]

    def html(self) -> str:
        def isolated(value: str) -> str:
            """An id that reads from the right must not draw in the numbers beside it."""
            parts = map(escaped, value.split("  "))
            return "  ".join(parts if value.isascii() else map("<bdi>{}</bdi>".format, parts))

        lines = (f"<dt>{escaped(label)}</dt><dd>{isolated(value)}</dd>" for label, value in self.entries)
        return f"<dl>{''.join(lines)}</dl>"

    def drawn(self) -> Drawing:
        drawing, indent = Drawing(TEXT_WIDTH, 0), 14 + max(text_width(label) for label, _ in self.entries)
        for label, value in self.entries:
            drawing.text(0, drawing.height + LINE / 2, label, "quiet")
            for line in _wrapped(value, TEXT_WIDTH - indent):
                drawing.text(indent, drawing.height + LINE / 2, line)
                drawing.height += LINE
        return drawing


class Key(NamedTuple):
    label: str
    colour: str = ""
    letters: str = ""  # shown on the colour
    shape: str = ""  # in place of a box, as a path from its centre

    def icon(self) -> Drawing:
        drawing = Drawing(max(7.3 * len(self.letters) + 6, 14), 16)
        if self.colour:
            drawing.path(f"M7 8{self.shape}" if self.shape else box(0, 0, drawing.width, 16), self.colour)
        if self.letters:
            place = f'x="{drawing.width / 2:.1f}" y="12" text-anchor="middle"'
            drawing.shapes.append(f'<text {fill("ink")} {place} font-family="{MONO}">{escaped(self.letters)}</text>')
        return drawing


@dataclass
class Legend:
    keys: Sequence[Key]

    def html(self) -> str:
        keys = "".join(f"<span>{key.icon().element()}{escaped(key.label)}</span>" for key in self.keys)
        return f'<div class="sq-legend">{keys}</div>'

    def drawn(self) -> Drawing:
        drawing, x = Drawing(TEXT_WIDTH, 16), 0.0
        for key in self.keys:
            icon = key.icon()
            width = icon.width + 5 + text_width(key.label, 11)
            if x and x + width > TEXT_WIDTH:
                x, drawing.height = 0, drawing.height + 20
            drawing.add(icon, x, drawing.height - 16)
            drawing.text(x + icon.width + 5, drawing.height - 8, key.label, "quiet", size=11)
            x += width + 10
        return drawing


@dataclass
class Table:
    """The last column may be prose, which wraps."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Collection[int] = ()
    is_index: bool = False  # whether the first cell of the nth row leads to the nth section
    is_one_of_many: bool = False  # whether the page would be slow with an element for each cell of each

    def html(self) -> str:
        if self.is_one_of_many or len(self.rows) * len(self.headings) > _MOST_CELLS:
            return f'<div class="sq-scroll">{self._as_text()}</div>'
        kinds = [' class="sq-number"' * (at in self.numeric) for at in range(len(self.headings))]
        kinds[-1] = kinds[-1] or ' class="sq-prose"'
        head = "".join(map("<th{}>{}</th>".format, kinds, map(escaped, self.headings)))
        body = "".join(
            f"<tr>{''.join(map('<td{}>{}</td>'.format, kinds, self._linked(number, list(map(escaped, row)))))}</tr>"
            for number, row in enumerate(self.rows, 1)
        )
        return f'<div class="sq-scroll"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>'

    def _linked(self, number: int, cells: list[str]) -> list[str]:
        return [f'<a href="#result-{number}">{cells[0]}</a>', *cells[1:]] if self.is_index and number else cells

    def _as_text(self) -> str:
        rows = [list(map(spelled_out, row)) for row in (self.headings, *self.rows)]
        widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
        lines = []
        for number, row in enumerate(rows):
            cells = [escaped(padded(cell, widths[at], at in self.numeric)) for at, cell in enumerate(row)]
            lines.append("  ".join(self._linked(number, cells)).rstrip())
        pieces = (lines[start : start + _LINES_AT_ONCE] for start in range(0, len(lines), _LINES_AT_ONCE))
        return "".join(
            later("<pre>" + "\n".join(each) + "</pre>", LINE * len(each), style="width:max-content;") for each in pieces
        )

    def drawn(self) -> Drawing:
        columns = list(zip(self.headings, *self.rows, strict=True))
        widths = [max(1.1 * text_width(column[0]), *map(text_width, column)) for column in columns]
        drawing, x = Drawing(sum(widths) + 16 * (len(widths) - 1), LINE * len(columns[0]) + 2), 0.0
        drawing.path(box(0, LINE, drawing.width, 1), "rule")
        for at, (column, width) in enumerate(zip(columns, widths, strict=True)):
            start, anchor = (x + width, "end") if at in self.numeric else (x, "")
            for number, cell in enumerate(column):
                drawing.text(start, LINE * (number + 0.5) + 2 * bool(number), cell, anchor=anchor, bold=not number)
            x += width + 16
        return drawing


@dataclass
class Section:
    """One of several results."""

    parts: Sequence[Part]
    number: int | None = None  # its row in the page's index

    def html(self) -> str:
        anchor = f'<a id="result-{self.number}"></a>' if self.number else ""
        return anchor + later("".join(part.html() for part in self.parts), 500)

    def drawn(self) -> Drawing:
        return stacked(self.parts)


@dataclass
class Folded:
    """Closed until it is clicked, or a search finds something in it. A picture leaves it out."""

    summary: str
    markup: str

    def html(self) -> str:
        return f"<details><summary>{escaped(self.summary)}</summary>{self.markup}</details>"

    def drawn(self) -> Drawing:
        return Drawing(0, 0)


def plain_lines(lines: Iterable[str]) -> str:
    """They wrap anywhere, and a search or a copy sees no break."""
    return '<pre class="sq-letters">' + "\n".join(map(escaped, lines)) + "</pre>"


def stacked(parts: Iterable[Part]) -> Drawing:
    whole = Drawing(0, 0)
    for part in parts:
        if (drawing := part.drawn()).height:
            top = whole.height + 10 * bool(whole.height)
            whole.add(drawing, 0, top)
            whole.width, whole.height = max(whole.width, drawing.width), top + drawing.height
    return whole
