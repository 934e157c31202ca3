"""Recovers the path from the checkpoints of a finished sweep, last strip first.

The cell that the path has reached, with its score, is a goal that leaves only a narrow window of the
strip viable. Every optimal path to it lies inside, so the moves are those of the full table.
"""

import cython
from cython.cimports.libc.stdlib import free, malloc
from cython.cimports.seqcmp.engines.native import MINUS_INFINITY, Index, Score
from cython.cimports.seqcmp.engines.path_builder import PathBuilder
from cython.cimports.seqcmp.engines.strips.checkpoints import Checkpoints
from cython.cimports.seqcmp.engines.strips.entries import total
from cython.cimports.seqcmp.engines.strips.frontier import Frontier, Goal
from cython.cimports.seqcmp.engines.strips.sweep import Sweep
from cython.cimports.seqcmp.kernels.kernels import Border, Cursor, Peak, Tile
from cython.cimports.seqcmp.model.path import MOVE_INSERT, MOVE_PAIR, Path


def trace_back(sweep: Sweep, checkpoints: Checkpoints) -> Path:
    frontier: Frontier = sweep.frontier
    score: Score = sweep.best.score
    builder: PathBuilder = PathBuilder(sweep.a, sweep.b, sweep.best.row, sweep.best.column)
    cursor: Cursor = Cursor(builder.row, builder.column, MOVE_PAIR, False, builder.moves)
    with cython.nogil:
        while cursor.row > 0 and cursor.column > 0 and not cursor.at_local_start:
            # A path that goes on down a gap may hold less than H here, by what it saves in not opening one.
            slack: Score = sweep.model.open - sweep.model.extend if cursor.last_move == MOVE_INSERT else 0
            goal: Goal = Goal(cursor.row, cursor.column, score - slack, False, False)
            checkpoints.restore_above(cursor.row)
            sweep.approach(goal, checkpoints)
            frontier.end_at(cursor.column)
            frontier.narrow_left(goal)
            _cross_strip(sweep, frontier, cython.address(cursor))
            score = frontier.score_at(cursor.column)
            if frontier.local and score == 0 and cursor.row == frontier.place.row:
                break
    builder.row, builder.column, builder.moves = cursor.row, cursor.column, cursor.moves
    builder.back_to(builder.row if frontier.free_a_start else 0, builder.column if frontier.free_b_start else 0)
    return builder.path()


@cython.cfunc
@cython.nogil
@cython.exceptval(-1)
def _cross_strip(sweep: Sweep, frontier: Frontier, cursor: cython.pointer[Cursor]) -> cython.int:
    """A window too wide to trace at once is cut into tiles, whose left borders a first pass finds."""
    width: Index = sweep.shape.traced_columns
    first: Index = frontier.place.first
    top: Index = frontier.place.row
    rows: Index = cursor.row - top
    fraction: cython.double = 1 - cursor.row / cython.cast(cython.double, sweep.rows)
    count: Index = (cursor.column - first - 1) // width + 1
    side_bytes: Index = frontier.planes * rows * sweep.model.width
    memory = cython.cast(cython.p_char, malloc(count * side_bytes + frontier.planes * width * sweep.model.width))
    if not memory:
        with cython.gil:
            raise MemoryError
    try:
        unwanted: Border = frontier.border_in(memory + count * side_bytes, width)
        frontier.left_border(frontier.border_in(memory, rows), rows)
        corner: Score = frontier.place.first_score
        index: Index
        for index in range(count - 1):
            tile: Tile = sweep.tile(first + index * width, rows, width, corner)
            tile.left = frontier.border_in(memory + index * side_bytes, rows)
            tile.right = frontier.border_in(memory + (index + 1) * side_bytes, rows)
            tile.bottom = unwanted
            peak: Peak = Peak(-MINUS_INFINITY, 0, 0)
            corner = sweep.threads.fill_tile(cython.address(tile), cython.address(peak))
            sweep.threads.progress.tick(64 * width, fraction)
        while cursor.row > top and cursor.column > first and not cursor.at_local_start:
            index = (cursor.column - first - 1) // width
            left: Index = first + index * width
            tile = sweep.tile(left, cursor.row - top, cursor.column - left, corner)
            tile.left = frontier.border_in(memory + index * side_bytes, rows)
            tile.bottom = unwanted
            sweep.threads.kernels.trace(cython.address(sweep.model), cython.address(tile), cursor)
            sweep.threads.progress.tick(128 * tile.columns, fraction)
            cursor.row += top
            cursor.column += left
            if index > 0:
                corner -= total(frontier.border.steps, left - width + 1, left + 1, sweep.model.width)
                corner += sweep.model.open * width
    finally:
        free(memory)
    return 0
