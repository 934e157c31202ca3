"""A dot plot for the terminal: a header, then a lettered grid or a picture in braille or ASCII."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from math import ceil
from textwrap import wrap

import numpy as np
from numpy.typing import NDArray
from rich.cells import cell_len

from seqcmp.model.dots import STRANDS, Axis, Plot
from seqcmp.model.numbers import plain_number
from seqcmp.model.picture import Picture, strands_shown
from seqcmp.output.dotplot.axes import axis_name, border_caveat, borders, fitted, ruler, stretches
from seqcmp.output.escaping import clipped, padded, pictured, visible
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette
from seqcmp.output.terminal.header import UNITS, engine_entry, record_entry, write_header

FORWARD, REVERSE, PATH = "color(32)", "color(208)", "on color(151)"
_BOTH = "color(133)"
_STYLES = [f"{ink} {paper}".strip() for paper in ("", PATH) for ink in (palette.QUIET, FORWARD, REVERSE, _BOTH)]
_STYLES[4] = f"color(22) {PATH}"
_BRAILLE_BITS = np.array([[1, 8], [2, 16], [4, 32], [64, 128]])
PATH_MARK = "+"
# Faint pixels are left out only where they are more than a few, and more than this for each solid one.
_FEW_SPECKS, _SPECKS_A_SOLID = 30, 0.2
_USUAL_WIDTH, _USUAL_ROWS = 80, 40
_WIDEST = 1000
_FEWEST_ROWS = 18
_LINES_AROUND = 15  # of the header, the axes and a prompt
_MOST_LETTERED_ROWS = 60
_LONGEST_NAME = 12
_ROWS_A_TICK = 3
_STRAND_NAMES = {"forward": "forward strand", "reverse": "reverse strand", "both": "both strands"}


@dataclass(frozen=True)
class Glyphs:
    marks: str  # of a cell that holds nothing, a forward match, a reverse one, or both
    lines: str  # across, down, their crossing, a tick above, a tick at the left, and the four corners
    borders: str  # across, down, and their crossing


UNICODE = Glyphs("·●○◉", "─│┼┴┤┌┐└┘", "┈┊┼")
ASCII = Glyphs(".\\/X", "-|+++++++", "-:+")


class Cells:
    def __init__(self, picture: Picture, pixels_down: int, pixels_across: int, marks: str) -> None:
        """A cell of several pixels is a braille pattern. A cell of one is one of `marks`."""
        self.floor = _floor(picture)
        weights = np.where(picture.weights >= self.floor, picture.weights, 0)
        _, self._height, self._width = weights.shape
        self._picture, self._down, self._across = picture, pixels_down, pixels_across
        weights = np.pad(weights, [(0, 0), (0, -self._height % pixels_down), (0, -self._width % pixels_across)])
        self.rows, self.columns = weights.shape[1] // pixels_down, weights.shape[2] // pixels_across
        blocks = weights.reshape(2, self.rows, pixels_down, self.columns, pixels_across)
        self._kinds = strands_shown(*blocks.sum(axis=(2, 4)))
        self._characters = np.array(list(marks))[self._kinds]
        if pixels_down > 1:
            patterns = np.einsum("rdca,da->rc", blocks.any(axis=0).astype(int), _BRAILLE_BITS)
            self._characters = np.where(patterns, (0x2800 + patterns).astype(np.uint32).view("U1"), " ")
        x, y = picture.path_cells()
        on_path = np.zeros((self.rows, self.columns), bool)
        on_path[self.row_of(y), self.column_of(x)] = True
        self._characters[on_path & (self._kinds == 0)] = PATH_MARK
        self._kinds += 4 * on_path

    def column_of(self, position: NDArray[np.int64] | int) -> NDArray[np.int64]:
        return np.asarray(position * self._width // max(self._picture.plot.a.size, 1) // self._across)

    def row_of(self, position: NDArray[np.int64] | int) -> NDArray[np.int64]:
        return np.asarray(position * self._height // max(self._picture.plot.b.size, 1) // self._down)

    def draw_borders(self, a_borders: list[int], b_borders: list[int], marks: str) -> None:
        """In the cells that nothing else needs."""
        ruled = np.zeros((self.rows, self.columns), int)
        ruled[self.row_of(np.array(b_borders, np.int64))] |= 1
        ruled[:, self.column_of(np.array(a_borders, np.int64))] |= 2
        free = (ruled > 0) & (self._kinds == 0)
        self._characters[free] = np.array(list(marks))[ruled[free] - 1]

    def line(self, out: OutputStream, row: int, spacing: str = "") -> str:
        cells = zip(self._kinds[row].tolist(), self._characters[row].tolist(), strict=True)
        return "".join(
            out.paint("".join(character + spacing for _, character in run), _STYLES[kind])
            for kind, run in groupby(cells, lambda cell: cell[0])
        )


def _floor(picture: Picture) -> int:
    """The least weight of a pixel that is shown. A braille dot has no shades, so specks would hide the lines."""
    weights = picture.weights[picture.weights > 0]
    solid = np.count_nonzero(weights >= picture.line_weight / 4)
    specks = weights[weights < picture.line_weight / 16]
    floor = 1
    # A plot of nothing but specks keeps them.
    while solid and np.count_nonzero(specks >= floor) > max(_SPECKS_A_SOLID * solid, _FEW_SPECKS):
        floor = max(2 * floor, 2 * picture.plot.rule.length)
    return min(floor, ceil(picture.line_weight / 16))


@dataclass
class TextPlot:
    out: OutputStream
    plot: Plot
    is_ascii: bool
    lines: int | None  # of the terminal

    def __post_init__(self) -> None:
        a, b = self.plot.a, self.plot.b
        self._glyphs = ASCII if self.is_ascii else UNICODE
        self._width = min(self.out.width or _USUAL_WIDTH, _WIDEST)
        self._is_lettered = 0 < a.size <= (self._width - 3) // 2 and 0 < b.size <= _MOST_LETTERED_ROWS
        self._cell = (1, 1) if self._is_lettered or self.is_ascii else (4, 2)

    def pixels(self) -> tuple[int, int]:
        if self._is_lettered:
            return self.plot.a.size, self.plot.b.size
        rows = _USUAL_ROWS if self.lines is None else max(self.lines - _LINES_AROUND, _FEWEST_ROWS)
        gutter = max((cell_len(label) for _, label in self._b_labels(rows)), default=0)
        # A cell is about twice as tall as it is wide.
        columns, half_rows = fitted(self.plot, max(self._width - gutter - 4, 4), 2 * rows)
        return max(int(columns), 1) * self._cell[1], max(round(half_rows / 2), 1) * self._cell[0]

    def write(self, picture: Picture) -> None:
        marks = self._glyphs.marks if self._is_lettered else " " + self._glyphs.marks[1:]
        cells = Cells(picture, *self._cell, marks)
        shares = (0.0, 0.0) if self._is_lettered else (3 / cells.columns, 2 / cells.rows)
        cells.draw_borders(borders(self.plot.a, shares[0]), borders(self.plot.b, shares[1]), self._glyphs.borders)
        counted = "shared words" if picture.is_by_word else "matched letters"
        crowding = f"dots with fewer than {cells.floor:,} {counted} are left out; a figure shows them"
        notes = [picture.caveat, crowding if cells.floor > 1 else None, border_caveat(self.plot, *shares)]
        write_header(self.out, self._entries(picture, [note for note in notes if note]))
        self.out.write_lines(["", *(self._grid(cells) if self._is_lettered else self._framed(cells))])

    def _entries(self, picture: Picture, notes: list[str]) -> Iterator[tuple[str, str]]:
        out, plot = self.out, self.plot
        for label, axis in ("A, across", plot.a), ("B, down", plot.b):
            if len(axis.records) == 1:
                yield record_entry(out, label, axis.records[0], plot.alphabet)
            else:
                yield label, f"{axis_name(axis)}  {axis.lengths.sum():,} {UNITS[plot.alphabet]} in all"
        strands = f", {_STRAND_NAMES[plot.strand]}" if plot.alphabet.is_nucleic else ""
        yield from self._wrapped("Dot plot", f"{plot.alphabet.label}{strands}, {visible(plot.rule.description)}")
        if plot.rule.is_chosen:
            yield from self._wrapped("Settings", f"{plot.rule.flags}, chosen for this input")
        yield engine_entry(picture.algorithm)
        yield "Matches", self._counts(picture)
        if picture.alignment is not None:
            score = plain_number(picture.alignment.score)
            yield "Path", f"{out.paint(PATH_MARK, f'color(22) {PATH}')} the optimal global alignment, score {score}"
        for note in notes:
            yield from self._wrapped("Thinned", note)

    def _wrapped(self, label: str, text: str) -> Iterator[tuple[str, str]]:
        for index, line in enumerate(wrap(text, max(self._width - 12, 30), break_on_hyphens=False)):
            yield "" if index else label, line

    def _counts(self, picture: Picture) -> str:
        if not any(picture.counts):
            return f"none{self._advice()}"
        counts = ["" if picture.is_by_word else f"{count:,} " for count in picture.counts]
        if not self.plot.alphabet.is_nucleic:
            return counts[0].strip() or "not counted"
        marks = "⠑⠊" if self._cell != (1, 1) else self._glyphs.marks[1:]
        keys = [
            self.out.paint(f"{marks[0]} {counts[0]}forward", FORWARD),
            self.out.paint(f"{marks[1]} {counts[1]}reverse", REVERSE),
        ]
        return "   ".join(keys[each] for each in STRANDS[self.plot.strand])

    def _advice(self) -> str:
        rule, shorter = self.plot.rule, min(axis.lengths.max() for axis in (self.plot.a, self.plot.b))
        if rule.length > shorter > 0:
            return f"; {'--window' if rule.scheme else '--word'} is longer than a sequence"
        if shorter and (rule.scheme or rule.length > 1):
            return f"; try a lower {'--threshold' if rule.scheme else '--word'}"
        return ""

    def _grid(self, cells: Cells) -> Iterator[str]:
        yield "   " + self.out.paint("".join(self._letters(self.plot.a)).rstrip(), palette.HEADING)
        for row, letter in enumerate(self._letters(self.plot.b)):
            yield f"{self.out.paint(letter, palette.HEADING)} {cells.line(self.out, row, ' ')}".rstrip()

    @staticmethod
    def _letters(axis: Axis) -> list[str]:
        return [padded(letter, 2) for letter in pictured(" ".join(record.letters for record in axis.records))]

    def _b_labels(self, rows: int) -> list[tuple[int, str]]:
        named = stretches(self.plot.b, 1 / rows)
        longest = min(_LONGEST_NAME, self._width // 4)
        labels = [((each.start + each.end) // 2, clipped(each.name, longest)) for each in named]
        return labels or ruler(self.plot.b, self.plot.alphabet, rows // _ROWS_A_TICK).ticks

    def _framed(self, cells: Cells) -> Iterator[str]:
        across, down, _, top_tick, left_tick, *corners = list(self._glyphs.lines)
        side = {int(cells.row_of(position)): label for position, label in reversed(self._b_labels(cells.rows))}
        gutter = max(map(cell_len, side.values()), default=0) + 1
        unit, labels, ticked = self._top(cells, self._width - gutter - 1)
        b_unit = "" if stretches(self.plot.b, 1 / cells.rows) else self._b_unit(cells.rows)
        room = self._width - gutter - 1
        title = clipped(axis_name(self.plot.a), max(room - len(unit), 4)) + unit
        yield " " * (gutter + 1 + max(cells.columns - cell_len(title), 0) // 2) + self.out.paint(title, palette.HEADING)
        yield (" " * (gutter + 1) + labels).rstrip()
        top = "".join(top_tick if column in ticked else across for column in range(cells.columns))
        yield " " * gutter + self._quiet(corners[0] + top + corners[1])
        for row in range(cells.rows):
            left = (
                padded(side.get(row, ""), gutter - 1, right=True)
                + " "
                + self._quiet(left_tick if row in side else down)
            )
            yield left + cells.line(self.out, row) + self._quiet(down)
        yield " " * gutter + self._quiet(corners[2] + across * cells.columns + corners[3])
        yield self.out.paint(
            clipped(axis_name(self.plot.b), max(self._width - len(b_unit), 4)) + b_unit, palette.HEADING
        )

    def _b_unit(self, rows: int) -> str:
        return f" ({ruler(self.plot.b, self.plot.alphabet, rows // _ROWS_A_TICK).unit})"

    def _top(self, cells: Cells, room: int) -> tuple[str, str, set[int]]:
        """The unit, the line of labels, and the columns with a tick."""
        axis, unit = self.plot.a, ""
        labels = []
        for each in stretches(axis, 6 / cells.columns):
            span = int(cells.column_of(each.end - 1) - cells.column_of(each.start))
            labels.append(((each.start + each.end) // 2, clipped(each.name, span)))
        if not labels:
            widest = max((len(label) for _, label in ruler(axis, self.plot.alphabet, 10).ticks), default=0)
            name, labels = ruler(axis, self.plot.alphabet, cells.columns // max(widest + 3, 7))
            unit = f" ({name})"
        line, ticked = "", set()
        for position, label in labels:
            column = int(cells.column_of(position))
            start = min(max(column - cell_len(label) // 2, 0), room - cell_len(label))
            if start >= cell_len(line) + bool(line):
                line = padded(line, start) + label
                ticked.add(column)
        return unit, line, ticked

    def _quiet(self, text: str) -> str:
        return self.out.paint(text, palette.QUIET)
