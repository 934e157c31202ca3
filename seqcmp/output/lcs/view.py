"""The fields and formats of common subsequences."""

from collections.abc import Iterable
from functools import partial

import numpy as np

from seqcmp.model.lcs_variant import LcsReport, LcsVariant
from seqcmp.model.subsequence import LcsResult
from seqcmp.output.formats.tsv import tsv_cell
from seqcmp.output.lcs.letters import letters_of, write_letters, write_rows
from seqcmp.output.lcs.text import write_subsequences
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.summary import number_writer
from seqcmp.output.terminal.table import write_table
from seqcmp.output.view import Fields, View, Writer


def lcs_view(variant: LcsVariant, report: LcsReport, one_pair: bool, multiple: bool = False) -> View[LcsResult]:
    names = ["ids"] if multiple else ["a", "b"]
    extras = [*["rotation"] * variant.cyclic, *["reversed"] * variant.unoriented, *["count"] * report.count]
    is_string = variant.unit == "char" and not variant.block and not report.length_only
    columns = [*names, "algorithm", "length", *extras, *["lcs"] * is_string]
    fields = partial(_fields, columns)

    def write_numbers(out: OutputStream, results: Iterable[LcsResult]) -> None:
        shown = [*([] if one_pair else names), "length", *extras]
        rows = ([tsv_cell(row[column]) for column in shown] for row in map(fields, results))
        write_table(out, shown, rows, range(shown.index("length"), len(shown)), headed=not out.continues)

    writers: dict[str, Writer[LcsResult]] = {"text": write_subsequences}
    if report.length_only:
        writers["text"] = write_numbers if extras else number_writer(fields, (*names, "length"), one_pair)
    elif not variant.reads_text:
        writers |= {"fasta": write_letters} | ({} if report.count else {"clustal": write_rows})
    return View(columns, fields, partial(_lists, is_string, multiple), writers)


def _fields(columns: list[str], result: LcsResult) -> Fields:
    ids = [record.id for record in result.records]
    special = {"a": ids[0], "b": ids[1], "ids": ",".join(ids), "lcs": "lcs" in columns and letters_of(result)}
    return {column: special[column] if column in special else getattr(result, column) for column in columns}


def _lists(is_string: bool, multiple: bool, result: LcsResult) -> Fields:
    ids = [record.id for record in result.records]
    lists: Fields = {"ids": ids, "a": ids[0], "b": ids[1]} if multiple else {}
    if (found := result.subsequence) is None:
        return lists
    positions = [units.numbers(starts).tolist() for units, starts in zip(result.units, found.starts, strict=True)]
    lists |= {} if is_string else {"lcs": found.items}
    lists |= {"a_positions": positions[0], "b_positions": positions[1]}
    lists |= {"positions": positions} if multiple else {}
    if result.cover is not None:
        a, b = result.units
        lists["cover"] = [
            np.column_stack([a.numbers(each[:, 0]), b.numbers(each[:, 1])]).tolist() for each in result.cover
        ]
    return lists
