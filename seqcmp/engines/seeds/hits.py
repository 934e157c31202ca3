"""Where a query's seeds occur in the target, and the bands of diagonals in which enough of them do.

bound.py proves that an alignment which reaches the goal obeys c b + r G <= budget, for any set of T
disjoint seeds. So the commonest may be left out, as long as c T > budget: it then still keeps one. Let
d be the lowest diagonal of a seed that it keeps, and d + w the highest. If K different seeds have a hit
on those, it breaks at least T - K, and w <= G, so

    c (T - K) + r w <= budget,    with w at most the spread.

Every diagonal with a hit is tried as d. Where some w passes, the largest such K bounds G, and the whole
alignment lies within G of d, and within the spread.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int64_t, uint32_t
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.engines.seeds.hits import SEED_BITS, SEED_MASK, Band, Terms, diagonal_of, sort
from cython.cimports.seqcmp.engines.seeds.index import Entries, Letters, WordIndex, entries_of, position_of, words_of

from seqcmp.engines.seeds.needs import CELLS_PER_HIT, MOST_HITS

_MOST_HITS = cython.declare(Index, MOST_HITS)
_CELLS_PER_HIT = cython.declare(Index, CELLS_PER_HIT)
_FEWEST_SEEDS = cython.declare(Index, 3)  # that are looked up, however common
# As many of these cost about as much as a hit.
_STEPS_PER_HIT = cython.declare(Index, 64)  # of the search for bands
_CANDIDATES_PER_HIT = cython.declare(Index, 16)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _most_hits(rows: Index, columns: Index) -> Index:
    return min(rows * columns // _CELLS_PER_HIT, _MOST_HITS) + 2 * rows + 64


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _are_equal(one: Letters, other: Letters, length: Index) -> cython.bint:
    differences: cython.uchar = 0
    at: Index
    for at in range(length):
        differences |= one[at] ^ other[at]
    return differences == 0


class Hits:
    """Of one query at a time. `found` has the diagonal and the seed of each."""

    def __init__(self, index: WordIndex, longest_query: Index, seed_length: Index) -> None:
        self.index, self.seed_length = index, seed_length
        seeds: Index = longest_query // seed_length + 1
        self.seed_rows, self.marks = np.empty(seeds, np.int32), np.empty(seeds, np.int32)
        self.by_rarity = np.empty(seeds, np.int64)
        self.room = np.empty((seeds * index.stride, 4), np.uint32)
        self.entries = cython.cast(cython.pointer[Entries], cython.address(self.room[0, 0]))
        self.found = np.empty(_most_hits(longest_query, index.length), np.int64)
        self.bands = np.empty((self.found.shape[0], 2), np.intp)

    def take(self, query: Letters, rows: Index) -> cython.void:
        self.query, self.rows, self.most, self.work = query, rows, _most_hits(rows, self.index.length), rows
        self.seeds = self.used = self.count = self.band_count = 0

    def _rank_seeds(self) -> cython.void:
        """Cuts as many as the runs of bases hold. Each step takes all of them, so that their cache misses overlap."""
        length: Index = self.seed_length
        stride: Index = self.index.stride
        query: Letters = self.query
        seeds: Index = 0
        row: Index = 0
        at: Index
        while stride <= length <= self.rows - row:
            codes: cython.uchar = 0
            for at in range(length):
                codes |= query[row + at]
            if codes >= 4:
                row += 1
                continue
            for at in range(stride):
                self.entries[seeds * stride + at] = words_of(self.index, query + row + at, length - at)
            self.seed_rows[seeds] = row
            seeds, row = seeds + 1, row + length
        for row in range(seeds):
            candidates: int64_t = 0
            for at in range(row * stride, (row + 1) * stride):
                self.entries[at] = entries_of(self.index, self.entries[at])
                candidates += self.entries[at].stop - self.entries[at].first
            self.by_rarity[row] = min(candidates, 1 << 30) << SEED_BITS | row
        self.seeds = seeds
        sort(cython.address(self.by_rarity[0]), cython.address(self.by_rarity[0]) + seeds)

    def look_up(self, fewest: Index) -> cython.void:
        """Finds the hits of the `fewest` rarest seeds unless they are too many, and of others that are not common."""
        fewest = max(fewest, _FEWEST_SEEDS)
        self._rank_seeds()
        ranked: cython.pointer[int64_t] = cython.address(self.by_rarity[0])
        common: int64_t = 8 * (ranked[self.seeds // 4] >> SEED_BITS) + 64 if self.seeds else 0
        spent: int64_t = 0
        self.used = self.count = 0
        while self.used < self.seeds:
            candidates: int64_t = ranked[self.used] >> SEED_BITS
            spent += candidates
            if spent > _CANDIDATES_PER_HIT * self.most or (
                self.used >= fewest and (candidates > common or 2 * self.count > self.most)
            ):
                break
            before: Index = self.count
            if not self._add_hits(ranked[self.used] & SEED_MASK):
                # Some hits of the rarest seed still serve for a guess.
                self.count = before if self.used else self.count
                break
            self.used += 1
            self.work += 4 * candidates
        self.work += 64 * self.count

    def _add_hits(self, seed: Index) -> cython.bint:
        row: Index = self.seed_rows[seed]
        bases: Letters = self.query + row
        length: Index = self.seed_length
        offset: Index
        at: Index
        held: cython.pointer[uint32_t] = cython.address(self.index.entries[0])
        for offset in range(self.index.stride):
            entries: Entries = self.entries[seed * self.index.stride + offset]
            for at in range(entries.first, entries.stop):
                if held[at] & entries.mask != entries.tail:
                    continue
                column: Index = position_of(self.index, held[at]) - offset
                if not 0 <= column <= self.index.length - length:
                    continue
                if length <= self.index.certain or _are_equal(self.index.codes + column, bases, length):
                    if self.count == self.most:
                        return False
                    self.found[self.count] = (column - row) * (SEED_MASK + 1) + seed
                    self.count += 1
        return True

    def can_filter(self, terms: Terms) -> cython.bint:
        """Looks up enough seeds that an alignment within the terms keeps one, if there are so many."""
        if terms.price == 0 or terms.budget // terms.price >= self.rows // self.seed_length:
            return False
        fewest: Index = max(terms.budget // terms.price, 0) + 1
        if self.used < fewest:
            self.look_up(fewest)
        return self.used >= fewest

    def drop(self, band: Band) -> cython.void:
        """Forgets the hits in a band."""
        kept: Index = 0
        at: Index
        for at in range(self.count):
            self.found[kept] = self.found[at]
            kept += not band.low <= diagonal_of(self, at) <= band.high
        self.count = kept

    def find_bands(self, terms: Terms, apart: Index) -> cython.bint:
        """Fills `bands`, in order, joining those that are not more than `apart` apart. False if it takes too long."""
        self.band_count = 0
        if terms.budget < 0:
            return True
        sort(cython.address(self.found[0]), cython.address(self.found[0]) + self.count)
        needed: Index = self.used - terms.budget // terms.price
        steps: Index = _STEPS_PER_HIT * self.most
        stop: Index = 0
        first: Index
        for first in range(self.rows // self.seed_length):
            self.marks[first] = -1
        for first in range(self.count):
            lowest: Index = diagonal_of(self, first)
            if first and lowest == diagonal_of(self, first - 1):
                continue
            while stop < self.count and diagonal_of(self, stop) <= lowest + terms.spread:
                stop += 1
            if stop - first < needed:
                continue
            steps -= stop - first
            self.work += stop - first
            if steps < 0:
                return False
            kept: Index = self._most_kept(terms, first, stop)
            if kept:
                reach: Index = terms.spread
                if terms.rate:
                    reach = min(reach, (terms.budget - terms.price * (self.used - kept)) // terms.rate)
                self._add_band(lowest - reach, lowest + reach, apart)
        return True

    def _most_kept(self, terms: Terms, first: Index, stop: Index) -> Index:
        """The largest K that passes from the diagonal of the hit `first`, or 0."""
        lowest: Index = diagonal_of(self, first)
        different: Index = 0
        kept: Index = 0
        at: Index
        for at in range(first, stop):
            seed: Index = self.found[at] & SEED_MASK
            different += self.marks[seed] != first
            self.marks[seed] = first
            if terms.price * (self.used - different) + terms.rate * (diagonal_of(self, at) - lowest) <= terms.budget:
                kept = different
        return kept

    def _add_band(self, low: Index, high: Index, apart: Index) -> cython.void:
        while self.band_count and low - self.bands[self.band_count - 1, 1] <= apart:
            self.band_count -= 1
            low, high = min(low, self.bands[self.band_count, 0]), max(high, self.bands[self.band_count, 1])
        self.bands[self.band_count, 0], self.bands[self.band_count, 1] = low, high
        self.band_count += 1
