"""Fills the table of thresholds by diagonals, so that similar sequences need few of them.

Let T(i, k) be the least j such that the first i letters of the shorter sequence and the first j + 1 of
the longer share k letters:

    T(i, k) = min(T(i-1, k), the first match of letter i after T(i-1, k-1))

Along a diagonal, i - k letters of the shorter are left out and T only rises, so one scan of the longer
sequence fills it. The search ends once a diagonal is too short to beat the best length. The paper works
on suffixes; this is its mirror image.

O(n (m - p + 1)) time for lengths m <= n and an LCS of p letters. Nakatsu, Kambayashi and Yajima, "A
longest common subsequence algorithm suitable for similar text strings", Acta Inf. 18 (1982) 171-179.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.seqcmp.engines.lcs.matches import Links, add_link
from cython.cimports.seqcmp.engines.native import Codes, Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.lcs.choice import GiveUp
from seqcmp.engines.lcs.matches import solution_through
from seqcmp.engines.task import Solution, Task

_FIRST_QUESTION = cython.declare(int64_t, 60_000)  # steps: about what it costs to start another engine


def run(task: Task) -> Solution:
    solution = attempt(task, None)
    assert solution is not None
    return solution


def attempt(task: Task, give_up: GiveUp | None) -> Solution | None:
    """None if `give_up` said so. The steps that it is told of are rough nanoseconds."""
    swapped = len(task.a) > len(task.b)
    shorter: Codes = task.b if swapped else task.a
    longer: Codes = task.a if swapped else task.b
    m: Index = len(shorter)
    n: Index = len(longer)
    traced: cython.bint = task.traced
    threshold: int32_t[::1] = np.full(m + 1, n, np.int32)
    links: Links = Links(m * traced + 1, m * traced, task.resources, 8 * m)
    progress = ProgressCheck(task.resources)
    length: Index = 0
    left_out: Index = 0
    k: Index = 0
    steps: int64_t = 0
    next_question: int64_t = 1 << 62 if give_up is None else _FIRST_QUESTION

    with cython.nogil:
        while m - left_out > length:
            links.make_room((m - left_out) * traced)
            j: Index = -1
            for k in range(1, m - left_out + 1):
                letter: int32_t = shorter[left_out + k - 1]
                bound: Index = threshold[k]
                j += 1
                while j < bound and longer[j] != letter:
                    j += 1
                if j == n:
                    break
                if j < bound:
                    threshold[k] = j
                    length = max(length, k)
                    if traced:
                        links.tops[k] = add_link(links, left_out + k - 1, j, links.tops[k - 1])
            left_out += 1
            progress.tick(4 * n, min((left_out + length) / (m + 0.0), 1))
            steps += j // 2 + 8 * k
            if steps >= next_question and left_out > 1:
                next_question = steps + max(steps // 4, _FIRST_QUESTION)
                with cython.gil:
                    if give_up(steps, left_out, length):  # type: ignore[misc]
                        return None

    if not traced:
        return Solution(length, None)
    rows, columns = links.pairs(links.tops[length], length)
    return solution_through(task, columns, rows) if swapped else solution_through(task, rows, columns)
