"""The recurrence for gaps that are priced as a whole, by their length. Engines supply its inner maximum.

    P(i, j) = H(i-1, j-1) + score(a[i], b[j]), and at least 0 if local
    E(i, j) = max over k of  max(P, F)(i, j-k) - cost(k)       ends with k letters of B alone
    F(i, j) = max over k of  max(P, E)(i-k, j) - cost(k)       ends with k letters of A alone
    H(i, j) = max(P, E, F)(i, j)

No gap follows one of its own kind, so a long gap is never priced as two short ones, whatever the costs.
"""

from dataclasses import replace

import cython
import numpy as np
from cython.cimports.libc.stdint import uint8_t, uint64_t
from cython.cimports.seqcmp.engines.alignment.table import Table
from cython.cimports.seqcmp.engines.native import (
    MINUS_INFINITY,
    Codes,
    Index,
    PairScores,
    Score,
    pair_score,
    pair_scores,
)
from cython.cimports.seqcmp.engines.path_builder import PathBuilder
from cython.cimports.seqcmp.model.path import MOVE_DELETE, MOVE_INSERT, MOVE_PAIR

from seqcmp.engines.alignment.gap_costs import curve_of
from seqcmp.engines.alignment.needs import whole_gap_cell_bytes
from seqcmp.engines.task import AlignTask, Solution

# A cell's trace holds these, then the lengths of its best insertion and deletion, in as few bytes as they need.
AT_ZERO = cython.declare(cython.int, 1)
INSERTION_BEATS_PAIR = cython.declare(cython.int, 2)
DELETION_BEATS_PAIR = cython.declare(cython.int, 4)
DELETION_BEATS_INSERTION = cython.declare(cython.int, 8)


class Lines:
    """The scores that gaps can start from. Line 0 is the current row, and line j is column j."""

    def __init__(self, task: AlignTask) -> None:
        self.m, self.n = len(task.a), len(task.b)
        self.costs = curve_of(task.scoring).costs(max(self.m, self.n))
        self.score = self.work = 0

    def best_gap(self, line: Index, position: Index, before: Score) -> Index:
        """The length of the best gap that ends at `position`, the shortest of equals; `score` is then its score.

        Positions come in order from 1, each with the score that a gap can start from just `before` it.
        """
        with cython.gil:
            raise NotImplementedError


def solve(task: AlignTask, lines: Lines) -> Solution:
    a: Codes = task.a
    b: Codes = task.b
    m: Index = len(a)
    n: Index = len(b)
    scores: PairScores = pair_scores(task.scoring)
    floor: Score = 0 if task.local else MINUS_INFINITY
    free_a_start: cython.bint = task.free.a_start
    first_row = np.zeros(n + 1, np.int64) if task.free.b_start else -np.asarray(lines.costs)[: n + 1]
    not_inserting: Score[::1] = first_row.copy()
    table = Table(replace(task, traced=False), first_row)
    row: Score[::1] = table.row
    width: Index = whole_gap_cell_bytes(task)
    deletion_shift: cython.int = 4 + len(task.a).bit_length()
    traces: uint8_t[::1] = np.empty(m * n * width, np.uint8)
    i: Index
    j: Index
    byte: Index

    with cython.nogil:
        for i in range(1, m + 1):
            diagonal: Score = row[0]
            not_deleting: Score = 0 if free_a_start else -lines.costs[i]
            row[0] = not_deleting
            for j in range(1, n + 1):
                paired: Score = max(floor, diagonal + pair_score(scores, a[i - 1], b[j - 1]))
                inserted: uint64_t = lines.best_gap(j, i, not_inserting[j])
                insertion: Score = lines.score
                deleted: uint64_t = lines.best_gap(0, j, not_deleting)
                deletion: Score = lines.score
                not_inserting[j], not_deleting = max(paired, deletion), max(paired, insertion)
                diagonal = row[j]
                row[j] = max(not_deleting, deletion)
                trace: uint64_t = (
                    AT_ZERO * (paired == floor)
                    + INSERTION_BEATS_PAIR * (insertion > paired)
                    + DELETION_BEATS_PAIR * (deletion > paired)
                    + DELETION_BEATS_INSERTION * (deletion > insertion)
                    + (inserted << 4)
                    + (deleted << deletion_shift)
                )
                for byte in range(width):
                    traces[((i - 1) * n + j - 1) * width + byte] = trace >> 8 * byte
                if lines.work > 1_000_000:
                    table.progress.tick(lines.work, (i - 1.0 + 1.0 * j / n) / m)
                    lines.work = 0
            table.finish_row(i)

    if not task.traced:
        return Solution(table.optimum, None)
    builder = PathBuilder(a, b, table.end_row, table.end_column)
    _walk_back(builder, traces, n, width, deletion_shift)
    builder.back_to(builder.row if free_a_start else 0, builder.column if task.free.b_start else 0)
    return Solution(table.optimum, builder.path())


@cython.cfunc
def _walk_back(
    builder: PathBuilder, traces: uint8_t[::1], n: Index, width: Index, deletion_shift: cython.int
) -> cython.void:
    move: cython.int = MOVE_PAIR
    byte: Index
    while builder.row > 0 and builder.column > 0:
        trace: uint64_t = 0
        for byte in range(width - 1, -1, -1):
            trace = trace << 8 | traces[((builder.row - 1) * n + builder.column - 1) * width + byte]
        inserts: cython.bint = move != MOVE_INSERT and trace & INSERTION_BEATS_PAIR != 0
        deletes: cython.bint = move != MOVE_DELETE and trace & DELETION_BEATS_PAIR != 0
        deleted: uint64_t = trace >> deletion_shift
        if deletes and (not inserts or trace & DELETION_BEATS_INSERTION):
            move = MOVE_DELETE
            builder.back(move, deleted)
        elif inserts:
            move = MOVE_INSERT
            builder.back(move, (trace - (deleted << deletion_shift)) >> 4)
        elif trace & AT_ZERO:
            break
        else:
            move = MOVE_PAIR
            builder.back(move, 1)
