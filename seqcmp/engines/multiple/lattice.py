"""Finds the path of least loss through the lattice of several sequences; see exact.py.

A point has 2^k - 1 successors, nearly all hopeless. They are built one sequence at a time, and a
choice is dropped once the pairs decided so far lose too much. A visit makes only the successors that
will be wanted soon, and queues the point again for the others (Yoshizumi, Miura and Ishida 2000).
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t, uint16_t, uint64_t
from cython.cimports.libcpp.queue import priority_queue
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector
from cython.cimports.seqcmp.engines.multiple.structs import Visit
from cython.cimports.seqcmp.engines.native import Codes, Index, PairScores, Score, pair_score, pair_scores
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from numpy.typing import NDArray

from seqcmp.engines.engine import out_of_memory
from seqcmp.engines.multiple.task import MultipleTask, Tables

NO_POINT = cython.declare(int32_t, -1)
MOST_POINTS = cython.declare(Index, 1 << 30)
STEPS_OF_A_LOOKUP = cython.declare(int64_t, 150)


class OutOfSteps(Exception):
    pass


@cython.final
@cython.cclass
class Lattice:
    """Losses are those of the triples, if there are tables for them, and else those of the pairs."""

    max_memory: int
    progress: ProgressCheck
    room: int64_t  # bytes for the points
    steps_left: int64_t
    count: Index
    lengths: Codes
    starts: int64_t[::1]  # of each sequence in `codes`, where one spare letter follows it
    codes: Codes
    scores: PairScores
    a_gaps: int64_t[::1]
    b_gaps: int64_t[::1]
    pair_starts: int64_t[:, ::1]
    rest: int64_t[::1]
    by_triples: cython.bint
    triple_starts: int64_t[:, :, ::1]
    shortfalls: uint16_t[::1]

    visits: vector[Visit]
    points: vector[int32_t]  # `count` positions for each visit
    slots: int32_t[::1]  # a hash table of the visits
    queue: priority_queue[pair[Score, int32_t]]  # by least loss, then newest
    bound: Score  # no path is wanted that loses this much

    # Of the visit in hand, which makes the successors that lose from `due` to `wanted`.
    current: int32_t
    due: Score
    wanted: Score
    put_off: Score  # none of the others loses less
    here: int32_t[::1]
    there: int32_t[::1]
    losses: int64_t[:, :, :, ::1]  # by pair, and by whether each of the two moves
    triple_losses: int64_t[:, :, :, ::1]  # by triple, and by a bit for each of the three, highest first
    owed: int64_t[:, :, ::1]  # by the number decided: what each later one loses to those, staying or moving

    def __init__(self, task: MultipleTask, pairs: Tables, triples: Tables | None, room: int, most_steps: int) -> None:
        count = len(task.sequences)
        lengths = np.array([len(each) for each in task.sequences], np.int32)
        sides = lengths.astype(np.int64) + 1
        self.max_memory = task.resources.max_memory
        self.room, self.steps_left, self.count = min(room, 1 << 62), most_steps, count
        self.progress = ProgressCheck(task.resources)
        self.lengths, self.starts = lengths, np.cumsum(sides) - sides
        self.codes = np.concatenate([np.pad(each, (0, 1)) for each in task.sequences])
        self.scores = pair_scores(task.scoring)
        self.a_gaps, self.b_gaps = task.letter_gaps
        self.pair_starts, self.rest = pairs
        self.by_triples = triples is not None
        if triples is not None:
            self.triple_starts, self.shortfalls = triples
            self.triple_losses = np.zeros((count, count, count, 8), np.int64)
        self.slots = np.full(64, NO_POINT, np.int32)
        self.here, self.there = np.zeros((2, count), np.int32)
        self.losses = np.zeros((count, count, 2, 2), np.int64)
        self.owed = np.zeros((count + 1, count, 2), np.int64)

    def search(self, bound: Score) -> tuple[int, NDArray[np.int32]] | None:
        """The least loss and the points of its path, if that is below `bound`."""
        self.bound, self.current = bound, NO_POINT
        end: int32_t = NO_POINT
        with cython.nogil:
            if bound > 0:
                self._reach(0)
            while end == NO_POINT and not self.queue.empty():
                self.due, self.current = -self.queue.top().first, self.queue.top().second
                self.queue.pop()
                if self.due == self.visits[self.current].due:
                    end = self._visit()
        path = []
        while end != NO_POINT:
            path.append([self.points[end * self.count + p] for p in range(self.count)])
            end = self.visits[end].parent
        return (self.due, np.array(path[::-1], np.int32)) if path else None

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-2)
    def _visit(self) -> int32_t:
        """Returns the visit if it is at the end."""
        is_end: cython.bint = True
        o: Index
        p: Index
        q: Index
        for q in range(self.count):
            self.here[q] = self.points[self.current * self.count + q]
            is_end &= self.here[q] == self.lengths[q]
            for p in range(q):
                self._note_losses(p, q)
                for o in range(p if self.by_triples else 0):
                    self._note_triple_losses(o, p, q)
        if is_end:
            return self.current
        self._spend(4 * self.count * self.count * (1 + self.count * self.by_triples) + STEPS_OF_A_LOOKUP)
        self.wanted, self.put_off = (
            min(self.due + self.bound // 8, self.bound - 1),
            self.bound,
        )
        self._choose(0, self.visits[self.current].loss, False)
        self._schedule(self.current, self.put_off)
        return NO_POINT

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _note_losses(self, p: Index, q: Index) -> cython.void:
        """A sequence at its end cannot move. `_choose` never tries that, so any loss will do for it."""
        width: Index = self.lengths[q] + 1
        rest = cython.address(self.rest[self.pair_starts[p, q] + self.here[p] * width + self.here[q]])
        x: int32_t = self.codes[self.starts[p] + self.here[p]]
        y: int32_t = self.codes[self.starts[q] + self.here[q]]
        p_can: cython.bint = self.here[p] < self.lengths[p]
        q_can: cython.bint = self.here[q] < self.lengths[q]
        self.losses[p, q, 1, 0] = rest[0] - rest[width] + self.a_gaps[x] if p_can else 0
        self.losses[p, q, 0, 1] = rest[0] - rest[1] + self.b_gaps[y] if q_can else 0
        self.losses[p, q, 1, 1] = rest[0] - rest[width + 1] - pair_score(self.scores, x, y) if p_can and q_can else 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _note_triple_losses(self, o: Index, p: Index, q: Index) -> cython.void:
        width: Index = self.lengths[q] + 1
        plane: Index = (self.lengths[p] + 1) * width
        at: Index = self.triple_starts[o, p, q] + self.here[o] * plane + self.here[p] * width + self.here[q]
        x: Index
        y: Index
        z: Index
        for x in range(1 + (self.here[o] < self.lengths[o])):
            for y in range(1 + (self.here[p] < self.lengths[p])):
                for z in range(1 + (self.here[q] < self.lengths[q])):
                    self.triple_losses[o, p, q, 4 * x + 2 * y + z] = (
                        (self.losses[o, p, x, y] + self.losses[o, q, x, z] + self.losses[p, q, y, z])
                        + self.shortfalls[at + x * plane + y * width + z]
                        - self.shortfalls[at]
                    )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def _choose(self, p: Index, loss: Score, any_moved: cython.bint) -> cython.int:
        """Decides whether sequence p moves, and then the later ones."""
        if p == self.count:
            return self._reach(loss) if any_moved and loss >= self.due else 0
        moves: cython.int
        o: Index
        q: Index
        self._spend(4 * (self.count - p) * (1 + p * self.by_triples) + 10)
        for moves in range(1 + (self.here[p] < self.lengths[p])):
            decided: Score = loss + self.owed[p, p, moves]
            least: Score = decided
            for q in range(p + 1, self.count):
                staying: Score = self.owed[p, q, 0] + (0 if self.by_triples else self.losses[p, q, moves, 0])
                moving: Score = self.owed[p, q, 1] + (0 if self.by_triples else self.losses[p, q, moves, 1])
                for o in range(p if self.by_triples else 0):
                    bits: Index = 4 * (self.there[o] - self.here[o]) + 2 * moves
                    staying += self.triple_losses[o, p, q, bits]
                    moving += self.triple_losses[o, p, q, bits + 1]
                self.owed[p + 1, q, 0], self.owed[p + 1, q, 1] = staying, moving
                least += min(staying, moving)
            if least > self.wanted:
                self.put_off = min(self.put_off, least)
            else:
                self.there[p] = self.here[p] + moves
                self._choose(p + 1, decided, any_moved or moves)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def _reach(self, loss: Score) -> cython.int:
        """Notes a path to `there`, unless one as good is known."""
        self._spend(STEPS_OF_A_LOOKUP)
        slot: Index = self._slot_of(cython.address(self.there[0]))
        index: int32_t = self.slots[slot]
        p: Index
        if index == NO_POINT:
            index = self.slots[slot] = self.visits.size()
            self.visits.push_back(Visit(loss, loss, self.current))
            for p in range(self.count):
                self.points.push_back(self.there[p])
            if 2 * index > self.slots.shape[0]:
                self._grow_slots()
        elif loss < self.visits[index].loss:
            self.visits[index] = Visit(loss, loss, self.current)
        else:
            return 0
        return self._schedule(index, loss)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def _schedule(self, index: int32_t, due: Score) -> cython.int:
        self.visits[index].due = due
        if due < self.bound:
            self.queue.push(pair[Score, int32_t](-due, index))
        # While it grows, a vector is held twice, and the hash table has six slots for each point.
        points: Index = self.visits.size()
        queued: Index = self.queue.size()
        if (
            points * (2 * (cython.sizeof(Visit) + 4 * self.count) + 24) + 32 * queued > self.room
            or points > MOST_POINTS
        ):
            with cython.gil:
                raise out_of_memory(self.max_memory)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _slot_of(self, point: cython.pointer[int32_t]) -> Index:
        """The slot that holds the point, or else the empty one that would."""
        mixed: uint64_t = 0
        p: Index
        for p in range(self.count):
            mixed = (mixed + point[p]) * cython.cast(uint64_t, 0x5851F42D4C957F2D)
            mixed ^= mixed >> 32
        while True:
            slot: Index = mixed & (self.slots.shape[0] - 1)
            if self.slots[slot] == NO_POINT:
                return slot
            p = 0
            while p < self.count and self.points[self.slots[slot] * self.count + p] == point[p]:
                p += 1
            if p == self.count:
                return slot
            mixed += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def _grow_slots(self) -> cython.int:
        with cython.gil:
            self.slots = np.full(2 * self.slots.shape[0], NO_POINT, np.int32)
        index: Index
        for index in range(cython.cast(Index, self.visits.size())):
            self.slots[self._slot_of(self.points.data() + index * self.count)] = index
            self.progress.tick(STEPS_OF_A_LOOKUP, 0)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def _spend(self, steps: int64_t) -> cython.int:
        self.steps_left -= steps
        if self.steps_left < 0:
            with cython.gil:
                raise OutOfSteps
        return self.progress.tick(steps, 0)
