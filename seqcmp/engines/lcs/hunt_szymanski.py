"""Visits only the r matching pairs, keeping for each length the earliest place in B where it can end.

After row i, threshold[k] is the least j such that a[:i+1] and b[:j+1] share k letters. Thresholds
ascend, so a match (i, j) finds by search the one k with threshold[k-1] < j <= threshold[k], and lowers
that. A row's matches are taken from the right, so that none builds on another. Of those that fall
between the same two thresholds only the leftmost counts, and a second search skips to it.

O(m + (r + n) log n) time; O(r + n) memory at worst, and far less once dead links are dropped. Hunt and
Szymanski, "A fast algorithm for computing longest common subsequences", CACM 20 (1977) 350-353.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t
from cython.cimports.seqcmp.engines.lcs.inline import Numbers, gallop_down
from cython.cimports.seqcmp.engines.lcs.matches import Links, MatchLists, add_link
from cython.cimports.seqcmp.engines.native import Codes, Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.lcs.matches import match_lists, solution_through
from seqcmp.engines.task import Solution, Task


def run(task: Task) -> Solution:
    length, pairs = longest_chain(task, match_lists(task.b, task.letters))
    return solution_through(task, *pairs) if task.traced else Solution(length, None)


def longest_chain(task: Task, lists: MatchLists) -> tuple[int, Any]:
    """The length and, if traced, the rows and columns. The lists may hold any relation between letters."""
    a: Codes = task.a
    m: Index = len(a)
    n: Index = len(task.b)
    longest: Index = min(m, n)
    traced: cython.bint = task.traced
    threshold_array: int32_t[::1] = np.full(longest + 2, n, np.int32)
    threshold: Numbers = cython.address(threshold_array[0])
    threshold[0] = -1
    reserved = 8 * longest + lists.start_array.nbytes + lists.position_array.nbytes
    links: Links = Links(longest * traced + 1, longest * traced, task.resources, reserved)
    progress = ProgressCheck(task.resources)
    length: Index = 0
    i: Index

    with cython.nogil:
        for i in range(m):
            first: Index = lists.starts[a[i]]
            match: Index = lists.starts[a[i] + 1]
            most: Index = min(match - first, length + 1)
            if traced and links.used + most > links.capacity:
                links.make_room(most)
            k: Index = length + 1
            while match > first:
                k = gallop_down(threshold, 1, k, lists.positions[match - 1])
                match = gallop_down(lists.positions, first, match - 1, threshold[k - 1] + 1)
                j: Index = lists.positions[match]
                if j < threshold[k]:
                    threshold[k] = j
                    if traced:
                        links.tops[k] = add_link(links, i, j, links.tops[k - 1])
                k -= 1
            length += threshold[length + 1] < n
            if most > 8 or i % 64 == 0:
                progress.tick(16 * most + 2000, (i + 1.0) / m)

    return length, links.pairs(links.tops[length], length) if traced else None
