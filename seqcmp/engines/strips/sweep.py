"""Moves a frontier down the table a strip at a time, and notes the best cell that a path may end at."""

import cython
import numpy as np
from cython.cimports.seqcmp.engines.native import MINUS_INFINITY, Codes, Index, Score, first_code
from cython.cimports.seqcmp.engines.strips.checkpoints import Checkpoints
from cython.cimports.seqcmp.engines.strips.entries import entry, shifted
from cython.cimports.seqcmp.engines.strips.frontier import Frontier, Goal
from cython.cimports.seqcmp.engines.strips.threads import StripThreads
from cython.cimports.seqcmp.kernels.kernels import SCRATCH_BYTES, Border, Model, Peak, Tile

from seqcmp.model.ends import FreeEnds
from seqcmp.model.resources import Resources

# No cell reaches this, so a strip that is given it as its bound looks for no peak.
UNREACHABLE = cython.declare(Score, -MINUS_INFINITY)
# A smaller table is done before more threads would have paid for their start.
_SHARED_CELLS = 100_000_000
_ROWS_A_SURVEY = cython.declare(Index, 16384)  # so that looking along the frontier costs next to nothing


class Sweep:
    def prepare(self, a: Codes, b: Codes, model: Model, free: FreeEnds, resources: Resources) -> "Sweep":
        """Stands for `__init__`, which cannot take a C struct."""
        self.a = a
        self.b = b
        self.rows = len(a)
        self.columns = len(b)
        self.free_a_end = free.a_end
        self.free_b_end = free.b_end
        self.model = model
        self.threads = StripThreads().prepare(
            model, resources, resources.threads if len(a) > _SHARED_CELLS / (len(b) + 1) else 1
        )
        self.shape = self.threads.shape
        self.frontier = Frontier().prepare(model, self.columns, free)
        tallest: Index = self.threads.size * max(self.shape.rows, self.shape.tall_rows)
        side_bytes: Index = 2 * tallest * model.width
        self.memory = np.empty(side_bytes + SCRATCH_BYTES, np.int8)
        view: cython.char[::1] = self.memory
        self.side = self.frontier.border_in(cython.address(view[0]), tallest)
        self.scratch = cython.address(view[side_bytes])
        return self

    def optimise(self, bound: Score, checkpoints: Checkpoints) -> cython.int:
        """Leaves in `best` the optimum and its first cell in row order, if the optimum is at least `bound`."""
        self._start()
        goal: Goal = Goal(self.rows, self.columns, bound, self.free_a_end, self.free_b_end)
        if checkpoints is not None:
            checkpoints.push()
            checkpoints.begin_sweep()
        surveyed: Index = 0
        narrowing: cython.double = 0
        while self.frontier.place.row < self.rows:
            goal.score = max(goal.score, self.best.score + 1)
            if checkpoints is not None and self.frontier.place.row > 0:
                checkpoints.offer()
            width: Index = self.frontier.place.last - self.frontier.place.first
            height: Index = self.threads.rows_for(width, self.rows - self.frontier.place.row)
            if not self.frontier.narrow(goal, height):
                return 0
            row: Index = self.frontier.place.row
            if row - surveyed >= _ROWS_A_SURVEY:
                surveyed, narrowing = row, max(narrowing, _narrowing(self, goal.score))
            self.threads.fraction = 1 - (1 - narrowing) * (self.rows - row) / self.rows
            self._descend(goal.score, height)
        self._note_last_row()
        return 0

    def follow(self, line: Index[::1], margin: Index) -> cython.int:
        """Leaves in `best` the best path near a line, which gives a column for each strip's top and the last row."""
        self._start()
        strip: Index
        for strip in range(line.shape[0] - 1):
            self.frontier.end_at(min(line[strip + 1] + margin, self.columns))
            self.frontier.begin_at(line[strip] - margin)
            self._descend(self.best.score + 1, self.shape.rows)
        self._note_last_row()
        return 0

    def approach(self, goal: Goal, checkpoints: Checkpoints) -> cython.int:
        """Sweeps again from the top checkpoint, to the top of the strip that holds the goal."""
        # A local path may start anywhere, which costs it no gap.
        goal.free_a_end = goal.free_b_end = self.frontier.local
        checkpoints.begin_sweep()
        while self.frontier.place.row + self.shape.rows < goal.row:
            self.frontier.narrow(goal, self.shape.rows)
            self._descend(UNREACHABLE, self.shape.rows)
            checkpoints.offer()
        return 0

    def tile(self, column: Index, rows: Index, columns: Index, corner: Score) -> Tile:
        """The tile below the frontier and right of that column. It writes its borders over those that it reads."""
        top: Border = shifted(self.frontier.border, column + 1, self.model.width)
        a = first_code(self.a) + self.frontier.place.row
        return Tile(a, first_code(self.b) + column, rows, columns, top, self.side, top, self.side, corner, self.scratch)

    def _start(self) -> cython.void:
        self.frontier.start()
        self.best = Peak(0 if self.frontier.local else MINUS_INFINITY, 0, 0)
        if self.rows == 0 or self.free_a_end:
            self.frontier.end_at(self.columns)
        if self.rows > 0 and self.free_a_end:
            self._note(self.frontier.place.last_score, 0, self.columns)

    def _descend(self, bound: Score, height: Index) -> cython.int:
        """Computes that many rows. It looks for a local end that scores at least `bound`, which beats `best`."""
        top: Index = self.frontier.place.row
        rows: Index = min(height, self.rows - top)
        first_score: Score = self.frontier.left_border(self.side, rows)
        first: Index = self.frontier.place.first
        last: Index = self.frontier.place.last
        peak: Peak = Peak(bound, 0, 0)
        self.threads.fill_block(
            self.tile(first, rows, last - first, self.frontier.place.first_score), cython.address(peak)
        )
        if peak.row:
            self.best = Peak(peak.score, top + peak.row, first + peak.column)
        if self.free_a_end and last == self.columns and bound != UNREACHABLE:
            self._note_right_border(rows)
        self.frontier.descend(rows, first_score, self.side)
        return 0

    def _note_right_border(self, rows: Index) -> cython.void:
        top: Index = self.frontier.place.row
        score: Score = self.frontier.place.last_score
        index: Index
        for index in range(min(rows, self.rows - top - 1)):
            score += entry(self.side.steps, index, self.model.width) - self.model.open
            self._note(score, top + index + 1, self.columns)

    def _note_last_row(self) -> cython.void:
        score: Score = self.frontier.place.first_score
        column: Index
        if self.free_b_end:
            for column in range(self.frontier.place.first, self.frontier.place.last):
                self._note(score, self.rows, column)
                score += entry(self.frontier.border.steps, column + 1, self.model.width) - self.model.open
        if self.free_b_end or self.frontier.place.last == self.columns:
            self._note(self.frontier.place.last_score, self.rows, self.frontier.place.last)

    def _note(self, score: Score, row: Index, column: Index) -> cython.void:
        if score > self.best.score:
            self.best = Peak(score, row, column)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _narrowing(sweep: Sweep, bound: Score) -> cython.double:
    """The share of its width that the band has lost. It is as wide as the score that a path can still spare allows."""
    best: cython.double = sweep.model.best
    perfect: cython.double = best * min(sweep.rows, sweep.columns)
    spare: cython.double = perfect - bound
    # A band that the table's edges cut does not narrow as the score is spent.
    filled: cython.double = 4 * spare / max(best + 2 * sweep.model.extend, 1) / max(sweep.columns, 1)
    if not 0 < filled < 1:
        return 0
    rows_left: Index = sweep.rows - sweep.frontier.place.row
    score: Score = sweep.frontier.place.first_score
    hope: cython.double = bound
    column: Index
    for column in range(sweep.frontier.place.first, sweep.frontier.place.last):
        hope = max(hope, score + best * min(rows_left, sweep.columns - column))
        score += entry(sweep.frontier.border.steps, column + 1, sweep.model.width) - sweep.model.open
    return (1 - filled * filled) * (perfect - hope) / spare
