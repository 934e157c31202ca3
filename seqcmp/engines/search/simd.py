"""Smith-Waterman on every cell, with a target in each vector lane.

A long target is cut into pieces, so that it fills the lanes, and so that its hits can be traced in small windows.
An alignment of a query of m letters that scores `least` deletes at most (best m - least) / extend letters of the
target. The pieces overlap by m more than that, so one of them holds it.

O(mn) time and O(m + n) memory. Rognes, "Faster Smith-Waterman database searches with inter-sequence SIMD
parallelisation", BMC Bioinformatics 12 (2011) 221.
"""

import numpy as np

from seqcmp.engines.lanes.search import score_rows
from seqcmp.engines.lanes.sweeps import UNSCORED
from seqcmp.engines.lanes.task import Integers, Sequences
from seqcmp.engines.search.regions import score_singly
from seqcmp.engines.search.task import NO_WINDOWS, SearchTask, Windows, windows_of
from seqcmp.model.columns import index_ranges

_OVERLAPS_IN_A_PIECE, _SHORTEST_PIECE = 12, 8192


def run(task: SearchTask) -> Windows:
    return sweep(task, np.arange(len(task.least)))


def sweep(task: SearchTask, queries: Integers) -> Windows:
    """Those of the queries that need like overlaps share their pieces."""
    scoring, rows, longest = task.settings.scoring, task.a.lengths, int(task.b.lengths.max())
    queries = queries[scoring.best * rows[queries] >= task.least[queries]]
    spans = (rows + (scoring.best * rows - task.least) // scoring.extend)[queries]
    kinds = np.where(_OVERLAPS_IN_A_PIECE * spans < longest, np.frexp(spans)[1], 0)
    groups = [kinds == kind for kind in np.flatnonzero(np.bincount(kinds)).tolist()]
    return np.concatenate([NO_WINDOWS, *(_swept(task, queries[each], int(spans[each].max())) for each in groups)])


def _swept(task: SearchTask, queries: Integers, overlap: int) -> Windows:
    a, b, step = task.a, task.b, max(_OVERLAPS_IN_A_PIECE * overlap, _SHORTEST_PIECE)
    counts = np.maximum(b.lengths - overlap - 1, 0) // step + 1
    targets = np.repeat(np.arange(len(counts)), counts)
    starts = step * index_ranges(np.zeros_like(counts), counts)
    ends = np.minimum(starts + step + overlap, b.lengths[targets])
    lanes = task.lanes(a.only(queries), Sequences(b.codes, b.starts[targets] + starts, ends - starts))
    spans = np.zeros(len(queries), np.int64), np.full(len(queries), len(targets))
    scores = score_rows(lanes, *spans, task.least[queries]).reshape(len(queries), -1)
    rows, pieces = np.nonzero((scores >= task.least[queries, None]) | (scores == UNSCORED))
    found = windows_of(
        queries[rows], targets[pieces], 0, a.lengths[queries[rows]], starts[pieces], ends[pieces], scores[rows, pieces]
    )
    return _joined(score_singly(task, found))


def _joined(pieces: Windows) -> Windows:
    """Those that overlap become one."""
    if not len(pieces):
        return pieces
    one, other = pieces[:-1], pieces[1:]
    is_apart = (one["a"] != other["a"]) | (one["b"] != other["b"]) | (one["b_end"] <= other["b_start"])
    firsts = np.flatnonzero(np.append(True, is_apart))
    joined = pieces[firsts]
    for name in "b_end", "score":
        joined[name] = np.maximum.reduceat(pieces[name], firsts)
    return joined
