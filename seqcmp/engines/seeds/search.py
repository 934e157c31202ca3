"""The search of one target for many queries: guess, filter, and sweep what is left."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.lanes.sweeps import UNSCORED
from seqcmp.engines.lanes.task import Integers, Sequences
from seqcmp.engines.seeds.bound import LossBound
from seqcmp.engines.seeds.needs import BASES
from seqcmp.engines.seeds.seeding import Seeder, diagonals_of, letter_counts
from seqcmp.engines.seeds.target import Target
from seqcmp.engines.seeds.windows import Aligned, Windows
from seqcmp.engines.task import AlignTask

# Long seeds have few hits, and short ones are many enough to prove more. Each is tried where the last has failed.
SEED_LENGTHS = (16, 14, 12, 10, 8, 7, 6)
_USUAL_SEED, _SHORTEST_GUESSING_SEED = 12, 8
_NO_BAND = (-(1 << 40), -(1 << 40) - 1)  # empty, and below every other
_LONGEST_IN_LANES, _SWEPT_TOGETHER = 1 << 14, 1024  # letters of a target, and queries
_HEURISTIC_MARGIN = 32  # diagonals


class Queries(NamedTuple):
    sequences: Sequences  # all on one strand, and then all on any other
    strands: int
    letter_counts: Integers

    @classmethod
    def of(cls, sequences: Sequences, strands: int, letters: int) -> "Queries":
        return cls(sequences, strands, letter_counts(sequences, letters))


class Candidates(NamedTuple):
    """Alignments that may be their pair's best."""

    pairs: Integers
    strands: Integers
    aligned: Aligned


class TargetSearch:
    """An entry is one strand of one pair's query. Scores and goals have an item for every pair of a block."""

    def __init__(
        self, target: Target, queries: Queries, pairs: Integers, rows: NDArray[Any], settings: AlignTask
    ) -> None:
        """The pairs of this target, and the query of each."""
        self.target, self.settings, self.sequences = target, settings, queries.sequences
        self._strands = np.repeat(np.arange(queries.strands), len(pairs))
        self._pairs = np.tile(pairs, queries.strands)
        self._queries = np.tile(rows, queries.strands) + self._strands * (len(queries.letter_counts) // queries.strands)
        self._bound = LossBound(target, settings.scoring, settings.letters, settings.local)
        self.windows = Windows(queries.sequences, target, settings)

        counts = queries.letter_counts[self._queries]
        self._lengths, self._perfect = queries.sequences.lengths[self._queries], counts @ self._bound.ceilings
        self._is_plain = counts[:, :BASES].sum(axis=1) == self._lengths
        self._is_open = np.ones(len(counts), np.bool_)  # whether the entry is still to be proved or swept
        self._guesses = np.zeros((len(counts), 3), np.int64)  # the best score so far, and its band
        self._guesses[:, 0] = UNSCORED
        # A seed of the first length has about one chance hit in four.
        self.seed_lengths = [k for k in SEED_LENGTHS if k <= _USUAL_SEED or 4 ** (k - 2) < 4 * target.length]

    @property
    def is_open(self) -> bool:
        return bool(self._is_open.any())

    @property
    def open_queries(self) -> Integers:
        return np.asarray(self._queries[self._is_open])

    @property
    def open_cells(self) -> int:
        return int(self._lengths[self._is_open].sum()) * self.target.length

    def guess(self, seed_length: int, reached: Integers) -> None:
        """Raises the scores that pairs are known to reach."""
        entries = np.flatnonzero(self._is_open)
        if len(entries) and seed_length >= _SHORTEST_GUESSING_SEED:
            found = self._seeder(seed_length).guesses(self._queries[entries], seed_length == self.seed_lengths[0])
            is_better = found[:, 0] > self._guesses[entries, 0]
            self._guesses[entries[is_better]] = found[is_better]
            np.maximum.at(reached, self._pairs[entries], found[:, 0])

    def bands(self, seed_length: int, goals: Integers) -> Iterator[tuple[Integers, Integers, Integers]]:
        """Closes the entries that these seeds prove. Batches of the bands in which those could reach their goals."""
        entries = np.flatnonzero(self._is_open & (goals[self._pairs] > UNSCORED))
        if not len(entries):
            return
        seeder, terms = self._seeder(seed_length), self._terms(seed_length, entries, goals[self._pairs[entries]])
        while len(entries):
            is_proved, bands = seeder.bands(self._queries[entries], terms)
            self._is_open[entries[: len(is_proved)][is_proved]] = False
            if len(bands):
                yield entries[bands[:, 0]], bands[:, 1], bands[:, 2]
            entries, terms = entries[len(is_proved) :], terms[len(is_proved) :]

    def filter(self, seed_length: int, goals: Integers) -> Iterator[Candidates]:
        for entries, lows, highs in self.bands(seed_length, goals):
            yield self._aligned(entries, self.windows.of_bands(self._queries[entries], lows, highs), goals)

    def window_tasks(self, goal: int) -> list[tuple[int, AlignTask]] | None:
        """Of a lone entry, each with its first column. None if no seeds prove that only those can reach the goal."""
        for seed_length in self.seed_lengths:
            batches = list(self.bands(seed_length, np.array([goal])))
            if not self.is_open:
                found = [each for batch in batches for each in self.windows.of_bands(*batch)]
                return [(int(each["b_offset"]), self.windows.task(each)) for each in found]
        return None

    def sweep(self, goals: Integers, scores: Integers) -> Iterator[Candidates]:
        """The open entries, whose `scores` may be known. It raises the goals for any other strand."""
        entries = np.flatnonzero(self._is_open)
        np.maximum.at(goals, self._pairs[entries], scores)
        is_scored = scores > UNSCORED
        if self.settings.traced:
            entries = entries[~is_scored | (scores == goals[self._pairs[entries]])]
        else:
            yield self._candidates(entries[is_scored], Aligned.of_scores(scores[is_scored]))
            entries = entries[~is_scored]
        if self.target.length > _LONGEST_IN_LANES:
            yield from self._sweep_each(entries, goals)
            return
        for start in range(0, len(entries), _SWEPT_TOGETHER):
            batch = entries[start : start + _SWEPT_TOGETHER]
            whole = -self._lengths[batch], np.full(len(batch), self.target.length)
            yield self._aligned(batch, self.windows.of_bands(self._queries[batch], *whole), goals)

    def _sweep_each(self, entries: Integers, goals: Integers) -> Iterator[Candidates]:
        for done, entry in enumerate(entries[np.argsort(-self._guesses[entries, 0], kind="stable"), None]):
            goal, resources = goals[self._pairs[entry]], self.settings.resources.for_step(done, len(entries))
            spread = self._bound.spreads(self._lengths[entry], self._perfect[entry] - self._least_optimum(entry, goal))
            aligned = self.windows.sweep(int(self._queries[entry][0]), int(goal[0]), int(spread[0]), resources)
            np.maximum.at(goals, self._pairs[entry], aligned.paths["score"])
            yield self._candidates(entry, aligned)

    def settle(self, reached: Integers) -> Candidates:
        """In place of the sweep: each open entry round its guess, if that is its pair's best."""
        entries = np.flatnonzero(self._is_open & (self._guesses[:, 0] == reached[self._pairs]))
        scores, lows, highs = self._guesses[entries].T
        margins = np.where(scores > UNSCORED, _HEURISTIC_MARGIN + self._lengths[entries] // 16, 0)
        windows = self.windows.of_bands(self._queries[entries], lows - margins, highs + margins)
        windows["columns"][scores == UNSCORED] = 0
        # Lanes that are swept together share their bands, so only a whole window gives the same in any company.
        windows["low"], windows["high"] = -windows["rows"], windows["columns"]
        return self._aligned(entries, windows, reached)

    def runners_up(self, strands: Integers, best: Aligned, margin: int, found: Integers) -> None:
        """Raises `found` to the best score on another strand or on other diagonals, if it is less than `margin` behind.

        It is the true one wherever seeds can prove it. Elsewhere it is a guess, and never too high.
        """
        paths = best.paths[self._pairs]
        scores, is_own = paths["score"], self._strands == strands[self._pairs]
        avoided = np.where(is_own[:, None], diagonals_of(paths, best.runs), _NO_BAND)
        goals = scores - margin + 1
        wanted = np.column_stack([goals, scores])
        rivals, entries = np.full(len(scores), UNSCORED), np.flatnonzero(paths["length"] > paths["gaps"])
        for seed_length in self.seed_lengths:
            if len(entries):
                terms = self._terms(seed_length, entries, goals[entries])
                given = self._queries[entries], terms, avoided[entries], wanted[entries]
                is_proved, rivals[entries] = self._seeder(seed_length).rivals(*given)
                entries = entries[~is_proved]
        # An alignment that is little better than chance has no quality for a rival to lower.
        entries = entries[3 * paths["identities"][entries] >= 2 * paths["length"][entries]]
        rivals[entries] = self._first_seeder.guessed_rivals(self._queries[entries], avoided[entries], wanted[entries])
        np.maximum.at(found, self._pairs, np.where(rivals >= goals, rivals, UNSCORED))

    def _seeder(self, seed_length: int) -> Seeder:
        return self._first_seeder if seed_length == self.seed_lengths[0] else self._new_seeder(seed_length)

    @cached_property
    def _first_seeder(self) -> Seeder:
        """It keeps its hits, since every step needs those of every query."""
        return self._new_seeder(self.seed_lengths[0])

    def _new_seeder(self, seed_length: int) -> Seeder:
        index = self.target.index(self.settings.resources)
        return Seeder(index, self.sequences, seed_length, self._bound.table, self.settings)

    def _terms(self, seed_length: int, entries: Integers, goals: Integers) -> NDArray[Any]:
        return self._bound.terms(seed_length, self._lengths[entries], self._perfect[entries] - goals)

    def _least_optimum(self, entries: Integers, goals: Integers) -> Integers:
        """The goals, or if it is more, the score of pairing no letter."""
        scoring = self.settings.scoring
        unpaired = 0 if self.settings.local else -scoring.open - self._lengths[entries] * scoring.extend
        return np.asarray(np.maximum(goals, unpaired))

    def _aligned(self, entries: Integers, windows: NDArray[Any], goals: Integers) -> Candidates:
        aligned = self.windows.align(windows, goals[self._pairs[entries]], self._is_plain[entries])
        return self._candidates(entries, aligned)

    def _candidates(self, entries: Integers, aligned: Aligned) -> Candidates:
        return Candidates(self._pairs[entries], self._strands[entries], aligned)
