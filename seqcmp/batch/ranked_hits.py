"""Runs a database search: measures the database, and gathers each query's hits from all the blocks."""

from collections.abc import Iterator
from dataclasses import replace

from seqcmp.batch.pairing import Pairing
from seqcmp.batch.planning import plan_search
from seqcmp.batch.runners import Runner
from seqcmp.compare.search.comparer import SearchComparer
from seqcmp.model.similarity import QueryHits
from seqcmp.stats.karlin_altschul import DatabaseSize


def with_database(comparer: SearchComparer, pairing: Pairing) -> SearchComparer:
    """Reads all of it first, so that no E-value depends on how the work is divided."""
    sequences = letters = longest = 0
    shortest = len(pairing.b.first.records[0].letters)
    for chunk in pairing.b.chunks():
        lengths = [len(record.letters) for record in chunk.records]
        sequences, letters = sequences + len(lengths), letters + sum(lengths)
        shortest, longest = min(shortest, *lengths), max(longest, *lengths)
    return replace(comparer, database=DatabaseSize(sequences, *map(comparer.b.length_of, (letters, shortest, longest))))


def ranked_hits(runner: Runner, comparer: SearchComparer, pairing: Pairing) -> Iterator[QueryHits]:
    """For every query of the shard, in the order of the input."""
    for blocks in plan_search(pairing, comparer.block_cells(pairing.shape)):
        found: dict[int, QueryHits] = {}
        for part in runner.run(comparer, blocks):
            if (whole := found.setdefault(part.query.index, part)) is not part:
                whole.hits += part.hits
                whole.discounted += part.discounted
            if part.hits:
                whole.keep_best(comparer.request.top)
        yield from found.values()
