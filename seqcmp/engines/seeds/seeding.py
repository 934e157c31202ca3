"""Takes many queries through the seeds of one length, without the GIL."""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t, uint32_t
from cython.cimports.libc.string import memcpy
from cython.cimports.seqcmp.engines.native import MINUS_INFINITY, Index, Score
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.engines.seeds.extension import WIDEST_BAND, Extender, Guess, Stretch
from cython.cimports.seqcmp.engines.seeds.hits import Band, Hits, Terms
from cython.cimports.seqcmp.engines.seeds.index import WordIndex
from cython.cimports.seqcmp.model.path import MOVE_DELETE, MOVE_INSERT
from numpy.typing import NDArray

from seqcmp.engines.lanes.task import Integers, Sequences
from seqcmp.engines.task import AlignTask

_BATCH_LETTERS = cython.declare(Index, 1 << 21)  # of the queries of a batch's bands
_MOST_KEPT_HITS = 1 << 19
_LONGEST_PERIOD = cython.declare(Index, 256)
_LONE_HIT_SEEDS = cython.declare(Index, 24)  # with more seeds, one hit alone is chance
_CELLS_PER_RIVAL_CELL = cython.declare(Index, 64)  # of the table, which a sweep computes that much sooner


@cython.final
@cython.cclass
class Seeder:
    """Each method takes the numbers of some of the queries."""

    hits: Hits
    extender: Extender
    progress: ProgressCheck
    codes = cython.declare(cython.const[uint8_t][::1])
    starts: int64_t[::1]
    lengths: int64_t[::1]
    # The hits that were found for a guess, as far as they fit; for each query its first, their count and their seeds.
    kept_hits: int64_t[::1]
    kept: int32_t[:, ::1]
    kept_count: Index

    def __init__(
        self, index: WordIndex, queries: Sequences, seed_length: int, table: NDArray[np.int64], settings: AlignTask
    ) -> None:
        self.codes, self.starts, self.lengths = queries
        self.kept_hits = np.empty(min(len(queries.codes) // 4 + 64, _MOST_KEPT_HITS), np.int64)
        self.kept = np.zeros((len(queries.starts), 3), np.int32)
        self.hits = Hits(index, queries.lengths.max(), seed_length)
        self.extender = Extender(table, settings.scoring, settings.local, self.hits.found.shape[0])
        self.progress = ProgressCheck(settings.resources)

    def guesses(self, chosen: int64_t[::1], is_choosy: cython.bint) -> Integers:
        """For each, the score of some alignment or UNSCORED, and its band.

        If it `is_choosy`, it spends no time on a chain that may well be chance.
        """
        found = np.empty((len(chosen), 3), np.int64)
        rows: int64_t[:, ::1] = found
        hits: Hits = self.hits
        at: Index
        with cython.nogil:
            for at in range(chosen.shape[0]):
                self._take(chosen[at])
                hits.look_up(0)
                self._keep(chosen[at])
                fewest: Index = min(hits.used // 4, 3) if is_choosy else 1 + (hits.used > _LONE_HIT_SEEDS)
                guess: Guess = self.extender.guess(hits, fewest)
                rows[at, 0], rows[at, 1], rows[at, 2] = guess.score, guess.band.low, guess.band.high
                self.progress.tick(hits.work, 0)
        return found

    def bands(self, chosen: int64_t[::1], terms: Terms[::1]) -> tuple[NDArray[np.bool_], Integers]:
        """For as many of the first as make a batch: whether seeds prove anything, and the bands of those where they do.

        A band is an index into `chosen`, and two diagonals. Those of one query share no column.
        """
        is_proved = np.zeros(len(chosen), np.uint8)
        found = np.empty((len(chosen) + _BATCH_LETTERS // 64 + self.hits.found.shape[0], 3), np.int64)
        proved: uint8_t[::1] = is_proved
        rows: int64_t[:, ::1] = found
        hits: Hits = self.hits
        letters: Index = 0
        count: Index = 0
        at: Index = 0
        band: Index
        with cython.nogil:
            while at < chosen.shape[0] and letters < _BATCH_LETTERS:
                self._take(chosen[at])
                if hits.can_filter(terms[at]) and hits.find_bands(terms[at], hits.rows):
                    proved[at] = True
                    for band in range(hits.band_count):
                        rows[count, 0], rows[count, 1], rows[count, 2] = at, hits.bands[band, 0], hits.bands[band, 1]
                        letters += max(hits.rows + hits.bands[band, 1] - hits.bands[band, 0], 64)
                        count += 1
                self.progress.tick(hits.work, 0)
                at += 1
        return is_proved[:at].view(np.bool_), found[:count]

    def rivals(
        self, chosen: int64_t[::1], terms: Terms[::1], avoided: int64_t[:, ::1], wanted: int64_t[:, ::1]
    ) -> tuple[NDArray[np.bool_], Integers]:
        """Whether seeds prove anything, and then the best score off the diagonals `avoided`, if it is within the terms.

        `wanted` has the least score that matters, and one that is enough to end the search.
        """
        is_proved, found = np.zeros(len(chosen), np.uint8), np.full(len(chosen), MINUS_INFINITY, np.int64)
        proved: uint8_t[::1] = is_proved
        scores: int64_t[::1] = found
        hits: Hits = self.hits
        at: Index
        with cython.nogil:
            for at in range(chosen.shape[0]):
                self._take(chosen[at])
                if hits.can_filter(terms[at]):
                    own: Band = Band(avoided[at, 0], avoided[at, 1])
                    hits.drop(own)
                    if hits.find_bands(terms[at], 0):
                        proved[at] = self._score_bands(own, wanted[at, 0], wanted[at, 1], cython.address(scores[at]))
                self.progress.tick(hits.work, 0)
        return is_proved.view(np.bool_), found

    def guessed_rivals(self, chosen: int64_t[::1], avoided: int64_t[:, ::1], wanted: int64_t[:, ::1]) -> Integers:
        """Where seeds prove nothing: the best other chain, or the next copy of a tandem repeat."""
        found = np.full(len(chosen), MINUS_INFINITY, np.int64)
        scores: int64_t[::1] = found
        hits: Hits = self.hits
        at: Index
        with cython.nogil:
            for at in range(chosen.shape[0]):
                own: Band = Band(avoided[at, 0], avoided[at, 1])
                self._take(chosen[at])
                hits.look_up(0)
                hits.drop(own)
                guess: Guess = self.extender.guess(hits, 1)
                if guess.band.high < own.low or guess.band.low > own.high:
                    scores[at] = guess.score
                if own.low <= own.high:
                    near: Band = Band(own.low - _LONGEST_PERIOD, own.high + _LONGEST_PERIOD)
                    scores[at] = max(scores[at], self._best_beside(own, near, wanted[at, 0]))
                self.progress.tick(hits.work, 0)
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _take(self, query: Index) -> cython.void:
        self.hits.take(cython.address(self.codes[self.starts[query]]), self.lengths[query])
        first: Index = self.kept[query, 0]
        self.hits.count, self.hits.used = self.kept[query, 1], self.kept[query, 2]
        memcpy(cython.address(self.hits.found[0]), cython.address(self.kept_hits[first]), 8 * self.hits.count)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _keep(self, query: Index) -> cython.void:
        first: Index = self.kept_count
        if first + self.hits.count < self.kept_hits.shape[0]:
            self.kept[query, 0], self.kept[query, 1], self.kept[query, 2] = first, self.hits.count, self.hits.used
            memcpy(cython.address(self.kept_hits[first]), cython.address(self.hits.found[0]), 8 * self.hits.count)
            self.kept_count += self.hits.count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _score_bands(self, own: Band, least: Score, enough: Score, best: cython.pointer[Score]) -> cython.bint:
        """Raises `best` to the best score off `own` in the bands found. False if they are too large."""
        allowed: Index = self.hits.index.length // _CELLS_PER_RIVAL_CELL + 1024  # diagonals
        at: Index
        for at in range(self.hits.band_count):
            band: Band = Band(self.hits.bands[at, 0], self.hits.bands[at, 1])
            allowed -= band.high - band.low + 1
            if allowed < 0 or band.high - band.low >= WIDEST_BAND:
                return False
            best[0] = max(best[0], self._best_beside(own, band, least))
            if best[0] >= enough:
                break
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _best_beside(self, own: Band, band: Band, least: Score) -> Score:
        """In the parts of a band below and above `own`."""
        whole: Stretch = Stretch(self.hits.query, self.hits.index.codes, self.hits.rows, self.hits.index.length, 1, 1)
        self.hits.work += self.hits.rows * (band.high - band.low + 1)
        below: Score = self.extender.best_in(whole, Band(band.low, min(band.high, own.low - 1)), least)
        return max(below, self.extender.best_in(whole, Band(max(band.low, own.high + 1), band.high), least))


def letter_counts(queries: Sequences, letters: Index) -> Integers:
    """A row for each query, and a column for each code."""
    found = np.zeros((len(queries.starts), letters), np.int64)
    counts: int64_t[:, ::1] = found
    codes = cython.declare(cython.const[uint8_t][::1], queries.codes)
    starts = cython.declare(cython.const[int64_t][::1], queries.starts)
    lengths = cython.declare(cython.const[int64_t][::1], queries.lengths)
    query: Index
    at: Index
    with cython.nogil:
        for query in range(starts.shape[0]):
            for at in range(starts[query], starts[query] + lengths[query]):
                counts[query, codes[at]] += 1
    return found


def diagonals_of(paths: NDArray[Any], runs: uint32_t[::1]) -> Integers:
    """The lowest and the highest of each path."""
    found = np.repeat((paths["b_start"] - paths["a_start"])[:, None], 2, axis=1)
    bands: int64_t[:, ::1] = found
    places: int64_t[:, ::1] = np.column_stack([paths["first_run"], paths["end_run"]])
    path: Index
    at: Index
    for path in range(bands.shape[0]):
        diagonal: Index = bands[path, 0]
        for at in range(places[path, 0], places[path, 1]):
            length: Index = runs[at] >> 2
            diagonal += length * (runs[at] & 3 == MOVE_DELETE) - length * (runs[at] & 3 == MOVE_INSERT)
            bands[path, 0], bands[path, 1] = min(bands[path, 0], diagonal), max(bands[path, 1], diagonal)
    return found
