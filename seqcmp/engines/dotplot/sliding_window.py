"""Runs of windows that reach a threshold, from a running sum along each diagonal.

    S(i, j) = S(i-1, j-1) + s(a[i], b[j]) - s(a[i-W], b[j-W])

A vector kernel carries the sums of a band of 64 neighbouring diagonals down the table, and reports only
the rows where a sum crosses the threshold. It ignores the ends of records: runs are cut at those
afterwards. Exact words are the windows in which every pair is equal.

O(mn/w) time, whatever the window; O(m + n) memory, for an alphabet of fixed size. Staden, "An interactive
graphics program for comparing and aligning nucleic acid and amino acid sequences", Nucleic Acids Res. 10
(1982) 2951-2961.
"""

from collections.abc import Iterator
from functools import partial

import cython
import numpy as np
from cython.cimports.libc.stdint import int64_t, uint8_t, uint64_t
from cython.cimports.libc.string import memset
from cython.cimports.seqcmp.engines.dotplot.match_buffer import Found, MatchBuffer, emptied, lowest_bit
from cython.cimports.seqcmp.engines.native import Codes, Index, PairScores, pair_score, pair_scores
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.kernels.dispatch import active_kernels
from cython.cimports.seqcmp.kernels.kernels import BAND_DIAGONALS, Band, Crossing, Kernels, WindowModel
from numpy.typing import NDArray

from seqcmp.engines.dotplot.catalog import window_width
from seqcmp.engines.dotplot.streams import interleaved
from seqcmp.engines.dotplot.task import BATCH, DotTask, oriented
from seqcmp.model.dots import MATCH, Matches
from seqcmp.model.encoding import CodeArray
from seqcmp.model.resources import Resources
from seqcmp.model.scoring import Scoring

# The bands of a strand are dealt out to at most this many searches, each with at least so many cells.
_MOST_SEARCHES = 32
_SEARCH_CELLS = 1 << 26


def run(task: DotTask) -> Iterator[Matches]:
    if task.is_hopeless:
        return iter(())
    table = _Table(task)
    count = min(_MOST_SEARCHES, task.cells // _SEARCH_CELLS + 1)
    searches = []
    for reverse in task.strands:
        a = oriented(task.a, reverse)
        strand = (a, np.maximum(a, 0), _stops(a), reverse)
        searches += [partial(_search, table, strand, first, count) for first in range(count)]
    return interleaved(searches, task.resources)


def _stops(codes: CodeArray) -> NDArray[np.int64]:
    """For each position, the first from there on that is blank or past the end."""
    stops = np.where(codes < 0, np.arange(len(codes)), len(codes))
    np.minimum.accumulate(stops[::-1], out=stops[::-1])
    return stops


@cython.final
@cython.cclass
class _Table:
    """What the searches share: the scores, and B as the kernel reads it."""

    model: WindowModel
    kernels: Kernels
    scoring: object
    scores: PairScores
    is_scored: cython.bint
    b: Codes
    b_stops: int64_t[::1]
    profile: uint8_t[:, ::1]

    def __init__(self, task: DotTask) -> None:
        self.scoring = scoring = task.scoring or Scoring(0, 0, 1, 0, task.letters, None, 1, 0)
        self.scores = pair_scores(scoring)
        self.is_scored = task.traced
        self.kernels = active_kernels()
        self.b, self.b_stops = task.b, _stops(task.b)
        width = window_width(task)
        padded = np.pad(np.maximum(task.b, 0), BAND_DIAGONALS)
        lanes = np.dtype(f"i{width}")
        rows = padded.astype(lanes)[None] if scoring.table is None else scoring.table.astype(lanes).take(padded, 1)
        self.profile = rows.view(np.uint8)
        threshold = task.length if task.scoring is None else task.threshold
        self.model.width = width
        self.model.window = task.length
        self.model.threshold = min(max(threshold, scoring.worst * task.length), scoring.best * task.length + 1)
        self.model.b = cython.address(self.profile[0, self.model.width * BAND_DIAGONALS])
        self.model.stride = 0 if scoring.table is None else len(padded)
        self.model.match, self.model.mismatch = scoring.match, scoring.mismatch


@cython.final
@cython.cclass
class _Sweep:
    """Every `step`th band of one strand."""

    table: _Table
    a: Codes
    a_lanes: Codes  # with a letter in place of each blank
    a_stops: int64_t[::1]
    reverse: cython.bint
    step: Index
    progress: ProgressCheck
    band: Band
    opened: Index[64]  # the row where each diagonal's run began
    buffer: MatchBuffer

    def __init__(self, table: _Table, strand: tuple[object, ...], first: int, step: int, resources: Resources) -> None:
        self.table, self.step, self.progress = table, step, ProgressCheck(resources)
        self.a, self.a_lanes, self.a_stops, self.reverse = strand
        self._begin(first * BAND_DIAGONALS + table.model.window - len(self.a))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _begin(self, diagonal: Index) -> cython.void:
        memset(cython.address(self.band), 0, cython.sizeof(Band))
        self.band.a = cython.address(self.a_lanes[0])
        self.band.diagonal = diagonal
        self.band.first_row = self.band.row = max(0, 1 - BAND_DIAGONALS - diagonal)

    def next_batch(self) -> bytearray:
        """Empty at the end."""
        table: _Table = self.table
        m: Index = len(self.a)
        n: Index = len(table.b)
        enough: cython.size_t = BATCH
        crossings = cython.declare(Crossing[1024])
        k: Index
        with cython.nogil:
            while self.band.diagonal <= n - table.model.window and self.buffer.size() < enough:
                end: Index = min(m, n - self.band.diagonal)
                rows: Index = min(end - self.band.row, 1024)
                passing: uint64_t = self.band.passing
                for k in range(
                    table.kernels.slide(cython.address(table.model), cython.address(self.band), rows, crossings)
                ):
                    self._cross(crossings[k].row, passing, crossings[k].passing)
                    passing = crossings[k].passing
                if self.band.row == end:
                    self._cross(end, passing, 0)
                    self._begin(self.band.diagonal + self.step * BAND_DIAGONALS)
                self.progress.tick(16 * rows + 100, self._done())
        packed: bytearray = emptied(self.buffer)
        return packed

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _done(self) -> cython.double:
        """The share of the table that lies below the band."""
        m: cython.double = self.a.shape[0]
        n: cython.double = self.table.b.shape[0]
        reach: cython.double = min(self.band.diagonal + m, m + n)
        return (reach**2 - max(reach - m, 0) ** 2 - max(reach - n, 0) ** 2) / (2 * m * n)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def _cross(self, row: Index, before: uint64_t, after: uint64_t) -> cython.int:
        changed: uint64_t = before ^ after
        while changed:
            lane: cython.int = lowest_bit(changed)
            changed &= changed - 1
            if after >> lane & 1:
                self.opened[lane] = row
            else:
                self._cut(self.band.diagonal + lane, self.opened[lane] - self.table.model.window + 1, row)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def _cut(self, diagonal: Index, start: Index, end: Index) -> cython.int:
        """Keeps the parts of a run that hold a whole window within one record of each side."""
        start = max(start, 0, -diagonal)
        end = min(end, self.table.b.shape[0] - diagonal)
        while end - start >= self.table.model.window:
            stop: Index = min(end, self.a_stops[start], self.table.b_stops[start + diagonal] - diagonal)
            if stop - start >= self.table.model.window:
                self._keep(start, start + diagonal, stop - start)
            start = stop + 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def _keep(self, i: Index, j: Index, length: Index) -> cython.int:
        found: Found = Found(self.a.shape[0] - i - length if self.reverse else i, j, length, 0, 0, self.reverse)
        k: Index
        if self.table.is_scored:
            for k in range(length):
                found.score += pair_score(self.table.scores, self.a[i + k], self.table.b[j + k])
                found.identities += self.a[i + k] == self.table.b[j + k]
            self.progress.tick(length, self._done())
        self.buffer.push_back(found)
        return 0


def _search(
    table: _Table, strand: tuple[object, ...], first: int, step: int, resources: Resources
) -> Iterator[Matches]:
    sweep = _Sweep(table, strand, first, step, resources)
    while packed := sweep.next_batch():
        yield np.frombuffer(packed, MATCH)
