"""Tables of distances as a line for each pair, with no Python work for a line of JSON or TSV."""

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from math import isfinite

import numpy as np

from seqcmp.model.distance_model import DistanceModel
from seqcmp.model.distance_table import DistanceTable
from seqcmp.output.distance.numbers import Spelling, distinct, exact, readable
from seqcmp.output.distance.view import COLUMNS, TablesView
from seqcmp.output.formats.bulk_rows import Column, Texts, write_rows
from seqcmp.output.formats.tsv import tsv_cell, write_tsv
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.table import write_table


def list_view(model: DistanceModel) -> TablesView:
    def write_json(out: OutputStream, tables: Iterable[DistanceTable]) -> None:
        leads = [f'{", " if index else "{"}"{name}": ' for index, name in enumerate(COLUMNS)]
        for table in tables:
            columns = _columns(
                table, model, leads, json.dumps, lambda value: exact(value) if isfinite(value) else "null"
            )
            write_rows(out, columns, "}\n")

    def write_tabbed(out: OutputStream, tables: Iterable[DistanceTable]) -> None:
        filled = (table for table in tables if len(table.values))
        first = list(islice(filled, 1))  # so that a run that fails on its first pair prints nothing
        write_tsv(out, COLUMNS, (), headed=not out.continues)
        for table in chain(first, filled):
            write_rows(out, _columns(table, model, ["", *"\t" * (len(COLUMNS) - 1)], tsv_cell, exact), "\n")

    def write_text(out: OutputStream, tables: Iterable[DistanceTable]) -> None:
        write_table(out, ("a", "b", "distance"), _text_rows(tables, readable(model)), {2}, not out.continues)

    return TablesView(text=write_text, json=write_json, tsv=write_tabbed)


def _columns(
    table: DistanceTable, model: DistanceModel, leads: list[str], quoted: Callable[[str], str], spelt: Spelling
) -> list[Column]:
    numbers, which = distinct(table.values)
    words = [[each.id for each in table.a], [each.id for each in table.b], [model.metric], table.engine_names]
    texts = [*(list(map(quoted, each)) for each in words), list(map(spelt, numbers))]
    choices = [table.rows, table.columns, np.zeros(len(which)), table.engines, which]
    return [
        Column(lead, np.asarray(chosen, np.int64), Texts(each))
        for lead, chosen, each in zip(leads, choices, texts, strict=True)
    ]


def _text_rows(tables: Iterable[DistanceTable], spelt: Spelling) -> Iterator[tuple[str, str, str]]:
    for table in tables:
        for row, column, value in zip(table.rows.tolist(), table.columns.tolist(), table.values.tolist(), strict=True):
            yield table.a[row].id, table.b[column].id, spelt(value)
