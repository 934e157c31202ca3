"""Aligns only between anchors, having proved that some optimal alignment passes through them all.

An alignment's loss is how far it falls short of matching every plain base of the sample. Runs of seeds
that occur once in the reference are chained, and the pieces between them aligned: that is the candidate.
Where another alignment shares no pair with it, that breaks each seed that the candidate matches there, and
each that the reference lacks, and so loses `breaking_cost` for every one. If, over every interval round
a cell, those seeds cost at least what the candidate loses, a detour round the cell gains nothing, and
can be replaced by the candidate. One pass from each end finds such cells, the anchors. Between them the
table is swept exactly, so at worst, with no anchor, all of it is.

O(m + n) time for a sample with scattered changes, and O(m + n) memory. The bound is the seed heuristic of
Groot Koerkamp and Ivanov, "Exact global alignment using A* with chaining seed heuristic and match
pruning", Bioinformatics 40 (2024) btae032, used here to cut the table and not to guide a search.
"""

from dataclasses import replace
from typing import Any

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.seqcmp.engines.native import MINUS_INFINITY, Codes, Index, Score

from seqcmp.engines.strips.anchors import longest_rising
from seqcmp.engines.strips.solve import best_alignment
from seqcmp.engines.variants import simd
from seqcmp.engines.variants.seed_index import ABSENT, SeedIndex, with_neighbour
from seqcmp.engines.variants.task import SampleSolution, SampleTask, Ungapped, append_stretch, stretches_of
from seqcmp.model.ends import FreeEnds
from seqcmp.model.resources import Resources

# The rows of the table of runs. Run i starts at (TOP, LEFT), and piece i ends there.
TOP = cython.declare(Index, 0)
LEFT = cython.declare(Index, 1)
LENGTH = cython.declare(Index, 2)


@cython.final
@cython.cclass
class Piece:
    """From one cell to another. The first piece's start is free, and the last one's end."""

    top: Index
    left: Index
    bottom: Index
    right: Index
    is_first: cython.bint
    is_last: cython.bint


def run(task: SampleTask) -> SampleSolution:
    seeds = task.seeds or SeedIndex(task.b)
    positions = seeds.positions(task.a) if task.positions is None else task.positions
    chained = np.flatnonzero(with_neighbour(positions, seeds.length))
    if not len(chained):
        return simd.run(task)
    table: _Table = _Table(task)
    runs = _runs(positions, chained[longest_rising(positions[chained])], seeds.length)
    anchors = _anchors(table, runs, positions, seeds.length, seeds.breaking_cost(task.scoring))
    solution: SampleSolution = table.through(anchors) if anchors.shape[1] else simd.run(task)
    return solution


@cython.cfunc
def _runs(positions: int32_t[::1], chain: int64_t[::1], length: Index) -> Any:
    """Joins the chain's seeds that follow each other, and drops any that overlaps the one before."""
    found = np.empty((3, chain.shape[0]), np.int64)
    runs: int64_t[:, :] = found
    last: Index = -1
    link: Index
    for link in range(chain.shape[0]):
        top: Index = chain[link] * length
        left: Index = positions[chain[link]]
        if last >= 0 and top - runs[TOP, last] == left - runs[LEFT, last] == runs[LENGTH, last]:
            runs[LENGTH, last] += length
        elif last < 0 or left >= runs[LEFT, last] + runs[LENGTH, last]:
            last += 1
            runs[TOP, last], runs[LEFT, last], runs[LENGTH, last] = top, left, length
    return found[:, : last + 1]


@cython.cfunc
def _anchors(table: "_Table", found: Any, positions: int32_t[::1], length: Index, cost: Score) -> Any:
    """Cuts each run down to the part that no detour pays to avoid, which may be a single cell or nothing."""
    runs: int64_t[:, :] = found
    count: Index = runs.shape[1]
    losses: int64_t[::1] = np.empty(count + 1, np.int64)
    lacking: int64_t[::1] = np.zeros(count + 1, np.int64)  # each piece's seeds that are nowhere in the reference
    absent: int32_t = ABSENT
    at: Index
    seed: Index
    for at in range(count + 1):
        piece: Piece = table.piece(runs, at)
        losses[at] = table.perfect(piece) - table.value(piece, None)
        for seed in range(piece.top // length, piece.bottom // length):
            lacking[at] += positions[seed] == absent

    # `debt` is the most by which the candidate's loss passes the seeds' cost, over intervals that end here.
    # A free overhang may break one seed for less than the usual cost.
    owed: int64_t[:, ::1] = np.empty((2, count), np.int64)
    side: Index
    step: Index
    for side in range(2):
        debt: Score = losses[count * side] + cost
        for step in range(count):
            at = count - 1 - step if side else step
            owed[side, at] = (debt + cost - 1) // cost * length
            beyond: Index = at + 1 - side
            debt = max(debt - cost * (runs[LENGTH, at] // length + lacking[beyond]), 0) + losses[beyond]
    for at in range(count):
        runs[TOP, at] += owed[0, at]
        runs[LEFT, at] += owed[0, at]
        runs[LENGTH, at] -= owed[0, at] + owed[1, at]
    return found[:, found[LENGTH] >= 0]


def _for_part(resources: Resources, start: float, share: float) -> Resources:
    listener = resources.listener
    return replace(resources, listener=lambda done: listener(start + share * done)) if listener else resources


@cython.final
@cython.cclass
class _Table:
    task: SampleTask
    a: Codes
    b: Codes
    scores: int64_t[:, ::1]
    match: Score
    open: Score
    extend: Score

    def __init__(self, task: SampleTask) -> None:
        self.task, self.a, self.b, self.scores = task, task.a, task.b, task.scoring.table
        self.match, self.open, self.extend = task.scoring.match, task.scoring.open, task.scoring.extend

    @cython.cfunc
    def through(self, anchors: int64_t[:, :]) -> Any:
        stretches: list[Ungapped] = []
        total: Score = 0
        start: Index = 0  # the first of the anchors that are not yet among the stretches, which share a diagonal
        count: Index = anchors.shape[1]
        at: Index
        for at in range(count + 1):
            piece: Piece = self.piece(anchors, at)
            value: Score = self.ungapped_value(piece) if 0 < at < count else MINUS_INFINITY
            if value == MINUS_INFINITY:
                if at:
                    top: Index = anchors[TOP, start]
                    append_stretch(stretches, Ungapped(top, anchors[LEFT, start], piece.top - top))
                value, start = self.value(piece, stretches), at
            total += value + (self.match * anchors[LENGTH, at] if at < count else 0)
        is_clear = self.is_clear(self.piece(anchors, 0)) and self.is_clear(self.piece(anchors, count))
        return SampleSolution(total, stretches, is_clear)

    @cython.cfunc
    def piece(self, runs: int64_t[:, :], at: Index) -> Piece:
        piece: Piece = Piece()
        piece.is_first, piece.is_last = at == 0, at == runs.shape[1]
        piece.top, piece.left, piece.bottom, piece.right = 0, 0, self.a.shape[0], self.b.shape[0]
        if not piece.is_first:
            piece.top, piece.left = runs[TOP, at - 1] + runs[LENGTH, at - 1], runs[LEFT, at - 1] + runs[LENGTH, at - 1]
        if not piece.is_last:
            piece.bottom, piece.right = runs[TOP, at], runs[LEFT, at]
        return piece

    @cython.cfunc
    def perfect(self, piece: Piece) -> Score:
        plain: Index = 0
        row: Index
        for row in range(piece.top, piece.bottom):
            plain += self.a[row] < 4
        return self.match * plain

    @cython.cfunc
    def reach(self, piece: Piece) -> Index:
        """A path that spans more of B loses more by its deletions alone than one insertion of the whole piece does."""
        return 2 * (piece.bottom - piece.top) + (self.perfect(piece) + self.open) // self.extend

    @cython.cfunc
    def is_clear(self, end: Piece) -> cython.bint:
        """Whether a piece with a free end has all of B that it could use."""
        return self.ungapped_value(end) != MINUS_INFINITY or end.right - end.left > self.reach(end)

    @cython.cfunc
    def ungapped_value(self, piece: Piece) -> Score:
        """The piece's best score if a path without a gap is sure to have it; else minus infinity."""
        rows: Index = piece.bottom - piece.top
        is_inner: cython.bint = not (piece.is_first or piece.is_last)
        if rows > piece.right - piece.left or (is_inner and rows < piece.right - piece.left):
            return MINUS_INFINITY
        left: Index = piece.right - rows if piece.is_first else piece.left
        value: Score = 0
        row: Index
        for row in range(rows):
            value += self.scores[self.a[piece.top + row], self.b[left + row]]
        # Any other path has a gap, and between two fixed cells, two.
        return value if self.perfect(piece) - value <= self.open * (1 + is_inner) else MINUS_INFINITY

    @cython.cfunc
    def value(self, piece: Piece, stretches: "list[Ungapped] | None") -> Score:
        """The piece's best score. Its path is added to the stretches, if they are given."""
        rows: Index = piece.bottom - piece.top
        value: Score = self.ungapped_value(piece)
        if value != MINUS_INFINITY:
            if stretches is not None:
                append_stretch(
                    stretches, Ungapped(piece.top, piece.right - rows if piece.is_first else piece.left, rows)
                )
            return value
        reach: Index = self.reach(piece)
        task, free = self.task, FreeEnds()
        is_near_edge: cython.bint = piece.right - piece.left <= reach
        if piece.is_first:
            free = FreeEnds(a_start=task.free.a_start and is_near_edge, b_start=True)
            piece.left = max(piece.right - reach, 0)
        if piece.is_last:
            free = FreeEnds(a_end=task.free.a_end and is_near_edge, b_end=True)
            piece.right = min(piece.left + reach, piece.right)
        a, b = task.a[piece.top : piece.bottom], task.b[piece.left : piece.right]
        traced = stretches is not None
        # The pieces that are swept only for their loss come first, and are counted as no progress.
        resources = _for_part(
            task.resources, float(traced * piece.top) / len(task.a), float(traced * rows) / len(task.a)
        )
        value, path = best_alignment(replace(task, a=a, b=b, free=free, traced=traced, resources=resources))
        if stretches is not None and path is not None:
            for stretch in stretches_of(path, piece.top, piece.left):
                append_stretch(stretches, stretch)
        return value
