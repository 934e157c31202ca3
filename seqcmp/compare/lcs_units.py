"""Cuts sequences into the units that `--unit` names, and encodes those."""

import re
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from seqcmp.engines.lcs.windows import window_codes
from seqcmp.model.encoding import CodeArray, Encoder, encode_items
from seqcmp.model.errors import SeqcmpError, warn
from seqcmp.model.lcs_variant import LcsVariant
from seqcmp.model.numbers import counted
from seqcmp.model.record import Record
from seqcmp.model.subsequence import Units

Span = tuple[int, int] | None  # 1-based and inclusive

_LINE_END = re.compile(r"\r?\n")


class EncodedUnits(NamedTuple):
    units: list[Units]
    codes: list[CodeArray]
    letters: int  # codes are below this
    meanings: Sequence[Hashable] = ()  # of the codes of words and lines


def units_of(
    records: Sequence[Record], encoder: Encoder, variant: LcsVariant, spans: Sequence[Span] = ()
) -> EncodedUnits:
    """`spans` picks words or lines of A and B. Parts that count letters are cut when records are read."""
    if variant.reads_text:
        units = [Units(_split(record.letters, variant.unit)) for record in records]
        for index, span in enumerate(spans):
            if span:
                units[index] = _part(units[index], span, f"--{'ab'[index]}-range", records[index].id, variant.unit)
        keys = [
            [str(item).casefold() for item in each.symbols] if encoder.ignore_case else each.symbols for each in units
        ]
        codes, meanings = encode_items(*keys)
        return EncodedUnits(units, codes, len(meanings), meanings)
    codes, symbols = encoder.encode(*(record.letters for record in records))
    if variant.unit == "char":
        return EncodedUnits(
            [Units(each.letters, 1, 1, each.before, each.after) for each in records], codes, len(symbols)
        )

    if not encoder.alphabet.is_nucleic:
        raise SeqcmpError(f"--unit codon needs nucleotides, and the input is {encoder.alphabet.label}; try --block 3")
    codes, letters = window_codes(codes, len(symbols), 3)
    units = [
        Units(record.letters, 3, 1 if index and variant.any_frame else 3, record.before, record.after)
        for index, record in enumerate(records)
    ]
    for record, each in zip(records, units, strict=True):
        if spare := len(record.letters) % each.stride:
            warn(f"{record.id} ends in a partial codon of {counted(spare, 'letter')}, which is left out")
    framed = [np.ascontiguousarray(windows[:: each.stride]) for windows, each in zip(codes, units, strict=True)]
    return EncodedUnits(units, framed, letters)


def _split(text: str, unit: str) -> list[str]:
    pieces = text.split() if unit == "word" else _LINE_END.split(text)
    return pieces[:-1] if pieces[-1:] == [""] else pieces


def _part(whole: Units, span: tuple[int, int], flag: str, name: str, unit: str) -> Units:
    start, end = span
    if end > len(whole):
        raise SeqcmpError(f"{flag} {start}-{end} is outside {name}, which has {counted(len(whole), unit)}")
    return Units(whole.symbols[start - 1 : end], before=start - 1, after=len(whole) - end)
