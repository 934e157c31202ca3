"""The longest piece of A that is a subsequence of B.

From each start in A, every letter takes its first occurrence in B after that of the letter before. A
later start can only move these to the left. As soon as one stays where it was, so do all that follow,
and this start ends where the last one did.

O(mp log n + n) time at worst for a piece of p letters; O(m + n) memory.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t
from cython.cimports.seqcmp.engines.lcs.inline import Numbers, gallop_down
from cython.cimports.seqcmp.engines.lcs.matches import MatchLists
from cython.cimports.seqcmp.engines.native import Codes, Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.lcs.matches import match_lists
from seqcmp.engines.task import Task


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _embed(a: Codes, start: Index, lists: MatchLists, taken: Numbers) -> Index:
    """Updates each letter's index into the lists, up to the first that stays. One with no match stays past its list."""
    after: Index = 0
    i: Index
    for i in range(start, len(a)):
        match: Index = gallop_down(lists.positions, lists.starts[a[i]], taken[i], after)
        if match == taken[i]:
            return i
        taken[i] = match
        after = lists.positions[match] + 1
    return len(a)


def run(task: Task) -> tuple[Any, Any]:
    """The positions in A and in B of the first such piece."""
    a: Codes = task.a
    lists: MatchLists = match_lists(task.b, task.letters)
    unmatched = np.append(lists.start_array[task.a + 1], np.int32(0))
    taken: int32_t[::1] = unmatched.copy()
    progress = ProgressCheck(task.resources)
    best_start: Index = 0
    best: Index = 0
    start: Index = 0
    n: Index = len(task.b)
    with cython.nogil:
        while min(len(a) - start, n) > best:
            # A start that stops early ends where an earlier one did, and so is shorter.
            length: Index = _embed(a, start, lists, cython.address(taken[0])) - start
            if length > best:
                best_start, best = start, length
            start += 1
            progress.tick(8 * length + 8, start / (len(a) + 0.0))

    taken = unmatched
    _embed(a, best_start, lists, cython.address(taken[0]))
    rows = np.arange(best_start, best_start + best)
    return rows, lists.position_array[unmatched[rows]]
