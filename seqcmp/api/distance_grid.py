"""Fills an array with the distances of many sequences, a block at a time."""

from collections.abc import Sequence
from contextlib import closing

import numpy as np
from numpy.typing import NDArray

from seqcmp.api.arguments import Itemized
from seqcmp.batch.block_meter import BlockMeter
from seqcmp.batch.pairing import Kind, Pairing
from seqcmp.batch.planning import plan
from seqcmp.compare.distance import DistanceComparer
from seqcmp.model.alphabet import GAP
from seqcmp.model.encoding import text_of
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.reading.inputs import Inputs, RecordStream

_FIRST_STAND_IN = 0x100  # clear of the gap


def grid_records(itemized: Itemized, *sides: Sequence[object]) -> list[Record]:
    """Named for messages by their ids or places. Items other than letters get a character each."""
    ids = [
        getattr(sequence, "id", f"{name}[{index}]")
        for name, side in zip("ab", sides, strict=True)
        for index, sequence in enumerate(side)
    ]
    if all(isinstance(each, str) for each in itemized.items):
        return list(map(Record, ids, map(str, itemized.items)))
    codes, symbols = itemized.encoded
    points = np.array([ord(GAP) if each == GAP else _FIRST_STAND_IN + at for at, each in enumerate(symbols)], np.int32)
    return [Record(name, text_of(points[each])) for name, each in zip(ids, codes, strict=True)]


def distance_grid(
    meter: DistanceComparer, a: list[Record], b: list[Record] | None, resources: Resources
) -> NDArray[np.float64]:
    grid = np.zeros((len(a), len(a if b is None else b)))
    if grid.size <= (b is None):
        return grid
    streams = [RecordStream(name, [side]) for name, side in (("a", a), ("b", b)) if side is not None]
    with closing(Pairing(Inputs(meter.model.encoder.alphabet, streams))) as pairing:
        if pairing.a.size and not meter.model.is_symmetric:  # read to the end, so that it can be gone through twice
            pairing.kind = Kind.CROSS
        measurer = BlockMeter.for_pairing(meter, pairing, drops_far=False)
        for block in plan(pairing, measurer.block_cells):
            for table in measurer.compare_block(block.trimmed(), resources):
                rows, columns = table.places()
                grid[rows, columns] = table.values
                if pairing.kind is Kind.WITHIN:
                    grid[columns, rows] = table.values
    return grid
