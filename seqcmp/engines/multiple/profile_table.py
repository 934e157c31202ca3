"""Aligns the columns of two alignments by Gotoh's three tables, for the sum of pairs between their rows.

Pairs of letters, and letters against gaps, are scored exactly. Whether a gap opens between two rows
can depend on any number of earlier columns, which makes the exact problem NP-hard (Kececioglu and
Starrett 2004), so it is judged from the last column alone:

    last column    this column
    any, letter    letter, gap    a gap opens
    letter, gap    letter, gap    one goes on
    gap, gap       letter, gap    one may open, and counts as a half

Scores are doubled to keep the halves whole. Time and memory are those of the band.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t
from cython.cimports.seqcmp.engines.multiple.structs import Cell, Choice, Column
from cython.cimports.seqcmp.engines.native import MINUS_INFINITY, Index, PairScores, Score, pair_score, pair_scores
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.model.path import MOVE_DELETE, MOVE_INSERT, MOVE_PAIR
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
    a_columns = cython.cast(cython.pointer[Column], cython.address(a_tallies[0, 0]))
    b_columns = cython.cast(cython.pointer[Column], cython.address(b_tallies[0, 0]))
    surcharge: Score = task.surcharge
    limits: int64_t[:, ::1] = band
    row_ends = np.cumsum(band[1] - band[0])
    origins: int64_t[::1] = row_ends - band[1]  # where each row's cell 0 would be
    # Two bits for each move into a cell: the move before it.
    earlier: uint8_t[::1] = np.empty(row_ends[m], np.uint8)
    latest: int64_t[:, ::1] = np.full((n + 2, 3), MINUS_INFINITY, np.int64)
    row = cython.cast(cython.pointer[Cell], cython.address(latest[1, 0]))
    gains: int64_t[::1] = np.zeros(n + 1, np.int64)
    unreached: Cell = row[0]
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

            a: Column = a_columns[i]
            diagonal: Cell = row[start - 1]
            left: Cell = unreached
            row[start - 1] = unreached
            for j in range(start, stop):
                b: Column = b_columns[j]
                above: Cell = row[j]
                paired: Choice = _best_before(diagonal, a, True, b, True, surcharge)
                inserted: Choice = _best_before(above, a, True, b, False, surcharge)
                deleted: Choice = _best_before(left, a, False, b, True, surcharge)
                left.paired = paired.score + gains[j] - a.cost * b.gap - b.cost * a.gap if i or j else 0
                left.inserted = inserted.score - a.cost * (b.letter + b.gap)
                left.deleted = deleted.score - b.cost * (a.letter + a.gap)
                earlier[origins[i] + j] = (
                    paired.move << 2 * MOVE_PAIR | inserted.move << 2 * MOVE_INSERT | deleted.move << 2 * MOVE_DELETE
                )
                row[j] = left
                diagonal = above
            progress.tick(10 * (stop - start) + letters, (i + 1.0) / (m + 1))

        i, j = m, n
        first: Index = m + n
        move: cython.int = _best_of(row[n].paired, row[n].inserted, row[n].deleted).move
        while i or j:
            first -= 1
            steps[first] = move
            move = earlier[origins[i] + j] >> 2 * move & 3
            i -= steps[first] != MOVE_DELETE
            j -= steps[first] != MOVE_INSERT
    return moves[first:]


@cython.cfunc
def _tallies(rows: int32_t[:, ::1], costs: int64_t[::1], counts: int64_t[:, ::1]) -> int64_t[:, ::1]:
    """A Column for each column, after one of letters that stands for the start. Counts each column's letters too."""
    tallies: int64_t[:, ::1] = np.zeros((rows.shape[1] + 1, cython.sizeof(Column) // 8), np.int64)
    columns = cython.cast(cython.pointer[Column], cython.address(tallies[0, 0]))
    row: Index
    j: Index
    with cython.nogil:
        for row in range(rows.shape[0]):
            for j in range(rows.shape[1]):
                if rows[row, j] >= 0:
                    counts[j, rows[row, j]] += 1
                    columns[j + 1].cost += costs[rows[row, j]]
                else:
                    columns[j + 1].gap += 1
                    columns[j + 1].gap_gap += j > 0 and rows[row, j - 1] < 0
        for j in range(rows.shape[1] + 1):
            columns[j].letter = rows.shape[0] - columns[j].gap
            columns[j].letter_gap = columns[j].gap - columns[j].gap_gap
            columns[j].gap_letter = columns[j - 1].gap - columns[j].gap_gap if j else 0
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


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _best_before(
    cell: Cell, a: Column, a_moves: cython.bint, b: Column, b_moves: cython.bint, surcharge: Score
) -> Choice:
    """The best move to have reached `cell` by, given the gaps that the next one then opens."""
    return _best_of(
        cell.paired - surcharge * _half_openings(_put(a, True, a_moves), _put(b, True, b_moves)),
        cell.inserted - surcharge * _half_openings(_put(a, True, a_moves), _put(b, False, b_moves)),
        cell.deleted - surcharge * _half_openings(_put(a, False, a_moves), _put(b, True, b_moves)),
    )


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _put(column: Column, moved: cython.bint, moves: cython.bint) -> Column:
    """What an alignment puts into a column of the result. Where it does not move on, that is gaps."""
    rows: Score = column.letter + column.gap
    if moves:
        return column if moved else Column(column.letter, column.gap, 0, column.letter, column.gap, 0)
    return Column(0, rows, column.letter, 0, column.gap, 0) if moved else Column(0, rows, 0, 0, rows, 0)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _half_openings(a: Column, b: Column) -> Score:
    certain: Score = a.letter * b.letter_gap + b.letter * a.letter_gap
    return 2 * certain + a.gap_letter * b.gap_gap + b.gap_letter * a.gap_gap


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _best_of(paired: Score, inserted: Score, deleted: Score) -> Choice:
    """A tie goes to the pair, which puts gaps leftmost."""
    score: Score = max(paired, inserted, deleted)
    return Choice(score, (score != paired) * (MOVE_DELETE - (score == inserted)))
