"""A tree in box-drawing characters, with a line for each leaf and its branches to scale."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray
from rich.cells import cell_len

from seqcmp.model.trees import Phylogeny
from seqcmp.output.escaping import clipped, visible
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.header import write_header
from seqcmp.output.trees.layout import Layout, layout_of

_LEFT, _RIGHT, _UP, _DOWN = 1, 2, 4, 8
# For each sum of those directions.
_BOXES, _ASCII = " ───│┘└┴│┐┌┬│┤├┼", " ---|+++|+++|+++"
_USUAL_WIDTH, _MOST_COLUMNS = 80, 1000
_MARGIN = 2  # the root's column, and the space before an id


def write_drawings(out: OutputStream, trees: Iterable[Phylogeny], is_ascii: bool = False) -> None:
    glyphs = _ASCII if is_ascii else _BOXES
    for tree in trees:
        layout = layout_of(tree)
        labels, page = [visible(tree.ids[leaf]) for leaf in layout.leaves], out.width or _USUAL_WIDTH
        room = min(max(page - max(map(cell_len, labels)), page // 2) - _MARGIN, _MOST_COLUMNS)
        bar, caption = layout.scale_bar
        # The bar is a whole number of columns, so that it is true.
        bar_columns = int(room * bar / max(layout.depths)) if bar else 0
        scale = bar_columns / bar if bar_columns else room / (max(layout.depths) or 1)

        write_header(out, layout.notes)
        out.write("\n")
        for cells, label in zip(_joints(layout, scale), labels, strict=True):
            branches = cells.tobytes().rstrip(b"\0").decode("ascii").translate(glyphs)
            out.write(f"{branches} {clipped(label, page - len(branches) - 1) if out.width else label}\n")
        if bar_columns:
            ends = "||" if is_ascii else "├┤"
            out.write(f"\n{ends[0]}{glyphs[_LEFT] * (bar_columns - 1)}{ends[1]} {caption}\n")
        elif not bar:
            out.write(f"\n{caption}\n")


def _joints(layout: Layout, scale: float) -> NDArray[np.uint8]:
    """For each cell, the directions in which a line leaves it."""
    tree, columns = layout.tree, [round(depth * scale) for depth in layout.depths]
    rows = list(map(int, layout.rows))
    cells = np.zeros((len(tree.ids), max(columns) + 1), np.uint8)
    for node, parent in enumerate(tree.parents):
        (top, bottom), left, right = sorted((rows[node], rows[parent])), columns[parent], columns[node]
        cells[top:bottom, left] |= _DOWN
        cells[top + 1 : bottom + 1, left] |= _UP
        cells[rows[node], left : right + (node < len(tree.ids))] |= _RIGHT
        cells[rows[node], left + 1 : right + 1] |= _LEFT
    return cells
