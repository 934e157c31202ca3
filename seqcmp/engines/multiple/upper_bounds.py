"""The best scores that pairs and triples of sequences can still make, from each of their positions on.

Tables lie end to end in one array, in the order of `itertools.combinations`, with the last sequence's
position running fastest. O(n^2) time and memory for a pair, and O(n^3) for a triple.
"""

from itertools import combinations

import cython
import numpy as np
from cython.cimports.libc.stdint import int64_t, uint16_t
from cython.cimports.seqcmp.engines.native import (
    MINUS_INFINITY,
    Codes,
    Index,
    PairScores,
    Score,
    pair_score,
    pair_scores,
)
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from numpy.typing import NDArray

from seqcmp.engines.multiple.task import MultipleTask, Tables

# A greater shortfall is stored as this, which leaves the ceiling true, though looser.
MOST_SHORTFALL = cython.declare(Score, 0xFFFF)


def pair_tables(task: MultipleTask) -> Tables:
    """The best score of what is left of each pair."""
    tables, progress = _laid_out(task, 2, np.int64), ProgressCheck(task.resources)
    for p, q in combinations(range(len(task.sequences)), 2):
        _fill_pair(_table_of(tables, task, (p, q)), task, p, q, progress)
    return tables


def triple_tables(task: MultipleTask, pairs: Tables) -> Tables:
    """How far the best sum of pairs of what is left of each triple falls short of its three pairs' best."""
    tables, progress = _laid_out(task, 3, np.uint16), ProgressCheck(task.resources)
    for members in combinations(range(len(task.sequences)), 3):
        sides = [_table_of(pairs, task, two) for two in combinations(members, 2)]
        _fill_triple(_table_of(tables, task, members), sides, task, members, progress)
    return tables


def _laid_out(task: MultipleTask, size: int, kind: type[np.integer]) -> Tables:
    sides = np.array([len(each) + 1 for each in task.sequences], np.int64)
    members = np.array(list(combinations(range(len(sides)), size)), np.intp).reshape(-1, size)
    cells = sides[members].prod(axis=1)
    starts = np.zeros([len(sides)] * size, np.int64)
    starts[tuple(members.T)] = np.cumsum(cells) - cells
    return Tables(starts, np.empty(cells.sum(), kind))


def _table_of(tables: Tables, task: MultipleTask, members: tuple[int, ...]) -> NDArray[np.integer]:
    shape = [len(task.sequences[member]) + 1 for member in members]
    return tables.cells[tables.starts[members] :][: np.prod(shape)].reshape(shape)


@cython.cfunc
def _fill_pair(rest: int64_t[:, ::1], task: MultipleTask, p: Index, q: Index, progress: ProgressCheck) -> object:
    a: Codes = task.sequences[p]
    b: Codes = task.sequences[q]
    a_gaps: int64_t[::1] = task.letter_gaps[0]
    b_gaps: int64_t[::1] = task.letter_gaps[1]
    scores: PairScores = pair_scores(task.scoring)
    m: Index = len(a)
    n: Index = len(b)
    i: Index
    j: Index
    with cython.nogil:
        for i in range(m, -1, -1):
            rest[i, n] = rest[i + 1, n] - a_gaps[a[i]] if i < m else 0
            for j in range(n - 1, -1, -1):
                best: Score = rest[i, j + 1] - b_gaps[b[j]]
                if i < m:
                    paired: Score = rest[i + 1, j + 1] + pair_score(scores, a[i], b[j])
                    best = max(best, max(paired, rest[i + 1, j] - a_gaps[a[i]]))
                rest[i, j] = best
            progress.tick(2 * n + 1, 0)
    return None


@cython.cfunc
def _fill_triple(
    shortfall: uint16_t[:, :, ::1],
    sides: list[object],
    task: MultipleTask,
    members: tuple[int, ...],
    progress: ProgressCheck,
) -> object:
    # A spare letter follows each sequence. Moves that take it lead out of the table, where all is MINUS_INFINITY.
    a: Codes = np.pad(task.sequences[members[0]], (0, 1))
    b: Codes = np.pad(task.sequences[members[1]], (0, 1))
    c: Codes = np.pad(task.sequences[members[2]], (0, 1))
    rest_ab: int64_t[:, ::1] = sides[0]
    rest_ac: int64_t[:, ::1] = sides[1]
    rest_bc: int64_t[:, ::1] = sides[2]
    as_a: int64_t[::1] = task.letter_gaps[0]
    as_b: int64_t[::1] = task.letter_gaps[1]
    scores: PairScores = pair_scores(task.scoring)
    planes: int64_t[:, :, ::1] = np.full((2, len(b) + 1, len(c) + 1), MINUS_INFINITY, np.int64)
    i: Index
    j: Index
    k: Index
    with cython.nogil:
        for i in range(a.shape[0] - 1, -1, -1):
            for j in range(b.shape[0] - 1, -1, -1):
                # Rows of the planes, by which of the first two sequences have moved on.
                neither = cython.address(planes[i & 1, j, 0])
                after_b = cython.address(planes[i & 1, j + 1, 0])
                after_a = cython.address(planes[~i & 1, j, 0])
                after_ab = cython.address(planes[~i & 1, j + 1, 0])
                a_gap: Score = as_a[a[i]]
                b_under_a: Score = as_b[b[j]]
                b_over_c: Score = as_a[b[j]]
                ab: Score = pair_score(scores, a[i], b[j])
                rest_of_ab: Score = rest_ab[i, j]
                is_last: cython.bint = i == a.shape[0] - 1 and j == b.shape[0] - 1
                # The very end scores 0, once the spare letter is paid for.
                best: Score = 2 * as_b[0] if is_last else MINUS_INFINITY
                for k in range(c.shape[0] - 1, -1, -1):
                    ac: Score = pair_score(scores, a[i], c[k])
                    bc: Score = pair_score(scores, b[j], c[k])
                    c_gap: Score = as_b[c[k]]
                    c_stays: Score = max(
                        after_ab[k] + ab - a_gap - b_over_c, after_a[k] - 2 * a_gap, after_b[k] - b_under_a - b_over_c
                    )
                    c_moves: Score = max(
                        after_ab[k + 1] + ab + ac + bc,
                        after_a[k + 1] + ac - a_gap - c_gap,
                        after_b[k + 1] + bc - b_under_a - c_gap,
                    )
                    best = neither[k] = max(best - 2 * c_gap, max(c_stays, c_moves))
                    shortfall[i, j, k] = min(rest_of_ab + rest_ac[i, k] + rest_bc[j, k] - best, MOST_SHORTFALL)
                progress.tick(5 * c.shape[0], 0)
    return None
