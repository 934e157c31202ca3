"""The matches of a dot plot as TSV, JSON lines or PAF."""

import json
from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.dots import SIGNS, Matches, Plot
from seqcmp.model.numbers import plain_number
from seqcmp.output.escaping import visible
from seqcmp.output.formats.bulk_rows import Column, Texts, write_rows
from seqcmp.output.formats.tsv import tsv_cell
from seqcmp.output.stream import OutputStream

FIELDS = ("a", "b", "a_start", "a_end", "b_start", "b_end", "strand", "length", "score")

_Values = tuple[NDArray[np.int64], Texts | None]


def write_matches(out: OutputStream, plot: Plot, blocks: Iterable[Matches], format_name: str) -> None:
    if format_name == "paf":
        _write_paf(out, plot, blocks)
    elif format_name == "json":
        leads = [f'{", " if index else "{"}"{name}": ' for index, name in enumerate(FIELDS)]
        _write_fields(out, plot, blocks, json.dumps, leads, "}\n")
    else:
        out.write("\t".join(FIELDS) + "\n")
        _write_fields(out, plot, blocks, tsv_cell, ["", *"\t" * (len(FIELDS) - 1)], "\n")


def _write_fields(
    out: OutputStream, plot: Plot, blocks: Iterable[Matches], spell: Callable[[str], str], leads: list[str], ending: str
) -> None:
    a_ids, b_ids = (Texts([spell(record.id) for record in axis.records]) for axis in (plot.a, plot.b))
    signs = Texts([spell(sign) for sign in SIGNS])
    for matches in blocks:
        (a_owners, a), (b_owners, b) = plot.a.located(matches["a"]), plot.b.located(matches["b"])
        length = matches["length"]
        fields: list[_Values] = [
            (a_owners, a_ids),
            (b_owners, b_ids),
            *((positions, None) for positions in (a + 1, a + length, b + 1, b + length)),
            (matches["reverse"], signs),
            (length, None),
            _scores(matches, plot.rule.scale, lambda score: str(plain_number(score))),
        ]
        write_rows(out, [Column(lead, *field) for lead, field in zip(leads, fields, strict=True)], ending)


def _write_paf(out: OutputStream, plot: Plot, blocks: Iterable[Matches]) -> None:
    a_heads, b_heads = (
        Texts([f"{visible(record.id)}\t{record.whole_length}" for record in axis.records]) for axis in (plot.a, plot.b)
    )
    for matches in blocks:
        (a_owners, a), (b_owners, b) = plot.a.located(matches["a"]), plot.b.located(matches["b"])
        length = matches["length"]
        # AS is an integer tag, so a decimal score has a tag of its own.
        scores, tags = _scores(matches, plot.rule.scale, lambda x: f"AS:i:{x:.0f}" if x == int(x) else f"ZF:f:{x}")
        columns = [
            Column("", a_owners, a_heads),
            Column("\t", a),
            Column("\t", a + length),
            Column("\t", matches["reverse"], Texts(SIGNS)),
            Column("\t", b_owners, b_heads),
            *(Column("\t", values) for values in (b, b + length, matches["identities"], length)),
            Column("\t255\t" if tags else "\t255\tAS:i:", scores, tags),
            Column("\tcg:Z:", length),
        ]
        write_rows(out, columns, "M\n")


def _scores(matches: Matches, scale: int, spell: Callable[[float], str]) -> _Values:
    if scale == 1:
        return matches["score"], None
    distinct, choices = np.unique(matches["score"], return_inverse=True)
    return choices, Texts([spell(score / scale) for score in distinct.tolist()])
