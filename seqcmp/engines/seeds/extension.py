"""A first score for the filter to beat: the best chain of hits, with what lies between them aligned in narrow bands.

It is a real alignment's, and so never above the optimum. A poor one costs time, and changes no answer.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int64_t
from cython.cimports.seqcmp.engines.native import MINUS_INFINITY, Index, Score
from cython.cimports.seqcmp.engines.seeds.extension import WIDEST_BAND, Guess, Stretch
from cython.cimports.seqcmp.engines.seeds.hits import SEED_BITS, SEED_MASK, Band, Hits, diagonal_of, sort
from numpy.typing import NDArray

from seqcmp.model.scoring import Scoring

_LOOK_BACK = cython.declare(Index, 24)  # how many earlier hits one may follow


class Extender:
    def __init__(self, table: NDArray[np.int64], scoring: Scoring, local: bool, most_hits: int) -> None:
        self.table, self.opening, self.extending, self.local = table, scoring.open, scoring.extend, local
        self.best_pair = scoring.best
        self.rows = np.empty((2, WIDEST_BAND + 1), np.int64)
        self.chain_scores = np.empty(most_hits, np.int64)
        self.links = np.empty(most_hits, np.int32)

    def guess(self, hits: Hits, fewest: Index) -> Guess:
        """It scores MINUS_INFINITY unless the chain has the `fewest` hits. They are all used up."""
        guess: Guess = Guess(MINUS_INFINITY, Band(0, 0))
        at: Index = self._chain(hits)
        link: Index = at
        while link >= 0 and fewest > 0:
            link, fewest = self.links[link], fewest - 1
        if at < 0 or fewest > 0:
            return guess
        guess = Guess(0, Band(hits.index.length, -hits.rows))
        # The top left corner of what is aligned so far. A column of -1 is a free end.
        bottom: Index = hits.rows
        right: Index = -1
        letter: Index
        while at >= 0:
            row: Index = hits.seed_rows[hits.found[at] & SEED_MASK]
            column: Index = hits.found[at] >> SEED_BITS
            self._add(cython.address(guess), hits, row + hits.seed_length, column + hits.seed_length, bottom, right)
            for letter in range(row, row + hits.seed_length):
                guess.score += self.table[hits.query[letter], hits.query[letter]]
            bottom, right, at = row, column, self.links[at]
        self._add(cython.address(guess), hits, 0, -1, bottom, right)
        if guess.score < MINUS_INFINITY // 2:
            guess.score = MINUS_INFINITY
        return guess

    def _chain(self, hits: Hits) -> Index:
        """Orders the hits by column, links each to the best one before it, and gives the last of the best chain."""
        found: cython.pointer[int64_t] = cython.address(hits.found[0])
        worth: Score = hits.seed_length * max(self.table[0, 0], 1)
        best: Index = -1
        at: Index
        earlier: Index
        for at in range(hits.count):
            seed: Index = found[at] & SEED_MASK
            found[at] = (diagonal_of(hits, at) + hits.seed_rows[seed]) << SEED_BITS | seed
        sort(found, found + hits.count)
        for at in range(hits.count):
            row: Index = hits.seed_rows[found[at] & SEED_MASK]
            score: Score = 0
            self.links[at] = -1
            for earlier in range(at - 1, max(at - _LOOK_BACK, 0) - 1, -1):
                down: Index = row - hits.seed_rows[found[earlier] & SEED_MASK]
                across: Index = (found[at] >> SEED_BITS) - (found[earlier] >> SEED_BITS)
                if across > 2 * hits.rows + WIDEST_BAND // 16:
                    break
                jump: Index = max(across - down, down - across)
                if min(down, across) >= hits.seed_length and jump < WIDEST_BAND // 2:
                    gap: Score = self.opening + (jump - 1) * self.extending if jump else 0
                    if self.chain_scores[earlier] - gap > score:
                        score, self.links[at] = self.chain_scores[earlier] - gap, earlier
            self.chain_scores[at] = score + worth
            if best < 0 or self.chain_scores[at] > self.chain_scores[best]:
                best = at
        return best

    def _add(
        self, guess: cython.pointer[Guess], hits: Hits, top: Index, left: Index, bottom: Index, right: Index
    ) -> cython.void:
        """Aligns from one cell to another."""
        rows: Index = bottom - top
        stretch: Stretch = Stretch(hits.query + top, hits.index.codes, rows, 0, left < 0, right < 0)
        first: Index = max(left, 0)
        stretch.b += first
        stretch.columns = (hits.index.length if right < 0 else right) - first
        shift: Index = stretch.columns - rows  # the diagonal of its last cell
        low: Index = shift if left < 0 else 0 if right < 0 else min(shift, 0)
        high: Index = shift if left < 0 else 0 if right < 0 else max(shift, 0)
        if not self.local:
            # The query may hang over an end of the target.
            low, high = min(low, shift), max(high, 0)
        margin: Index = min(2 + rows // 4, 32) if rows else 0
        band: Band = Band(low - margin, high + margin)
        if rows or not (shift == 0 or left < 0 or right < 0):
            guess.score = max(
                max(guess.score, MINUS_INFINITY + 1) + self.best_in(stretch, band, MINUS_INFINITY), MINUS_INFINITY
            )
            hits.work += rows * min(band.high - band.low, WIDEST_BAND)
        guess.band = Band(min(guess.band.low, first - top + band.low), max(guess.band.high, first - top + band.high))

    def best_in(self, stretch: Stretch, band: Band, least: Score) -> Score:
        """Gotoh's recurrence, strictly within a band. Some lower score if no path reaches `least`.

        Far below any score if the band has no path, or is too wide.
        """
        width: Index = band.high - band.low + 1
        if not 0 < width <= WIDEST_BAND:
            return MINUS_INFINITY
        # Both are indexed by diagonal, from the band's lowest.
        best: cython.pointer[Score] = cython.address(self.rows[0, 0])
        insertions: cython.pointer[Score] = cython.address(self.rows[1, 0])
        opening: Score = self.opening
        extending: Score = self.extending
        floor: Score = 0 if self.local and stretch.free_start else MINUS_INFINITY
        peak: Score = 0
        i: Index
        at: Index
        for at in range(width + 1):
            j: Index = band.low + at
            best[at] = insertions[at] = MINUS_INFINITY
            if at < width and 0 <= j <= stretch.columns:
                best[at] = 0 if stretch.free_start or j == 0 else -opening - (j - 1) * extending

        for i in range(1, stretch.rows + 1):
            scores = cython.address(self.table[stretch.a[i - 1], 0])
            border: Index = -i - band.low  # where column 0 is
            here: Score = MINUS_INFINITY
            deletion: Score = MINUS_INFINITY
            row_peak: Score = floor
            if 0 <= border < width:
                insertions[border] = max(best[border + 1] - opening, insertions[border + 1] - extending)
                row_peak = here = best[border] = max(insertions[border], floor)
            for at in range(max(border + 1, 0), min(border + stretch.columns + 1, width)):
                insertion: Score = max(best[at + 1] - opening, insertions[at + 1] - extending)
                deletion = max(here - opening, deletion - extending)
                here = max(max(best[at] + scores[stretch.b[at - border - 1]], floor, insertion), deletion)
                best[at], insertions[at], row_peak = here, insertion, max(row_peak, here)
            peak = max(peak, row_peak)
            if max(row_peak, MINUS_INFINITY) + self.best_pair * (stretch.rows - i) < least:
                return peak if self.local else MINUS_INFINITY

        border = -stretch.rows - band.low
        if not stretch.free_end:
            return best[border + stretch.columns]
        if self.local:
            return peak
        peak = MINUS_INFINITY
        for at in range(max(border, 0), min(border + stretch.columns + 1, width)):
            peak = max(peak, best[at])
        return peak
