"""Decides whether a run with a limit on the distance goes through the filter for near pairs."""

from math import inf

from seqcmp.batch.pairing import Kind, Pairing
from seqcmp.compare.distance import DistanceComparer
from seqcmp.compare.near_pairs import NearComparer, edit_bound
from seqcmp.engines.engine import AUTO
from seqcmp.engines.lanes.needs import BIT_MEMORY
from seqcmp.model.block import Block
from seqcmp.model.errors import warn

_FEWEST_QUERIES = 8
_MANY_QUERIES = 1 << 20  # stands for an input whose end is not in view
_SAMPLED_ROWS = 64


def near_comparer(measurer: DistanceComparer, pairing: Pairing, max_memory: int) -> NearComparer | None:
    """None if every pair is to be measured. The pairs that are within the limit get the same results either way."""
    bound, is_within = edit_bound(measurer.model), pairing.kind is Kind.WITHIN
    if bound is None or measurer.algo != AUTO or pairing.kind is Kind.PAIRED or max_memory < BIT_MEMORY:
        return None
    if is_within:
        pairing.a.join(inf)
    if len(pairing.a.first.records) < _FEWEST_QUERIES and pairing.a.first.is_last:
        return None
    pairing.hold_targets(max_memory)
    if not pairing.b.first.is_last:
        warn(f"{pairing.b.name} is too large to index within --max-memory, so --max measures every pair; raise it")
        return None
    queries, targets = pairing.a.first.records, pairing.b.first.records
    if bound.kind == "hamming" and len({len(each.letters) for each in targets}) > 1:
        return None  # its first row is refused

    count = len(queries) if pairing.a.first.is_last else _MANY_QUERIES
    rows = range(0, len(queries), len(queries) // _SAMPLED_ROWS + 1)
    spans = [range((row + 1) * is_within, len(targets)) for row in rows]
    near = NearComparer(measurer, bound, count // (1 + is_within), max_memory)
    return near.tried_on(Block([queries[row] for row in rows], targets, spans))
