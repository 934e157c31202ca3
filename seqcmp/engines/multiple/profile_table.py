"""Aligns the columns of two alignments for the best sum of pairs between their rows, under linear gaps.

Scores are doubled, to keep the means of an asymmetric matrix whole. Time and memory are those of the band.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t
from cython.cimports.seqcmp.engines.native import MINUS_INFINITY, Index, PairScores, Score, pair_score, pair_scores
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.model.path import MOVE_DELETE, MOVE_INSERT
from numpy.typing import NDArray

from seqcmp.engines.multiple.task import MultipleTask, Rows


def best_moves(
    a_rows: Rows, b_rows: Rows, band: NDArray[np.int64], task: MultipleTask, in_order: bool
) -> NDArray[np.uint8]:
    """A move for each column. Row i of the table has the cells from `band[0, i]` to before `band[1, i]`.

    `in_order` says that all of A's rows come first in the input. Otherwise an asymmetric matrix is averaged.
    """
    m: Index = a_rows.shape[1]
    n: Index = b_rows.shape[1]
    letters: Index = task.letters
    a_gaps, b_gaps = task.letter_gaps
    a_counts: int64_t[:, ::1] = np.zeros((m, letters), np.int64)
    b_counts: int64_t[:, ::1] = np.zeros((n, letters), np.int64)
    a_tallies: int64_t[:, ::1] = _tallies(a_rows, a_gaps + (a_gaps if in_order else b_gaps), a_counts)
    b_tallies: int64_t[:, ::1] = _tallies(b_rows, b_gaps + (b_gaps if in_order else a_gaps), b_counts)
    against_b: int64_t[:, ::1] = _doubled_scores(b_counts, pair_scores(task.scoring), in_order)
    a_count: Score = len(a_rows)
    b_count: Score = len(b_rows)
    limits: int64_t[:, ::1] = band
    row_ends = np.cumsum(band[1] - band[0])
    origins: int64_t[::1] = row_ends - band[1]  # where each row's cell 0 would be
    last_moves: uint8_t[::1] = np.empty(row_ends[m], np.uint8)
    latest: int64_t[::1] = np.full(n + 2, MINUS_INFINITY, np.int64)
    row: cython.pointer[Score] = cython.address(latest[1])
    gains: int64_t[::1] = np.zeros(n + 1, np.int64)
    moves = np.empty(m + n, np.uint8)
    steps: uint8_t[::1] = moves
    progress = ProgressCheck(task.resources)
    i: Index
    j: Index
    letter: Index

    with cython.nogil:
        for i in range(m + 1):
            start: Index = limits[0, i]
            stop: Index = limits[1, i]
            for j in range(start, stop):
                gains[j] = 0
            for letter in range(letters if i else 0):
                count: Score = a_counts[i - 1, letter]
                for j in range(max(start, 1), stop if count else 0):
                    gains[j] += count * against_b[letter, j - 1]

            a_cost: Score = a_tallies[i, 0]
            diagonal: Score = row[start - 1]
            left: Score = MINUS_INFINITY
            row[start - 1] = MINUS_INFINITY
            for j in range(start, stop):
                against_gaps: Score = a_cost * b_tallies[j, 1] + b_tallies[j, 0] * a_tallies[i, 1]
                paired: Score = diagonal + gains[j] - against_gaps if i or j else 0
                diagonal = row[j]
                inserted: Score = diagonal - a_cost * b_count
                left = max(paired, inserted, left - b_tallies[j, 0] * a_count)
                row[j] = left
                # A tie goes to the pair, which puts gaps leftmost.
                last_moves[origins[i] + j] = (left != paired) * (MOVE_DELETE - (left == inserted))
            progress.tick(4 * (stop - start) + letters, (i + 1.0) / (m + 1))

        i, j = m, n
        first: Index = m + n
        while i or j:
            first -= 1
            steps[first] = last_moves[origins[i] + j]
            i -= steps[first] != MOVE_DELETE
            j -= steps[first] != MOVE_INSERT
    return moves[first:]


@cython.cfunc
def _tallies(rows: int32_t[:, ::1], costs: int64_t[::1], counts: int64_t[:, ::1]) -> int64_t[:, ::1]:
    """For each column, from 1: what its letters cost against a gap, and its gaps. Counts each letter too."""
    tallies: int64_t[:, ::1] = np.zeros((rows.shape[1] + 1, 2), np.int64)
    row: Index
    j: Index
    with cython.nogil:
        for row in range(rows.shape[0]):
            for j in range(rows.shape[1]):
                if rows[row, j] >= 0:
                    counts[j, rows[row, j]] += 1
                    tallies[j + 1, 0] += costs[rows[row, j]]
                else:
                    tallies[j + 1, 1] += 1
    return tallies


@cython.cfunc
def _doubled_scores(counts: int64_t[:, ::1], scores: PairScores, in_order: cython.bint) -> int64_t[:, ::1]:
    """Of each letter of A against the letters of each column of B."""
    doubled: int64_t[:, ::1] = np.zeros((counts.shape[1], counts.shape[0]), np.int64)
    j: Index
    x: int32_t
    y: int32_t
    with cython.nogil:
        for j in range(counts.shape[0]):
            for y in range(counts.shape[1]):
                for x in range(counts.shape[1] if counts[j, y] else 0):
                    again: Score = pair_score(scores, x, y) if in_order else pair_score(scores, y, x)
                    doubled[x, j] += counts[j, y] * (pair_score(scores, x, y) + again)
    return doubled
