"""The list of engines."""

from collections.abc import Iterable

from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.table import write_table
from seqcmp.output.view import Fields, View

_COLUMNS = ("name", "problem", "time", "memory", "exact", "citation")


def _write_text(out: OutputStream, engines: Iterable[Fields]) -> None:
    shown = (engine | {"exact": "yes" if engine["exact"] else "no"} for engine in engines)
    write_table(out, _COLUMNS, ([engine[column] for column in _COLUMNS] for engine in shown))


ALGORITHMS_VIEW: View[Fields] = View(_COLUMNS, dict, lambda engine: {}, {"text": _write_text})
