"""Maximal exact matches of K or more letters, from an index of the shorter sequence's words.

A word of K letters is named by the place where it first occurs in the indexed sequence. For two
occurrences of one word, at i and at j,

    a match starts there if the letters before them differ, and ends there if the letters after do.

Starts and ends alternate along a diagonal, so one pass pairs them up, and no match is ever extended
letter by letter. The occurrences of a word form a chain, with links that skip those which have the same
neighbour. So the pass meets only starts and ends, and a megabase of one letter costs no more than its matches.

O(m + n + matches) expected time, with up to K more for each match to check a hash; O(m + n) memory.
Chains of words are from Dumas and Ninio, "Efficient algorithms for folding and comparing nucleic acid
sequences", Nucleic Acids Res. 10 (1982) 197-206.
"""

from collections.abc import Iterator
from functools import partial

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, uint32_t, uint64_t
from cython.cimports.libc.string import memcmp
from cython.cimports.seqcmp.engines.dotplot.match_buffer import Found, MatchBuffer, emptied, prefetch
from cython.cimports.seqcmp.engines.native import Codes, Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.dotplot.streams import interleaved
from seqcmp.engines.dotplot.task import BATCH, DotTask, oriented
from seqcmp.model.dots import MATCH, Matches
from seqcmp.model.encoding import CodeArray
from seqcmp.model.resources import Resources

_NONE = cython.declare(int32_t, -1)
_MULTIPLIER = cython.declare(uint64_t, 0x9E3779B97F4A7C15)


def run(task: DotTask) -> Iterator[Matches]:
    if task.is_hopeless:
        return iter(())
    index = WordIndex(task)
    index.link()
    return interleaved([partial(_search, index, reverse) for reverse in task.strands], task.resources)


def word_names(task: DotTask) -> Iterator[tuple[int, CodeArray, CodeArray]]:
    """Each strand, and a name for the word that covers [p, p + K) of A and of B. Words that match share one."""
    index = WordIndex(task)
    for reverse in task.strands:
        names = index.names_in(oriented(np.asarray(index.other), reverse), ProgressCheck(task.resources))
        names = names[::-1].copy() if reverse else names
        yield (reverse, np.asarray(index.names), names) if index.is_of_a else (reverse, names, np.asarray(index.names))


@cython.final
@cython.cclass
class WordIndex:
    progress: ProgressCheck
    is_of_a: cython.bint
    other: Codes  # of the longer sequence
    codes: Codes
    length: Index
    slots: uint32_t[::1]  # a name plus one, under some bits of the word's hash; 0 if free
    name_mask: uint32_t
    names: int32_t[::1]
    following: int32_t[::1]  # the next occurrence of the same word
    skips: int32_t[:, ::1]  # the next with another letter before it (row 0) or after it (row 1)

    def __init__(self, task: DotTask) -> None:
        self.is_of_a = len(task.a) < len(task.b)
        self.codes, self.other = (task.a, task.b) if self.is_of_a else (task.b, task.a)
        self.length = task.length
        self.slots = np.zeros(2 * len(self.codes), np.uint32)
        self.name_mask = (1 << len(self.codes).bit_length()) - 1
        self.names = np.empty(len(self.codes) - self.length + 1, np.int32)
        self.progress = ProgressCheck(task.resources)
        self.progress.phase(0, 0)
        self._name(self.codes, self.names, True, self.progress)

    def names_in(self, codes: CodeArray, progress: ProgressCheck) -> CodeArray:
        """The name of each word, or -1 if the index lacks it."""
        names = np.empty(len(codes) - self.length + 1, np.int32)
        self._name(codes, names, False, progress)
        return names

    @cython.cfunc
    def _name(self, codes: Codes, names: int32_t[::1], adding: cython.bint, progress: ProgressCheck) -> cython.int:
        length: Index = self.length
        count: Index = len(names)
        oldest_weight: uint64_t = pow(int(_MULTIPLIER), int(length) - 1, 1 << 64)
        rolling: uint64_t = 0
        hashes = cython.declare(uint64_t[16])
        last_blank: Index = -1
        name: int32_t = _NONE
        i: Index
        with cython.nogil:
            for i in range(length - 1):
                rolling = rolling * _MULTIPLIER + codes[i]
                last_blank = i if codes[i] < 0 else last_blank
            # Hashes run 15 words ahead, so that each slot is in the cache when its turn comes.
            for i in range(-15, count):
                ahead: Index = i + 15
                if ahead < count:
                    rolling = rolling * _MULTIPLIER + codes[ahead + length - 1]
                    hashes[ahead & 15] = (rolling ^ (rolling >> 32)) * _MULTIPLIER
                    prefetch(cython.address(self.slots[self._home(hashes[ahead & 15])]))
                    rolling -= oldest_weight * codes[ahead]
                if i < 0:
                    continue
                letter: int32_t = codes[i + length - 1]
                last_blank = i + length - 1 if letter < 0 else last_blank
                if last_blank >= i:
                    name = _NONE
                elif name != _NONE and not (adding and name == i - 1) and _at(self.codes, name + length) == letter:
                    name = self.names[name + 1]  # the last word's first occurrence goes on in the same way
                else:
                    name = self._look_up(codes, i, hashes[i & 15], adding)
                names[i] = name
                if i & 1023 == 0:
                    progress.tick(1024 * (16 + length // 16), (i + 1.0) / count)
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _home(self, hashed: uint64_t) -> Index:
        return (hashed >> 32) * self.slots.shape[0] >> 32

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _look_up(self, codes: Codes, start: Index, hashed: uint64_t, adding: cython.bint) -> int32_t:
        slot: Index = self._home(hashed)
        tag: uint32_t = hashed & ~self.name_mask
        while self.slots[slot]:
            if self.slots[slot] & ~self.name_mask == tag:
                name: int32_t = (self.slots[slot] & self.name_mask) - 1
                if memcmp(cython.address(self.codes[name]), cython.address(codes[start]), 4 * self.length) == 0:
                    return name
            slot = slot + 1 if slot + 1 < self.slots.shape[0] else 0
        if not adding:
            return _NONE
        self.slots[slot] = tag | (start + 1)
        return start

    def link(self) -> None:
        count: Index = len(self.names)
        self.following = np.full(count, _NONE, np.int32)
        self.skips = np.empty((2, count), np.int32)
        j: Index
        side: Index
        with cython.nogil:
            for j in range(count - 1, -1, -1):
                name: int32_t = self.names[j]
                if name != _NONE and name != j:
                    self.following[j] = self.following[name]
                    self.following[name] = j
                later: int32_t = self.following[j]
                for side in range(2):
                    offset: Index = self.length if side else -1
                    self.skips[side, j] = self.unlike(later, side, _at(self.codes, j + offset))
                self.progress.tick(16, 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def unlike(self, j: int32_t, side: Index, neighbour: int32_t) -> int32_t:
        """The first occurrence from j on whose neighbour on that side does not match the given one."""
        if j != _NONE and neighbour >= 0 and _at(self.codes, j + (self.length if side else -1)) == neighbour:
            return self.skips[side, j]
        return j


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _at(codes: Codes, position: Index) -> int32_t:
    return codes[position] if 0 <= position < codes.shape[0] else -1


@cython.final
@cython.cclass
class _Pass:
    """One strand of the longer sequence, read from start to end against the index."""

    index: WordIndex
    reverse: cython.bint
    progress: ProgressCheck
    codes: Codes
    names: Codes
    opened: int32_t[::1]  # where the match on each diagonal began; only len(opened) diagonals cross a word
    position: Index
    # The next occurrence at which a match with this position's word ends. One word may end millions.
    ending: int32_t

    def __init__(self, index: WordIndex, reverse: int, resources: Resources) -> None:
        self.index, self.reverse, self.progress = index, reverse, ProgressCheck(resources)
        self.codes = codes = oriented(np.asarray(index.other), reverse)
        self.progress.phase(0, 0)
        self.names = index.names_in(codes, self.progress)
        self.progress.phase(0, 1)
        self.opened = np.empty(len(index.names), np.int32)
        self.position, self.ending = 0, _NONE

    def next_batch(self) -> bytearray:
        """Empty at the end."""
        index: WordIndex = self.index
        buffer = cython.declare(MatchBuffer)
        enough: cython.size_t = BATCH
        count: Index = len(self.names)
        ring: Index = len(self.opened)
        i: Index = self.position
        turn: Index = i % ring
        with cython.nogil:
            while i < count and buffer.size() < enough:
                if self.names[i] != _NONE:
                    before: int32_t = _at(self.codes, i - 1)
                    after: int32_t = _at(self.codes, i + index.length)
                    j: int32_t = self.ending
                    if j == _NONE:
                        j = index.unlike(self.names[i], 0, before)
                        while j != _NONE:
                            self.opened[j - turn + ring * (j < turn)] = i
                            j = index.unlike(index.following[j], 0, before)
                        j = index.unlike(self.names[i], 1, after)
                    while j != _NONE and buffer.size() < enough:
                        buffer.push_back(self._match(self.opened[j - turn + ring * (j < turn)], i, j))
                        j = index.unlike(index.following[j], 1, after)
                    self.ending = j
                    if j != _NONE:
                        break
                i += 1
                turn = turn + 1 if turn + 1 < ring else 0
                if i & 1023 == 0:
                    self.progress.tick(1024 * 16, (i + 0.0) / count)
            self.progress.tick(100 * buffer.size(), (i + 0.0) / count)
        self.position = i
        packed: bytearray = emptied(buffer)
        return packed

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _match(self, first: Index, last: Index, last_indexed: Index) -> Found:
        """The match whose first and last words are at these places."""
        length: Index = last - first + self.index.length
        indexed: Index = last_indexed - (last - first)
        own: Index = self.codes.shape[0] - first - length if self.reverse else first
        if self.index.is_of_a:
            return Found(indexed, own, length, length, length, self.reverse)
        return Found(own, indexed, length, length, length, self.reverse)


def _search(index: WordIndex, reverse: int, resources: Resources) -> Iterator[Matches]:
    search = _Pass(index, reverse, resources)
    while packed := search.next_batch():
        yield np.frombuffer(packed, MATCH)
