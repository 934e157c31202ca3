"""Plans a run in which the targets pass once before all the patterns, in blocks of about equal letters.

The targets are taken to lie end to end, each after its overhead. Blocks and shards are ranges of that line,
so a long target is shared among them.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from seqcmp.batch.chunked_input import OVERHEAD, Chunk, ChunkedInput
from seqcmp.batch.pairing import Shard
from seqcmp.model.block import Block
from seqcmp.model.record import Record
from seqcmp.model.sites import TargetPart


def plan_targets(
    patterns: list[Record], targets: ChunkedInput, shard: Shard, block_letters: int, margin: int, circular: bool
) -> Iterator[Block]:
    """`margin` letters go on each side of a part of a target. `circular` says that every target is a circle."""
    wanted = shard.part(sum(chunk.weights[-1] for chunk in targets.chunks())) if shard.total > 1 else None
    passed, done = 0, 0.0
    for chunk in targets.chunks(last_time=True):
        weight = chunk.weights[-1]
        span = (
            range(weight) if wanted is None else range(max(wanted.start - passed, 0), min(wanted.stop - passed, weight))
        )
        count = -(-len(span) // block_letters)
        for number in range(1, count + 1):
            part = Shard(number, count).part(len(span))
            start, stop = span.start + part.start, span.start + part.stop
            records = _between(chunk, start, stop, margin, circular)
            block = Block(patterns, records, [range(len(records))] * len(patterns), stop - start, block_letters)
            if wanted is not None:
                block.done = (passed + stop - wanted.start) / len(wanted)
            elif chunk.done is not None:
                block.done = chunk.done - (chunk.done - done) * (weight - stop) / weight
            yield block
        passed, done = passed + weight, chunk.done or 0.0


def origin_block(patterns: list[Record], targets: list[Record], margin: int) -> Block:
    """The ends of the targets, each joined to its start, for the sites that would cross the origin of a circle."""
    return Block.crossed(patterns, [_part(each, range(len(each.letters))[-margin:], margin, True) for each in targets])


def _between(chunk: Chunk, start: int, stop: int, margin: int, circular: bool) -> list[Record]:
    """The targets in a range of a chunk's weight. One that is cut, or is a circle, becomes a TargetPart."""
    weights = chunk.weights
    first = bisect_right(weights, start) - 1
    records = chunk.records[first : bisect_left(weights, stop)]
    circles = [number for number, record in enumerate(records) if circular or record.circular]
    for number in {0, len(records) - 1, *circles}:
        record, offset = records[number], weights[first + number] + OVERHEAD
        own = range(len(record.letters))[max(start - offset, 0) : max(stop - offset, 0)]
        records[number] = _part(record, own, margin, circular or record.circular)
    return records


def _part(record: Record, own: range, margin: int, is_circle: bool) -> TargetPart:
    letters, length = record.letters, len(record.letters)
    margin = min(margin, 4 * length)  # no site is longer than its target
    start, stop = own.start - margin, own.stop + margin
    if is_circle and length:
        # Each turn round the circle gives the letters that it has within the range.
        turns = range(start // length * length, stop, length)
        letters = "".join([letters[max(start - turn, 0) : stop - turn] for turn in turns])
    else:
        start, stop = max(start, 0), min(stop, length)
        letters = letters[start:stop]
    before, after = record.before + start, record.after + length - stop
    own = range(record.before + own.start, record.before + own.stop)
    return TargetPart(
        record.id, letters, before=before, after=after, index=record.index, had_gaps=record.had_gaps, own=own
    )
