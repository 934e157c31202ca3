"""Finds the contours of the table one after another, each in one pass over A.

A k-candidate is a matching pair that ends a common subsequence of k letters, and the minimal ones form
a staircase. Row i holds one if its letter occurs in B after `low`, the leftmost (k-1)-candidate above
the row, and before `high`, the leftmost k-candidate above it. `low` only falls, so in one pass each
letter's cursor moves through its occurrences once.

O(p(m + n)) time for an LCS of p letters, since each contour passes over A and B; O(pn) memory. The paper's
further O(n log n) is the sorting of B, which is here a counting sort. Hirschberg, "Algorithms for the longest
common subsequence problem", J. ACM 24 (1977) 664-675.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memcpy
from cython.cimports.seqcmp.engines.lcs.inline import Numbers
from cython.cimports.seqcmp.engines.lcs.matches import Links, MatchLists, add_link
from cython.cimports.seqcmp.engines.native import Codes, Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.lcs.matches import match_lists, solution_through
from seqcmp.engines.task import Solution, Task


def run(task: Task) -> Solution:
    a: Codes = task.a
    m: Index = len(a)
    n: Index = len(task.b)
    longest: Index = min(m, n)
    letters: Index = task.letters
    traced: cython.bint = task.traced
    lists: MatchLists = match_lists(task.b, letters)
    cursor_array: int32_t[::1] = np.empty(letters + 1, np.int32)
    cursors: Numbers = cython.address(cursor_array[0])
    # The tops are the last contour, from its highest row. At first that is the empty link alone.
    links: Links = Links(longest + 1, longest, task.resources, 4 * (n + longest) + 8 * letters)
    progress = ProgressCheck(task.resources)
    size: Index = 1
    length: Index = 0
    i: Index

    with cython.nogil:
        while True:
            links.make_room(longest)
            first_new: Index = links.used
            memcpy(cursors, lists.starts + 1, 4 * letters)
            high: Index = n
            step: Index
            for step in range(size):
                previous: int32_t = links.tops[step]
                low: Index = links.links[previous].column
                last_row: Index = links.links[links.tops[step + 1]].row if step + 1 < size else m - 1
                for i in range(links.links[previous].row + 1, last_row + 1):
                    letter: int32_t = a[i]
                    cursor: Index = cursors[letter]
                    while cursor > lists.starts[letter] and lists.positions[cursor - 1] > low:
                        cursor -= 1
                    cursors[letter] = cursor
                    if cursor < lists.starts[letter + 1] and lists.positions[cursor] < high:
                        high = lists.positions[cursor]
                        add_link(links, i, high, previous if traced else 0)
            if links.used == first_new:
                break
            size = links.used - first_new
            for step in range(size):
                links.tops[step] = first_new + step
            length += 1
            progress.tick(4 * (m + n), 1 - (1 - length / (longest + 1.0)) ** 2)

    return solution_through(task, *links.pairs(links.tops[0], length)) if traced else Solution(length, None)
