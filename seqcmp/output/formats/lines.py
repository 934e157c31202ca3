"""Writes the fields of each result on a line, in any format of that kind, from results or from Tables of them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from seqcmp.model.table import Categories, PackedTexts, Table
from seqcmp.output.fields import Field, plain, spelt
from seqcmp.output.stream import OutputStream

if TYPE_CHECKING:
    from seqcmp.output.formats.bulk_rows import Texts

FORMULA_STARTS = "=+-@\t\r"
_NEVER_ESCAPED = bytes(sorted(set(range(0x20, 0x7F)) - set(b'"\\,')))


@dataclass(frozen=True)
class LineFormat:
    cell: Callable[[Any], str]  # spells any value
    leads: Callable[[Sequence[str]], list[str]]  # given the names, what comes before each cell
    ending: str = "\n"
    has_header: bool = True
    id_cell: Callable[[Any], str] | None = None  # in place of `cell`, for the id of a record
    quote: str = ""  # what `cell` puts round text that needs no escape

    def write(self, fields: Sequence[Field], out: OutputStream, results: Iterable[Any]) -> None:
        names = [field.name for field in fields]
        parts = [(lead, field, self._speller(field)) for lead, field in zip(self.leads(names), fields, strict=True)]
        needs_results = any(field.is_long for field in fields)

        results = (result for result in results if not isinstance(result, Table) or len(result))
        first = list(islice(results, 1))  # so that a run that fails on its first pair prints nothing
        if self.has_header and not out.continues:
            out.write("".join([lead + self.cell(field.name) for lead, field, _ in parts]) + self.ending)
        for result in chain(first, results):
            if isinstance(result, Table) and not needs_results:
                self._write_table(parts, out, result)
                continue
            for each in result if isinstance(result, Table) else (result,):
                out.write("".join([lead + cell(plain(field.get(each))) for lead, field, cell in parts]) + self.ending)

    def _speller(self, field: Field) -> Callable[[Any], str]:
        return self.id_cell if field.is_id and self.id_cell else self.cell

    def _write_table(
        self, parts: list[tuple[str, Field, Callable[[Any], str]]], out: OutputStream, table: Table
    ) -> None:
        import numpy as np

        from seqcmp.output.formats.bulk_rows import Column, Texts, write_rows

        columns, fixed = [], ""
        for lead, field, cell in parts:
            values, texts, quote = field.get(table), None, ""
            if isinstance(values, PackedTexts):
                values, texts, quote = np.arange(len(table)), Texts.cut(*values), self.quote
            elif isinstance(values, Categories):
                words, values = values
                unescaped = _unescaped(words)
                texts, quote = (unescaped, self.quote) if unescaped else (Texts(list(map(cell, words))), "")
            elif not isinstance(values, np.ndarray):
                fixed += lead + cell(plain(values))
                continue
            elif values.dtype.kind == "f":
                numbers, values = spelt(values, lambda number: self.cell(plain(number)))
                texts = Texts(numbers)
            columns.append(Column(fixed + lead + quote, np.asarray(values, np.int64), texts))
            fixed = quote
        write_rows(out, columns or [Column("", np.zeros(len(table), np.int64), Texts([""]))], fixed + self.ending)


def separated_by(separator: str) -> Callable[[Sequence[str]], list[str]]:
    return lambda names: ["", *[separator] * (len(names) - 1)]


def is_formula(text: str) -> bool:
    """Whether a spreadsheet would run it. A lone sign, such as a strand, stays text."""
    return len(text) > 1 and text[0] in FORMULA_STARTS


def _unescaped(texts: Sequence[str]) -> "Texts | None":
    """All of them at once, unless some format would have to change one."""
    import numpy as np

    from seqcmp.output.formats.bulk_rows import Texts

    joined = ("\n" + "\n".join(texts)).encode("utf-8", "backslashreplace")
    if len(joined.translate(None, _NEVER_ESCAPED)) > len(texts):
        return None
    characters = np.frombuffer(joined + b"\n", np.uint8)
    breaks = np.flatnonzero(characters == ord("\n"))
    if np.isin(characters[breaks[:-1] + 1], list(FORMULA_STARTS.encode())).any():
        return None
    return Texts.cut(joined.replace(b"\n", b""), breaks[1:] - np.arange(1, len(breaks)))
