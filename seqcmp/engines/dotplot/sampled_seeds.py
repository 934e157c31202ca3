"""Maximal exact matches of K or more letters, from an index of only some of B's short words.

Any K letters of B hold a whole seed of k letters that starts at a multiple of K - k + 1, so only those
seeds are indexed. Each word of k letters in A is looked up, and each hit is extended both ways. A match
is reported by its first seed: the one from which it reaches back less than a step.

A seed's key is the two low bits of each code, which is all of a plain nucleotide; extension compares the
letters themselves. Repeats make hits and extensions quadratic, so `auto` gives the search a linear budget.
Matches are held until the end, so that another engine can take over if that runs out.

O(m + n + hits + letters in matches) time; O(m + n + matches) memory, of which the index is
O(n / (K - k + 1)). Khiste and Ilie, "E-MEM: efficient computation of maximal exact matches for very large
genomes", Bioinformatics 31 (2015) 509-514.
"""

from collections.abc import Iterator

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t, uint32_t
from cython.cimports.seqcmp.engines.dotplot.match_buffer import Found, MatchBuffer, emptied, prefetch
from cython.cimports.seqcmp.engines.native import Codes, Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.dotplot.catalog import seed_count, seed_length, seed_memory
from seqcmp.engines.dotplot.task import BATCH, DotTask, oriented
from seqcmp.engines.engine import out_of_memory
from seqcmp.model.dots import MATCH, Matches
from seqcmp.model.errors import EngineRefusal

# Odd, so that different keys have different hashes.
_MULTIPLIER = cython.declare(uint32_t, 0x9E3779B1)
# Work is counted in letters compared. Following a link of the index costs about this many.
_LINK_WORK = cython.declare(int64_t, 16)
_MATCH_WORK = cython.declare(int64_t, 200)
_WORK_A_LETTER, _LEAST_WORK = 32, 1 << 22
_MATCH_BYTES = 3 * MATCH.itemsize  # while their list grows, or is copied


def run(task: DotTask) -> Iterator[Matches]:
    return _search(task, 1 << 62)


def attempt(task: DotTask) -> Iterator[Matches]:
    return _search(task, _LEAST_WORK + _WORK_A_LETTER * task.total_length)


def _search(task: DotTask, budget: int) -> Iterator[Matches]:
    if task.is_hopeless:
        return iter(())
    index = _SeedIndex(task, budget)
    for done, reverse in enumerate(task.strands):
        index.search(oriented(task.a, reverse), reverse, done / len(task.strands), (done + 1) / len(task.strands))
    return iter(index.batches())


@cython.final
@cython.cclass
class _SeedIndex:
    progress: ProgressCheck
    b: Codes
    shortest: Index
    seed: Index
    step: Index
    key_mask: uint32_t
    # The top bits of a hash choose a bucket. Four more choose a bit of `present`, which is small enough
    # to stay in the cache, and turns most words away.
    shift: cython.int
    present: uint8_t[::1]
    heads: int32_t[::1]
    links: int32_t[:, ::1]  # for each seed, the next in its bucket and its own hash
    work_left: int64_t
    max_memory: int
    most_matches: cython.size_t
    buffer: MatchBuffer

    def __init__(self, task: DotTask, budget: int) -> None:
        self.progress, self.b = ProgressCheck(task.resources), task.b
        seed = min(seed_length(task), task.length)
        self.shortest, self.seed, self.step = task.length, seed, task.length - seed + 1
        self.key_mask = 4**seed - 1
        bucket_bits = min(seed_count(task).bit_length(), 28)
        self.shift = 28 - bucket_bits
        self.present = np.zeros(2 << bucket_bits, np.uint8)
        self.heads = np.full(1 << bucket_bits, -1, np.int32)
        self.links = np.empty((seed_count(task), 2), np.int32)
        self.work_left, self.max_memory = budget, int(task.resources.max_memory)
        self.most_matches = min(self.max_memory - seed_memory(task), 1 << 62) // _MATCH_BYTES
        self._fill()

    @cython.cfunc
    def _fill(self) -> cython.int:
        entry: Index
        j: Index
        with cython.nogil:
            for entry in range(self.links.shape[0]):
                key: uint32_t = 0
                signs: int32_t = 0
                for j in range(entry * self.step, entry * self.step + self.seed):
                    key = key << 2 | self.b[j] & 3
                    signs |= self.b[j]
                if signs >= 0:  # no letter is blank
                    hashed: uint32_t = key * _MULTIPLIER
                    bit: uint32_t = hashed >> self.shift
                    self.present[bit >> 3] |= 1 << (bit & 7)
                    self.links[entry, 0] = self.heads[bit >> 4]
                    self.links[entry, 1] = hashed
                    self.heads[bit >> 4] = entry
                self.progress.tick(50, 0)
        return 0

    def search(self, a: Codes, reverse: cython.int, start: cython.double, end: cython.double) -> None:
        """`start` and `end` are its part of the progress."""
        present: uint8_t[::1] = self.present
        key_mask: uint32_t = self.key_mask
        shift: cython.int = self.shift
        key: uint32_t = 0
        # Each step is taken for a whole chunk, so that its reads from memory overlap.
        hashes = cython.declare(uint32_t[1024])
        ends = cython.declare(Index[1024])
        entries = cython.declare(int32_t[1024])
        first: Index
        k: Index
        self.progress.phase(start, end)
        with cython.nogil:
            for first in range(0, a.shape[0], 1024):
                count: Index = 0
                for k in range(first, min(first + 1024, a.shape[0])):
                    key = (key << 2 | a[k] & 3) & key_mask
                    hashed: uint32_t = key * _MULTIPLIER
                    bit: uint32_t = hashed >> shift
                    hashes[count], ends[count] = hashed, k + 1
                    count += present[bit >> 3] >> (bit & 7) & 1
                for k in range(count):
                    entries[k] = self.heads[hashes[k] >> shift >> 4]
                    prefetch(cython.address(self.links[entries[k], 0]))
                    prefetch(cython.address(self.b[entries[k] * self.step]))
                for k in range(count):
                    if ends[k] >= self.seed:
                        self._follow(a, ends[k] - self.seed, hashes[k], entries[k], reverse)
                self.progress.tick(1024 * 16, (first + 0.0) / a.shape[0])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def _follow(self, a: Codes, i: Index, hashed: uint32_t, entry: Index, reverse: cython.int) -> cython.int:
        while entry >= 0:
            work: int64_t = _LINK_WORK
            if cython.cast(uint32_t, self.links[entry, 1]) == hashed:
                work += self._extend(a, i, entry * self.step, reverse)
            entry = self.links[entry, 0]
            self.work_left -= work
            self.progress.tick(work, (i + 0.0) / a.shape[0])
            if self.work_left < 0:
                with cython.gil:
                    raise EngineRefusal("is slow on sequences that share so many words")
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def _extend(self, a: Codes, i: Index, j: Index, reverse: cython.int) -> Index:
        """Keeps the match through a[i] and b[j], if this is its first seed. Returns the letters compared."""
        back: Index = 0
        reach: Index = min(i, j, self.step)
        while back < reach and a[i - back - 1] == self.b[j - back - 1] >= 0:
            back += 1
        if back == self.step:
            return back
        ahead: Index = 0
        reach = min(a.shape[0] - i, self.b.shape[0] - j)
        while ahead < reach and a[i + ahead] == self.b[j + ahead] >= 0:
            ahead += 1
        length: Index = back + ahead
        if length >= self.shortest:
            place: Index = a.shape[0] - i - ahead if reverse else i - back
            if self.buffer.size() >= self.most_matches:
                with cython.gil:
                    raise out_of_memory(self.max_memory)
            self.buffer.push_back(Found(place, j - back, length, length, length, reverse))
            self.work_left -= _MATCH_WORK
        return length

    def batches(self) -> list[Matches]:
        matches = np.frombuffer(emptied(self.buffer), MATCH)
        return [matches[first : first + BATCH] for first in range(0, len(matches), BATCH)]
