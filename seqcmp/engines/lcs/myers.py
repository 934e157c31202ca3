"""Follows the furthest-reaching paths with 0, 1, 2, ... differences, from both ends until they meet.

Let reach(s, t) be the most pairs on a path that skips s letters of A and t of B. Then

    reach(s, t) = max(reach(s-1, t), reach(s, t-1)), plus the run of equal letters that follows

and the wave s + t = d follows from the wave before it. Where a forward and a backward wave meet, the
problem splits into two with half of the D differences each. A part whose waves fit a small table is
traced from that. Runs are compared eight bytes at a time.

O((m + n) D) time at worst and O(m + n + D^2) expected; O(m + n) memory. Myers, "An O(ND) difference
algorithm and its variations", Algorithmica 1 (1986) 251-266.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t, uint64_t
from cython.cimports.libc.string import memcpy
from cython.cimports.seqcmp.engines.lcs.inline import Bytes, Numbers, trailing_zeros, word_at
from cython.cimports.seqcmp.engines.lcs.myers import Meeting, Part
from cython.cimports.seqcmp.engines.native import Codes, Index
from cython.cimports.seqcmp.engines.path_builder import PathBuilder
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.model.path import MOVE_PAIR

from seqcmp.engines.lcs.choice import GiveUp
from seqcmp.engines.task import Solution, Task

_TABLE_ENTRIES = cython.declare(Index, 1 << 16)
_FIRST_QUESTION = cython.declare(int64_t, 10_000)  # steps: about what it costs to start another engine
_TELLING_STEPS = cython.declare(int64_t, 10_000_000_000)  # about a minute
_PADDING = cython.declare(Index, 16)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _advance(part: Part, d: Index, old: Numbers, new: Numbers) -> Index:
    """Makes wave d, indexed by s, and gives its highest reach. Reaches are in bytes. `new` may be `old`."""
    width: Index = part.width
    low: Index = max(0, d - part.b_skips)
    s: Index = min(d, part.a_skips)
    a: Bytes = part.a + s * width
    b: Bytes = part.b + (d - s) * width
    a_room: Index = (part.m - s) * width
    b_room: Index = (part.n - d + s) * width
    highest: Index = 0
    skipping_b: Index = old[s] if s < d else 0
    while s >= low:
        skipping_a: Index = old[s - 1] if s else 0
        reach: Index = max(skipping_a, skipping_b)
        room: Index = min(a_room, b_room)
        unequal: uint64_t = word_at(a + reach) ^ word_at(b + reach)
        while unequal == 0:
            reach += 8
            unequal = 1 if reach >= room else word_at(a + reach) ^ word_at(b + reach)
        reach = min(reach + ((trailing_zeros(unequal) >> 3) & -width), room)
        new[s] = reach
        highest = max(highest, reach)
        skipping_b = skipping_a
        s -= 1
        a -= width
        b += width
        a_room += width
        b_room -= width
    return highest


@cython.cfunc
def _packed(codes: Codes, width: Index) -> uint8_t[:, ::1]:
    """The letters in `width` bytes each, forwards and backwards."""
    size: Index = len(codes)
    both: uint8_t[:, ::1] = np.zeros((2, size * width + _PADDING), np.uint8)
    forwards: cython.p_uchar = cython.address(both[0, 0])
    backwards: cython.p_uchar = cython.address(both[1, 0])
    i: Index
    # Each copy of four bytes overwrites the spare ones of the last.
    for i in range(size):
        memcpy(forwards + i * width, cython.address(codes[i]), 4)
        memcpy(backwards + i * width, cython.address(codes[size - 1 - i]), 4)
    return both


@cython.final
@cython.cclass
class _Search:
    a: uint8_t[:, ::1]
    b: uint8_t[:, ::1]
    m: Index
    n: Index
    width: Index
    waves: int32_t[:, ::1]
    table: int32_t[::1]
    meeting: Meeting
    builder: PathBuilder
    progress: ProgressCheck
    steps: int64_t
    steps_in_all: cython.double  # 0 until the length is known
    next_question: int64_t
    give_up: object
    gave_up: cython.bint

    def __init__(self, task: Task, give_up: GiveUp | None) -> None:
        self.m, self.n = len(task.a), len(task.b)
        self.width = 1 if task.letters <= 1 << 8 else 2 if task.letters <= 1 << 16 else 4
        self.a, self.b = _packed(task.a, self.width), _packed(task.b, self.width)
        self.waves = np.empty((2, self.m + 1), np.int32)
        self.progress = ProgressCheck(task.resources)
        self.give_up = give_up
        self.next_question = 1 << 62 if give_up is None else _FIRST_QUESTION

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def part(self, row: Index, column: Index, m: Index, n: Index, at_least: Index, backwards: cython.int) -> Part:
        if backwards:
            row, column = self.m - row - m, self.n - column - n
        a: Bytes = cython.address(self.a[backwards, row * self.width])
        b: Bytes = cython.address(self.b[backwards, column * self.width])
        return Part(a, b, m, n, m - at_least, n - at_least, self.width)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def note(self, steps: Index, differences: Index, pairs: Index) -> cython.int:
        self.steps += steps
        if self.steps_in_all:
            return self.progress.tick(2 * steps, min(self.steps / self.steps_in_all, 1))
        if self.steps >= self.next_question and differences:
            self.next_question += max(self.next_question // 4, 2 * _FIRST_QUESTION)
            with cython.gil:
                self.gave_up = self.give_up(self.steps, differences, pairs)  # type: ignore[operator]
        covered: cython.double = min((2 * pairs + differences) / (self.m + self.n + 1.0), 1)
        # Differences often crowd at the ends, so the pace there says nothing until the run is long anyway.
        is_telling: cython.bint = covered > 0.25 or self.steps > _TELLING_STEPS
        return self.progress.tick(2 * steps, covered * covered * is_telling)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def meet(self, row: Index, column: Index, m: Index, n: Index, at_least: Index) -> cython.int:
        """Sets `meeting` to a cell half-way along an optimal path. Gives 0 if the length is below `at_least`."""
        ahead: Part = self.part(row, column, m, n, at_least, 0)
        behind: Part = self.part(row, column, m, n, at_least, 1)
        forward: Numbers = cython.address(self.waves[0, 0])
        backward: Numbers = cython.address(self.waves[1, 0])
        forward_best: Index = _advance(ahead, 0, forward, forward)
        backward_best: Index = _advance(behind, 0, backward, backward)
        total: Index
        s: Index
        for total in range(m + n - 2 * at_least + 1):
            d: Index = (total + 1) // 2
            e: Index = total // 2
            if d > e:
                forward_best = _advance(ahead, d, forward, forward)
            elif total:
                backward_best = _advance(behind, e, backward, backward)
            length: Index = (m + n - total) // 2
            if (m + n - total) % 2 == 0 and forward_best + backward_best >= length * self.width:
                # Between them, the two paths skip all but `length` letters of each sequence.
                for s in range(max(0, m - length - e), min(d, m - length) + 1):
                    if forward[s] + backward[m - length - s] >= length * self.width:
                        pairs: Index = forward[s] // self.width
                        self.meeting = Meeting(length, pairs, pairs + s, pairs + d - s)
                        return 1
            self.note(min(d, ahead.a_skips, ahead.b_skips) + 8, total, (forward_best + backward_best) // self.width)
            if self.gave_up:
                break
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def meet_in_whole(self) -> cython.int:
        """Unequal lengths force differences. Allowing few more at first keeps the waves narrow."""
        shorter: Index = min(self.m, self.n)
        slack: Index = 8
        while 16 * slack < self.m + self.n - 2 * shorter and 4 * slack < shorter:
            if self.meet(0, 0, self.m, self.n, shorter - slack) or self.gave_up:
                return 0
            slack *= 4
        return self.meet(0, 0, self.m, self.n, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def trace_halves(self, row: Index, column: Index, m: Index, n: Index) -> cython.int:
        at: Meeting = self.meeting
        self.trace(row + at.row, column + at.column, m - at.row, n - at.column, at.length - at.pairs)
        return self.trace(row, column, at.row, at.column, at.pairs)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def trace(self, row: Index, column: Index, m: Index, n: Index, length: Index) -> cython.int:
        """Adds the `length` pairs of a part to the path."""
        if length == 0:
            return 0
        s: Index = m - length
        t: Index = n - length
        stride: Index = s + 1
        if stride * (s + t + 1) > len(self.table):
            self.meet(row, column, m, n, length)
            return self.trace_halves(row, column, m, n)
        part: Part = self.part(row, column, m, n, length, 0)
        wave: Numbers = cython.address(self.table[0])
        d: Index
        _advance(part, 0, wave, wave)
        for d in range(1, s + t + 1):
            _advance(part, d, wave, wave + stride)
            wave += stride
        self.note(stride * (t + 1), 0, 0)
        while length:
            wave -= stride * (s + t > 0)
            skipping_a: Index = wave[s - 1] // self.width if s else -1
            skipping_b: Index = wave[s] // self.width if t else -1
            before: Index = max(skipping_a, skipping_b, 0)
            if before < length:
                self.builder.back_to(row + length + s, column + length + t)
                self.builder.back(MOVE_PAIR, length - before)
                length = before
            s -= skipping_a > skipping_b
            t -= skipping_a <= skipping_b
        return 0


def run(task: Task) -> Solution:
    solution = attempt(task, None)
    assert solution is not None
    return solution


def attempt(task: Task, give_up: GiveUp | None) -> Solution | None:
    """None if `give_up` said so before the length was found."""
    search: _Search = _Search(task, give_up)
    search.progress.phase(0, 0.5 if task.traced else 1)
    with cython.nogil:
        search.meet_in_whole()
    if search.gave_up:
        return None
    length: Index = search.meeting.length
    if not task.traced:
        return Solution(length, None)
    a_skips: Index = search.m - length
    b_skips: Index = search.n - length
    search.table = np.empty(min((a_skips + 1) * (a_skips + b_skips + 1), _TABLE_ENTRIES), np.int32)
    search.builder = PathBuilder(task.a, task.b, search.m, search.n)
    search.steps, search.steps_in_all = 0, (a_skips + 1.0) * (b_skips + 1.0)
    search.progress.phase(0.5, 1)
    with cython.nogil:
        search.trace_halves(0, 0, search.m, search.n)
        search.builder.back_to(0, 0)
    return Solution(length, search.builder.path())
