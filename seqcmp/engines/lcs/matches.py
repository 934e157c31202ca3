"""What the engines that work on matching pairs, and not on cells, have in common."""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.stdint import INT32_MAX, int32_t, int64_t
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.seqcmp.engines.lcs.inline import Numbers
from cython.cimports.seqcmp.engines.lcs.matches import Link
from cython.cimports.seqcmp.engines.native import Codes, Index, first_code
from cython.cimports.seqcmp.engines.path_builder import PathBuilder
from cython.cimports.seqcmp.model.path import MOVE_PAIR, Path

from seqcmp.engines.engine import out_of_memory
from seqcmp.engines.task import Solution, Task
from seqcmp.model.resources import Resources


def count_matches(a: Codes, b: Codes, letters: Index) -> int64_t:
    in_b: int32_t[::1] = np.zeros(letters, np.int32)
    total: int64_t = 0
    index: Index
    with cython.nogil:
        for index in range(len(b)):
            in_b[b[index]] += 1
        for index in range(len(a)):
            total += in_b[a[index]]
    return total


class MatchLists:
    """The letter c matches B at `positions[starts[c] : starts[c + 1]]`, which ascend."""

    def __init__(self, starts: Any, positions: Any) -> None:
        self.start_array = starts
        self.position_array = positions
        self.starts = first_code(starts)
        self.positions = first_code(positions)


def match_lists(b: Codes, letters: Index) -> MatchLists:
    """By a counting sort."""
    start_array, position_array = np.zeros(letters + 2, np.int32), np.empty(len(b), np.int32)
    starts: int32_t[::1] = start_array
    positions: int32_t[::1] = position_array
    j: Index
    with cython.nogil:
        for j in range(len(b)):
            starts[b[j] + 2] += 1
        for j in range(letters):
            starts[j + 2] += starts[j + 1]
        for j in range(len(b)):
            positions[starts[b[j] + 1]] = j
            starts[b[j] + 1] += 1
    return MatchLists(start_array[: letters + 1], position_array)


class Links:
    """Matching pairs, each linked to the one before it in a common subsequence. Link 0 is the empty one.

    An engine keeps the links that it may still extend in `tops`. Few others lead to those, so a full pool is
    compacted, and grows only if that frees too little.
    """

    def __init__(self, tops: Index, expected: Index, resources: Resources, reserved: int64_t) -> None:
        """`reserved` is the memory that the engine's other tables take."""
        self.resources = resources
        self.reserved = reserved
        self.top_array = np.zeros(tops, np.int32)
        self.tops = cython.address(self.top_array[0])
        self.links = cython.NULL
        self.used = self.capacity = 0
        self.grow(expected + 1)
        self.links[0] = Link(-1, -1, 0)
        self.used = 1

    def make_room(self, count: Index) -> cython.int:
        """For `count` more links. This may renumber all of them, in `tops` too."""
        if self.used + count > self.capacity:
            self.collect()
            if 3 * (self.used + count) > self.capacity:
                with cython.gil:
                    self.grow(self.used + count)
        return 0

    def collect(self) -> cython.void:
        renumbered: Numbers = cython.cast(Numbers, self.links + self.capacity)
        index: Index
        memset(renumbered, 0, 4 * self.used)
        for index in range(len(self.top_array)):
            renumbered[self.tops[index]] = 1
        # A link is always younger than the one before it.
        for index in range(self.used - 1, 0, -1):
            if renumbered[index]:
                renumbered[self.links[index].previous] = 1
        renumbered[0] = 0
        kept: Index = 1
        for index in range(1, self.used):
            if renumbered[index]:
                self.links[kept] = self.links[index]
                self.links[kept].previous = renumbered[self.links[index].previous]
                renumbered[index] = kept
                kept += 1
        self.used = kept
        for index in range(len(self.top_array)):
            self.tops[index] = renumbered[self.tops[index]]

    def grow(self, needed: Index) -> cython.int:
        # Sixteen bytes for each link, and half as much again while the old pool is copied.
        allowed = min((self.resources.max_memory - self.reserved) // 24, INT32_MAX)
        if needed + needed // 8 > allowed:
            raise out_of_memory(self.resources.max_memory)
        capacity: Index = min(max(4 * needed, 2 * self.capacity), allowed)
        if capacity > self.capacity:
            pool: int32_t[::1] = np.empty(4 * capacity, np.int32)
            if self.used:
                memcpy(cython.address(pool[0]), self.links, self.used * cython.sizeof(Link))
            self.pool = pool
            self.links = cython.cast(cython.pointer[Link], cython.address(pool[0]))
            self.capacity = capacity
        return 0

    def pairs(self, top: int32_t, length: Index) -> tuple[Any, Any]:
        """The rows and the columns of the `length` links that end in `top`."""
        arrays = np.empty(length, np.int32), np.empty(length, np.int32)
        rows: int32_t[::1] = arrays[0]
        columns: int32_t[::1] = arrays[1]
        k: Index
        for k in range(length - 1, -1, -1):
            rows[k], columns[k] = self.links[top].row, self.links[top].column
            top = self.links[top].previous
        return arrays


def solution_through(task: Task, rows: Any, columns: Any) -> Solution:
    return Solution(len(rows), path_through(task.a, task.b, rows, columns))


def path_through(a: Codes, b: Codes, rows: Codes, columns: Codes) -> Path:
    """The path that pairs each of `rows` with the one of `columns` at the same index."""
    builder = PathBuilder(a, b, len(a), len(b))
    end: Index = len(rows)
    with cython.nogil:
        while end:
            start: Index = end - 1
            while start and rows[start - 1] + 1 == rows[start] and columns[start - 1] + 1 == columns[start]:
                start -= 1
            builder.back_to(rows[end - 1] + 1, columns[end - 1] + 1)
            builder.back(MOVE_PAIR, end - start)
            end = start
        builder.back_to(0, 0)
    return builder.path()
