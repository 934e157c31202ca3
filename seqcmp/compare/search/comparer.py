"""Finds the significant similarities in a block of queries and targets."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from math import inf
from typing import Self

import numpy as np
from numpy.typing import NDArray

from seqcmp.compare.align import SIGNS
from seqcmp.compare.comparer import Comparer
from seqcmp.compare.requests import ScoringRequest, SearchRequest
from seqcmp.compare.search.scoring import search_scoring
from seqcmp.compare.search.strands import Strands
from seqcmp.engines.engine import AUTO, Engine
from seqcmp.engines.many import NO_CODES
from seqcmp.engines.search.catalog import SEARCH
from seqcmp.engines.search.regions import Region, regions
from seqcmp.engines.search.task import SearchTask
from seqcmp.engines.task import AlignTask
from seqcmp.model.alignment import AlignModel
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.block import Block, PairShape
from seqcmp.model.encoding import Encoded
from seqcmp.model.ends import ALL_FREE
from seqcmp.model.errors import SeqcmpError, check_choice
from seqcmp.model.genetic_code import STANDARD, genetic_code
from seqcmp.model.path import Path
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.model.similarity import QueryHits, ReadingFrame, Similarity
from seqcmp.stats.bias import CONTEXT, BiasCorrection
from seqcmp.stats.karlin_altschul import DatabaseSize, Statistics

# A hit that keeps so many bits after the correction is significant in any database, and is left as BLAST gives it.
BITS_BEYOND_DOUBT = 64
_SWEPT_CELLS = 10_000_000_000
_SEEDED_LETTERS = 1 << 18  # of the queries in a block
_UNMEASURED = DatabaseSize(0, 0, 0, 0)


@dataclass(frozen=True)
class SearchComparer(Comparer):
    """Gives each query's hits in a block, unranked. It may leave out targets that cannot be among the `top`."""

    model: AlignModel
    statistics: Statistics
    a: Strands
    b: Strands
    request: SearchRequest
    algo: str = AUTO
    database: DatabaseSize = _UNMEASURED

    @classmethod
    def of(cls, alphabets: list[Alphabet], request: SearchRequest, scoring: ScoringRequest, algo: str) -> Self:
        """`alphabets` are the queries' and the database's."""
        if not 0 < request.evalue < inf:
            raise SeqcmpError(f"--evalue is {request.evalue:g}; give a number above 0, such as 0.001 or 1e-10")
        SEARCH.check_name(algo)
        a, b = _strands_of(alphabets[0], alphabets[1], request.strand, request.genetic_code)
        scheme, statistics = search_scoring(scoring, Alphabet.PROTEIN if a.genetic_code else a.alphabet)
        return cls(AlignModel("local", ALL_FREE, scheme), statistics, a, b, request, algo)

    def block_cells(self, shape: PairShape) -> int:
        return _SEEDED_LETTERS * shape.row_weight if self.algo == "seeded" else _SWEPT_CELLS

    def compare_block(self, block: Block, resources: Resources) -> Iterator[QueryHits]:
        for span, rows in groupby(zip(block.a, block.spans, strict=True), lambda row: row[1]):
            queries = [query for query, _ in rows]
            yield from _BlockSearch(self, queries, block.b[span.start : span.stop], resources).hits()

    @cached_property
    def bias(self) -> BiasCorrection:
        scheme = self.model.scheme
        return BiasCorrection(scheme.scoring_of(scheme.encoder.encode("")), scheme.encoder.alphabet)

    def evalue_of(self, score: float, query: Record, target: Record) -> float:
        lengths = self.a.length_of(len(query.letters)), self.b.length_of(len(target.letters))
        return self.statistics.evalue(score, *lengths, self.database)


def _strands_of(a: Alphabet, b: Alphabet, strand: str | None, code: int | None) -> tuple[Strands, Strands]:
    """The strands are the query's, unless only the database has any."""
    check_choice("strand", strand or "both", SIGNS)
    signs = SIGNS[strand or "both"]
    if a.is_nucleic == b.is_nucleic:
        if code is not None:
            raise SeqcmpError(f"--genetic-code is for nucleotides against proteins, and both are {a.label}; drop it")
        if not a.is_nucleic and strand not in (None, "forward"):
            raise SeqcmpError(f"--strand {strand} needs nucleotides, and the input is read as {a}; drop it")
        return Strands(a, signs if a.is_nucleic else "+"), Strands(b)
    genetic_code(code := STANDARD if code is None else code)  # which refuses an unknown one
    return (Strands(a, signs, code), Strands(b)) if a.is_nucleic else (Strands(a), Strands(b, signs, code))


class _BlockSearch:
    """Each query against each target."""

    def __init__(
        self, comparer: SearchComparer, queries: list[Record], targets: list[Record], resources: Resources
    ) -> None:
        self._comparer, self._queries, self._targets = comparer, queries, targets
        scheme, a, b = comparer.model.scheme, comparer.a.packed(queries), comparer.b.packed(targets)
        symbols = scheme.encoder.encode("").symbols
        scoring = scheme.scoring_of(Encoded([a.codes.view(np.int8), b.codes.view(np.int8)], symbols))
        settings = AlignTask(NO_CODES, NO_CODES, len(symbols), False, resources, scoring, True, ALL_FREE)
        settings.is_nucleic = scheme.encoder.alphabet.is_nucleic
        lengths = [comparer.a.length_of(len(query.letters)) for query in queries]
        least = [comparer.statistics.least_score(comparer.request.evalue, each, comparer.database) for each in lengths]
        self._task = SearchTask(a, b, np.tile(least, len(comparer.a.readings)), settings)

    def hits(self) -> list[QueryHits]:
        """The correction only raises an E-value, so a target's best score bounds its rank before it is aligned.

        Those that may be among the `top` are aligned first, and then any that could still pass the last of them.
        """
        comparer, request, found = self._comparer, self._comparer.request, [QueryHits(query) for query in self._queries]
        engine, windows = SEARCH.solve(self._task, comparer.algo)
        rows, columns = windows["a"] % len(self._queries), windows["b"] % len(self._targets)
        scores = zip(windows["score"].tolist(), rows.tolist(), columns.tolist(), strict=True)
        evalues = np.array([comparer.evalue_of(score, self._queries[a], self._targets[b]) for score, a, b in scores])
        pairs, of_windows = np.unique(rows * len(self._targets) + columns, return_inverse=True)
        bounds, reached = np.full(len(pairs), inf), np.full(len(pairs), inf)
        np.minimum.at(bounds, of_windows, evalues)
        is_open = evalues <= request.evalue

        for known in bounds, reached:
            is_chosen = is_open & (bounds <= _last_of_top(known, pairs // len(self._targets), request.top))[of_windows]
            is_open &= ~is_chosen
            for region in regions(self._task, windows[is_chosen], comparer.a.alphabet.is_nucleic):
                row, column = region.a % len(self._queries), region.b % len(self._targets)
                hit = self._similarity(engine, region, self._queries[row], self._targets[column])
                if hit.evalue <= request.evalue:
                    found[row].hits.append(hit)
                    at = pairs.searchsorted(row * len(self._targets) + column)
                    reached[at] = min(reached[at], hit.evalue)
                elif comparer.evalue_of(region.score, hit.a, hit.b) <= request.evalue:
                    found[row].discounted += 1
        return found

    def _similarity(self, engine: Engine[SearchTask], region: Region, query: Record, target: Record) -> Similarity:
        comparer, statistics, model = self._comparer, self._comparer.statistics, self._comparer.model
        if comparer.b.genetic_code is None:
            side, strands, number = "a", comparer.a, region.a // len(self._queries)
        else:
            side, strands, number = "b", comparer.b, region.b // len(self._targets)
        (sign, offset), code = strands.readings[number], strands.genetic_code
        score = self._corrected(region) if comparer.request.bias_correction else region.score
        return Similarity(
            *(query, target, model, engine.name, engine.exact, model.scheme.score_of(region.score), sign, region.path),
            bits=statistics.bits(score),
            evalue=comparer.evalue_of(score, query, target),
            bias=statistics.bits(region.score) - statistics.bits(score),
            reading=None if code is None else ReadingFrame(side, offset, code),
        )

    def _corrected(self, region: Region) -> float:
        path, parts, starts = region.path, [], []
        for sequences, number, start, end in (
            (self._task.a, region.a, path.a_start, path.a_end),
            (self._task.b, region.b, path.b_start, path.b_end),
        ):
            whole = sequences.codes[sequences.starts[number] :][: sequences.lengths[number]]
            parts.append(whole[max(start - CONTEXT, 0) : end + CONTEXT].astype(np.int32))
            starts.append(min(start, CONTEXT))
        score = self._comparer.bias.corrected(parts[0], parts[1], Path(path.packed, *starts))
        return region.score if self._comparer.statistics.bits(score) >= BITS_BEYOND_DOUBT else score


def _last_of_top(evalues: NDArray[np.float64], queries: NDArray[np.int64], top: int | None) -> NDArray[np.float64]:
    """For each pair, the E-value of its query's `top`th, if that has so many. Pairs are in the order of queries."""
    last = np.searchsorted(queries, queries) + min(top or len(queries), len(queries)) - 1
    ranked = evalues[np.lexsort((evalues, queries))]
    return np.where(last < np.searchsorted(queries, queries, "right"), ranked.take(last, mode="clip"), inf)
