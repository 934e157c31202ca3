"""The wavefronts of one direction: for each cost s and diagonal k = j - i, the furthest column j reached.

    I(s, k) = max(M(s - o - e, k + 1), I(s - e, k + 1))          ends with a letter of A alone
    D(s, k) = max(M(s - o - e, k - 1), D(s - e, k - 1)) + 1      ends with a letter of B alone
    M(s, k) = max(M(s - x, k) + 1, I(s, k), D(s, k)), then on along equal letters

Costs never fall along a diagonal, so the furthest cell stands for all before it.
"""

import cython
from cython.cimports.libc.stdint import int32_t, uint64_t
from cython.cimports.libc.stdlib import free, malloc
from cython.cimports.libc.string import memcpy
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.engines.wavefronts.front import UNREACHED, Costs, Reaches, Text, trailing_zeros
from cython.cimports.seqcmp.model.path import MOVE_DELETE, MOVE_INSERT, MOVE_PAIR

from seqcmp.engines.engine import out_of_memory


class Front:
    def __init__(self, costs: Costs, most: Index) -> None:
        """It refuses to hold more than half of `most` bytes."""
        self.costs = costs
        self.most = most
        self.memory = cython.NULL
        self.peaks = cython.NULL
        self.radius = 0

    def __dealloc__(self) -> None:
        free(self.memory)
        free(self.peaks)

    def start(self, text: Text, open_gap: cython.int, slots: Index) -> cython.int:
        """A gap of the kind `open_gap` may go on from the corner. The latest `slots` wavefronts are kept."""
        free(self.memory)
        free(self.peaks)
        self.memory = cython.NULL
        self.peaks = cython.cast(cython.pointer[Index], malloc(slots * cython.sizeof(Index)))
        if not self.peaks:
            with cython.gil:
                raise MemoryError
        self.text = text
        self.slots = slots
        self.cost = self.low = self.high = self.furthest = 0
        self._widen(16)
        self.reaches(MOVE_PAIR, 0)[0] = self.reaches(open_gap, 0)[0] = 0
        self._slide(self.reaches(MOVE_PAIR, 0))
        return 0

    def advance(self) -> cython.int:
        cost: Index = self.cost + 1
        self.low = max(-(cost // self.costs.extending), -self.text.rows)
        self.high = min(cost // self.costs.extending, self.text.columns)
        if max(-self.low, self.high) >= self.radius:
            self._widen(2 * self.radius)
        self.cost = cost
        rows: int32_t = self.text.rows
        columns: int32_t = self.text.columns
        low: int32_t = self.low
        stop: int32_t = self.high + 1
        opened: Reaches = self.reaches(MOVE_PAIR, cost - self.costs.opening - self.costs.extending)
        pairs: Reaches = self.reaches(MOVE_PAIR, cost)
        insertions: Reaches = self.reaches(MOVE_INSERT, cost)
        deletions: Reaches = self.reaches(MOVE_DELETE, cost)
        k: int32_t
        reach: int32_t
        # Three loops, since the compiler would not vectorise one over so many arrays.
        earlier: Reaches = self.reaches(MOVE_INSERT, cost - self.costs.extending)
        for k in range(low, stop):
            reach = max(opened[k + 1], earlier[k + 1])
            insertions[k] = reach if reach - k <= rows else UNREACHED
        earlier = self.reaches(MOVE_DELETE, cost - self.costs.extending)
        for k in range(low, stop):
            reach = max(opened[k - 1], earlier[k - 1]) + 1
            deletions[k] = reach if reach <= columns else UNREACHED
        earlier = self.reaches(MOVE_PAIR, cost - self.costs.mismatch)
        for k in range(low, stop):
            reach = earlier[k] + 1
            reach = reach if reach <= min(columns, rows + k) else UNREACHED
            pairs[k] = max(reach, insertions[k], deletions[k])
        self._slide(pairs)
        return 0

    def reaches(self, move: cython.int, cost: Index) -> Reaches:
        """M, I or D, indexed by diagonal. A negative cost finds a slot that has not been written yet."""
        slot: Index = (cost + self.slots) % self.slots
        return self.memory + (3 * slot + max(move - 1, 0)) * (2 * self.radius + 1) + self.radius

    def _widen(self, radius: Index) -> cython.int:
        width: Index = 2 * radius + 1
        size: Index = 3 * self.slots * width * cython.sizeof(int32_t)
        # Both directions grow to this size, and the old array, of half of it, is held while it is copied.
        wider = cython.cast(Reaches, malloc(size) if 5 * size // 2 <= self.most else cython.NULL)
        if not wider:
            with cython.gil:
                raise out_of_memory(self.most)
        index: Index
        for index in range(3 * self.slots * width):
            wider[index] = UNREACHED
        if self.memory:
            old: Index = 2 * self.radius + 1
            for index in range(3 * self.slots):
                memcpy(wider + index * width + radius - self.radius, self.memory + index * old, 4 * old)
            free(self.memory)
        self.memory = wider
        self.radius = radius
        return 0

    def furthest_at(self, cost: Index) -> Index:
        """The highest i + j that a kept wavefront reaches."""
        return self.peaks[cost % self.slots]

    def _slide(self, pairs: Reaches) -> cython.void:
        # Called with a constant, the loop is compiled for that size of letter.
        furthest: Index = (
            _slid(self.text, 2, pairs, self.low, self.high)
            if self.text.shift
            else _slid(self.text, 0, pairs, self.low, self.high)
        )
        self.peaks[self.cost % self.slots] = furthest
        self.furthest = max(self.furthest, furthest)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _slid(text: Text, shift: cython.int, pairs: Reaches, low: Index, high: Index) -> Index:
    """Passes equal letters, a machine word at a time. Returns the highest i + j reached."""
    furthest: Index = 0
    in_a: uint64_t = 0
    in_b: uint64_t = 0
    k: Index
    for k in range(low, high + 1):
        column: Index = pairs[k]
        if column < 0:
            continue
        end: Index = min(text.columns, text.rows + k)
        while True:
            memcpy(cython.address(in_a), text.a + ((column - k) << shift), 8)
            memcpy(cython.address(in_b), text.b + (column << shift), 8)
            if in_a != in_b:
                column += trailing_zeros(in_a ^ in_b) >> (3 + shift)
                break
            column += 8 >> shift
            if column >= end:
                break
        pairs[k] = column = min(column, end)
        furthest = max(furthest, 2 * column - k)
    return furthest
