"""Sequences of letters as rows in which a common subsequence lines up."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.encoding import code_points, text_of
from seqcmp.model.subsequence import Indexes, LcsResult, reading_order
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette
from seqcmp.output.terminal.blocks import Row, write_blocks

_STYLES = (palette.GAP, palette.DIFFERENT, palette.SAME)
_CONTEXT = 10  # letters on each side of a contiguous result, whose inputs may be whole genomes


class OrientedSequence(NamedTuple):
    """A sequence in the order in which it was compared."""

    order: Indexes  # of its letters
    matched: Indexes  # indexes into that


def oriented_sequences(result: LcsResult) -> Iterator[OrientedSequence]:
    assert result.subsequence is not None
    for index, (units, matched) in enumerate(zip(result.units, result.subsequence.matched, strict=True)):
        if index == 0 and (result.rotation or result.reversed):
            order = reading_order(len(units), result.reversed, result.rotation)
            yield OrientedSequence(units.covered(order), units.covered(np.argsort(order)[matched]))
        else:
            yield OrientedSequence(np.arange(len(units.symbols)), units.covered(matched))


def lay_out(sequences: Sequence[OrientedSequence], stacked: bool) -> tuple[NDArray[np.bool_], list[NDArray[np.bool_]]]:
    """The columns of the subsequence, and those that each row fills.

    Between two of the former, the rows' other letters share columns if `stacked`, and else take turns.
    """
    skipped = np.array([np.diff(each.matched, prepend=-1, append=len(each.order)) - 1 for each in sequences])
    widths = skipped.max(axis=0) if stacked else skipped.sum(axis=0)
    offsets = np.zeros_like(skipped) if stacked else skipped.cumsum(axis=0) - skipped
    if stacked:
        offsets[:, 0] = widths[0] - skipped[:, 0]
    stretch = np.repeat(np.arange(len(widths)), widths + 1)[:-1]
    within = np.arange(len(stretch)) - (np.cumsum(widths + 1) - widths - 1)[stretch]
    shared = within == widths[stretch]
    return shared, [
        shared | ((start[stretch] <= within) & (within < (start + count)[stretch]))
        for start, count in zip(offsets, skipped, strict=True)
    ]


def gapped(letters: str, order: Indexes, filled: NDArray[np.bool_]) -> str:
    row = np.full(len(filled), ord("-"), np.int32)
    row[filled] = code_points(letters)[order]
    return text_of(row)


def write_lined_up(out: OutputStream, result: LcsResult) -> None:
    sequences = list(
        map(_near_match, oriented_sequences(result)) if result.variant.contiguous else oriented_sequences(result)
    )
    shared, filled = lay_out(sequences, stacked=True)
    rows = []
    for record, (order, _), own in zip(result.records, sequences, filled, strict=True):
        text, styles = gapped(record.letters, order, own), np.add(own, shared, dtype=np.uint8)
        rows.append(Row(text, record.id, styles, own, record.before + int(order[0]) + 1, order=order - order[0]))
    place, marks = (1, b" |") if len(rows) == 2 else (len(rows), b" *")
    rows.insert(place, Row(np.frombuffer(marks, np.uint8)[shared.astype(np.uint8)].tobytes().decode()))
    write_blocks(out, rows, _STYLES)


def _near_match(sequence: OrientedSequence) -> OrientedSequence:
    start = max(int(sequence.matched[0]) - _CONTEXT, 0)
    return OrientedSequence(sequence.order[start : sequence.matched[-1] + 1 + _CONTEXT], sequence.matched - start)
