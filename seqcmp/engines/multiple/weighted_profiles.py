"""Joins weighted profiles up a guide tree. A join costs the same however many sequences the profiles stand for."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.engine import out_of_memory
from seqcmp.engines.multiple.bands import band_of
from seqcmp.engines.multiple.guide_tree import Joins
from seqcmp.engines.multiple.odds import Odds
from seqcmp.engines.multiple.task import GAP_CODE, MultipleTask, Rows
from seqcmp.engines.multiple.tune import P
from seqcmp.engines.multiple.weighted_table import best_moves, merged, unlikeness
from seqcmp.model.path import DELETE, INSERT


class Profile(NamedTuple):
    # For each column: each letter's frequency, each letter's mean odds against those, and the share of rows with one.
    columns: NDArray[np.float32]
    weight: float  # about the number of sequences, with near copies counted as one

    @property
    def length(self) -> int:
        return int(self.columns.shape[1])


class Support(Protocol):
    """Other evidence on which columns belong together. A profile is named by its first sequence."""

    def between(self, a: int, b: int, m: int, n: int) -> NDArray[np.float32]: ...

    def merge(self, a: int, b: int, moves: NDArray[np.uint8], b_parts: NDArray[np.float32]) -> None: ...


WEIGHTS = {}


def aligned_along(joins: Joins, odds: Odds, task: MultipleTask, support: Support | None = None) -> Rows:
    """No sequence may be empty."""
    letters = len(odds.pairs)
    of_letters = np.vstack([np.eye(letters, dtype=np.float32), odds.pairs, np.ones(letters, np.float32)])
    gaps = odds.given_gaps
    costs = (P["popen"], P["pext"], P["popen"] * P["pend"], P["pendext"], P["shift"], P["rise"])
    profiles: dict[int, Profile] = {}

    def taken(index: int) -> Profile:
        return profiles.pop(index, None) or Profile(of_letters.take(odds.sequences[index], axis=1), 1)

    history = []
    parts = []
    for done, pair in enumerate(joins):
        step = task.phase(done / len(joins), (done + 1) / len(joins))
        (a, light), (b, heavy) = sorted(((each, taken(each)) for each in pair), key=lambda each: each[1].weight)
        band = band_of(light.columns[:letters], heavy.columns[:letters], odds, step)
        added = support and support.between(a, b, light.length, heavy.length)
        moves = best_moves(light.columns, heavy.columns, band, added, costs, step.resources)
        novelty = light.weight * min(max(P["novel"] * unlikeness(light.columns, heavy.columns, moves), 0.05), 1)
        columns, b_parts = merged(light.columns, heavy.columns, moves, heavy.weight / (heavy.weight + novelty))
        profiles[min(pair)] = Profile(columns, heavy.weight + novelty)
        if support:
            support.merge(a, b, moves, b_parts)
        history.append((a, b, moves))
        parts.append((a, b, heavy.weight / (heavy.weight + novelty)))
        step.report(1)
    w = {0: 1.0}
    for a, b, p in reversed(parts):
        t = w[min(a, b)]
        w[a], w[b] = t * (1 - p), t * p
    WEIGHTS.clear()
    WEIGHTS.update(w)
    return _rows(history, taken(0).length, task)


def _rows(history: list[tuple[int, int, NDArray[np.uint8]]], length: int, task: MultipleTask) -> Rows:
    """Undoes the joins from the root down, to find the final column of each letter."""
    places = {0: np.arange(length, dtype=np.int32)}
    for a, b, moves in reversed(history):
        both = places[min(a, b)]
        places[a], places[b] = both[moves != DELETE], both[moves != INSERT]
    rows = np.full((len(task.sequences), length), GAP_CODE, np.int32)
    for index, codes in enumerate(task.sequences):
        rows[index, places[index]] = codes
    return rows
