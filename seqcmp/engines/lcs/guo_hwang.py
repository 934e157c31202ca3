"""The primal-dual method without the list of pairs: a table gives each letter's next occurrence in B.

Only the last pair of each chain matters. For each letter of A, and each chain k from the last,

    end[k+1] = min(end[k+1], next[letter][end[k]])

O(mp + n) time for an LCS of p letters; O(r + n) memory at worst, for r matching pairs. The paper is about DNA.
So that the table stays linear on any alphabet, only the 32 commonest letters get a row here; a rarer letter's next
occurrence comes from a cursor in its list of positions. Guo and Hwang, "An almost-linear time and linear
space algorithm for the longest common subsequence problem", Inf. Process. Lett. 94 (2005) 131-135.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t
from cython.cimports.seqcmp.engines.lcs.inline import ConstNumbers, Numbers, gallop_down
from cython.cimports.seqcmp.engines.lcs.matches import Link, Links, MatchLists
from cython.cimports.seqcmp.engines.native import Codes, Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.lcs.matches import match_lists, solution_through
from seqcmp.engines.task import Solution, Task

_TABLED_LETTERS = 32


def _next_occurrences(task: Task, lists: MatchLists) -> tuple[Any, Any]:
    """Each letter's row, or -1, and the rows: the end of its first occurrence from each place on, or n + 1."""
    b: Codes = task.b
    counts = np.diff(lists.start_array)
    tabled = np.argsort(-counts, kind="stable")[: min(_TABLED_LETTERS, np.count_nonzero(counts))]
    row_of = np.full(task.letters, -1, np.int32)
    row_of[tabled] = np.arange(len(tabled))
    table: int32_t[:, ::1] = np.empty((len(tabled), len(b) + 1), np.int32)
    row: Index
    letter: int32_t
    j: Index
    for row, letter in enumerate(tabled):
        table[row, len(b)] = len(b) + 1
        for j in range(len(b) - 1, -1, -1):
            table[row, j] = j + 1 if b[j] == letter else table[row, j + 1]
    return row_of, table


def run(task: Task) -> Solution:
    a: Codes = task.a
    m: Index = len(a)
    n: Index = len(task.b)
    longest: Index = min(m, n)
    traced: cython.bint = task.traced
    lists: MatchLists = match_lists(task.b, task.letters)
    row_of: Codes
    table: int32_t[:, ::1]
    row_of, table = _next_occurrences(task, lists)
    end_array: int32_t[::1] = np.full(longest + 2, n + 1, np.int32)
    end: Numbers = cython.address(end_array[0])
    end[0] = 0
    reserved = 4 * n * (len(table) + 1) + 8 * (longest + task.letters)
    links: Links = Links(longest * traced + 2, longest * traced, task.resources, reserved)
    progress = ProgressCheck(task.resources)
    length: Index = 0
    i: Index
    k: Index

    with cython.nogil:
        for i in range(m):
            first: Index = lists.starts[a[i]]
            last: Index = lists.starts[a[i] + 1]
            cursor: Index = last
            following: ConstNumbers = cython.address(table[row_of[a[i]], 0]) if row_of[a[i]] >= 0 else cython.NULL
            links.make_room((length + 1) * traced)
            used: Index = links.used
            for k in range(length if last > first else -1, -1, -1):
                if following:
                    j: int32_t = following[end[k]]
                else:
                    cursor = gallop_down(lists.positions, first, cursor, end[k])
                    j = lists.positions[cursor] + 1 if cursor < last else n + 1
                if traced:
                    # A link is written either way, and kept only if it is better: a branch would be a guess.
                    better: cython.int = j < end[k + 1]
                    links.links[used] = Link(i, j - 1, links.tops[k])
                    links.tops[k + 1] += (used - links.tops[k + 1]) * better
                    used += better
                end[k + 1] = min(end[k + 1], j)
            links.used = used
            length += end[length + 1] <= n
            progress.tick(2 * length + 8, ((i + 1.0) / m) ** 2)

    return solution_through(task, *links.pairs(links.tops[length], length)) if traced else Solution(length, None)
