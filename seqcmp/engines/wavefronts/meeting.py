"""Finds where the wavefronts from the two ends meet, and recurses on both sides of that cell.

Along an optimal path the cost so far rises by at most p = max(x, o + e) a move, so it has a cell
whose costs from the two ends differ by at most p. Only the last p wavefronts of each are needed.
"""

from collections.abc import Callable

import cython
import numpy as np
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.engines.path_builder import PathBuilder
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.engines.wavefronts.front import Costs, Front, Reaches, Text
from cython.cimports.seqcmp.engines.wavefronts.parts import Meeting, Part
from cython.cimports.seqcmp.model.path import MOVE_DELETE, MOVE_INSERT, MOVE_PAIR

from seqcmp.engines.leftmost import slide_gaps_left
from seqcmp.engines.task import Solution, Task
from seqcmp.engines.wavefronts.costs import SMALL_TABLE
from seqcmp.model.errors import EngineRefusal

# Told the cells computed, the cost reached and the share of the table crossed. It may raise to give up.
Review = Callable[[int, int, float], None]

NO_PATH = cython.declare(Index, 1 << 62)
_TELLING_CELLS = cython.declare(Index, 20_000_000_000)  # about a minute
_LONGEST = 10**9  # so that a column stays below the mark of an unreached one


def cheapest_path(task: Task, costs: tuple[int, int, int], most: int | None, review: Review | None) -> Solution | None:
    """`costs` are x, o and e. None if the least cost is above `most`."""
    if task.total_length > _LONGEST:
        reason = f"takes at most {_LONGEST:,} letters in all"
        raise EngineRefusal(reason, reason)
    search: _Search = _Search(task, dict(zip(("mismatch", "opening", "extending"), costs, strict=True)), review)
    whole: Part = Part(0, 0, len(task.a), len(task.b), MOVE_PAIR, MOVE_PAIR)
    beyond: Index = NO_PATH if most is None else min(most + 1, NO_PATH)
    search.progress.phase(0, 0.5 if task.traced else 1)
    with cython.nogil:
        search.meet(whole, beyond)
    meeting: Meeting = search.meeting
    if meeting.cost == beyond:
        return None
    if not task.traced:
        return Solution(meeting.cost, None)
    if review is not None and task.cells <= SMALL_TABLE:
        search.cheap = meeting.cost  # undivided, the path is the one that a sweep would have given
    search.review = None
    search.progress.phase(0.5, 0.5)
    search.builder = PathBuilder(task.a, task.b, whole.bottom, whole.right)
    with cython.nogil:
        search.divide(whole, meeting)
    return Solution(meeting.cost, slide_gaps_left(search.builder.path(), task.a, task.b))


@cython.final
@cython.cclass
class _Search:
    costs: Costs
    span: Index  # p
    cheap: Index  # up to this cost a part is traced whole
    letters: bytes
    forwards: Text
    backwards: Text
    forward: Front
    backward: Front
    meeting: Meeting
    builder: PathBuilder
    progress: ProgressCheck
    review: Review | None

    def __init__(self, task: Task, costs: Costs, review: Review | None) -> None:
        self.costs = costs
        self.span = max(costs.mismatch, costs.opening + costs.extending)
        # Above 3 p, both sides of a meeting have some of the cost, so dividing makes progress.
        self.cheap = max(3 * self.span, 64)
        shift: cython.int = 0 if task.letters <= 256 else 2
        both = np.concatenate([task.a, task.b], dtype=np.int32 if shift else np.uint8, casting="unsafe")
        self.letters = b"".join([both.data, both[::-1].tobytes(), bytes(8)])
        start: cython.p_char = self.letters
        m: Index = len(task.a)
        n: Index = len(task.b)
        self.forwards = Text(start, start + (m << shift), m, n, shift)
        self.backwards = Text(start + ((m + 2 * n) << shift), start + ((m + n) << shift), m, n, shift)
        self.forward = Front(costs, task.resources.max_memory)
        self.backward = Front(costs, task.resources.max_memory)
        self.progress = ProgressCheck(task.resources)
        self.review = review

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def meet(self, part: Part, beyond: Index) -> cython.int:
        """Leaves in `meeting` the cheapest, or one whose cost is `beyond` if none is cheaper."""
        rows: Index = part.bottom - part.top
        columns: Index = part.right - part.left
        below: Index = self.forwards.rows - part.bottom
        after: Index = self.forwards.columns - part.right
        self.forward.start(_cut(self.forwards, part.top, part.left, rows, columns), part.first_gap, self.span + 1)
        self.backward.start(_cut(self.backwards, below, after, rows, columns), part.last_gap, self.span + 1)
        best: Meeting = Meeting(beyond, 0, MOVE_PAIR, 0, 0)
        cells: Index = 0
        reviewed: Index = 256
        while True:
            ahead: Index = self.forward.cost
            behind: Index = self.backward.cost
            crossed: Index = self.forward.furthest + self.backward.furthest
            older: Index
            if crossed >= rows + columns:
                # The newest wavefront, against those kept of the other direction.
                for older in range(min(self.span, behind if ahead > behind else ahead) + 1):
                    if ahead > behind:
                        self._overlap(ahead, behind - older, cython.address(best))
                    else:
                        self._overlap(ahead - older, behind, cython.address(best))
            if ahead + behind + 1 - self.span - self.costs.opening >= best.cost:
                best.row += part.top
                best.column += part.left
                self.meeting = best
                return 0
            if ahead > behind:
                self.backward.advance()
            else:
                self.forward.advance()
            width: Index = self.forward.high - self.forward.low + 16
            share: cython.double = min(crossed / (rows + columns + 1.0), 1.0)
            # Differences often crowd at the ends, so the pace there says nothing until the run is long anyway.
            is_telling: cython.bint = share > 0.25 or cells > _TELLING_CELLS
            self.progress.tick(4 * width, share * share * is_telling)
            cells += width
            if cells >= reviewed and self.review is not None and best.cost == beyond:
                reviewed = cells + cells // 2
                with cython.gil:
                    self.review(cells, ahead + behind, share)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _overlap(self, ahead: Index, behind: Index, best: cython.pointer[Meeting]) -> cython.void:
        columns: Index = self.forward.text.columns
        last: Index = columns - self.forward.text.rows
        if self.forward.furthest_at(ahead) + self.backward.furthest_at(behind) < 2 * columns - last:
            return
        kind: cython.int
        k: Index
        for kind in range(3):
            move: cython.int = MOVE_PAIR if kind == 0 else MOVE_INSERT if kind == 1 else MOVE_DELETE
            # Both sides have paid to open a gap that they meet in.
            cost: Index = ahead + behind - self.costs.opening * (move != MOVE_PAIR)
            if cost >= best.cost:
                continue
            there: Reaches = self.forward.reaches(move, ahead)
            back: Reaches = self.backward.reaches(move, behind)
            for k in range(
                max(self.forward.low, last - self.backward.high), min(self.forward.high, last - self.backward.low) + 1
            ):
                if there[k] >= 0 and there[k] + back[last - k] >= columns:
                    best[0] = Meeting(cost, ahead, move, there[k] - k, there[k])
                    break

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def divide(self, part: Part, meeting: Meeting) -> cython.int:
        """Traces the path across a part, by way of its meeting."""
        if meeting.cost <= self.cheap:
            return self._trace(part, meeting.cost)
        move: cython.int = meeting.move
        later: Part = Part(meeting.row, meeting.column, part.bottom, part.right, move, part.last_gap)
        self._cross(later, meeting.cost - meeting.forward_cost)
        cost: Index = meeting.forward_cost
        if move != MOVE_PAIR:
            # One letter of the gap, with the cost of opening it, belongs to neither side.
            self.builder.back(move, 1)
            cost -= self.costs.opening + self.costs.extending
        return self._cross(Part(part.top, part.left, self.builder.row, self.builder.column, part.first_gap, move), cost)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def _cross(self, part: Part, cost: Index) -> cython.int:
        if part.top == part.bottom or part.left == part.right:
            self.builder.back_to(part.top, part.left)
            return 0
        if cost <= self.cheap:
            return self._trace(part, cost)
        self.meet(part, cost + 1)
        return self.divide(part, self.meeting)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def _trace(self, part: Part, cost: Index) -> cython.int:
        """Traces the path across a part whose cost is known, keeping every wavefront.

        As the table engines do, it prefers a pair, then the shortest insertion, then the shortest deletion.
        """
        opening: Index = self.costs.opening
        text: Text = _cut(self.forwards, part.top, part.left, part.bottom - part.top, part.right - part.left)
        self.forward.start(text, part.first_gap, cost + opening + self.span + 1)
        while self.forward.cost < cost + opening * (part.last_gap != MOVE_PAIR):
            self.forward.advance()
        if not self._is_within(part, 0, 0, cost):
            cost = self._back_along_gap(part, part.last_gap, cost + opening)
        while self.builder.row > part.top and self.builder.column > part.left:
            if self.builder.a[self.builder.row - 1] == self.builder.b[self.builder.column - 1]:
                self.builder.back(MOVE_PAIR, 1)
            elif self._is_within(part, 1, 1, cost - self.costs.mismatch):
                self.builder.back(MOVE_PAIR, 1)
                cost -= self.costs.mismatch
            else:
                before: Index = self._back_along_gap(part, MOVE_INSERT, cost)
                cost = before if before < cost else self._back_along_gap(part, MOVE_DELETE, cost)
        self.builder.back_to(part.top, part.left)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _back_along_gap(self, part: Part, move: cython.int, cost: Index) -> Index:
        """Takes the shortest such gap that brings a path here at that cost, if any. Returns the cost before it."""
        down: cython.bint = move == MOVE_INSERT
        room: Index = self.builder.row - part.top if down else self.builder.column - part.left
        length: Index
        for length in range(1, min(room, (cost - self.costs.opening) // self.costs.extending) + 1):
            before: Index = cost - self.costs.opening - length * self.costs.extending
            if self._is_within(part, length * down, length * (not down), before):
                self.builder.back(move, length)
                return before
        return cost

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_within(self, part: Part, up: Index, left: Index, cost: Index) -> cython.bint:
        """Whether the wavefront of that cost has passed the cell so far from the path traced."""
        column: Index = self.builder.column - part.left - left
        k: Index = column - (self.builder.row - part.top - up)
        kept: cython.bint = cost >= 0 and self.forward.low <= k <= self.forward.high
        return kept and self.forward.reaches(MOVE_PAIR, cost)[k] >= column


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _cut(text: Text, top: Index, left: Index, rows: Index, columns: Index) -> Text:
    return Text(text.a + (top << text.shift), text.b + (left << text.shift), rows, columns, text.shift)
