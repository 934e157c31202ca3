"""The page of a grid of distances: a heat map, with as many numbers and names as there is room for."""

import struct
import zlib
from base64 import b64encode
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.distance_model import DistanceModel
from seqcmp.model.numbers import counted, plain_number
from seqcmp.output.distance.grid import Grid, Results
from seqcmp.output.distance.text import na_entry, readable
from seqcmp.output.escaping import spelled_out
from seqcmp.output.html.drawing import Drawing, box, cell_paths, round_step, short, text_width
from seqcmp.output.html.parts import Facts, Folded, Heading, Key, Legend, Medium, Note, Part, Table, plain_lines
from seqcmp.output.html.theme import mixed
from seqcmp.output.terminal.blocks import Row, row_labels

# Lightness falls all the way, so the scale survives any colour blindness and a grey print. Both themes use it.
_STOPS = ("#fbfce1", "#bfe5c0", "#62bcc6", "#2b7fb8", "#24459a", "#0f1d52")
_STEPS = 8
_SHADES = (*(mixed(a, b, step / _STEPS) for a, b in pairwise(_STOPS) for step in range(_STEPS)), _STOPS[-1])
_FIRST_DARK = 25  # the shade from which numbers are white
_COLOURS = (*_SHADES, "#ffffff", "#f08a3c", "#9aa1a9")
_ITSELF, _UNDEFINED, _BEYOND = range(len(_SHADES), len(_COLOURS))

_SIDE = 800  # pixels
_MOST_NUMBERED = 24, 100  # columns and rows
_MOST_NAMED = 100
_MOST_SHAPES = 10_000  # cells; more become an image
_MOST_PIXELS = 1500  # along a side of that
_MOST_LISTED = 40_000  # numbers below the map
_LONGEST_LABEL = 32


def distances_page(results: Results, medium: Medium, model: DistanceModel, grid: Grid) -> list[Part]:
    values = grid.table(results, model.self_value)
    is_similarity, plain = model.is_similarity, readable(model)
    limit = "" if model.most is None else str(plain_number(model.most))

    def spell(value: float) -> str:
        return f">{limit}" if value == np.inf else plain(value)

    heat_map, rows, columns = _HeatMap(values, grid, spell), len(grid.a_ids), grid.width
    entries = [("Similarity" if is_similarity else "Distance", f"{model.description}, {model.encoder.alphabet.label}")]
    if not model.is_symmetric:
        entries.append(("Direction", "from the row to the column"))
    undefined, beyond = (int(test(values).sum()) for test in (np.isnan, np.isinf))
    if undefined:
        entries.append(na_entry(model))
    keys = [
        *[Key(f"NA ({counted(undefined, 'cell')})", _COLOURS[_UNDEFINED])] * bool(undefined),
        *[Key(f"beyond {limit} ({counted(beyond, 'cell')})", _COLOURS[_BEYOND])] * bool(beyond),
    ]
    title = f"among {counted(rows, 'sequence')}" if grid.is_square else f"of {counted(rows, 'sequence')} to {columns:,}"
    parts: list[Part] = [
        Heading(f"{'Identities' if is_similarity else 'Distances'} {title}"),
        Facts(entries),
        heat_map.scale(model.metric),
    ]
    parts += [*[Legend(keys)] * bool(keys), heat_map.drawing(medium)]
    if not heat_map.is_numbered:
        pooled = ", and a pixel is the mean of the distances in it" * (max(rows, columns) > _MOST_PIXELS)
        parts.append(
            Note(f"Sequences are in the order of the input{pooled}.{' The diagonal is white.' * grid.is_square}")
        )
    if medium is Medium.HTML and values.size <= _MOST_LISTED:
        cells = [[name, *map(spell, row)] for name, row in zip(grid.a_ids, values.tolist(), strict=True)]
        parts.append(Folded("The numbers, as a table", Table(["", *grid.b_ids], cells, range(1, columns + 1)).html()))
    sides = [("rows and columns", grid.a_ids)] if grid.is_square else [("rows", grid.a_ids), ("columns", grid.b_ids)]
    for name, ids in sides:
        if medium is Medium.HTML and len(ids) > _MOST_NAMED:
            parts.append(
                Folded(f"The names of the {name}", plain_lines(map("{} {}".format, range(1, len(ids) + 1), ids)))
            )
    return parts


@dataclass
class _HeatMap:
    values: NDArray[np.float64]
    grid: Grid
    spell: Callable[[float], str]

    @cached_property
    def _is_shaded(self) -> NDArray[np.bool_]:
        return self.grid.shaded_cells(self.values)

    @cached_property
    def _range(self) -> tuple[float, float]:
        values, where = self.values, self._is_shaded
        return (values.min(initial=np.inf, where=where), values.max(initial=0, where=where)) if where.any() else (0, 0)

    @property
    def is_numbered(self) -> bool:
        return self.grid.width <= _MOST_NUMBERED[0] and len(self.values) <= _MOST_NUMBERED[1]

    def scale(self, metric: str) -> Part:
        low, high = self._range
        if low == high:
            return Legend([Key(f"{metric} {self.spell(low)}", _SHADES[0])] * bool(self._is_shaded.any()))
        left = round(text_width(metric) + 12 + text_width(self.spell(low), 11) / 2)
        drawing = Drawing(left + 6 * len(_SHADES) + 60, 32, "The scale of the colours")
        drawing.text(0, 7, metric, "quiet")
        drawing.path(box(left - 1, 0, 6 * len(_SHADES) + 2, 14), "absent")
        for number, shade in enumerate(_SHADES):
            drawing.path(box(left + 6 * number, 1, 6 * (len(_SHADES) - number), 12), shade)
        for value in dict.fromkeys([low, float(self.spell((low + high) / 2)), high]):
            x = left + 3 + 6 * (len(_SHADES) - 1) * (value - low) / (high - low)
            drawing.text(x, 24, self.spell(value), "quiet", "middle", 11)
        return drawing

    def drawing(self, medium: Medium) -> Drawing:
        rows, columns = self.values.shape
        if self.is_numbered:
            texts = [list(map(self.spell, row)) for row in self.values.tolist()]
            width, high = max(30, max(text_width(each, 11) for row in texts for each in row) // 1 + 10), 24.0
        else:
            width, high = (min(24, max(_SIDE / count, 10 * (count <= _MOST_NAMED))) for count in (columns, rows))
        names, headings = _captions(self.grid.a_ids, high), _captions(self.grid.b_ids, width)
        left = round(max(text_width(text, size) for _, text, size in names)) + 8
        longest = max(text_width(text, size) for _, text, size in headings)
        is_upright = longest > width - 4 and columns <= _MOST_NAMED
        top = round(longest) + 8 if is_upright else 20
        drawing = Drawing(left + width * columns + 24, top + high * rows + 8, "A heat map of the distances")
        for at, text, size in names:
            drawing.text(left - 6, top + high * (at + 0.5), text, anchor="end", size=size)
        for at, text, size in headings:
            x = left + width * (at + 0.5)
            y, anchor = (top - 6, "") if is_upright else (top - 10, "middle")
            drawing.text(x, y, text, anchor=anchor, size=size, upright=is_upright)
        drawing.path(box(left - 1, top - 1, width * columns + 2, high * rows + 2), "absent")
        cells = self._cells()
        if cells.size <= _MOST_SHAPES and cells.shape == self.values.shape:
            place = f"translate({left} {top}) scale({width:.6g} {high:.6g})"
            drawing.shapes.append(
                f'<g transform="{place}" shape-rendering="crispEdges">{cell_paths(cells, _COLOURS)}</g>'
            )
        else:
            link = "xlink:href" if medium is Medium.SVG else "href"  # older editors know only the first
            drawing.shapes.append(
                f'<image x="{left}" y="{top}" width="{short(width * columns)}" height="{short(high * rows)}" '
                f'preserveAspectRatio="none" {link}="data:image/png;base64,{b64encode(_png(cells)).decode()}"/>'
            )
        if self.is_numbered:
            for (row, column), shade in np.ndenumerate(cells):
                ink = "#ffffff" if _FIRST_DARK <= shade < _ITSELF else "#000000"
                drawing.text(
                    left + width * (column + 0.5), top + high * (row + 0.5), texts[row][column], ink, "middle", 11
                )
        return drawing

    def _cells(self) -> NDArray[np.uint8]:
        """Indexes into the colours. Of a grid with more cells than pixels, a pixel has the mean of those defined."""
        sizes = [-(-count // _MOST_PIXELS) for count in self.values.shape]
        low, high = self._range

        def pooled(band: NDArray[np.bool_ | np.float64]) -> NDArray[np.float64]:
            return np.add.reduceat(band.sum(axis=0, dtype=float), np.arange(0, self.grid.width, sizes[1]))

        lines = []
        for top in range(0, len(self.values), sizes[0]):
            band, is_shaded = self.values[top : top + sizes[0]], self._is_shaded[top : top + sizes[0]]
            counts = pooled(is_shaded)
            means = pooled(np.where(is_shaded, band, 0)) / np.maximum(counts, 1)
            shades = np.rint((means - low) / (high - low or 1) * (len(_SHADES) - 1))
            kinds = [counts > 0, pooled(np.isnan(band)) > 0, pooled(np.isinf(band)) > 0]
            lines.append(np.select(kinds, [shades, _UNDEFINED, _BEYOND], _ITSELF).astype(np.uint8))
        return np.array(lines)


def _captions(ids: Sequence[str], room: float) -> list[tuple[int, str, float]]:
    """The index, text and font size of each: the ids, or some round numbers where those would not fit."""
    if len(ids) > _MOST_NAMED:
        step = round_step(len(ids), 12)
        return [(number - 1, f"{number:,}", 11) for number in (1, *range(step, len(ids) + 1, step))]
    labels = row_labels([Row("", spelled_out(each)) for each in ids], _LONGEST_LABEL)
    return [(at, label.rstrip(), min(room - 1, 12)) for at, label in enumerate(labels)]


def _png(cells: NDArray[np.uint8]) -> bytes:
    """Small grids are enlarged, since viewers blur an image that they stretch."""

    def chunk(kind: bytes, content: bytes) -> bytes:
        return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))

    for axis, count in enumerate(cells.shape):
        cells = cells.repeat(max(_MOST_PIXELS // count, 1), axis)
    header = struct.pack(">IIBBBBB", cells.shape[1], cells.shape[0], 8, 3, 0, 0, 0)  # 8 bits, into a palette
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", header)
        + chunk(b"PLTE", bytes.fromhex("".join(_COLOURS).replace("#", "")))
        + chunk(b"IDAT", zlib.compress(np.pad(cells, ((0, 0), (1, 0))).tobytes()))
        + chunk(b"IEND", b"")
    )
