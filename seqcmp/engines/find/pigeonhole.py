"""Looks up each word of the text among the pieces of all the patterns.

Of k + 1 disjoint pieces of a pattern, k differences leave at least one whole. So an occurrence ends where a
piece's place says that it should, or with edits, within k letters of there. A piece with ambiguity codes is
indexed under every word that it matches.

O(n) time for any number of patterns, and a check for each hit of a piece: it suits many patterns whose pieces
are long enough to be rare. Wu and Manber, "Fast text searching allowing errors", Commun. ACM 35(10) (1992) 83-91.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t, uint32_t, uint64_t
from cython.cimports.seqcmp.engines.find.pattern_set import CodePointer, PatternSet, prefetch
from cython.cimports.seqcmp.engines.find.sites import SiteCollector
from cython.cimports.seqcmp.engines.native import Index

from seqcmp.engines.find.catalog import ring_entries
from seqcmp.engines.find.task import FindTask, Found

# `rest` counts the letters of the pattern after the piece. `previous` is the entry before it in its bucket, or 0.
_Entry = cython.struct(key=uint64_t, pattern=int32_t, rest=int32_t, previous=int64_t)


def run(task: FindTask) -> Found:
    index: _PieceIndex = _PieceIndex(task)
    n: Index = len(task.text)
    with cython.nogil:
        index.scan(n)
    found: Found = index.sites.found()
    return found


@cython.final
@cython.cclass
class _PieceIndex:
    sites: SiteCollector
    piece_length: Index
    code_bits: cython.int
    memory: bytearray
    entries: cython.pointer[_Entry]  # from 1
    count: Index
    buckets: uint32_t[::1]  # the last entry of each
    bucket_bits: cython.int
    checked: int64_t[::1]  # for each pattern, a ring of the m + 2k ends checked last

    def __init__(self, task: FindTask) -> None:
        self.sites = SiteCollector(task)
        self.piece_length, self.code_bits = task.patterns.piece_length, task.patterns.code_bits
        size = int(task.patterns.spellings)
        self.memory = bytearray((size + 1) * cython.sizeof(_Entry))
        self.entries = cython.cast(cython.pointer[_Entry], cython.cast(cython.p_char, self.memory))
        # Most buckets are empty, so that most words need no entry.
        self.bucket_bits = max(size.bit_length() + 3, 16)
        self.buckets = np.zeros(2 ** int(self.bucket_bits), np.uint32)
        self.checked = np.zeros(ring_entries(task.patterns), np.int64)

        patterns: PatternSet = self.sites.patterns
        starts: int64_t[:, ::1] = task.patterns.piece_starts
        number: Index
        piece: Index
        with cython.nogil:
            for number in range(patterns.count):
                for piece in range(patterns.limit + 1):
                    start: Index = starts[number, piece]
                    rest: Index = patterns.starts[number + 1] - start - self.piece_length
                    self._add(patterns.codes + start, self.piece_length, 0, number, rest)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _add(self, codes: CodePointer, count: Index, key: uint64_t, number: Index, rest: Index) -> cython.void:
        """Adds an entry for each word that `count` codes match, with that word after `key`."""
        if count == 0:
            bucket: uint64_t = self._bucket(key)
            self.count += 1
            self.entries[self.count] = _Entry(key, number, rest, self.buckets[bucket])
            self.buckets[bucket] = self.count
        elif not self.sites.patterns.matches:
            self._add(codes + 1, count - 1, key << self.code_bits | codes[0] & 0xFF, number, rest)
        else:
            matched: uint32_t = self.sites.patterns.matches[codes[0]]
            key <<= self.code_bits
            while matched:
                if matched & 1:
                    self._add(codes + 1, count - 1, key, number, rest)
                matched, key = matched >> 1, key + 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _bucket(self, key: uint64_t) -> uint64_t:
        golden_ratio: uint64_t = 0x9E3779B97F4A7C15
        return key * golden_ratio >> (64 - self.bucket_bits)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def scan(self, n: Index) -> cython.int:
        """A large index is far outside the cache, so each step is taken for a batch of words, and fetches ahead."""
        patterns: PatternSet = self.sites.patterns
        kept: uint64_t = ~cython.cast(uint64_t, 0) >> (64 - self.code_bits * self.piece_length)
        keys = cython.declare(uint64_t[256])
        offsets = cython.declare(Index[256])  # of the words whose bucket has entries left
        entries = cython.declare(Index[256])  # and the next of those
        key: uint64_t = 0
        first: Index
        each: Index
        for first in range(0, n, 256):
            size: Index = min(256, n - first)
            for each in range(size):
                keys[each] = key = (key << self.code_bits | self.sites.text[first + each] & 0xFF) & kept
                prefetch(cython.address(self.buckets[self._bucket(key)]))
            count: Index = 0
            for each in range(size):
                offsets[count], entries[count] = each, self.buckets[self._bucket(keys[each])]
                prefetch(self.entries + entries[count])
                count += entries[count] != 0
            while count:
                for each in range(count):
                    prefetch(patterns.starts + self.entries[entries[each]].pattern)
                for each in range(count):
                    prefetch(patterns.codes + patterns.starts[self.entries[entries[each]].pattern])
                    prefetch(self.entries + self.entries[entries[each]].previous)
                size, count = count, 0
                for each in range(size):
                    entry = self.entries[entries[each]]
                    if entry.key == keys[offsets[each]]:
                        self._check_round(entry.pattern, first + offsets[each] + 1 + entry.rest, n)
                    offsets[count], entries[count] = offsets[each], entry.previous
                    count += entry.previous != 0
            self.sites.tick(1024, cython.cast(cython.double, first) / n)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def _check_round(self, number: Index, expected: Index, n: Index) -> cython.int:
        """With edits, many pieces point to the same ends, and one check of each is enough."""
        if not self.sites.patterns.edits:
            return self.sites.check(number, expected) if expected <= n else 0
        limit: Index = self.sites.patterns.limit
        ring: Index = self.sites.patterns.starts[number] + 2 * limit * number
        size: Index = self.sites.patterns.starts[number + 1] - self.sites.patterns.starts[number] + 2 * limit
        first: Index = max(expected - limit, 1)
        at: Index = first % size
        end: Index
        for end in range(first, min(expected + limit, n) + 1):
            if self.checked[ring + at] != end:
                self.checked[ring + at] = end
                self.sites.check(number, end)
            at = at + 1 if at + 1 < size else 0
        return 0
