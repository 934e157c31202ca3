"""A dot plot as a matplotlib figure."""

from collections.abc import Iterable
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from seqcmp.model.dots import STRANDS, Axis, Matches, Plot
from seqcmp.model.numbers import plain_number
from seqcmp.model.picture import Picture, strands_shown
from seqcmp.output.dotplot.axes import axis_name, border_caveat, borders, fitted, ruler, stretches
from seqcmp.output.escaping import clipped, spelled_out
from seqcmp.output.figures import DPI, GREY, save_figure, styled
from seqcmp.output.stream import OutputStream

# Blue, vermilion and green from Okabe and Ito's palette for colour blindness.
_STRAND_COLOURS, _PATH_COLOUR = ("#0072b2", "#d55e00"), "#009e73"
_BOTH_COLOUR = "#77557f"
_SHADES = 8  # few, so that a dense plot compresses
_SIDE = 5.0  # inches
_RASTER_DPI = 150
_BORDERED, _NAMED = 0.005, 0.025  # the shares of an axis that earn a record its borders, and its name
_MOST_LETTERED = 40


def figure_pixels(plot: Plot) -> tuple[int, int]:
    width, height = fitted(plot, _SIDE * _RASTER_DPI, _SIDE * _RASTER_DPI)
    return round(width), round(height)


def write_figures(format_name: str, out: OutputStream, pictures: Iterable[Picture]) -> None:
    for picture in pictures:
        with styled():
            save_figure(out, _drawn(picture), format_name)


def figure_of(picture: Picture) -> Figure:
    with styled():
        return _drawn(picture)


def _drawn(picture: Picture) -> Figure:
    plot = picture.plot
    width, height = fitted(plot, _SIDE, _SIDE)
    figure = Figure((max(width + 1, 4.2), height + 1.3), layout="constrained")
    axes = figure.add_subplot(box_aspect=height / width)
    # Letter p covers p - 0.5 to p + 0.5, after a shift that makes a lone record's positions its own.
    x_shift, y_shift = (1 + axis.records[0].before * (len(axis.records) == 1) for axis in (plot.a, plot.b))
    extent = (x_shift - 0.5, x_shift + max(plot.a.size, 1) - 0.5, y_shift + max(plot.b.size, 1) - 0.5, y_shift - 0.5)
    letter_points = 72 * min(width / max(plot.a.size, 1), height / max(plot.b.size, 1))
    thickness = min(max(0.7 * letter_points, 0.8), 5)

    if picture.matches is None:
        axes.imshow(_image(picture), extent=extent, aspect="auto", interpolation="none", zorder=2)
    else:
        for reverse in reversed(STRANDS[plot.strand]):
            x, y = _segments(picture.matches[picture.matches["reverse"] == reverse], reverse)
            style = {"color": _STRAND_COLOURS[reverse], "linewidth": thickness, "solid_capstyle": "round"}
            axes.plot(x + x_shift, y + y_shift, snap=False, **style)  # type: ignore[arg-type]
    if picture.alignment is not None:
        columns, rows = _turns(picture)
        axes.plot(columns + x_shift, rows + y_shift, color=_PATH_COLOUR, linewidth=thickness + 2, alpha=0.35, zorder=3)
    axes.set(xlim=extent[:2], ylim=extent[2:])
    figure.set_figheight(figure.get_figheight() + _label_axis(axes, plot, plot.a, x_shift, width, is_across=True))
    figure.set_figwidth(figure.get_figwidth() + _label_axis(axes, plot, plot.b, y_shift, height, is_across=False))
    _explain(figure, picture)
    return figure


def _segments(matches: Matches, reverse: int) -> tuple[Any, Any]:
    """One broken line through them all. A match of one letter is given some length, or it would not be drawn."""
    first, last = np.full(len(matches), -0.002), matches["length"] - 0.998
    along = np.column_stack([first, last, np.full(len(matches), np.nan)])
    across = along[:, [1, 0, 2]] if reverse else along
    return (across + matches["a"][:, None]).ravel(), (along + matches["b"][:, None]).ravel()


def _turns(picture: Picture) -> tuple[Any, Any]:
    """The corners of the path, with no more of them than the figure can show."""
    x, y = picture.path_cells()
    kept = np.ones(len(x), bool)
    kept[1:-1] = (np.diff(x, 2) != 0) | (np.diff(y, 2) != 0)
    grain = round(_SIDE * DPI * 2)
    moved = np.diff(x * grain // max(picture.plot.a.size, 1)) | np.diff(y * grain // max(picture.plot.b.size, 1))
    if kept.sum() > 2 * grain:
        kept[1:-1] = moved[:-1] != 0
    return x[kept], y[kept]


def _image(picture: Picture) -> Any:
    """White where nothing matches. Any match shows, and a pixel darkens with the pairs of letters in it."""
    weights = picture.weights.sum(axis=0)
    # Where chance fills most pixels, that background is palest, and a line stands out from it.
    background = float(np.median(weights))
    shades = np.round(_SHADES * np.clip((weights - background) / max(picture.line_weight, background), 0, 1))
    strengths = np.where(weights > 0, 0.3 + 0.7 * shades / _SHADES, 0)
    inks = np.array([to_rgb(colour) for colour in ("white", *_STRAND_COLOURS, _BOTH_COLOUR)])
    return (255 * (1 - strengths[..., None] * (1 - inks[strands_shown(*picture.weights)]))).astype(np.uint8)


def _label_axis(axes: Axes, plot: Plot, axis: Axis, shift: int, inches: float, is_across: bool) -> float:
    """Returns the inches that the names of its records take, on the far side of the plot."""
    side = axes.xaxis if is_across else axes.yaxis
    if max(plot.a.size, plot.b.size) <= _MOST_LETTERED and len(axis.records) == 1:
        record = axis.records[0]
        unit, ticks = f"{record.before + 1:,}-{record.before + axis.size:,}", list(enumerate(record.letters))
    else:
        widest = max((len(label) for _, label in ruler(axis, plot.alphabet, 9).ticks), default=0)
        room = 0.25 + 0.08 * widest * is_across
        unit, ticks = ruler(axis, plot.alphabet, min(9, int(inches / max(room, 0.3))))
    side.set_ticks([position + shift for position, _ in ticks], [spelled_out(label) for _, label in ticks])
    side.set_label_text(f"{clipped(spelled_out(axis_name(axis)), max(20, int(10 * inches)))} ({unit})")
    for border in borders(axis, _BORDERED):
        (axes.axvline if is_across else axes.axhline)(border + shift, color="#bbbbbb", linewidth=0.4, zorder=2.5)
    named = stretches(axis, _NAMED * _SIDE / inches)
    if not named:
        return 0
    names = [clipped(spelled_out(each.name), 24) for each in named]
    far = axes.secondary_xaxis("top") if is_across else axes.secondary_yaxis("right")
    needs = [0.065 * len(name) for name in names]
    is_tight = any(
        need > inches * (end - start) / axis.size for need, (start, end, _) in zip(needs, named, strict=True)
    )
    far.set_ticks([(each.start + each.end - 1) / 2 + shift for each in named], names)
    far.tick_params(length=0, labelsize=7, labelrotation=90 * (is_across and is_tight))
    return max(needs) if is_tight or not is_across else 0.15


def _explain(figure: Figure, picture: Picture) -> None:
    plot = picture.plot
    names = ("Forward", "Reverse complement") if plot.alphabet.is_nucleic else ("Match",)
    keys = [Line2D([], [], color=_STRAND_COLOURS[each], label=names[each]) for each in STRANDS[plot.strand]]
    if picture.matches is None and (strands_shown(*picture.weights) == 3).any():
        keys.append(Line2D([], [], color=_BOTH_COLOUR, label="Both"))
    if picture.alignment is not None:
        label = f"Global alignment (score {plain_number(picture.alignment.score)})"
        keys.append(Line2D([], [], color=_PATH_COLOUR, linewidth=3, alpha=0.35, label=label))
    figure.legend(handles=keys, loc="outside upper center", ncols=3, frameon=False, fontsize=8, columnspacing=1)
    notes = [plot.rule.description, picture.caveat, border_caveat(plot, _BORDERED, _BORDERED)]
    lines = [spelled_out(note[0].upper() + note[1:]) for note in notes if note]
    caption = "\n".join(fill(line, int(15 * figure.get_figwidth())) for line in lines)
    figure.supxlabel(caption, fontsize=8, color=GREY)
