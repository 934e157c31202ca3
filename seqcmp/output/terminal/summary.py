"""The text form of results that are one number each."""

from collections.abc import Callable, Iterable, Sequence

from seqcmp.output.formats.tsv import tsv_cell
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.table import write_table
from seqcmp.output.view import Fields, ResultT, Writer


def number_writer(fields: Callable[[ResultT], Fields], columns: Sequence[str], one_pair: bool) -> Writer[ResultT]:
    """Writes the last of `columns` bare for one pair, as a script wants it, and a table of them for more."""

    def write(out: OutputStream, results: Iterable[ResultT]) -> None:
        rows = ([row[column] for column in columns] for row in map(fields, results))
        if one_pair:
            out.write_lines(tsv_cell(row[-1]) for row in rows)
        else:
            cells = ([*row[:-1], tsv_cell(row[-1])] for row in rows)
            write_table(out, columns, cells, {len(columns) - 1}, headed=not out.continues)

    return write
