"""Aligns many pairs, each in a band of diagonals that provably holds all its optimal paths.

A sweep of a narrow band, for the score alone, finds some alignment. Its score then says how far from
the diagonal a better or equal one could stray (Ukkonen, "Algorithms for approximate string matching",
Information and Control 64 (1985) 100-118), and a second sweep covers exactly that. Time follows the
length times the difference between the sequences; kernels/pair_lanes.h has the sweep.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.lanes.sweeps import BANDED_PAIR, UNSCORED, align_in_bands
from seqcmp.engines.lanes.task import Integers, LaneTask

Pairs = NDArray[Any]  # of BANDED_PAIR

PROBE_MARGIN = 5
_FEWEST_TOGETHER = 32


def align_pairs(task: LaneTask, in_a: Integers, in_b: Integers, traced: bool) -> tuple[Pairs, NDArray[np.uint32]]:
    """Each of the sequences `in_b`, with the rivals in its column of `in_a`, such as two strands.

    The best of each column is exact, and so is any that ties with it. Any pair may be left UNSCORED.
    """
    pairs = _pairs_of(task, in_a.ravel(), np.tile(in_b, len(in_a)))
    rows, columns = pairs["rows"], pairs["columns"]
    wanted = (rows + 1) * (columns + 1) <= task.most_cells

    _set_bands(pairs, PROBE_MARGIN, PROBE_MARGIN)
    # A probe of much of the table would cost more than it could save.
    sweep_bands(task, pairs, wanted & (2 * (pairs["high"] - pairs["low"]) < columns), False)
    reached = np.tile(pairs["score"].reshape(in_a.shape).max(axis=0), len(in_a))

    below, above = margins(task, rows, columns, reached)
    if not traced:
        wanted &= (np.maximum(below, above) > PROBE_MARGIN) | (pairs["score"] == UNSCORED)
    pairs["score"][wanted] = UNSCORED
    _set_bands(pairs, below, above)
    return pairs, sweep_bands(task, pairs, wanted, traced)


def margins(task: LaneTask, rows: Integers, columns: Integers, reached: Integers) -> tuple[Integers, Integers]:
    """How many diagonals below and above those between the corners a path that scores `reached` can touch.

    Let the table be m by n, and let a path touch the diagonal j - i = d = max(0, n - m) + k, for k > 0.
    It pairs at most i letters before that cell and n - j after it: min(m, n) - k in all. Unless B's
    start is free it began on a diagonal of at most 0, and has deleted d letters or more on the way;
    unless A's end is free it ends on one of at most n - m, and will insert d - (n - m) or more. As
    extend <= open, g letters of gaps cost at least open - extend + g extend. So the path scores at
    most `ceiling` - k `slope`, which is less than `reached` for every k past the margin. The lower
    side is the mirror image, and past a margin of min(m, n) there is no table.

    Every optimal path is therefore in the band, ties included. A step that the full table's traceback
    could take lies on such a path, and keeps its value in the band; any other step can only lose
    value. So the traceback in the band makes the same choices.
    """
    scoring, shorter = task.scoring, np.minimum(rows, columns)

    def margin(excess: Integers, free_start: bool, free_end: bool) -> Integers:
        ceiling, slope = scoring.best * shorter, scoring.best
        for is_free, letters in (free_start, np.maximum(excess, 0)), (free_end, np.maximum(-excess, 0)):
            if not is_free:
                ceiling = ceiling - (scoring.open - scoring.extend + letters * scoring.extend)
                slope += scoring.extend
        if slope == 0:
            return np.where(ceiling < reached, 0, shorter)
        return np.asarray(np.clip((ceiling - reached) // slope, 0, shorter))

    free = task.free
    return margin(rows - columns, free.a_start, free.b_end), margin(columns - rows, free.b_start, free.a_end)


def _pairs_of(task: LaneTask, in_a: Integers, in_b: Integers) -> Pairs:
    pairs = np.zeros(len(in_a), BANDED_PAIR)
    pairs["a_offset"], pairs["rows"] = task.a.starts[in_a], task.a.lengths[in_a]
    pairs["b_offset"], pairs["columns"] = task.b.starts[in_b], task.b.lengths[in_b]
    if task.scoring.mismatch <= 0 and task.scoring.plain > 1:
        pairs["plain"] = task.a.all_below(task.scoring.plain)[in_a] & task.b.all_below(task.scoring.plain)[in_b]
    pairs["score"] = UNSCORED
    return pairs


def _set_bands(pairs: Pairs, below: Integers | int, above: Integers | int) -> None:
    excess = pairs["columns"] - pairs["rows"]
    pairs["low"] = np.minimum(excess, 0) - below
    pairs["high"] = np.maximum(excess, 0) + above


def sweep_bands(task: LaneTask, pairs: Pairs, wanted: NDArray[np.bool_], traced: bool) -> NDArray[np.uint32]:
    """Neighbours share a vector and the union of their bands, so like shapes are put together."""
    keys = (-pairs["low"], _rough(pairs["high"]), _rough(pairs["rows"]), _kinds(pairs))
    order = np.lexsort(keys)
    return align_in_bands(task, pairs, order[wanted[order]], traced)


def _kinds(pairs: Pairs) -> Integers:
    """Plain pairs are one kind. Others are quicker beside those of the same query, if it has enough to fill lanes."""
    if pairs["plain"].all():
        return pairs["plain"]
    _, queries, counts = np.unique(pairs["a_offset"], return_inverse=True, return_counts=True)
    return np.where(pairs["plain"], -2, np.where(counts[queries] >= _FEWEST_TOGETHER, queries, -1))


def _rough(sizes: Integers) -> NDArray[np.int16]:
    """Sizes within about a fifth of each other become the same."""
    return (4 * np.log2(sizes + 8)).astype(np.int16)
