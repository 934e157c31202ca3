"""Aligns queries exactly in the windows of a target that the filter leaves, or in all of it, a part at a time.

A window is the columns that a band of diagonals crosses. Each path in it is a path of the whole table. If
the band holds every optimal path to some end, the traceback from there makes the whole table's choices
(lanes/bands.py). One query's windows share no column, so no other can offer that end by another path.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.lanes.bands import sweep_bands
from seqcmp.engines.lanes.needs import MOST_LANE_CELLS, fits_lanes
from seqcmp.engines.lanes.sweeps import BANDED_PAIR, UNSCORED, score_targets
from seqcmp.engines.lanes.task import Integers, LaneTask, Sequences
from seqcmp.engines.seeds.needs import BASES, PART_LETTERS
from seqcmp.engines.seeds.target import Target
from seqcmp.engines.strips.solve import alignment_reaching
from seqcmp.engines.task import AlignTask
from seqcmp.model.path import DIFFERENT
from seqcmp.model.resources import Resources

_PATH_NUMBERS = ["a_start", "a_end", "b_start", "b_end", "length", "identities", "gaps"]
_FEWEST_IN_LANES = 4
_LONGEST_COPIED = 1 << 18


class Aligned(NamedTuple):
    paths: NDArray[Any]  # of BANDED_PAIR, with positions in the whole target
    runs: NDArray[np.uint32]

    @classmethod
    def of_scores(cls, scores: Integers) -> "Aligned":
        paths = np.zeros(len(scores), BANDED_PAIR)
        paths["score"] = scores
        return cls(paths, np.zeros(0, np.uint32))


class Windows:
    def __init__(self, queries: Sequences, target: Target, settings: AlignTask) -> None:
        self._queries, self._target, self._settings = queries, target, settings
        self._lanes = _lane_task(queries, _joined([target]), settings)

    def of_bands(self, chosen: Integers, lows: Integers, highs: Integers) -> NDArray[Any]:
        """The window of a band of each of those queries, as a BANDED_PAIR."""
        paths, length = self._unscored(chosen), self._target.length
        starts = paths["b_offset"] = np.clip(lows, 0, length)
        paths["columns"] = np.clip(highs + paths["rows"], 0, length) - starts
        excess = paths["columns"] - paths["rows"]
        paths["low"] = np.clip(lows - starts, -paths["rows"], np.minimum(excess, 0))
        paths["high"] = np.clip(highs - starts, np.maximum(excess, 0), paths["columns"])
        return paths

    def align(self, paths: NDArray[Any], goals: Integers, is_plain: NDArray[np.bool_]) -> Aligned:
        """Fills in windows, but may leave one that misses its goal. `is_plain` is whether its query has only bases."""
        scoring, starts, stops = self._settings.scoring, paths["b_offset"], paths["b_offset"] + paths["columns"]
        if scoring.plain >= BASES and scoring.mismatch <= 0:
            paths["plain"] = is_plain & self._target.has_bases_only(starts, stops)
        wanted = np.full(len(paths), fits_lanes(self._settings))
        runs = [sweep_bands(self._lanes, paths, wanted, self._settings.traced)]
        paths["b_start"] += starts
        paths["b_end"] += starts
        used = len(runs[0])
        for at in np.flatnonzero(paths["score"] == UNSCORED).tolist():
            resources = self._settings.resources.for_step(at, len(paths))
            runs.append(self._sweep(paths[at], int(goals[at]), resources, used))
            used += len(runs[-1])
        return Aligned(paths, np.concatenate(runs))

    def sweep(self, query: int, goal: int, spread: int, resources: Resources) -> Aligned:
        """In the whole target. No alignment that reaches the goal deletes more than `spread` letters.

        Parts overlap by more than such a one spans, so the first part that has an end has all the paths to it.
        """
        best, best_runs = self._unscored(np.array([query])), np.zeros(0, np.uint32)
        parts = list(_parts(self._target.length, int(best["rows"][0]) + spread + 1))
        for done, (start, stop) in enumerate(parts):
            path = best.copy()
            path["b_offset"], path["columns"] = start, stop - start
            runs = self._sweep(path[0], goal, resources.for_step(done, len(parts)))
            if (path["score"][0], -path["a_end"][0]) > (best["score"][0], -best["a_end"][0]):
                best, best_runs, goal = path, runs, int(path["score"][0])
        return Aligned(best, best_runs)

    def task(self, window: Any) -> AlignTask:
        a = self._queries.codes[window["a_offset"] :][: window["rows"]]
        b = self._target.codes[window["b_offset"] :][: window["columns"]]
        return replace(self._settings, a=a.astype(np.int32), b=b.astype(np.int32))

    def _unscored(self, chosen: Integers) -> NDArray[Any]:
        paths = np.zeros(len(chosen), BANDED_PAIR)
        paths["a_offset"], paths["rows"] = self._queries.starts[chosen], self._queries.lengths[chosen]
        paths["score"] = UNSCORED
        return paths

    def _sweep(self, found: Any, goal: int, resources: Resources, first_run: int = 0) -> NDArray[np.uint32]:
        """Fills in one BANDED_PAIR by the engine for one pair, if it reaches the goal, and returns its runs."""
        task, start = replace(self.task(found), resources=resources), found["b_offset"]
        found["score"], path = alignment_reaching(task, goal) or (UNSCORED, None)
        if path is None:
            return np.zeros(0, np.uint32)
        for name in _PATH_NUMBERS:
            found[name] = getattr(path, name) + start * name.startswith("b_")
        in_a, in_b = path.positions(DIFFERENT)
        found["similarities"] = path.identities + np.sum(task.scoring.of_pairs(task.a[in_a], task.b[in_b]) > 0)
        found["first_run"], found["end_run"] = first_run, first_run + len(path.packed) // 4
        return np.frombuffer(path.packed, np.uint32)


def whole_scores(
    queries: Sequences, targets: list[Target], chosen: list[Integers], settings: AlignTask
) -> list[Integers]:
    """Of each target with its `chosen` queries. Any may be left UNSCORED.

    The lanes take whichever are more: the queries of a target, or the short targets of a query.
    """
    found = [np.full(len(each), UNSCORED) for each in chosen]
    if not fits_lanes(settings):
        return found
    short = [at for at, target in enumerate(targets) if target.length <= _LONGEST_COPIED]
    if len(short) > len(rows := np.unique(np.concatenate([np.zeros(0, np.int64), *(chosen[at] for at in short)]))):
        in_a, counts = np.concatenate([chosen[at] for at in short]), [len(chosen[at]) for at in short]
        order = np.argsort(in_a)
        b = _some(_joined([targets[at] for at in short]), np.repeat(np.arange(len(short)), counts)[order])
        spans = np.searchsorted(in_a[order], rows), np.searchsorted(in_a[order], rows, "right")
        scores = score_targets(_lane_task(_some(queries, rows), b, settings), *spans)[np.argsort(order)]
        for at, own in zip(short, np.split(scores, np.cumsum(counts)), strict=False):
            found[at] = own
    for at, target in enumerate(targets):
        if len(left := np.flatnonzero(found[at] == UNSCORED)) >= _FEWEST_IN_LANES:
            task = _lane_task(_some(queries, chosen[at][left]), _joined([target]), settings).transposed()
            found[at][left] = score_targets(task, np.zeros(1, np.int64), np.array([len(left)]))
    return found


def _lane_task(a: Sequences, b: Sequences, task: AlignTask) -> LaneTask:
    return LaneTask(a, b, task.letters, task.scoring, task.local, task.free, MOST_LANE_CELLS, task.resources)


def _joined(targets: list[Target]) -> Sequences:
    """One alone is not copied."""
    lengths = np.array([target.length for target in targets])
    codes = np.concatenate([target.codes for target in targets]) if targets[1:] else targets[0].codes
    return Sequences(codes, np.cumsum(lengths + 1) - lengths - 1, lengths)


def _some(sequences: Sequences, chosen: Integers) -> Sequences:
    return Sequences(sequences.codes, sequences.starts[chosen], sequences.lengths[chosen])


def _parts(length: int, overlap: int) -> Iterator[tuple[int, int]]:
    step = max(PART_LETTERS, 2 * overlap)
    for start in range(0, max(length - overlap, 1), step):
        yield start, min(start + step + overlap, length)
