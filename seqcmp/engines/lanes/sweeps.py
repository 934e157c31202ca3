"""Runs the kernels of kernels/lanes.h without the GIL."""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t, uint32_t
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.kernels import lanes
from cython.cimports.seqcmp.kernels.dispatch import active_kernels
from cython.cimports.seqcmp.kernels.kernels import Kernels
from cython.cimports.seqcmp.kernels.lanes import BandedBatch, BandedPair, LaneModel, Query, Search, Target
from numpy.typing import NDArray

from seqcmp.engines.lanes.needs import LANE_MEMORY, MOST_LANE_LETTERS
from seqcmp.engines.lanes.task import Integers, LaneTask

UNSCORED: int = lanes.UNSCORED
assert (LANE_MEMORY, MOST_LANE_LETTERS) == (lanes.LANE_SCRATCH_BYTES, lanes.LANE_LETTERS)

# The fields of a BandedPair, in its order.
_GIVEN = "a_offset rows b_offset columns low high plain"
_FOUND = "score a_start a_end b_start b_end length identities similarities gaps first_run end_run"
BANDED_PAIR = np.dtype([(name, np.int64) for name in f"{_GIVEN} {_FOUND}".split()])


def score_targets(task: LaneTask, firsts: Integers, stops: Integers, known: Integers | None = None) -> Integers:
    """Of each sequence of A against its stretch of B's, row by row. If some are `known`, it fills in the UNSCORED."""
    return _sweep_targets(task, firsts, stops, known, False)


def bound_targets(task: LaneTask, firsts: Integers, stops: Integers) -> Integers:
    """For the same pairs, a number that the local score does not exceed, or UNSCORED."""
    return _sweep_targets(task, firsts, stops, None, True)


def _sweep_targets(
    task: LaneTask, firsts: Integers, stops: Integers, known: Integers | None, only_bounds: cython.bint
) -> Integers:
    kernels: Kernels = active_kernels()
    table = _padded_table(task)
    model: LaneModel = _model(task, table)
    a = cython.declare(cython.const[uint8_t][::1], task.a.codes)
    b = cython.declare(cython.const[uint8_t][::1], task.b.codes)
    rows: int64_t[:, ::1] = np.column_stack([task.a.starts, task.a.lengths, firsts, stops])
    order = np.argsort(-task.b.lengths)
    longest_first: int64_t[:, ::1] = np.column_stack([task.b.starts[order], task.b.lengths[order], order])
    found = np.full(int(np.sum(stops - firsts)), UNSCORED) if known is None else known
    scores: int64_t[::1] = found
    progress = ProgressCheck(task.resources)

    query_room: uint8_t[::1] = np.empty(len(firsts) * cython.sizeof(Query), np.uint8)
    queries = cython.cast(cython.pointer[Query], cython.address(query_room[0]))
    target_room: uint8_t[::1] = np.empty(len(order) * cython.sizeof(Target), np.uint8)
    targets = cython.cast(cython.pointer[Target], cython.address(target_room[0]))
    scratch: uint8_t[::1] = np.empty(LANE_MEMORY, np.uint8)
    search = cython.declare(Search)
    search.queries = queries
    search.targets = targets
    search.most_cells = task.most_cells
    search.scratch = cython.cast(cython.p_char, cython.address(scratch[0]))
    search.tick = _tick
    search.progress = cython.cast(cython.p_void, progress)
    done: Index = 0
    row: Index = 0
    rank: Index
    with cython.nogil:
        while row < rows.shape[0]:
            first: int64_t = rows[row, 2]
            stop: int64_t = rows[row, 3]
            search.query_count = search.count = 0
            while row < rows.shape[0] and rows[row, 2] == first and rows[row, 3] == stop:
                queries[search.query_count].codes = cython.address(a[rows[row, 0]])
                queries[search.query_count].rows = rows[row, 1]
                queries[search.query_count].scores = cython.address(scores[0]) + done
                search.query_count += 1
                done += stop - first
                row += 1
            for rank in range(longest_first.shape[0]):
                if first <= longest_first[rank, 2] < stop:
                    targets[search.count].codes = cython.address(b[longest_first[rank, 0]])
                    targets[search.count].length = longest_first[rank, 1]
                    targets[search.count].number = longest_first[rank, 2] - first
                    search.count += 1
            if only_bounds:
                kernels.bound_targets(cython.address(model), cython.address(search))
            else:
                kernels.score_targets(cython.address(model), cython.address(search))
    return found


def align_in_bands(task: LaneTask, pairs: NDArray[Any], order: Integers, traced: bool) -> NDArray[np.uint32]:
    """Fills in those BANDED_PAIRs that `order` names, and returns the runs of their paths."""
    runs = np.empty(1 + traced * int(np.sum(pairs["rows"][order] + pairs["columns"][order])), np.uint32)
    if not len(order):
        return runs[:0]
    kernels: Kernels = active_kernels()
    table = _padded_table(task)
    model: LaneModel = _model(task, table)
    a = cython.declare(cython.const[uint8_t][::1], task.a.codes)
    b = cython.declare(cython.const[uint8_t][::1], task.b.codes)
    pair_view: BandedPair[::1] = pairs
    order_view: int64_t[::1] = order
    run_view: uint32_t[::1] = runs
    scratch: uint8_t[::1] = np.empty(LANE_MEMORY, np.uint8)
    progress = ProgressCheck(task.resources)

    batch = cython.declare(BandedBatch)
    batch.a = cython.address(a[0])
    batch.b = cython.address(b[0])
    batch.pairs = cython.address(pair_view[0])
    batch.order = cython.address(order_view[0])
    batch.count = len(order)
    batch.runs = cython.address(run_view[0]) if traced else cython.NULL
    batch.used_runs = 0
    batch.scratch = cython.cast(cython.p_char, cython.address(scratch[0]))
    with cython.nogil:
        while batch.count:
            progress.tick(kernels.align_group(cython.address(model), cython.address(batch)), 0)
    return runs[: batch.used_runs].copy()


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _tick(progress: cython.p_void, work: int64_t) -> cython.int:
    return cython.cast(ProgressCheck, progress).tick(work, 0)


def _padded_table(task: LaneTask) -> NDArray[np.int32]:
    table = np.zeros((lanes.LANE_TABLE_SIDE, lanes.LANE_TABLE_SIDE), np.int32)
    codes = np.arange(task.letters, dtype=np.int32)
    table[: task.letters, : task.letters] = task.scoring.of_pairs(codes[:, None], codes)
    return table


@cython.cfunc
def _model(task: LaneTask, table: int32_t[:, ::1]) -> LaneModel:
    """Borrows the table, which must outlive the result."""
    scoring = task.scoring
    model = cython.declare(LaneModel)
    model.table = cython.address(table[0, 0])
    model.letters = task.letters
    model.match, model.mismatch = scoring.match, scoring.mismatch
    model.best, model.worst = scoring.best, scoring.worst
    model.open, model.extend = scoring.open, scoring.extend
    model.local = task.local
    model.free_a_start, model.free_a_end, model.free_b_start, model.free_b_end = task.free
    return model
