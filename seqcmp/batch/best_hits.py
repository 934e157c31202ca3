"""Keeps the pairs that score best, and does the costlier work for those alone."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from math import inf
from typing import Any

import numpy as np

from seqcmp.batch.chunked_input import OVERHEAD
from seqcmp.batch.pairing import Kind, Pairing
from seqcmp.batch.planning import plan_search
from seqcmp.batch.runners import Runner, pair_results
from seqcmp.compare.comparer import Comparer
from seqcmp.model.alignment import QueryMarker, Scored
from seqcmp.model.alignment_table import AlignmentTable, ScoreTable
from seqcmp.model.block import Block, PairShape
from seqcmp.model.numbers import Number, exact_bound
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.model.table import Table, one_by_one

# Of the progress shown; the rest is for reporting the last hits.
_SCORING_SHARE = 0.98


def lowest_score(min_score: Number | None) -> float:
    """Rounded as scores are, so that one equal to it passes."""
    return -inf if min_score is None else float(exact_bound(min_score, "--min-score"))


@dataclass(frozen=True)
class BestHits:
    scorer: Comparer  # gives a Scored for each pair, or a ScoreTable for several
    top: int | None
    min_score: float  # minus infinity for none
    is_final: bool = False  # whether the scores are all that is to be reported
    names_queries: bool = False  # whether a query without a hit gives a QueryMarker, and so shows
    margin: float = 0  # the first pair left out by `top` becomes the runner-up, if it is less than this behind

    def results(self, runner: Runner, reporter: Comparer, pairing: Pairing) -> Iterator[Any]:
        """What `reporter` makes of each pair that is kept."""
        shape = pairing.shape
        if self.top is None or pairing.kind is Kind.PAIRED:
            comparer = _MinScoreFilter(self, reporter, shape) if self.min_score > -inf else reporter
            yield from pair_results(runner, comparer, pairing)
            return
        for blocks in plan_search(pairing, self.scorer.block_cells(shape)):
            scoring = _ScoringBlocks(blocks, pairing.kind is Kind.WITHIN)
            ranked = _best_of_each_query(runner.run(_TopFilter(self), iter(scoring)), self.ranks)
            hits = [hit for best in ranked for hit in best[: self.top]]
            if self.is_final:
                yield from hits
            else:
                reported = self.above_minimum(
                    runner.run(reporter, _blocks_of(hits, reporter.block_cells(shape), scoring.done))
                )
                if self.margin:
                    close = (
                        best for best in ranked if best[self.top :] and best[0].score - best[-1].score < self.margin
                    )
                    reported = _with_rivals(reported, {best[0].a.index: best[-1].score for best in close})
                yield from self.with_queries(reported, scoring.queries.values())

    @property
    def ranks(self) -> int:
        """How many of each query's best scores are needed."""
        return (self.top or 0) + (self.margin > 0)

    def scores(self, block: Block, resources: Resources) -> Iterator[Scored | ScoreTable]:
        return self.above_minimum(self.scorer.compare_block(block, resources))

    def with_queries(self, results: Iterable[Any], queries: Iterable[Record]) -> Iterable[Any]:
        """Both are in the order of the queries."""
        if not self.names_queries:
            return results
        return _with_markers(results, queries)

    def above_minimum(self, results: Iterable[Any]) -> Iterator[Any]:
        """A pair's lesser alignments, and a heuristic's, may score below the pair."""
        for result in results:
            if isinstance(result, ScoreTable):
                yield result.part(result.score >= self.min_score)
            elif not isinstance(result, Scored) or result.score >= self.min_score:
                yield result


@dataclass(frozen=True)
class _MinScoreFilter(Comparer):
    """Reports every pair that reaches the minimum, in the order of the input."""

    search: BestHits
    reporter: Comparer
    shape: PairShape

    def block_cells(self, shape: PairShape) -> int:
        return self.search.scorer.block_cells(shape)

    def compare_block(self, block: Block, resources: Resources) -> Iterator[Any]:
        kept = self.search.scores(block, resources)
        if self.search.is_final:
            yield from kept
            return
        hits = _blocks_of(one_by_one(kept), self.reporter.block_cells(self.shape), None)
        reported = (result for each in hits for result in self.reporter.compare_block(each, resources))
        yield from self.search.with_queries(self.search.above_minimum(reported), block.a)


@dataclass(frozen=True)
class _TopFilter(Comparer):
    """Gives the scores of those pairs of a block that could be among their query's best."""

    search: BestHits

    def compare_block(self, block: Block, resources: Resources) -> Iterator[Scored]:
        for result in self.search.scores(block, resources):
            if isinstance(result, ScoreTable):
                # The sort is stable, and the table is in the order of its rows already.
                rows = result.a.chosen
                order = np.lexsort((-result.score, rows))
                ranks = np.arange(len(order)) - np.searchsorted(rows, rows)
                yield from result.part(order[ranks < min(self.search.ranks, len(order))])
            else:
                yield result


class _ScoringBlocks:
    """The blocks that score one chunk of queries, and how far they have taken the run."""

    def __init__(self, blocks: Iterator[Block], within: bool) -> None:
        self._blocks = map(_without_selves, blocks) if within else blocks
        self.done: float | None = None
        self.queries: dict[int, Record] = {}  # by index, in order

    def __iter__(self) -> Iterator[Block]:
        for block in self._blocks:
            self.done = block.done = block.done and block.done * _SCORING_SHARE
            self.queries.update((query.index, query) for query in block.a)
            if block.a:
                yield block


def _without_selves(block: Block) -> Block:
    rows = []
    for record, span in zip(block.a, block.spans, strict=True):
        own = record.index - block.b[0].index
        pieces = (range(span.start, own), range(own + 1, span.stop)) if own in span else (span,)
        rows += [(record, piece) for piece in pieces if piece]
    return replace(block, a=[record for record, _ in rows], spans=[span for _, span in rows])


def _best_of_each_query(candidates: Iterable[Scored], top: int) -> list[list[Scored]]:
    """Queries in the order of the input, each with its best targets first and ties in the order of the input."""

    def best(hits: list[Scored]) -> list[Scored]:
        return sorted(hits, key=lambda hit: (-hit.score, hit.b.index))[:top]

    kept: dict[int, list[Scored]] = {}
    for hit in candidates:
        hits = kept.setdefault(hit.a.index, [])
        hits.append(hit)
        if len(hits) > 2 * top:
            hits[:] = best(hits)
    return [best(kept[query]) for query in sorted(kept)]


def _with_markers(results: Iterable[Any], queries: Iterable[Record]) -> Iterator[Any]:
    """A table stays whole wherever no query is missing from it."""
    waiting = deque(queries)

    def markers_before(index: float) -> Iterator[QueryMarker]:
        while waiting and waiting[0].index <= index:
            if (query := waiting.popleft()).index < index:
                yield QueryMarker(query)

    for result in results:
        indexes = result.a.index.tolist() if isinstance(result, Table) else [result.a.index]
        start = 0
        for at, index in enumerate(indexes):
            if markers := list(markers_before(index)):
                yield from [result.part(slice(start, at))] if at > start else []
                yield from markers
                start = at
        yield result.part(slice(start, None)) if start else result
    yield from markers_before(inf)


def _with_rivals(results: Iterable[Any], rivals: dict[int, float]) -> Iterator[Any]:
    """Raises each result's runner-up to the score of its query's rival, if that has one."""
    for result in results:
        if isinstance(result, AlignmentTable):
            scores = np.array([rivals.get(index, np.nan) for index in result.a.index.tolist()])
            result.runner_up = scores if result.runner_up is None else np.fmax(result.runner_up, scores)
        elif (rival := rivals.get(result.a.index)) is not None:
            result.runner_up = rival if result.runner_up is None else max(result.runner_up, rival)
        yield result


def _blocks_of(hits: Iterable[Scored], full_cells: int, done: float | None) -> Iterator[Block]:
    block = Block([], [], [], 0, full_cells, done)
    for hit in hits:
        if not block.a or block.a[-1] is not hit.a:
            block.a.append(hit.a)
            block.spans.append(range(len(block.b), len(block.b)))
        block.b.append(hit.b)
        block.spans[-1] = range(block.spans[-1].start, len(block.b))
        block.cells += (len(hit.a.letters) + OVERHEAD) * (len(hit.b.letters) + OVERHEAD)
        if block.cells >= full_cells:
            yield block
            block = Block([], [], [], 0, full_cells, done)
    if block.a:
        yield block
