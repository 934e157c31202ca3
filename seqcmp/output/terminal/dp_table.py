"""A dynamic-programming table, with the arrows into each cell and one path marked."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from rich.cells import cell_len

from seqcmp.model.grid import DIAGONAL, LEFT, UP, Cell
from seqcmp.output.escaping import clipped, padded, visible
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette

_LONGEST_LABEL = 12
_PLAIN = {DIAGONAL: "↖", UP: "↑", LEFT: "←"}
_TAKEN = {DIAGONAL: "⇖", UP: "⇑", LEFT: "⇐"}
_ON_PATH = palette.DIFFERENT
_TAKEN_STYLE = "bold color(208)"


@dataclass(frozen=True)
class DpTable:
    """A runs down and B across. There is one more row than A has items, and one more column than B has."""

    a: Sequence[object]
    b: Sequence[object]
    values: Sequence[Sequence[object]]
    arrows: Sequence[Sequence[int]]  # for each cell, the sum of the directions that its value can come from
    path: Mapping[Cell, int]  # each cell of the path, with the direction that the path takes back from it, or 0
    bypassed: Collection[Cell] = ()  # cells that the path crosses without taking their values


def write_dp_key(out: OutputStream) -> None:
    path = f"{out.paint('[ ]', _ON_PATH)} {out.paint(' '.join(_TAKEN.values()), _TAKEN_STYLE)}"
    out.write(f"\n{' '.join(_PLAIN.values())} where a value comes from    {path} the path\n")


def write_dp_table(out: OutputStream, table: DpTable) -> None:
    """After a blank line. A table wider than the output comes in panels, each starting at the last one's end."""
    a, b = (["", *map(_label, items)] for items in (table.a, table.b))
    values = [[str(value) for value in row] for row in table.values]
    width = max(cell_len(text) for row in (b, *values) for text in row)
    margin = max(map(cell_len, a))
    fitting = len(b) if out.width is None else max((out.width - margin) // (width + 3), 2)
    for start in range(0, max(len(b) - 1, 1), max(fitting - 1, 1)):
        columns = range(start, min(start + fitting, len(b)))
        heading = "".join(f"  {out.paint(padded(b[j], width, True), palette.HEADING)} " for j in columns)
        lines = ["", " " * margin + heading]
        for i, label in enumerate(a):
            if i:
                lines.append(" " * margin + "".join(_arrows_above(out, table, i, columns, width)))
            cells = "".join(_cells(out, table, i, columns, [padded(text, width, True) for text in values[i]]))
            lines.append(out.paint(padded(label, margin), palette.HEADING) + cells)
        out.write_lines(line.rstrip() for line in lines)


def _label(item: object) -> str:
    text = clipped(visible(str(item)), _LONGEST_LABEL)
    if text.isspace():
        return "\N{OPEN BOX}"
    return "\N{DOTTED CIRCLE}" + text if text and not cell_len(text) else text


def _arrow(out: OutputStream, table: DpTable, cell: Cell, direction: int) -> str:
    if table.path.get(cell) == direction:
        return out.paint(_TAKEN[direction], _TAKEN_STYLE)
    return out.paint(_PLAIN[direction], palette.QUIET) if table.arrows[cell[0]][cell[1]] & direction else " "


def _arrows_above(out: OutputStream, table: DpTable, i: int, columns: range, width: int) -> Iterator[str]:
    for j in columns:
        diagonal = " " if j == columns.start else _arrow(out, table, (i, j), DIAGONAL)
        yield f"{diagonal}{' ' * width}{_arrow(out, table, (i, j), UP)} "


def _cells(out: OutputStream, table: DpTable, i: int, columns: range, values: Sequence[str]) -> Iterator[str]:
    for j in columns:
        yield " " if j == columns.start else _arrow(out, table, (i, j), LEFT)
        is_marked = (i, j) in table.path and (i, j) not in table.bypassed
        yield out.paint(f"[{values[j]}]", _ON_PATH) if is_marked else f" {values[j]} "
