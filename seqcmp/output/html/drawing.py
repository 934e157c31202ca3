"""SVG shapes and text, and the escaping that all users' text passes through."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from html import escape

import numpy as np
from numpy.typing import NDArray
from rich.cells import cell_len

from seqcmp.output.escaping import spelled_out
from seqcmp.output.html.theme import COLOURS, SANS, fill

FONT_SIZE = 12


def escaped(text: str) -> str:
    return escape(spelled_out(text))


def text_width(text: str, size: float = FONT_SIZE) -> float:
    """A little more than most sans-serif fonts need."""
    shown = spelled_out(text)
    narrow, broad = (
        sum(map(shown.count, " .,:;|ijltfr()-/'")),
        sum(map(str.isupper, shown)) + 4 * sum(map(shown.count, "mwMW%@")),
    )
    return size * (0.64 * cell_len(shown) - 0.27 * narrow + 0.08 * broad)


def short(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def box(x: float, y: float, width: float, height: float) -> str:
    return f"M{short(x)} {short(y)}h{short(width)}v{short(height)}h{short(-width)}z"


def round_step(extent: float, most: int) -> int:
    """The least of 1, 2, 5, 10 and so on that fits into the extent at most that often."""
    steps: Iterator[int] = (lead * 10**power for power in range(19) for lead in (1, 2, 5))
    return next(step for step in steps if step * most >= extent)


def cell_paths(cells: NDArray[np.uint8], colours: Sequence[str]) -> str:
    """A path for each colour of a grid of unit squares, with a box for each run. An empty name is not drawn."""
    is_start = np.ones(cells.shape, bool)
    is_start[:, 1:] = cells[:, 1:] != cells[:, :-1]
    starts = np.flatnonzero(is_start)
    rows, columns = np.divmod(starts, cells.shape[1])
    runs = columns, rows, np.diff(starts, append=cells.size), cells.ravel()[starts]
    boxes: dict[int, list[str]] = {}
    for x, y, length, index in zip(*(each.tolist() for each in runs), strict=True):
        boxes.setdefault(index, []).append(f"M{x} {y}h{length}v1H{x}z")
    return "".join(f'<path {fill(colours[at])} d="{"".join(each)}"/>' for at, each in boxes.items() if colours[at])


@dataclass
class Drawing:
    """Shapes within a box, in pixels. As a part of a page, it is a figure."""

    width: float
    height: float
    title: str = ""  # for those who cannot see it
    shapes: list[str] = field(default_factory=list)

    def path(self, outline: str, colour: str, tip: str = "") -> None:
        if outline:
            end = f"><title>{escaped(tip)}</title></path>" if tip else "/>"
            self.shapes.append(f'<path {fill(colour)} d="{outline}"{end}')

    def leader(self, outline: str) -> None:
        self.shapes.append(f'<path fill="none" stroke="{COLOURS["absent"][0]}" stroke-width=".6" d="{outline}"/>')

    def text(
        self,
        x: float,
        y: float,
        text: str,
        colour: str = "ink",
        anchor: str = "",
        size: float = FONT_SIZE,
        bold: bool = False,
        upright: bool = False,
    ) -> None:
        """`y` is the middle of the line. Upright text reads upwards, and then `x` is."""
        place = f'x="{short(x)}" y="{short(y + 0.35 * size)}"'
        place += f' transform="rotate(-90 {short(x)} {short(y)})"' * upright + f' text-anchor="{anchor}"' * bool(anchor)
        font = f' font-size="{short(size)}"' * (size != FONT_SIZE) + ' font-weight="bold"' * bold
        if text:
            self.shapes.append(f"<text {fill(colour)} {place}{font}>{escaped(text)}</text>")

    def add(self, other: "Drawing", x: float, y: float) -> None:
        self.shapes += [f'<g transform="translate({short(x)} {short(y)})">', *other.shapes, "</g>"]

    def element(self, attributes: str = "") -> str:
        width, height = short(self.width), short(self.height)
        title = f"<title>{escaped(self.title)}</title>" if self.title else ""
        return (
            f'<svg{attributes} width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="{SANS}" '
            f'font-size="{FONT_SIZE}" xml:space="preserve">{title}{"".join(self.shapes)}</svg>'
        )

    def html(self) -> str:
        """On a narrow screen it shrinks a little, and then scrolls."""
        # As a title, the name would be the tip of every shape.
        figure = Drawing(self.width, self.height, shapes=self.shapes)
        attributes = f' role="group" aria-label="{escaped(self.title)}" style="min-width:{round(0.8 * self.width)}px"'
        return f'<div class="sq-scroll">{figure.element(attributes)}</div>'

    def drawn(self) -> "Drawing":
        return self
