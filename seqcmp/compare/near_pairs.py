"""Finds the pairs within a distance: a filter that loses nothing lists candidates, and only those are measured."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from math import floor
from threading import Lock
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqcmp.compare.comparer import SparseComparer
from seqcmp.compare.distance import DistanceComparer
from seqcmp.engines.distance.near_filter import NearFilter, Sequences
from seqcmp.engines.distance.pieces import EditBound
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.block import Block, ListedBlock, PairShape
from seqcmp.model.columns import ambiguity_codes
from seqcmp.model.distance_model import DistanceModel
from seqcmp.model.distance_table import DistanceTable
from seqcmp.model.edits import Distance
from seqcmp.model.encoding import Encoder
from seqcmp.model.packed import byte_codes
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.model.table import RecordColumn, one_by_one

# Work is in nanoseconds. That of a target in reach also keeps a block's results, which are held, to two million.
_BLOCK, _ROW, _IN_REACH, _SCRIPT = 10**8, 1000, 50, 50_000
_CELLS_IN_A_NANOSECOND = 40
_MOST_PASSED = 0.15  # of the pairs; beyond this it is quicker to measure all, many at once
_MOST_EDITS, _HIGHEST_RATE, _ROUNDING = 1 << 30, 0.9, 1e-9


def edit_bound(model: DistanceModel) -> EditBound | None:
    """None where the limit says nothing of the number of edits."""
    weights = model.weights
    if model.most is None or model.circular or (weights and weights.matrix):
        return None
    if model.metric not in ("levenshtein", "indel", "hamming", "weighted"):
        return None
    if not (cheapest := min(weights.dearest) if weights else 1):
        return None
    kind = "levenshtein" if weights else model.metric
    if not model.normalize:
        return EditBound(kind, min(floor(model.most * model.scale / cheapest), _MOST_EDITS))
    dearest = max(int(model.divisor(*lengths)) for lengths in ((1, 1), (1, 0), (0, 1)))
    rate = float(model.most) * dearest / cheapest + _ROUNDING
    return EditBound(kind, 0, rate) if rate <= _HIGHEST_RATE else None


class _HeldFilter:
    """Of the latest targets. Threads share it, and each worker of a cluster builds its own."""

    def __init__(self) -> None:
        self.latest: tuple[list[Record], NearFilter] | None = None
        self.lock = Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return _HeldFilter, ()


@dataclass(frozen=True)
class NearComparer(SparseComparer):
    """Gives what its `measurer` would, less the pairs beyond the limit."""

    measurer: DistanceComparer
    bound: EditBound
    queries: int  # about how many meet each target
    max_memory: int
    passed: float = 1  # the share of the targets in reach that usually pass the filter
    held: _HeldFilter = field(default_factory=_HeldFilter, compare=False)

    def tried_on(self, sample: Block) -> "NearComparer | None":
        """None if too many of its pairs pass the filter."""
        near_filter, arguments = self._filter(sample.b), (*self._rows(sample), Resources())
        passed = len(near_filter.candidates(*arguments)[0])
        if passed > _MOST_PASSED * sample.pair_count:
            return None
        return replace(self, passed=passed / max(int(near_filter.reach(*arguments).sum()), 1))

    def block_cells(self, shape: PairShape) -> int:
        return _BLOCK

    def row_cells(self, block: Block) -> NDArray[np.int64]:
        queries, spans = self._rows(block)
        lengths, reach = np.diff(queries.starts), self._filter(block.b).reach(queries, spans, Resources())
        band = np.minimum(lengths, 256 + self.bound.edits + self.bound.rate * lengths)
        measuring = lengths * band / _CELLS_IN_A_NANOSECOND + _SCRIPT * self.measurer.scripted
        return np.asarray(_ROW + 4 * lengths + reach * (_IN_REACH + self.passed * measuring), np.int64)

    def compare_block(self, block: Block, resources: Resources) -> Iterator[Distance | DistanceTable]:
        queries, spans = self._rows(block)
        rows, columns = self._filter(block.b).candidates(queries, spans, resources)
        if self.bound.kind == "hamming":
            # The first row of another length than the targets' is refused in its turn.
            for row in np.flatnonzero(np.diff(queries.starts) != len(block.b[0].letters))[:1]:
                rows, columns = np.append(rows[rows < row], row), np.append(columns[rows < row], spans[row, 0])
        if not len(rows):
            return
        a, b = _narrowed(RecordColumn(block.a, rows)), _narrowed(RecordColumn(block.b, columns))
        listed = ListedBlock(
            list(a.records), list(b.records), [range(0)] * len(a.records), rows=a.chosen, columns=b.chosen
        )
        results = replace(self.measurer, scripted=False, drops_far=True).compare_block(listed, resources)
        if self.measurer.scripted:
            for near in one_by_one(results):
                yield from self.measurer.compare(near.a, near.b, resources)
            return
        for found in results:
            yield (
                replace(found, a=_narrowed(found.a), b=_narrowed(found.b))
                if isinstance(found, DistanceTable)
                else found
            )

    def _rows(self, block: Block) -> tuple[Sequences, NDArray[np.int64]]:
        ends = chain([span.start for span in block.spans], [span.stop for span in block.spans])
        return _sequences(block.a, self.measurer.model.encoder), np.fromiter(ends, np.int64).reshape(2, -1).T.copy()

    def _filter(self, targets: list[Record]) -> NearFilter:
        model, held = self.measurer.model, self.held
        with held.lock:
            if held.latest is None or held.latest[0] is not targets:
                is_code = np.zeros(256, bool)
                if model.ambiguous != "literal":
                    codes, _ = byte_codes("".join(ambiguity_codes(model.encoder.alphabet)), model.encoder)
                    is_code[codes] = True
                sequences = _sequences(targets, model.encoder)
                held.latest = (
                    targets,
                    NearFilter(sequences, self.bound, is_code, self.queries, Resources(self.max_memory)),
                )
            return held.latest[1]


def _sequences(records: list[Record], encoder: Encoder) -> Sequences:
    """A letter has the same byte in every call. Letters of a text may share one, which only lets more pairs pass."""
    texts = [record.letters for record in records]
    starts = np.append(0, np.cumsum(np.fromiter(map(len, texts), np.int64, len(texts))))
    if encoder.alphabet is not Alphabet.TEXT:
        return Sequences(byte_codes([*texts, "A"], encoder)[0], starts)
    (codes,), symbols = encoder.encode("".join([*texts, "A"]))
    return Sequences(np.array([ord(str(symbol)[0]) % 256 for symbol in symbols], np.uint8)[codes], starts)


def _narrowed(column: RecordColumn) -> RecordColumn:
    """With only the records that it uses, since packing, writing and pickling go through them all."""
    is_used = np.zeros(len(column.records), bool)
    is_used[column.chosen] = True
    used = np.flatnonzero(is_used)
    places = np.empty(len(is_used), np.int32)
    places[used] = np.arange(len(used))
    return RecordColumn(list(map(column.records.__getitem__, used.tolist())), places[column.chosen])
