"""The positions of a long sequence, in the order of the words that start at them.

Words that begin alike are neighbours, so one index serves seeds of every length. It gives candidates, to
be checked against the sequence: a word is cut short, and reads a code as some base and the end as As.
An entry's spare bits hold the letters after its word, its tail, which rule most out without a cache miss.
With a stride of s it holds each s-th position, and one of any occurrence's first s letters is at such a one.

A counting sort: O(n) time, and at most 8 bytes for each position held.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import uint32_t, uint64_t
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.engines.seeds.index import Letters
from numpy.typing import NDArray

from seqcmp.model.resources import Resources

_LONGEST_WORD, _LONGEST_TAIL = 12, 8
_BATCH = cython.declare(Index, 1024)


class WordIndex:
    def __init__(self, codes: NDArray[np.uint8], stride: int, resources: Resources) -> None:
        """`codes` ends with a spare one."""
        self.held = codes
        self.codes = cython.address(self.held[0])
        self.length, self.stride = len(codes) - 1, stride
        entries = (len(codes) - 1) // stride + 1
        self.word = max(min((entries.bit_length() - 1) // 2, _LONGEST_WORD), 1)
        self.tail = min((32 - entries.bit_length()) // 2, _LONGEST_TAIL)
        # A candidate for a seed of at most this length needs no check.
        self.certain = (self.word + self.tail) * (stride == 1 and codes.max() < 4)

        # A word's count is kept two places on, then its next free entry one place on, which ends as the next's first.
        self.firsts = firsts = np.zeros((1 << 2 * self.word) + 2, np.uint32)
        self.entries = np.empty(entries, np.uint32)
        progress = ProgressCheck(resources)
        self._enter(True, progress)
        np.cumsum(firsts, dtype=np.uint32, out=firsts)
        self._enter(False, progress)

    def _enter(self, is_counting: cython.bint, progress: ProgressCheck) -> cython.int:
        """Words are gathered in batches, so that the cache misses of many overlap."""
        codes: Letters = self.codes
        firsts: cython.pointer[uint32_t] = cython.address(self.firsts[0])
        entries: cython.pointer[uint32_t] = cython.address(self.entries[0])
        words = cython.declare(uint32_t[1024])
        made = cython.declare(uint32_t[1024])
        mask: uint32_t = (1 << 2 * self.word) - 1
        tail_bits: cython.int = 2 * self.tail
        length: Index = self.length
        stride: Index = self.stride
        span: Index = self.word + self.tail
        word: uint64_t = 0
        number: uint32_t = 0  # of the position, among those held
        read: Index = 0
        start: Index = 0
        at: Index
        with cython.nogil:
            while start < length:
                count: Index = 0
                while count < _BATCH and start < length:
                    while read < start + span:
                        word = word << 2 | (codes[read] & 3 if read < length else 0)
                        read += 1
                    words[count] = word >> tail_bits & mask
                    made[count] = number << tail_bits | word & ((1 << tail_bits) - 1)
                    count += codes[start] < 4
                    start, number = start + stride, number + 1
                if is_counting:
                    for at in range(count):
                        firsts[words[at] + 2] += 1
                else:
                    for at in range(count):
                        firsts[words[at] + 1] += 1
                        words[at] = firsts[words[at] + 1] - 1
                    for at in range(count):
                        entries[words[at]] = made[at]
                progress.tick(8 * _BATCH, 0)
        return 0
