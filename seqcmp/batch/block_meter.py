"""Measures a block of pairs at once, with no Python work for a pair that a kernel can take."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from seqcmp.batch.pairing import Kind, Pairing
from seqcmp.compare.distance import DistanceComparer
from seqcmp.engines.distance import many_pairs
from seqcmp.engines.distance.many_alignments import aligned_counts, fits_lanes, weighted_distances
from seqcmp.engines.distance.many_columns import column_counts
from seqcmp.engines.engine import AUTO
from seqcmp.model.block import Block
from seqcmp.model.columns import column_distances
from seqcmp.model.distance_table import DistanceTable
from seqcmp.model.encoding import Encoded
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.packed import PackedBlock
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources

_Found = tuple[NDArray[Any], NDArray[np.bool_]]  # numbers for each pair, and whether it was taken

_LEFT = -1.0  # in place of a distance, for a pair that is left to the meter
# Each is the work of a block.
_CELLS_TRACED, _CELLS_WEIGHTED, _CELLS_IN_BITS, _COLUMNS = 2 * 10**8, 10**9, 2 * 10**10, 10**8
_USUAL_PAIRS, _MOST_PAIRS = 300_000, 3_000_000  # in a block, whose results are held in memory
_ROWS_WANTED = 32  # in a block, to pay for packing its targets


@dataclass(frozen=True)
class BlockMeter:
    """Gives what its meter would. No result shows how the pairs were cut into blocks."""

    meter: DistanceComparer
    drops_far: bool  # whether pairs beyond the limit are left out
    is_mirrored: bool  # whether A is B, so that a pair may come both ways round
    pair_cells: float  # the work of a usual pair
    row_pairs: int  # how many records of B one of A meets

    @classmethod
    def for_pairing(cls, meter: DistanceComparer, pairing: Pairing, drops_far: bool) -> Self:
        a, b = pairing.a.first, pairing.b.first
        pair_cells = a.weights[-1] / len(a.records) * b.weights[-1] / len(b.records)
        row_pairs = (
            1 if pairing.kind is Kind.PAIRED else pairing.a.size if pairing.kind is Kind.WITHIN else len(b.records)
        )
        return cls(meter, drops_far, pairing.a is pairing.b, pair_cells, row_pairs)

    @property
    def block_cells(self) -> int:
        model = self.meter.model
        if model.scheme or self.meter.algo not in (AUTO, self._engine):
            return _CELLS_TRACED
        usual: float = _CELLS_WEIGHTED if model.weights else _CELLS_IN_BITS
        if model.counts_columns:
            usual = _COLUMNS * self.pair_cells**0.5
        wanted = min(_ROWS_WANTED * self.row_pairs * self.pair_cells, 10 * usual, _MOST_PAIRS * self.pair_cells)
        return int(max(min(usual, _USUAL_PAIRS * self.pair_cells), wanted))

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[DistanceTable]:
        return self.compare_block(Block([a], [b], [range(1)]), resources)

    def compare_block(self, block: Block, resources: Resources) -> Iterator[DistanceTable]:
        packed = PackedBlock(block, self.meter.model.encoder)
        values = self._in_bulk(block, packed, resources)
        names = [self._engine]
        engines = np.zeros(len(values), np.uint8)
        table = DistanceTable(block.a, block.b, names, packed.rows, packed.columns, engines, values)
        for pair in np.flatnonzero(values == _LEFT).tolist():
            try:
                name, values[pair] = self._alone(block.a[table.rows[pair]], block.b[table.columns[pair]], resources)
            except SeqcmpError:
                yield self._wanted(table.part(slice(pair)))
                raise
            if name not in names:
                names.append(name)
            engines[pair] = names.index(name)
        yield self._wanted(table)

    @property
    def _engine(self) -> str:
        """The one that takes many pairs at once."""
        model = self.meter.model
        return "simd" if model.weights or model.scheme else "hamming" if model.counts_columns else "bit-parallel"

    def _has_bulk(self, resources: Resources) -> bool:
        return self.meter.algo in (AUTO, self._engine) and resources.max_memory >= many_pairs.LEAST_MEMORY

    def _in_bulk(self, block: Block, packed: PackedBlock, resources: Resources) -> NDArray[np.float64]:
        model = self.meter.model
        found = None
        if self._has_bulk(resources) and packed.fits_bytes:
            with suppress(SeqcmpError):  # it is raised again in its pair's turn
                found = (
                    self._counts(block, packed, resources) if model.counts_columns else self._edits(packed, resources)
                )
        if found is None:
            return np.full(packed.pair_count, _LEFT)
        numbers, is_done = found
        if model.counts_columns:
            values = column_distances(model.metric, numbers, model.normalize)
        else:
            values = numbers / (model.divisor(*packed.pair_lengths()) if model.normalize else model.scale)
        return np.where(is_done, model.capped(values), _LEFT)

    def _edits(self, packed: PackedBlock, resources: Resources) -> _Found | None:
        model = self.meter.model
        if model.weights:
            costs = model.costs_of(_encoded(packed))
            if costs is None or not fits_lanes(packed, costs.savings, resources):
                return None
            edits: NDArray[Any] = weighted_distances(packed, costs, resources)
        else:
            limit = model.limit(int(packed.lengths[: packed.height].max()), int(packed.lengths[packed.height :].max()))
            edits = many_pairs.distances(packed, model.metric, model.free_pairs(packed.symbols), limit, resources)
        return edits, edits >= 0

    def _counts(self, block: Block, packed: PackedBlock, resources: Resources) -> _Found | None:
        model = self.meter.model
        kinds = model.columns.table(packed.symbols)
        if model.scheme is None:
            return column_counts(packed, kinds, resources), np.equal(*packed.pair_lengths())
        scoring = model.scheme.scoring_of(_encoded(packed))
        if not fits_lanes(packed, scoring, resources):
            return None
        in_a, in_b = (np.array([record.index for record in side]) for side in (block.a, block.b))
        swapped = self.is_mirrored & (in_a[packed.rows] > in_b[packed.columns])
        return aligned_counts(packed, swapped, scoring, kinds, resources)

    def _alone(self, a: Record, b: Record, resources: Resources) -> tuple[str, float]:
        if resources.listener:
            resources.listener(0)  # a block is long, and an engine never reports on a short pair
        meter = self.meter
        if self.is_mirrored and a.index > b.index and meter.model.scheme:
            a, b = b, a  # the other way round, another of the optimal alignments might be taken
        is_short = max(len(a.letters), len(b.letters)) <= many_pairs.LONGEST
        if self._engine == "bit-parallel" and is_short and self._has_bulk(resources):
            meter = replace(meter, algo=self._engine)  # as in a block with fewer different letters
        return meter.measure(meter.model.encoder.encode(a.letters, b.letters), resources, (a.id, b.id))[:2]

    def _wanted(self, table: DistanceTable) -> DistanceTable:
        return table.part(table.values != np.inf) if self.drops_far and self.meter.model.most is not None else table


def _encoded(packed: PackedBlock) -> Encoded:
    return Encoded([packed.codes[:-1].astype(np.int32)], packed.symbols)
