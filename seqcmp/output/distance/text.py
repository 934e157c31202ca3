"""A grid of distances for people: a table shaded from near to far, in panels that fit the width."""

from collections.abc import Callable, Iterator
from math import isfinite

import numpy as np
from rich.cells import cell_len

from seqcmp.model.distance_model import DistanceModel
from seqcmp.model.metrics import SHARE_METRICS
from seqcmp.output.distance.grid import Grid, Results
from seqcmp.output.escaping import clipped, padded, visible
from seqcmp.output.fields import distinct
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette
from seqcmp.output.terminal.header import write_header

_MARGINS = 2  # a space on each side of a cell
_LEAST_LABEL = 8


def readable(model: DistanceModel) -> Callable[[float], str]:
    """Spells distances for a table, in which decimal points line up."""
    is_share = model.normalize or model.metric in SHARE_METRICS
    decimals = 4 if is_share else next(count for count in range(10) if 10**count % model.scale == 0)
    return lambda value: f"{value:.{decimals}f}" if isfinite(value) else "NA"


def write_shaded(out: OutputStream, results: Results, model: DistanceModel, grid: Grid) -> None:
    values = grid.table(results, model.self_value)
    is_shaded = grid.shaded_cells(values)
    lowest, highest = values.min(initial=np.inf, where=is_shaded), values.max(initial=0, where=is_shaded)
    nearest, farthest = (highest, lowest) if model.is_similarity else (lowest, highest)
    spell = readable(model)

    def style(value: float) -> str:
        if not lowest <= value <= highest:
            return palette.QUIET
        share = (value - nearest) / (farthest - nearest or 1)
        return palette.SHADES[min(int(share * len(palette.SHADES)), len(palette.SHADES) - 1)]

    kind = "Similarity" if model.is_similarity else "Distance"
    entries = [(kind, f"{visible(model.description)}, {model.encoder.alphabet.label}")]
    if not model.is_symmetric:
        entries.append(("Direction", "from the row to the column"))
    if out.color and lowest < highest:
        key = "".join(out.paint("  ", shade) for shade in palette.SHADES)
        entries.append(("Shading", f"{spell(nearest)} {key} {spell(farthest)}"))
    if np.isnan(values).any():
        entries.append(na_entry(model))
    labels, headings, legend = _captions(grid, out.width, max(len(spell(highest)), 2))
    write_header(out, entries + legend)

    widths = [max(cell_len(heading), len(spell(highest)), 2) for heading in headings]
    numbers, which = distinct(values)
    cells = {
        width: np.array([out.paint(f" {spell(each):>{width}} ", style(each)) for each in numbers], object)
        for width in set(widths)
    }
    indent = cell_len(labels[0])
    for panel in _panels(widths, out.width and out.width - indent):
        line = "".join(f" {padded(headings[column], widths[column], right=True)} " for column in panel)
        out.write(f"\n{' ' * indent}{out.paint(line.rstrip(), palette.HEADING)}\n")
        columns = [cells[widths[column]][which[:, column]] for column in panel]
        for label, *row in zip(labels, *columns, strict=True):
            out.write((label + "".join(row)).rstrip(" ") + "\n")


def na_entry(model: DistanceModel) -> tuple[str, str]:
    reasons = ", or too many that differ" * model.saturates + ", or no more alike than chance" * model.needs_evidence
    return "NA", f"undefined: no site to compare{reasons}"


def _captions(grid: Grid, page_width: int | None, least: int) -> tuple[list[str], list[str], list[tuple[str, str]]]:
    """Of the rows, of the columns, and any key to those. Columns are numbered where their ids would not fit."""
    labels, headings = list(map(visible, grid.a_ids)), list(map(visible, grid.b_ids))
    legend = []
    if page_width is not None:
        with_ids = max(map(cell_len, labels)) + 1 + sum(max(cell_len(each), least) + _MARGINS for each in headings)
        if with_ids > page_width:
            digits = len(str(grid.width))
            if grid.is_square:
                labels = [f"{number:>{digits}} {label}" for number, label in enumerate(labels, 1)]
            else:
                legend = [(f"Column {number}", heading) for number, heading in enumerate(headings, 1)]
            headings = [str(number) for number in range(1, grid.width + 1)]
            room = page_width - 1 - grid.width * (max(least, digits) + _MARGINS)
            labels = [clipped(label, max(room, page_width // 2, _LEAST_LABEL)) for label in labels]
    width = max(map(cell_len, labels)) + 1
    return [padded(label, width) for label in labels], headings, legend


def _panels(widths: list[int], room: int | None) -> Iterator[range]:
    first = used = 0
    for column, width in enumerate(widths):
        if room is not None and column > first and used + width + _MARGINS > room:
            yield range(first, column)
            first, used = column, 0
        used += width + _MARGINS
    yield range(first, len(widths))
