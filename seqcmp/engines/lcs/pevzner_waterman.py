"""The primal-dual method: covers the matching pairs with as few chains as possible.

In a chain, rows never fall and columns never rise, so a common subsequence takes at most one pair from
each. Pairs come by rows, and from the right within a row; each joins the first chain that it can
extend, or starts one. A pair of chain k then has one of chain k - 1 above and left of it, which gives a
subsequence with a pair in every chain: both it and the cover are optimal.

O(r + mp + n) time for r matching pairs and an LCS of p letters; O(r + n) memory. Pevzner and Waterman,
"Generalized sequence alignment and duality", Adv. Appl. Math. 14 (1993) 139-171.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t
from cython.cimports.seqcmp.engines.lcs.matches import MatchLists
from cython.cimports.seqcmp.engines.native import Codes, Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.lcs.matches import count_matches, match_lists, solution_through
from seqcmp.engines.task import Solution, Task


def run(task: Task) -> Solution:
    lists: MatchLists = match_lists(task.b, task.letters)
    length, chain_array = _assign(task, lists)
    if not task.traced:
        return Solution(length, None)
    a: Codes = task.a
    chains: Codes = chain_array
    rows: int32_t[::1] = np.empty(length, np.int32)
    columns: int32_t[::1] = np.empty(length, np.int32)
    progress = ProgressCheck(task.resources)
    wanted: Index = length - 1
    bound: Index = len(task.b)
    pair: Index = len(chains)
    i: Index
    match: Index
    with cython.nogil:
        for i in range(len(a) - 1, -1, -1):
            first: Index = lists.starts[a[i]]
            end: Index = lists.starts[a[i] + 1]
            for match in range(first, end):
                if chains[pair - 1 - (match - first)] == wanted and lists.positions[match] < bound:
                    rows[wanted] = i
                    columns[wanted] = bound = lists.positions[match]
                    wanted -= 1
                    break
            pair -= end - first
            progress.tick(end - first, 1)
    return solution_through(task, rows, columns)


def cover(task: Task) -> list[Any]:
    """The chains of a traced task, each an array of (row, column)."""
    lists: MatchLists = match_lists(task.b, task.letters)
    length, chains = _assign(task, lists)
    counts = np.diff(lists.start_array)[task.a]
    rows = np.repeat(np.arange(len(task.a)), counts)
    within_row = np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]
    columns = lists.position_array[lists.start_array[task.a + 1][rows] - 1 - within_row]
    pairs = np.column_stack([rows, columns])[np.argsort(chains, kind="stable")]
    return np.split(pairs, np.cumsum(np.bincount(chains)))[:length]


def _assign(task: Task, lists: MatchLists) -> tuple[int, Any]:
    """The number of chains and, if traced, the chain of each pair in the order in which they come."""
    a: Codes = task.a
    traced: cython.bint = task.traced
    chain_array = np.empty(count_matches(a, task.b, task.letters) if traced else 0, np.int32)
    chains: int32_t[::1] = chain_array
    last_columns: int32_t[::1] = np.empty(min(len(a), len(task.b)) + 1, np.int32)
    progress = ProgressCheck(task.resources)
    count: Index = 0
    pair: Index = 0
    i: Index
    match: Index
    with cython.nogil:
        for i in range(len(a)):
            chain: Index = count
            for match in range(lists.starts[a[i] + 1] - 1, lists.starts[a[i]] - 1, -1):
                j: int32_t = lists.positions[match]
                while chain and last_columns[chain - 1] >= j:
                    chain -= 1
                last_columns[chain] = j
                count = max(count, chain + 1)
                if traced:
                    chains[pair] = chain
                    pair += 1
            progress.tick(count + 4 * (lists.starts[a[i] + 1] - lists.starts[a[i]]), (i + 1.0) / len(a))
    return count, chain_array
