"""The scores of queries against many targets, one target to a lane (kernels/target_lanes.h; Rognes 2011).

A search wants only those that reach a minimum, or are among a query's best. In local mode a quicker sweep first
bounds every score from above (kernels/target_bounds.h), and a pair whose bound falls short is given 0.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from seqcmp.engines.lanes.sweeps import UNSCORED, bound_targets, score_targets
from seqcmp.engines.lanes.task import Integers, LaneTask
from seqcmp.engines.strips.solve import best_alignment
from seqcmp.engines.task import AlignTask

_UNBOUNDED = 255  # above every bound that the kernel gives
_FEWEST_PAIRS = 128
_SAMPLE_LANES = 32
_SHARE_RULED_OUT = 0.6  # at which bounds pay, as they take 0.4 of the time of scores


def score_rows(
    task: LaneTask,
    firsts: Integers,
    stops: Integers,
    least: Integers | int = 0,
    top: int | None = None,
    margin: int = 0,
) -> Integers:
    """Of each sequence of A against its stretch of B's, row by row. Any may be left UNSCORED.

    A pair may get a lower score if it is below its row's `least`, or more than `margin` below `top` of its row's.
    """
    widths = stops - firsts
    goals = np.broadcast_to(np.clip(least, 0, _UNBOUNDED), len(widths))
    top = top if top and 8 * top <= widths.mean() else None
    if not (task.local and widths.sum() >= _FEWEST_PAIRS and _pays_to_bound(task, None if top else goals)):
        return _swept(score_targets, task, firsts, stops)

    bounds = _swept(bound_targets, task, firsts, stops)
    bounds[bounds == UNSCORED] = _UNBOUNDED
    scores = np.zeros_like(bounds)
    if top:
        # The best bounds are likely to have the best scores, which then rule out most of the others.
        is_first = bounds >= np.repeat(np.maximum(goals, _last_of_top(bounds, widths, top)), widths)
        scores[is_first], bounds[is_first] = UNSCORED, -1
        scores = _completed(task, firsts, stops, scores)
        goals = np.maximum(goals, _last_of_top(scores, widths, top) - min(margin, _UNBOUNDED))
    scores[bounds >= np.repeat(goals, widths)] = UNSCORED
    return _completed(task, firsts, stops, scores)


def _pays_to_bound(task: LaneTask, goals: Integers | None) -> bool:
    """By a sample: one vector of usual sequences from the side that has more, and a few from the other."""
    if goals is not None and not goals.any():
        return False
    (few, _), (lengths, side) = sorted([(task.a.lengths, 0), (task.b.lengths, 1)], key=lambda each: len(each[0]))
    order = np.argsort(lengths)
    letters = np.cumsum(lengths[order])
    in_lanes = order[: np.searchsorted(letters, letters[-1] / 2) + 1][-_SAMPLE_LANES:]
    others = np.argsort(few)[len(few) // 2 :: 16]
    rows, columns = (others, in_lanes) if side else (in_lanes, others)
    sample = replace(task, a=task.a.only(rows), b=task.b.only(columns))
    bounds = _swept(bound_targets, sample, np.zeros_like(rows), np.full_like(rows, len(columns)))
    is_ruled_out = (bounds != UNSCORED) & (goals is None or bounds < np.repeat(goals[rows], len(columns)))
    return bool(is_ruled_out.mean() > _SHARE_RULED_OUT)


def _last_of_top(values: Integers, widths: Integers, top: int) -> Integers:
    """For each row, what `top` of its values reach, up to _UNBOUNDED. 0 if it has fewer."""
    levels = _UNBOUNDED + 1
    ranked = np.sort(np.repeat(levels * np.arange(len(widths)), widths) + values.clip(0, _UNBOUNDED))
    return np.where(widths >= top, ranked.take(np.cumsum(widths) - top, mode="clip") % levels, 0)


def _completed(task: LaneTask, firsts: Integers, stops: Integers, scores: Integers) -> Integers:
    """With the UNSCORED filled in, unless they are too large. Those too few to fill lanes go one by one."""
    if scores.min() > UNSCORED:
        return scores
    scores, ends = _swept(score_targets, task, firsts, stops, scores), np.cumsum(stops - firsts)
    for pair in np.flatnonzero(scores == UNSCORED).tolist():
        row = ends.searchsorted(pair, "right")
        a, b = task.a.codes_of(row), task.b.codes_of(stops[row] - ends[row] + pair)
        alone = AlignTask(a, b, task.letters, False, task.resources, task.scoring, task.local, task.free)
        if alone.cells <= task.most_cells:
            scores[pair] = best_alignment(alone).value
    return scores


def _swept(
    sweep: Callable[..., Integers], task: LaneTask, firsts: Integers, stops: Integers, *known: Integers
) -> Integers:
    height, width = len(task.a.starts), len(task.b.starts)
    if height <= width or np.any(stops - firsts < width):
        return sweep(task, firsts, stops, *known)
    # Many reads against a few references: the reads fill the lanes better.
    columns = [each.reshape(height, width).T.ravel() for each in known]
    by_columns = sweep(task.transposed(), np.zeros(width, np.int64), np.full(width, height), *columns)
    return by_columns.reshape(width, height).T.ravel()
