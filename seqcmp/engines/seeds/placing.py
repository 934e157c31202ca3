"""Finds each pair's best alignment, from the searches of all the targets."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from seqcmp.engines.lanes.blocks import align_block, strands_of
from seqcmp.engines.lanes.needs import MOST_LANE_CELLS, fits_lanes
from seqcmp.engines.lanes.sweeps import UNSCORED
from seqcmp.engines.lanes.task import Integers, Sequences
from seqcmp.engines.many import ManyPlacements, ManySolutions
from seqcmp.engines.seeds.search import SEED_LENGTHS, Candidates, Queries, TargetSearch
from seqcmp.engines.seeds.target import Target
from seqcmp.engines.seeds.windows import Aligned, whole_scores
from seqcmp.engines.task import AlignTask, Solution
from seqcmp.model.errors import advise
from seqcmp.model.path import Path

_SHORTEST_HEURISTIC_SEED = 10
_SLOW_CELLS = 3 * 10**10  # about two seconds of sweeping
_SWEEPS = (
    "some queries are absent from a target, or too unlike it for seeds to prove their best place, so all of it is "
    "searched; for speed give a high --min-score, or --algo seeded (a heuristic)"
)


class _Best:
    """For each pair the highest score; then the first strand; then the first end in the order of the rows."""

    def __init__(self, pair_count: int) -> None:
        self.paths = Aligned.of_scores(np.full(pair_count, UNSCORED)).paths
        self.strands = np.zeros(pair_count, np.int64)
        self._runs = [np.zeros(0, np.uint32)]
        self._run_count = 0

    @property
    def aligned(self) -> Aligned:
        return Aligned(self.paths, np.concatenate(self._runs))

    def take(self, batches: Iterable[Candidates]) -> None:
        for pairs, strands, (paths, runs) in batches:
            paths["first_run"] += self._run_count
            paths["end_run"] += self._run_count
            self._runs.append(runs)
            self._run_count += len(runs)
            held = pairs[self.paths["score"][pairs] > UNSCORED]
            if len(held):
                pairs, strands = np.append(held, pairs), np.append(self.strands[held], strands)
                paths = np.concatenate([self.paths[held], paths])
            order = np.lexsort((paths["b_end"], paths["a_end"], strands, -paths["score"], pairs))
            firsts = order[np.diff(pairs[order], prepend=-1) > 0]
            self.paths[pairs[firsts]], self.strands[pairs[firsts]] = paths[firsts], strands[firsts]


def lone_search(task: AlignTask) -> TargetSearch:
    a, zero = np.append(task.a, 0).astype(np.uint8), np.zeros(1, np.int64)
    target = task.target or Target(task.b.astype(np.uint8).tobytes() + bytes(1))
    queries = Queries.of(Sequences(a, zero, zero + len(task.a)), 1, task.letters)
    return TargetSearch(target, queries, zero, zero, task)


def place_one(task: AlignTask, is_exact: bool) -> Solution:
    paths, runs = _search([lone_search(task)], 1, is_exact, np.copy).aligned
    score, first, end, a_start, b_start = paths[["score", "first_run", "end_run", "a_start", "b_start"]][0].tolist()
    return Solution(score, Path(runs[first:end].tobytes(), a_start, b_start) if task.traced else None)


def place_many(tasks: ManyPlacements, is_exact: bool) -> ManySolutions:
    pairs, settings, signs = tasks.pairs, tasks.settings, tasks.signs
    queries = Queries.of(strands_of(pairs, signs), len(signs), settings.letters)
    searches = [TargetSearch(target, queries, own, pairs.rows[own], settings) for target, own in tasks.by_target()]
    # The heuristic's answer would otherwise depend on the other pairs of its block.
    best = _search(searches, pairs.pair_count, is_exact, partial(_goals, tasks) if is_exact else np.copy)
    aligned, runners_up = best.aligned, None
    if tasks.margin and settings.traced:
        runners_up = np.full(pairs.pair_count, UNSCORED)
        for search in searches:
            search.runners_up(best.strands, aligned, tasks.margin, runners_up)
        runners_up = np.where(runners_up > UNSCORED, runners_up, np.nan)
    reverse = np.array([sign == "-" for sign in signs])[best.strands]
    found = ManySolutions(tasks.is_held_apart, aligned.paths["score"], reverse, runners_up=runners_up)
    found = found._replace(paths=aligned.paths, runs=aligned.runs) if settings.traced else found
    if (tasks.is_wanted & ~found.is_solved).any() and fits_lanes(settings):
        # These targets have too little work to pay for an index.
        swept = align_block(tasks, MOST_LANE_CELLS)
        return found.joined(swept._replace(is_solved=swept.is_solved & tasks.is_wanted))
    return found


def _search(
    searches: list[TargetSearch], pair_count: int, is_exact: bool, goals_of: Callable[[Integers], Integers]
) -> _Best:
    """A pair's goal follows from the scores that all are known to reach. One that misses it may get any lower."""
    best, reached = _Best(pair_count), np.full(pair_count, UNSCORED)
    goals = reached
    for seed_length in SEED_LENGTHS:
        active = [search for search in searches if seed_length in search.seed_lengths and search.is_open]
        if active and (is_exact or seed_length >= _SHORTEST_HEURISTIC_SEED):
            for search in active:
                search.guess(seed_length, reached)
            goals = goals_of(reached)
            for search in active:
                best.take(search.filter(seed_length, goals))
    unproved = [search for search in searches if search.is_open]
    if not is_exact:
        best.take(search.settle(reached) for search in unproved)
    elif unproved:
        best.take(_swept(unproved, np.maximum(goals, best.paths["score"])))
    return best


def _goals(tasks: ManyPlacements, reached: Integers) -> Integers:
    """What an alignment must score to matter: as much as its pair is known to, and nearly as `top` of its query's."""
    rows, least, top = tasks.pairs.rows, tasks.settings.least, tasks.top
    goals = np.maximum(reached, UNSCORED if least is None else least)
    if top and top < len(rows):
        ranked = reached[np.lexsort((-reached, rows))]
        last = np.searchsorted(rows, rows) + top - 1
        has_enough = last < np.searchsorted(rows, rows, "right")
        goals[has_enough] = np.maximum(goals[has_enough], ranked[last[has_enough]] - tasks.margin)
    return goals


def _swept(searches: list[TargetSearch], goals: Integers) -> Iterator[Candidates]:
    for search in searches:
        search.target.swept_cells += search.open_cells
    if sum(search.target.swept_cells for search in searches) >= _SLOW_CELLS:
        advise("sweeps", _SWEEPS)
    targets, chosen = [search.target for search in searches], [search.open_queries for search in searches]
    scores = whole_scores(searches[0].sequences, targets, chosen, searches[0].settings)
    for search, own in zip(searches, scores, strict=True):
        yield from search.sweep(goals, own)
