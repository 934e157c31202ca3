"""The fields and formats of common subsequences."""

from dataclasses import replace
from functools import partial

import numpy as np

from seqcmp.model.lcs_variant import LcsReport, LcsVariant
from seqcmp.model.subsequence import LcsResult
from seqcmp.output.fields import A_ID, B_ID, Field, field, long_field
from seqcmp.output.lcs.letters import letters_of, write_letters, write_rows
from seqcmp.output.lcs.text import write_subsequences
from seqcmp.output.terminal.summary import number_writer, table_writer
from seqcmp.output.view import View, Writer


def lcs_view(variant: LcsVariant, report: LcsReport, one_pair: bool, multiple: bool = False) -> View:
    names = [Field("ids", _ids, is_id=True)] if multiple else [A_ID, B_ID]
    extras = [*["rotation"] * variant.cyclic, *["reversed"] * variant.unoriented, *["count"] * report.count]
    numbers = list(map(field, ["length", *extras]))
    is_string = variant.unit == "char" and not variant.block

    fields = [*names, field("algorithm"), *numbers]
    if is_string and not report.length_only:
        fields.append(Field("lcs", letters_of))
    if multiple:
        fields += [replace(each, is_column=False) for each in (A_ID, B_ID)]
    if report.length_only:
        is_bare = one_pair and not extras
        return View(
            fields,
            {"text": number_writer(*numbers) if is_bare else table_writer([] if one_pair else names, numbers)},
            "length",
        )

    if not is_string:
        fields.append(long_field("lcs", lambda result: result.subsequence.items))
    fields += [long_field("a_positions", partial(_positions, 0)), long_field("b_positions", partial(_positions, 1))]
    if multiple:
        fields.append(
            long_field("positions", lambda result: [_positions(at, result) for at in range(len(result.units))])
        )
    if report.certificate:
        fields.append(long_field("cover", _cover))
    writers: dict[str, Writer] = {"text": write_subsequences}
    if not variant.reads_text:
        writers |= {"fasta": write_letters} | ({} if report.count else {"clustal": write_rows})
    return View(fields, writers, "length")


def _ids(result: LcsResult) -> list[str]:
    return [record.id for record in result.records]


def _positions(sequence: int, result: LcsResult) -> object:
    assert result.subsequence is not None
    return result.units[sequence].numbers(result.subsequence.starts[sequence]).tolist()


def _cover(result: LcsResult) -> list[object]:
    a, b = result.units
    return [np.column_stack([a.numbers(each[:, 0]), b.numbers(each[:, 1])]).tolist() for each in result.cover or ()]
