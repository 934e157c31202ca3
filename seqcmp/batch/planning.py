"""Cuts the pairs of a run into blocks, in the order of the output. The cuts depend on the inputs alone."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqcmp.batch.chunked_input import OVERHEAD, Chunk, ChunkedInput
from seqcmp.batch.pairing import Kind, Pairing
from seqcmp.compare.comparer import Comparer, SparseComparer
from seqcmp.model.block import Block, Diagonal, DiagonalBlock, PairShape, UntrimmedBlock
from seqcmp.model.lazy_records import LazyRecords, texts_of
from seqcmp.model.record import Record

# Pairs are numbered in the order of the output, and a shard wants a range of them.
_EVERY = range(1 << 62)
_LETTERS = 1 << 21


def plan(pairing: Pairing, block_cells: int) -> Iterator[Block]:
    planner = {Kind.CROSS: _crossed, Kind.PAIRED: _paired, Kind.WITHIN: _within}[pairing.kind]
    if not pairing.is_sharded:
        return planner(pairing, _EVERY, block_cells)
    wanted = pairing.shard_pairs()
    return _counted(planner(pairing, wanted, block_cells), len(wanted))


def plan_search(pairing: Pairing, block_cells: int) -> Iterator[Iterator[Block]]:
    """For each chunk of queries, its blocks against all targets, which are so read once for many queries."""
    rows = pairing.shard.part(pairing.a.size) if pairing.is_sharded else _EVERY
    within = pairing.kind is Kind.WITHIN

    def blocks(queries: Chunk, start: float | None) -> Iterator[Block]:
        chosen = [record for record in queries.records if record.index in rows]
        weight = sum(len(record.letters) + OVERHEAD for record in chosen)
        for targets, before in _with_starts(pairing.b, queries.is_last and not within) if chosen else ():
            whole, so_far = range(len(targets.records)), 0
            for block in _grouped([(record, whole) for record in chosen], targets, block_cells):
                so_far += block.cells
                share = _between(before, targets.done, so_far / (weight * targets.weights[-1]))
                block.done = _between(start, queries.done, share)
                yield block

    return (blocks(queries, start) for queries, start in _with_starts(pairing.a, not within))


def plan_sparse(pairing: Pairing, comparer: SparseComparer) -> Iterator[Block]:
    """Whole rows against all targets, which must be in one chunk. Nothing here is done for each pair."""
    targets, is_within = pairing.b.first.records, pairing.kind is Kind.WITHIN
    block_cells = comparer.block_cells(pairing.shape)
    size, wanted = len(targets), pairing.shard_pairs() if pairing.is_sharded else _EVERY

    def blocks() -> Iterator[Block]:
        for queries, start in _with_starts(pairing.a, True):
            rows = queries.start + np.arange(len(queries.records))
            offsets = rows * size - is_within * ((rows + 1) * (rows + 2) // 2)
            firsts = np.maximum((rows + 1) * is_within, wanted.start - offsets)
            stops = np.minimum(size, wanted.stop - offsets)
            if not len(met := np.flatnonzero(firsts < stops)):
                continue
            a = queries.records[met[0] : met[-1] + 1]
            spans = list(map(range, firsts[met].tolist(), stops[met].tolist()))
            cells = np.append(0, np.cumsum(comparer.row_cells(Block(a, targets, spans))))
            for top, end in _cuts(cells, block_cells):
                done = _between(start, queries.done, float(cells[end] / cells[-1]))
                yield UntrimmedBlock(
                    a[top:end], targets, spans[top:end], int(cells[end] - cells[top]), block_cells, done
                )

    return _counted(blocks(), len(wanted)) if pairing.is_sharded else blocks()


def plan_lazy_pairs(a: LazyRecords, b: LazyRecords, comparer: Comparer) -> Iterator[Block]:
    """The nth of one with the nth of the other. Nothing here is done in Python for each pair."""
    a_weights, b_weights = _weights(a.texts), _weights(b.texts)
    cells = a_weights * b_weights
    block_cells = comparer.block_cells(PairShape(pair_cells=cells.sum() / max(len(a), 1)))
    # By letters too, as the chunks of a file would be.
    shares = np.append(0, np.cumsum(np.maximum(cells / block_cells, (a_weights + b_weights) / _LETTERS)))
    for top, end in _cuts(shares, 1):
        spans: Any = Diagonal(end - top)
        yield DiagonalBlock(a[top:end], b[top:end], spans, done=end / len(a))


def _weights(texts: list[str]) -> NDArray[np.float64]:
    """As floats, since the product of two may pass 64 bits."""
    return np.fromiter(map(len, texts), np.float64, len(texts)) + OVERHEAD


def _cuts(totals: NDArray[Any], most: int) -> Iterator[tuple[int, int]]:
    """Stretches of rows that weigh at most that, or else are one row. `totals` has the weight before each row."""
    top = 0
    while top < len(totals) - 1:
        end = max(int(np.searchsorted(totals, totals[top] + most, "right")) - 1, top + 1)
        yield top, end
        top = end


def _crossed(pairing: Pairing, wanted: range, block_cells: int) -> Iterator[Block]:
    size = pairing.b.size if pairing.is_sharded else 0
    for queries, start in _with_starts(pairing.a, True):
        rows = [
            (record, _clipped(range(size or _EVERY.stop), wanted, record.index * size)) for record in queries.records
        ]
        if pairing.b.first.is_last:
            targets, so_far = pairing.b.first, 0
            spans = [(record, span[: len(targets.records)]) for record, span in rows]
            for block in _grouped(spans, targets, block_cells):
                so_far += block.cells
                block.done = _between(start, queries.done, so_far / (queries.weights[-1] * targets.weights[-1]))
                yield block
            continue
        for row, (record, span) in enumerate(rows):
            last_time = queries.is_last and row == len(rows) - 1
            for targets, before in _with_starts(pairing.b, last_time) if span else ():
                part = _clipped(range(len(targets.records)), span, targets.start)
                for block in _grouped([(record, part)], targets, block_cells):
                    share = _between(before, targets.done, block.spans[0].stop / len(targets.records))
                    block.done = _between(start, queries.done, share and (row + share) / len(rows))
                    yield block


def _within(pairing: Pairing, wanted: range, block_cells: int) -> Iterator[Block]:
    # The work grows as the square of the records, so holding them all is never what limits a run.
    everything = Chunk([record for chunk in pairing.a.chunks(True) for record in chunk.records], True, 1.0)
    size, weights = len(everything.records), everything.weights
    rows = [
        # The pair of row i with column j is number i size - (i + 1) (i + 2) / 2 + j.
        (record, _clipped(range(i + 1, size), wanted, i * size - (i + 1) * (i + 2) // 2))
        for i, record in enumerate(everything.records)
    ]
    total = sum((len(record.letters) + OVERHEAD) * (weights[s.stop] - weights[s.start]) for record, s in rows if s)
    so_far = 0
    for block in _grouped(rows, everything, block_cells):
        so_far += block.cells
        block.done = so_far / total
        yield block


def _paired(pairing: Pairing, wanted: range, block_cells: int) -> Iterator[Block]:
    targets = chain.from_iterable(chunk.records for chunk in pairing.b.chunks(True))
    count = 0
    diagonal: list[range] = []  # the spans, which the blocks share
    for queries, start in _with_starts(pairing.a, True):
        a, b = queries.records, list(islice(targets, len(queries.records)))
        part = _clipped(range(len(b)), wanted, count)
        sizes = np.multiply(_weights(texts_of(a[: len(b)])), _weights(texts_of(b)))
        cells, first = np.append(0, np.cumsum(sizes)), part.start
        while first < part.stop:
            stop = min(max(int(np.searchsorted(cells, cells[first] + block_cells)), first + 1), part.stop)
            diagonal += [range(row, row + 1) for row in range(len(diagonal), stop - first)]
            spans, done = diagonal[: stop - first], _between(start, queries.done, stop / len(a))
            yield Block(a[first:stop], b[first:stop], spans, int(cells[stop] - cells[first]), block_cells, done)
            first = stop
        count += len(b)
        if len(b) < len(a):
            raise pairing.unequal(count, pairing.b)
    if next(targets, None):
        raise pairing.unequal(count, pairing.a)


def _grouped(rows: Iterable[tuple[Record, range]], targets: Chunk, block_cells: int) -> Iterator[Block]:
    """Whole rows together while they fit in a block, and a row that does not in pieces."""
    weights = targets.weights
    block = Block([], targets.records, [], full_cells=block_cells)
    for record, span in rows:
        height = len(record.letters) + OVERHEAD
        while span:
            if block.a and block.cells + height * (weights[span.stop] - weights[span.start]) > block_cells:
                yield block
                block = Block([], targets.records, [], full_cells=block_cells)
            fitting = bisect_right(weights, weights[span.start] + block_cells / height) - 1
            piece = span[: max(fitting - span.start, 1)]
            block.a.append(record)
            block.spans.append(piece)
            block.cells += height * (weights[piece.stop] - weights[piece.start])
            span = span[len(piece) :]
            if span:
                yield block
                block = Block([], targets.records, [], full_cells=block_cells)
    if block.a:
        yield block


def _counted(blocks: Iterator[Block], pairs: int) -> Iterator[Block]:
    """Measures progress through a shard, whose number of pairs is known, by those."""
    so_far = 0
    for block in blocks:
        so_far += block.pair_count
        block.done = so_far / pairs
        yield block


def _with_starts(side: ChunkedInput, last_time: bool) -> Iterator[tuple[Chunk, float | None]]:
    start: float | None = 0.0
    for chunk in side.chunks(last_time):
        yield chunk, start
        start = chunk.done


def _clipped(span: range, wanted: range, offset: int) -> range:
    """The part of `span` that lies in `wanted` once `offset` is added."""
    return range(max(span.start, wanted.start - offset), min(span.stop, wanted.stop - offset))


def _between(start: float | None, end: float | None, share: float | None) -> float | None:
    return None if start is None or end is None or share is None else start + (end - start) * share
