"""A tree as a matplotlib figure, which grows with its leaves."""

from collections.abc import Iterable
from math import nan
from textwrap import wrap

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from seqcmp.model.trees import Phylogeny
from seqcmp.output.escaping import clipped, spelled_out
from seqcmp.output.figures import DPI, GREY, save_figure, styled
from seqcmp.output.stream import OutputStream
from seqcmp.output.trees.layout import Layout, layout_of

# In inches.
_TREE_WIDTH, _UNNAMED_HEIGHT, _MARGIN, _BAR_ROOM, _LINE = 4.5, 9.0, 0.2, 0.5, 0.15
_POINTS = 8
_MOST_NAMED = 1200  # more would pass the 200 inches that a PDF page may have
_LONGEST_NAME = 80
_MOST_PIXELS_DOWN = 20_000


def write_figures(format_name: str, out: OutputStream, trees: Iterable[Phylogeny]) -> None:
    for tree in trees:
        with styled():
            figure = _drawn(layout_of(tree))
            save_figure(out, figure, format_name, min(DPI, int(_MOST_PIXELS_DOWN / figure.get_figheight())))


def figure_of(tree: Phylogeny) -> Figure:
    with styled():
        return _drawn(layout_of(tree))


def _drawn(layout: Layout) -> Figure:
    tree, count = layout.tree, len(layout.leaves)
    is_named = count <= _MOST_NAMED
    names = [clipped(spelled_out(name), _LONGEST_NAME) for name in tree.ids] if is_named else []
    notes = layout.notes + [("Ids", f"left out above {_MOST_NAMED:,} sequences; Newick has them")] * (not is_named)
    width = _TREE_WIDTH + max(map(_inches, names), default=0) + 2 * _MARGIN
    caption = [line for label, note in notes for line in wrap(spelled_out(f"{label}: {note}"), int(15 * width))]
    tree_height = max(_LINE * count, min(2 * _LINE * count, 3)) if is_named else _UNNAMED_HEIGHT
    bottom = _MARGIN + _LINE * len(caption) + _BAR_ROOM
    height = bottom + tree_height + _MARGIN

    figure = Figure((width, height))
    axes = figure.add_axes((_MARGIN / width, bottom / height, _TREE_WIDTH / width, tree_height / height))
    axes.set(xlim=(0, max(layout.depths) or 1), ylim=(count - 0.5, -0.5))
    axes.set_axis_off()
    # One broken line through every branch.
    x: list[float] = []
    y: list[float] = []
    for node, parent in enumerate(tree.parents):
        x += [layout.depths[parent], layout.depths[parent], layout.depths[node], nan]
        y += [layout.rows[parent], layout.rows[node], layout.rows[node], nan]
    axes.plot(x, y, color="black", linewidth=0.8 if is_named else 0.3, clip_on=False)
    gap = 0.01 * axes.get_xlim()[1]
    for leaf, name in enumerate(names):
        axes.text(layout.depths[leaf] + gap, layout.rows[leaf], name, fontsize=_POINTS, va="center_baseline")

    bar, bar_caption = layout.scale_bar
    level = count - 0.5 + _BAR_ROOM / 2 * count / tree_height
    if bar:
        axes.plot([0, bar], [level, level], color="black", linewidth=0.8, marker="|", markersize=4, clip_on=False)
    axes.text(bar + 2 * gap, level, bar_caption, fontsize=_POINTS, va="center_baseline")
    figure.text(_MARGIN / width, _MARGIN / height, "\n".join(caption), fontsize=_POINTS, color=GREY, va="bottom")
    return figure


def _inches(text: str) -> float:
    width: float = text_to_path.get_text_width_height_descent(text, FontProperties(size=_POINTS), False)[0]
    return 1.03 * width / 72  # hinting widens it a little
