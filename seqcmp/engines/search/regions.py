"""From an engine's windows to the separate regions in them: the best alignment of each, and then of what it leaves."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from seqcmp.engines.lanes.bands import align_pairs
from seqcmp.engines.lanes.sweeps import UNSCORED
from seqcmp.engines.lanes.task import LaneTask, Sequences
from seqcmp.engines.search.task import SearchTask, Windows
from seqcmp.engines.strips.solve import alignment_reaching
from seqcmp.engines.task import Solution
from seqcmp.model.columns import index_ranges
from seqcmp.model.path import Path

_TRACED_TOGETHER = 1 << 22  # letters of windows, each of which may take a run


class Region(NamedTuple):
    a: int  # the numbers of the query and the target
    b: int
    score: int
    path: Path


def regions(task: SearchTask, windows: Windows, query_may_repeat: bool) -> Iterator[Region]:
    """Each takes its letters of the target away from the rest, so no two share one.

    If the query may repeat, as a contig may, the shorter of the two sequences gives up its letters only within the
    region's own stretch of the longer. So every copy in either is found, and no two regions overlap in both.
    """
    while len(windows):
        taken = windows.copy()
        for at, (score, path) in enumerate(_traced(task, windows)):
            a, b = windows[["a", "b"]][at].tolist()
            taken[at] = a, b, path.a_start, path.a_end, path.b_start, path.b_end, score
            yield Region(a, b, score, path)
        by_query = query_may_repeat & (task.a.lengths[windows["a"]] > task.b.lengths[windows["b"]])
        rest = [*_beside(windows[~by_query], taken[~by_query], "b"), *_beside(windows[by_query], taken[by_query], "a")]
        if query_may_repeat:
            for chosen, cut, other in (~by_query, "b", "a"), (by_query, "a", "b"):
                strips = windows[chosen]
                strips[[f"{cut}_start", f"{cut}_end"]] = taken[chosen][[f"{cut}_start", f"{cut}_end"]]
                rest += _beside(strips, taken[chosen], other)
        windows = scored(task, np.concatenate(rest))


def scored(task: SearchTask, windows: Windows) -> Windows:
    """Those that reach their query's least score."""
    sides = np.minimum(windows["a_end"] - windows["a_start"], windows["b_end"] - windows["b_start"])
    windows = windows[task.settings.scoring.best * sides >= task.least[windows["a"]]]
    if len(windows):
        order = np.arange(len(windows))
        windows["score"] = align_pairs(_lanes(task, windows), order[None], order, False)[0]["score"]
    return score_singly(task, windows)


def score_singly(task: SearchTask, windows: Windows) -> Windows:
    """Scores those that the lanes have left, and keeps all that reach their query's least score."""
    for at in np.flatnonzero(windows["score"] == UNSCORED).tolist():
        if found := _solved(task, windows[at], int(task.least[windows["a"][at]]), False):
            windows["score"][at] = found.value
    return np.asarray(windows[windows["score"] >= task.least[windows["a"]]])


def within_targets(task: SearchTask, windows: Windows) -> Windows:
    """Cuts windows of all the targets, taken as one, where each target ends."""
    starts = task.b.starts
    firsts = np.searchsorted(starts, windows["b_start"], "right") - 1
    counts = np.maximum(np.searchsorted(starts, windows["b_end"]) - firsts, 0)
    parts = np.repeat(windows, counts)
    targets = parts["b"] = index_ranges(firsts, counts)
    for name in "b_start", "b_end":
        parts[name] = np.clip(parts[name] - starts[targets], 0, task.b.lengths[targets])
    return parts


def _beside(windows: Windows, taken: Windows, side: str) -> list[Windows]:
    """What lies before and after the taken letters of one sequence."""
    before, after = windows.copy(), windows.copy()
    before[f"{side}_end"], after[f"{side}_start"] = taken[f"{side}_start"], taken[f"{side}_end"]
    return [before, after]


def _traced(task: SearchTask, windows: Windows) -> Iterator[tuple[int, Path]]:
    letters = np.cumsum(windows["a_end"] - windows["a_start"] + windows["b_end"] - windows["b_start"])
    for batch in np.split(windows, np.flatnonzero(np.diff(letters // _TRACED_TOGETHER)) + 1):
        order = np.arange(len(batch))
        pairs, runs = align_pairs(_lanes(task, batch), order[None], order, True)
        found = pairs[["score", "first_run", "end_run", "a_start", "b_start"]].tolist()
        for window, (score, first, end, a_start, b_start) in zip(batch, found, strict=True):
            packed = runs[first:end].tobytes()
            if score == UNSCORED:
                solution = _solved(task, window, int(window["score"]), True)
                assert solution is not None and solution.path is not None
                packed, a_start, b_start = solution.path.packed, solution.path.a_start, solution.path.b_start
            yield int(window["score"]), Path(packed, window["a_start"] + a_start, window["b_start"] + b_start)


def _lanes(task: SearchTask, windows: Windows) -> LaneTask:
    return task.lanes(_stretches(task.a, windows, "a"), _stretches(task.b, windows, "b"))


def _stretches(sequences: Sequences, windows: Any, side: str) -> Sequences:
    starts, ends = windows[f"{side}_start"], windows[f"{side}_end"]
    return Sequences(sequences.codes, sequences.starts[windows[side]] + starts, ends - starts)


def _solved(task: SearchTask, window: Any, least: int, traced: bool) -> Solution | None:
    a, b = (
        codes[start : start + length].astype(np.int32)
        for codes, start, length in (_stretches(task.a, window, "a"), _stretches(task.b, window, "b"))
    )
    return alignment_reaching(replace(task.settings, a=a, b=b, traced=traced), least)
