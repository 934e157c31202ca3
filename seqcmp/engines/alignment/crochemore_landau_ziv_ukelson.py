"""Linear gaps and any matrix in subquadratic time, by working on the borders of blocks alone.

The LZ78 phrases of A and B cut the table into blocks. A block's inputs are its left and top borders,
numbered by column less row, and its outputs are the other two. DIST(x, y)[d] is the best path from input
d to the last corner of the block of the phrases x and y. With ' for a phrase less its last letter,

    DIST(x, y) = max(DIST(x', y') + score, DIST(x', y) - gap, DIST(x, y') - gap)

and every other output is the corner of a block of prefixes, whose DIST is known. Paths that cross can
swap tails, so the matrix of input + DIST is totally monotone, and SMAWK finds each output's best input in
time linear in the border. Local alignment adds the best path to a corner from anywhere INSIDE the block,
and the best path from each input to anywhere in it, its REACH.

O(hn^2 / log n) time and memory for sequences of length n and entropy h. Crochemore, Landau and
Ziv-Ukelson, "A sub-quadratic sequence alignment algorithm for unrestricted cost matrices", SODA 2002, 679-688.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int16_t, int64_t, uint8_t
from cython.cimports.seqcmp.engines.alignment.smawk import Band, BandRow, smawk
from cython.cimports.seqcmp.engines.native import (
    MINUS_INFINITY,
    Codes,
    Index,
    PairScores,
    Score,
    pair_score,
    pair_scores,
)
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.alignment import lz78
from seqcmp.engines.alignment.gap_costs import border, letter_costs
from seqcmp.engines.alignment.lz78_traceback import INSIDE, FilledBlocks, solution_of
from seqcmp.engines.task import AlignTask, Solution

FROM_INSIDE = cython.declare(cython.int, INSIDE)


def run(task: AlignTask) -> Solution:
    blocks: _Blocks = _Blocks(task)
    return solution_of(task, blocks.filled())


def count_steps(task: AlignTask) -> int:
    """The entries of DIST that are computed, and the comparisons that SMAWK makes."""
    blocks: _Blocks = _Blocks(task)
    return len(blocks.dist) + int(blocks.band.comparisons)


@cython.final
@cython.cclass
class _Blocks:
    a: Codes
    b: Codes
    scores: PairScores
    local: cython.bint
    traced: cython.bint
    a_gaps: Score[::1]
    b_gaps: Score[::1]
    a_starts: Index[::1]
    b_starts: Index[::1]
    a_parents: Index[::1]
    b_parents: Index[::1]
    # An entry for each input of each block. `sources` holds the input that each output came from.
    dist: Score[::1]
    reach: Score[::1]
    sources: int16_t[::1]
    inside: Score[:, ::1]
    # The scores on the latest horizontal and vertical borders.
    row: Score[::1]
    column: Score[::1]
    band: Band
    # The best local score so far, with its block and input.
    optimum: Score
    best_x: Index
    best_y: Index
    best_input: Index

    def __init__(self, task: AlignTask) -> None:
        self.a, self.b, self.local, self.traced = task.a, task.b, task.local, task.traced
        self.scores = pair_scores(task.scoring)
        self.a_gaps, self.b_gaps = a_gaps, b_gaps = letter_costs(task)
        self.a_starts, self.a_parents = [np.array(each, np.intp) for each in lz78.parse(task.a)]
        self.b_starts, self.b_parents = [np.array(each, np.intp) for each in lz78.parse(task.b)]
        shape = len(self.a_parents), len(self.b_parents)
        entries = lz78.border_entries(len(task.a), len(task.b), *shape)
        self.dist = np.empty(entries, np.int64)
        self.reach = np.empty(entries * task.local, np.int64)
        self.sources = np.empty(entries * task.traced, np.int16)
        self.inside = np.zeros(shape if task.local else (0, 0), np.int64)
        self.row, self.column = border(b_gaps, task.free.b_start), border(a_gaps, task.free.a_start)
        self._fill(ProgressCheck(task.resources))

    def filled(self) -> FilledBlocks:
        return FilledBlocks(
            self.a_starts,
            self.a_parents,
            self.b_starts,
            self.b_parents,
            self.dist,
            self.reach,
            self.inside,
            self.sources,
            self.row,
            self.column,
            lambda x, y: self._at(x, y),
            (self.optimum, self.best_x, self.best_y, self.best_input),
        )

    @cython.cfunc
    def _fill(self, progress: ProgressCheck) -> cython.void:
        first_column: Score[::1] = np.array(self.column)
        self.column[0] = self.row[len(self.b)]
        tallest: Index = np.diff(self.a_starts).max()
        longest: Index = tallest + np.diff(self.b_starts).max() + 1
        input_buffer: Score[::1] = np.empty(longest, np.int64)
        row_buffer: uint8_t[::1] = np.empty(longest * cython.sizeof(BandRow), np.uint8)
        candidates: Index[::1] = np.empty(3 * longest, np.intp)
        inputs: cython.pointer[Score] = cython.address(input_buffer[tallest])
        self.band.inputs = inputs
        self.band.rows = cython.cast(cython.pointer[BandRow], cython.address(row_buffer[0]))
        x: Index
        y: Index
        with cython.nogil:
            for x in range(self.a_parents.shape[0]):
                inputs[0] = first_column[self.a_starts[x]]
                for y in range(self.b_parents.shape[0]):
                    self._extend(x, y)
                    if x and y:
                        self._propagate(x, y, inputs, cython.address(candidates[0]))
                    if y % 256 == 0:
                        progress.tick(2048 * longest, 1.0 * self.a_starts[x] / (self.a.shape[0] + 1))
        self.row[0] = first_column[len(self.a)]

    @cython.cfunc
    @cython.nogil
    @cython.inline
    @cython.exceptval(check=False)
    def _at(self, x: Index, y: Index) -> int64_t:
        """Where the entry of a block's input 0 lies."""
        height: Index = self.a_starts[x + 1] - self.a_starts[x]
        above: int64_t = self.b_parents.shape[0] * (self.a_starts[x] + x) + self.b.shape[0] * x
        return above + y * (height + 1) + self.b_starts[y] + height

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _extend(self, x: Index, y: Index) -> cython.void:
        """A block's DIST, REACH and INSIDE, from those of its three prefixes."""
        height: Index = self.a_starts[x + 1] - self.a_starts[x]
        width: Index = self.b_starts[y + 1] - self.b_starts[y]
        i: Index = self.a_starts[x + 1] - 1
        j: Index = self.b_starts[y + 1] - 1
        a_gap: Score = self.a_gaps[i] if x else 0
        b_gap: Score = self.b_gaps[j] if y else 0
        pair: Score = pair_score(self.scores, self.a[i], self.b[j]) if x and y else 0
        shorter: Index = self.a_parents[x]
        narrower: Index = self.b_parents[y]
        here: int64_t = self._at(x, y)
        top: int64_t = self._at(shorter, y)
        left: int64_t = self._at(x, narrower)
        diagonal: int64_t = self._at(shorter, narrower)
        d: Index
        for d in range(-height, width + 1):
            in_top: cython.bint = x > 0 and d > -height
            in_left: cython.bint = y > 0 and d < width
            best: Score = self.dist[top + d] - a_gap if in_top else MINUS_INFINITY if in_left else 0
            if in_left:
                best = max(best, self.dist[left + d] - b_gap)
                if in_top:
                    best = max(best, self.dist[diagonal + d] + pair)
            self.dist[here + d] = best
            if self.local:
                self.reach[here + d] = max(
                    best, self.reach[top + d] if in_top else 0, self.reach[left + d] if in_left else 0
                )
        if self.local and x and y:
            self.inside[x, y] = max(
                0,
                self.inside[shorter, narrower] + pair,
                self.inside[shorter, y] - a_gap,
                self.inside[x, narrower] - b_gap,
            )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _propagate(
        self, x: Index, y: Index, inputs: cython.pointer[Score], candidates: cython.pointer[Index]
    ) -> cython.void:
        """Replaces a block's inputs with its outputs, which run along the bottom and then up the right side."""
        top: Index = self.a_starts[x]
        left: Index = self.b_starts[y]
        height: Index = self.a_starts[x + 1] - top
        width: Index = self.b_starts[y + 1] - left
        here: int64_t = self._at(x, y)
        d: Index
        k: Index
        for d in range(-height, width + 1):
            candidates[d + height] = d
            if d:
                inputs[d] = self.row[left + d] if d > 0 else self.column[top - d]
            if self.local and inputs[d] + self.reach[here + d] > self.optimum:
                self.optimum, self.best_x, self.best_y, self.best_input = inputs[d] + self.reach[here + d], x, y, d
        # A path within any block also ends at the corner of a block of prefixes, so corners are enough.
        if self.local and self.inside[x, y] > self.optimum:
            self.optimum, self.best_x, self.best_y, self.best_input = self.inside[x, y], x, y, FROM_INSIDE

        prefix: Index = y
        for k in range(width, 0, -1):
            self._set_output(k, x, prefix, height, k)
            prefix = self.b_parents[prefix]
        prefix = x
        for k in range(1, height):
            prefix = self.a_parents[prefix]
            self._set_output(width + k, prefix, y, height - k, width)
        smawk(cython.address(self.band), 1, 1, height + width - 1, candidates, height + width + 1)

        for k in range(1, height + width):
            output: cython.pointer[BandRow] = self.band.rows + k
            d = output.winner
            score: Score = inputs[d] + output.distances[d]
            if output.least >= score:
                score, d = output.least, FROM_INSIDE
            if self.traced:
                self.sources[here - height + k] = d
            if k <= width:
                self.row[left + k] = score
            if k >= width:
                self.column[top + height + width - k] = score
        inputs[0] = inputs[width]

    @cython.cfunc
    @cython.nogil
    @cython.inline
    @cython.exceptval(check=False)
    def _set_output(self, k: Index, x: Index, y: Index, height: Index, width: Index) -> cython.void:
        output: cython.pointer[BandRow] = self.band.rows + k
        output.distances = cython.address(self.dist[self._at(x, y)])
        output.lowest, output.highest = -height, width
        output.least = self.inside[x, y] if self.local else MINUS_INFINITY
