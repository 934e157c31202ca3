"""The text form of results that are a number or two each."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from seqcmp.output.fields import Field, text_rows
from seqcmp.output.formats.tsv import bare_text
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.table import write_table
from seqcmp.output.view import Writer


def number_writer(field: Field) -> Writer:
    """Bare, as a script wants it."""
    return lambda out, results: out.write_lines(number for (number,) in text_rows([field], results, bare_text))


def table_writer(labels: Sequence[Field], numbers: Sequence[Field], spell: Callable[[Any], str] = bare_text) -> Writer:
    fields = [*labels, *numbers]

    def write(out: OutputStream, results: Iterable[Any]) -> None:
        rows = text_rows(fields, results, spell)
        write_table(out, [field.name for field in fields], rows, range(len(labels), len(fields)), not out.continues)

    return write
