"""Sweeps the last letters of each pattern along hundreds of stretches of the text at once, one to each bit.

Where a pattern ends within k, so does any suffix of it. The kernel (kernels/pattern_filter.h) lists the ends
of a suffix, and the whole pattern is checked at those alone. A suffix starts short, and grows while it lets
through more than is quick to check. So its length suits the pattern and the text, and never changes the result.

O(kn / w) expected time for each pattern, in vectors of w bits. The cell is that of Myers, "A fast bit-vector
algorithm for approximate string matching based on dynamic programming", J. ACM 46 (1999) 395-415. Beeloo and
Groot Koerkamp's Sassy also sweeps several stretches of the text, and only part of the pattern.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int64_t, uint8_t
from cython.cimports.seqcmp.engines.find.pattern_set import PatternSet
from cython.cimports.seqcmp.engines.find.sites import SiteCollector
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.kernels.dispatch import active_kernels
from cython.cimports.seqcmp.kernels.kernels import Kernels
from cython.cimports.seqcmp.kernels.sliced_text import SlicedText, Suffix

from seqcmp.engines.find.catalog import longest_suffix, tile_shape
from seqcmp.engines.find.task import FindTask, Found


def run(task: FindTask) -> Found:
    sweep: _Sweep = _Sweep(task)
    with cython.nogil:
        while sweep.tile.first < sweep.tile.length:
            sweep.next_tile()
    found: Found = sweep.sites.found()
    return found


@cython.final
@cython.cclass
class _Sweep:
    sites: SiteCollector
    kernels: Kernels
    tile: SlicedText
    borrowed: object  # the arrays that `tile` points into
    ends: int64_t[::1]
    suffix_lengths: int64_t[::1]
    longest_suffix: Index

    def __init__(self, task: FindTask) -> None:
        patterns = task.patterns
        self.sites, self.kernels = SiteCollector(task), active_kernels()
        self.longest_suffix = longest_suffix(patterns)
        first_length = 2 * patterns.limit + 6 if patterns.letter_chance > 0.2 else patterns.limit + 4
        self.suffix_lengths = np.minimum(patterns.lengths, (first_length + 3) & -4)

        lead, stride = tile_shape(patterns)
        letters, lanes = min(task.letters, 256), self.kernels.vector_bits
        text: uint8_t[::1] = task.text.astype(np.uint8) if len(task.text) else np.zeros(1, np.uint8)
        wanted: uint8_t[::1] = (np.bincount(patterns.codes & 0xFF, minlength=letters) > 0).view(np.uint8)
        scratch: uint8_t[::1] = np.empty(((letters + 4) * (lead + stride) + 8) * lanes // 8, np.uint8)
        self.borrowed = text, wanted, scratch
        self.ends = np.empty(lanes * stride, np.int64)
        self.tile.bytes, self.tile.length = cython.address(text[0]), len(task.text)
        self.tile.first, self.tile.stride, self.tile.lead = 0, stride, lead
        self.tile.letters, self.tile.wanted = letters, cython.address(wanted[0])
        self.tile.matches = self.sites.patterns.matches
        self.tile.scratch = cython.cast(cython.p_char, cython.address(scratch[0]))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def next_tile(self) -> cython.int:
        lanes: Index = self.kernels.vector_bits
        count: Index = self.sites.patterns.count
        rest: Index = self.tile.length - self.tile.first
        self.tile.stride = min(self.tile.stride, ((rest - 1) // lanes + 8) & -8)
        size: Index = min(lanes * self.tile.stride, rest)
        self.kernels.slice_text(cython.address(self.tile))
        number: Index
        each: Index
        for number in range(count):
            for each in range(self._filter(number, size)):
                self.sites.check(number, self.ends[each])
            done: cython.double = self.tile.first + cython.cast(cython.double, size) * number / count
            self.sites.tick(self.suffix_lengths[number] * (self.tile.lead + self.tile.stride), done / self.tile.length)
        self.tile.first += size
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _filter(self, number: Index, size: Index) -> Index:
        """Puts a pattern's candidates among `size` letters in `ends`, and returns their number."""
        patterns: PatternSet = self.sites.patterns
        end: Index = patterns.starts[number + 1]
        longest: Index = min(end - patterns.starts[number], self.longest_suffix)
        # To check one candidate costs about as much as four more rows over this many letters.
        tolerated: Index = size // 8192 + (8 * patterns.limit + 4 if patterns.edits else 4)
        suffix = cython.declare(Suffix)
        suffix.limit, suffix.edits = patterns.limit, patterns.edits
        while True:
            suffix.length = self.suffix_lengths[number]
            suffix.codes = patterns.codes + end - suffix.length
            most: Index = tolerated if suffix.length < longest else size
            count: Index = self.kernels.filter_ends(
                cython.address(self.tile), cython.address(suffix), most, cython.address(self.ends[0])
            )
            if count <= most:
                return count
            self.suffix_lengths[number] = min(suffix.length + 4 + suffix.length // 32 * 4, longest)
