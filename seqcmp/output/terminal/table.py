"""Columns of text, lined up."""

from collections.abc import Collection, Iterable, Sequence
from itertools import chain, islice

from rich.cells import cell_len

from seqcmp.output.escaping import padded, visible
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette

_ROWS_MEASURED = 1000


def write_table(
    out: OutputStream,
    headings: Sequence[str],
    rows: Iterable[Sequence[object]],
    numeric: Collection[int] = (),
    headed: bool = True,
) -> None:
    """Streams the rows, with widths that suit the first ones. `numeric` columns are aligned right."""
    rows = iter(rows)
    first = list(islice(rows, _ROWS_MEASURED))
    widths = [max(cell_len(visible(str(cell))) for cell in column) for column in zip(headings, *first, strict=True)]
    template = "  ".join(f"%{'' if at in numeric else '-'}{width}s" for at, width in enumerate(widths))

    def line(row: Sequence[object]) -> str:
        text = template % tuple(row)
        if not (text.isascii() and text.isprintable()):  # then a character need not fill one cell
            text = "  ".join(padded(visible(str(cell)), widths[at], at in numeric) for at, cell in enumerate(row))
        return text.rstrip()

    if headed:
        out.write(out.paint(line(headings), palette.HEADING) + "\n")
    for row in chain(first, rows):
        out.write(line(row) + "\n")
