"""The scores of queries against many targets, one target to a lane (kernels/target_lanes.h; Rognes 2011).

A search wants only those that reach a minimum, or are among a query's best. In local mode a quicker sweep first
bounds every score from above (kernels/target_bounds.h), and a pair whose bound falls short is given 0.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from seqcmp.engines.lanes.sweeps import UNSCORED, bound_targets, score_targets
from seqcmp.engines.lanes.task import Integers, LaneTask, Sequences
from seqcmp.engines.many import ManyAlignments
from seqcmp.engines.strips.solve import best_alignment

_UNBOUNDED = 255  # above every bound that the kernel gives
_SAMPLED_TARGETS = 32
_FEWEST_PAIRS = 128


def search_scores(task: LaneTask, tasks: ManyAlignments) -> Integers:
    """A row for each strand, and a column for each pair."""
    if not _pays_to_bound(task, tasks):
        return _swept(score_targets, task, tasks)
    bounds = _swept(bound_targets, task, tasks)
    bounds[bounds == UNSCORED] = _UNBOUNDED
    scores, least = np.zeros_like(bounds), min(tasks.settings.least or 0, _UNBOUNDED)
    is_open, goals = np.ones(bounds.shape, np.bool_), np.full(bounds.shape[1], least)
    if tasks.top:
        # The best bounds are likely to have the best scores, and so to rule out most of the others.
        is_open = bounds < np.maximum(goals, _last_of_top(tasks, bounds))
        scores = _completed(task, tasks, np.where(is_open, 0, UNSCORED))
        goals = np.maximum(goals, _last_of_top(tasks, scores) - min(tasks.margin, _UNBOUNDED))
    return _completed(task, tasks, np.where(is_open & (bounds >= goals), UNSCORED, scores))


def _pays_to_bound(task: LaneTask, tasks: ManyAlignments) -> bool:
    """Whether most of a sample of the pairs would be ruled out."""
    pairs = tasks.pairs
    keeps_few = tasks.top is not None and 8 * tasks.top * pairs.height <= pairs.pair_count
    goal = _UNBOUNDED if keeps_few else min(tasks.settings.least or 0, _UNBOUNDED)
    if not task.local or goal <= 0 or pairs.pair_count < _FEWEST_PAIRS:
        return False
    if len(task.a.starts) > len(task.b.starts):
        task = task.transposed()
    order = np.argsort(task.b.lengths)
    letters = np.cumsum(task.b.lengths[order])
    usual = order[: np.searchsorted(letters, letters[-1] / 2) + 1][-_SAMPLED_TARGETS:]
    sample = replace(task, a=_chosen(task.a, np.argsort(task.a.lengths)[len(task.a.starts) // 2 :: 8]))
    sample = replace(sample, b=_chosen(task.b, usual))
    height = len(sample.a.starts)
    bounds = bound_targets(sample, np.zeros(height, np.int64), np.full(height, len(usual)))
    return bool(np.mean((bounds != UNSCORED) & (bounds < goal)) > 0.6)


def _chosen(sequences: Sequences, numbers: Integers) -> Sequences:
    return Sequences(sequences.codes, sequences.starts[numbers], sequences.lengths[numbers])


def _last_of_top(tasks: ManyAlignments, values: Integers) -> Integers:
    """For each pair, what `top` of its query's pairs reach, up to _UNBOUNDED. 0 if it has fewer."""
    pairs, levels = tasks.pairs, _UNBOUNDED + 1
    top = min(tasks.top or 0, pairs.pair_count + 1)
    ranked = np.sort(pairs.rows * np.int64(levels) + values.max(axis=0).clip(0, _UNBOUNDED)) % levels
    places = pairs.offsets[1:] - top
    return np.asarray(np.where(places >= pairs.offsets[:-1], ranked[places.clip(0)], 0)[pairs.rows])


def _completed(task: LaneTask, tasks: ManyAlignments, scores: Integers) -> Integers:
    """With those that are UNSCORED filled in, unless they are too large. Too few to fill lanes go one by one."""
    if not np.any(scores == UNSCORED):
        return scores
    scores, pairs = _swept(score_targets, task, tasks, scores), tasks.pairs
    for strand, pair in np.argwhere(scores == UNSCORED).tolist():
        a, b = task.a.codes_of(strand * pairs.height + pairs.rows[pair]), task.b.codes_of(pairs.columns[pair])
        if (len(a) + 1) * (len(b) + 1) <= task.most_cells:
            scores[strand, pair] = best_alignment(replace(tasks.settings, a=a, b=b, least=None)).value
    return scores


def _swept(sweep: Callable[..., Integers], task: LaneTask, tasks: ManyAlignments, *known: Integers) -> Integers:
    strands = len(tasks.signs)
    firsts, stops = np.tile(tasks.pairs.firsts, strands), np.tile(tasks.pairs.stops, strands)
    height, width = len(task.a.starts), len(task.b.starts)
    if height <= width or np.any(stops - firsts < width):
        return sweep(task, firsts, stops, *[each.ravel() for each in known]).reshape(strands, -1)
    # Many reads against a few references: the reads fill the lanes better.
    columns = [each.reshape(height, width).T.ravel() for each in known]
    by_columns = sweep(task.transposed(), np.zeros(width, np.int64), np.full(width, height), *columns)
    return by_columns.reshape(width, height).T.reshape(strands, -1)
