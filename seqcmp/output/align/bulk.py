"""The TSV of pairwise alignments, and the text of their scores, where a AlignmentTable may stand for many results."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, islice
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alignment_table import AlignmentTable
from seqcmp.model.numbers import plain_number
from seqcmp.model.path import Path
from seqcmp.model.record import Record
from seqcmp.output.align.view import score_headings
from seqcmp.output.formats.bulk_rows import Column, Texts, write_rows
from seqcmp.output.formats.tsv import tsv_cell, write_tsv
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.table import write_table
from seqcmp.output.view import View

Integers = NDArray[np.int64]
# Of each line: a number, or with texts, the index of one.
Cells = tuple[Integers, Texts | None]


def with_bulk_tsv(view: View[Any]) -> View[Any]:
    def write(out: OutputStream, results: Iterable[Any]) -> None:
        results = iter(results)
        first = list(islice(results, 1))  # so that a run that fails on its first pair prints nothing
        write_tsv(out, view.columns, (), headed=not out.continues)
        for result in chain(first, results):
            if not isinstance(result, AlignmentTable):
                write_tsv(out, view.columns, [view.fields(result)], headed=False)
            elif len(result):
                fields = _fields(result)
                columns = [Column("\t" if place else "", *fields[name]) for place, name in enumerate(view.columns)]
                write_rows(out, columns, "\n")

    return replace(view, writers={**view.writers, "tsv": write})


def with_bulk_scores(view: View[Any], stranded: bool) -> View[Any]:
    headings = score_headings(stranded)

    def rows(result: Any) -> Iterable[Sequence[object]]:
        if not isinstance(result, AlignmentTable):
            return [itemgetter(*headings)(view.fields(result))]
        columns = {
            "a": [result.a[index].id for index in result.in_a.tolist()],
            "b": [result.b[index].id for index in result.in_b.tolist()],
            "strand": np.where(result.reverse, "-", "+").tolist(),
            "score": np.take(*_scores(result)).tolist(),
        }
        return zip(*itemgetter(*headings)(columns), strict=True)

    def write(out: OutputStream, results: Iterable[Any]) -> None:
        write_table(out, headings, chain.from_iterable(map(rows, results)), {len(headings) - 1}, not out.continues)

    return replace(view, writers={**view.writers, "text": write})


def _scores(table: AlignmentTable) -> tuple[list[str], Integers]:
    """Each score that occurs, spelt once, and which of them each result has."""
    scores, which = np.unique(table.scores, return_inverse=True)
    return [tsv_cell(plain_number(score)) for score in scores.tolist()], which


def _fields(table: AlignmentTable) -> dict[str, Cells]:
    """The twin of the fields in align_view.py."""
    scores, which = _scores(table)
    alike = {"mode": table.model.mode, "algorithm": table.algorithm, "exact": tsv_cell(True)}
    a, in_a = _used(table.a, table.in_a)
    b, in_b = _used(table.b, table.in_b)
    fields: dict[str, Cells] = {
        "a": (in_a, _ids(a)),
        "b": (in_b, _ids(b)),
        **{name: (np.zeros(len(table), np.int64), Texts([word])) for name, word in alike.items()},
        "score": (which, Texts(scores)),
        "strand": (table.reverse.astype(np.int64), Texts("+-")),
    }
    if (paths := table.paths) is None or table.runs is None:
        return fields
    a_start = np.where(table.reverse, paths["rows"] - paths["a_end"], paths["a_start"])
    return {
        **fields,
        **_span_fields("a", _befores(a)[in_a] + a_start, paths["a_end"] - paths["a_start"]),
        **_span_fields("b", _befores(b)[in_b] + paths["b_start"], paths["b_end"] - paths["b_start"]),
        **{name: (paths[name], None) for name in ("length", "identities", "similarities", "gaps")},
        "cigar": _cigars(table.runs, paths["first_run"], paths["end_run"]),
    }


def _used(records: list[Record], indexes: NDArray[np.int32]) -> tuple[list[Record], Integers]:
    first = int(indexes.min())
    return records[first : int(indexes.max()) + 1], indexes.astype(np.int64) - first


def _ids(records: Sequence[Record]) -> Texts:
    ids = [record.id for record in records]
    together = "".join(ids)
    if together.isascii() and tsv_cell(together) == together:
        return Texts.cut(together.encode(), np.cumsum(np.fromiter(map(len, ids), np.int64, len(ids))))
    return Texts(list(map(tsv_cell, ids)))


def _befores(records: list[Record]) -> Integers:
    return np.array([record.before for record in records], np.int64)


def _span_fields(name: str, starts: Integers, lengths: Integers) -> dict[str, Cells]:
    def cells(positions: Integers) -> Cells:
        if lengths.all():
            return positions, None
        values, which = np.unique(np.where(lengths, positions, 0), return_inverse=True)
        return which, Texts([tsv_cell(value or None) for value in values.tolist()])

    return {f"{name}_start": cells(starts + 1), f"{name}_end": cells(starts + lengths)}


def _cigars(runs: NDArray[np.uint32], firsts: Integers, ends: Integers) -> Cells:
    """Spells all the paths as one, and cuts it after the letter of each one's last run."""
    counts = ends - firsts
    totals = np.cumsum(counts)
    in_order = runs[np.repeat(ends - totals, counts) + np.arange(totals[-1])]
    text = Path(in_order.tobytes(), 0, 0).cigar.encode()
    run_ends = np.append(0, np.flatnonzero(np.frombuffer(text, np.uint8) > ord("9")) + 1)
    return np.arange(len(counts)), Texts.cut(text, run_ends[totals])
