"""The bit-parallel engine for many short pairs at once, whose match masks are built once for many partners.

A crowd of sequences takes a bit of a vector each (kernels/bit_slices.h). Those that would keep the other
bits waiting, or that are too few, take a word each (kernels/bit_lanes.h), as do pairs that share nothing.
O(mn / vector bits) time a pair, and a fixed scratch memory. Myers, "A fast bit-vector algorithm for
approximate string matching based on dynamic programming", J. ACM 46 (1999) 395-415.
"""

from math import isqrt

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t, uint32_t
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.kernels.dispatch import active_kernels
from cython.cimports.seqcmp.kernels.kernels import (
    COMMON_SUBSEQUENCE,
    LANE_LENGTH,
    LEVENSHTEIN,
    MOST_LANED,
    SLICE_LENGTH,
    Kernels,
    Lanes,
)
from numpy.typing import NDArray

from seqcmp.engines.lanes.needs import LONGEST_IN_BITS
from seqcmp.model.packed import PackedBlock
from seqcmp.model.resources import Resources

assert LONGEST_IN_BITS == LANE_LENGTH

# More rows at a time share the masks further, but in a triangle of pairs they leave more lanes idle.
_FEWEST_ROWS = 48
_WORD_COST = 1.8  # of a cell in a word, where one in a slice costs 1


def distances(
    block: PackedBlock, metric: str, free: NDArray[np.bool_] | None, limit: int | None, resources: Resources
) -> NDArray[np.int32]:
    """Of each pair, row by row. `free` says which letters match, if not only equal ones.

    A pair beyond the limit gets some number above it, and one with too long a sequence gets -1.
    """
    found = np.full(block.pair_count, -1, np.int32)
    measurer = _Measurer(block, metric, free, limit, resources, found)
    if block.is_paired:
        _measure_paired(block, measurer, found)
        return found
    is_short = block.lengths <= LONGEST_IN_BITS
    is_rectangle = block.pair_count == block.height * (len(block.lengths) - block.height)
    step = block.height if is_rectangle else max(_FEWEST_ROWS, isqrt(4 * block.pair_count // block.height))
    for top in range(0, block.height, step):
        rows = np.arange(top, min(top + step, block.height))
        columns = block.height + np.arange(block.firsts[rows].min(), block.stops[rows].max())
        # Both metrics are symmetric, so the more numerous side fills the lanes.
        texts, laned = sorted([rows[is_short[rows]], columns[is_short[columns]]], key=len)
        laned = laned[np.argsort(-block.lengths[laned])]
        cut = measurer.word_count(block.lengths[laned])
        measurer.cross(texts, laned[:cut], False)
        measurer.cross(texts, laned[cut:], True)
    return found


def _measure_paired(block: PackedBlock, measurer: "_Measurer", found: NDArray[np.int32]) -> None:
    a, b = block.rows.astype(np.int64), block.columns + np.int64(block.height)
    if block.lengths.min() == block.lengths.max() <= LONGEST_IN_BITS:
        measurer.pair(a, b, found)
        return
    # The longer of two lies down the words, and pairs of like shapes share a vector.
    a_lengths, b_lengths = block.pair_lengths()
    longer, shorter = np.maximum(a_lengths, b_lengths), np.minimum(a_lengths, b_lengths)
    order = np.argsort((longer + 63) // 64 << 32 | shorter)[: np.count_nonzero(longer <= LONGEST_IN_BITS)]
    laned = np.where(a_lengths < b_lengths, b, a)[order]
    measured = np.empty(len(order), np.int32)
    measurer.pair(laned, (a + b)[order] - laned, measured)
    found[order] = measured


@cython.final
@cython.cclass
class _Measurer:
    kernels: Kernels
    lanes: Lanes
    can_slice: cython.bint
    limit: Index
    height: Index
    codes: cython.const[uint8_t][::1]  # type: ignore[valid-type]
    starts: int64_t[::1]
    firsts: int64_t[::1]
    stops: int64_t[::1]
    offsets: int64_t[::1]
    matches: uint32_t[::1]
    scratch: uint8_t[::1]
    measured: int32_t[::1]
    found: int32_t[::1]
    progress: ProgressCheck

    def __init__(
        self,
        block: PackedBlock,
        metric: str,
        free: NDArray[np.bool_] | None,
        limit: int | None,
        resources: Resources,
        found: NDArray[np.int32],
    ) -> None:
        self.kernels = active_kernels()
        self.limit = 2 * LONGEST_IN_BITS if limit is None else min(limit, 2 * LONGEST_IN_BITS)
        self.height, self.codes, self.starts = block.height, block.codes, block.starts
        self.firsts, self.stops, self.offsets = block.firsts, block.stops, block.offsets
        self.measured, self.found = np.empty(MOST_LANED, np.int32), found
        self.progress = ProgressCheck(resources)
        self.lanes.recurrence = COMMON_SUBSEQUENCE if metric == "indel" else LEVENSHTEIN
        self.lanes.letters = len(block.symbols)
        self.lanes.codes, self.lanes.starts = cython.address(self.codes[0]), cython.address(self.starts[0])
        self.can_slice = self.kernels.lane_scratch(self.lanes.letters, True) <= resources.max_memory
        self.scratch = np.empty(self.kernels.lane_scratch(self.lanes.letters, self.can_slice), np.uint8)
        self.lanes.scratch = cython.cast(cython.p_char, cython.address(self.scratch[0]))
        if free is not None:
            self.matches = (free @ (1 << np.arange(len(free)))).astype(np.uint32)
            self.lanes.matches = cython.address(self.matches[0])

    def word_count(self, lengths: NDArray[np.int64]) -> int:
        """How many of these lengths, which descend, are quickest in words if the others are in slices."""
        if not self.can_slice:
            return len(lengths)
        # Only words keep to the band of a limit.
        in_words = np.cumsum(np.append(0, np.minimum(lengths, 2 * self.limit) + 48))
        ahead = np.append(lengths, 0)
        in_slices = np.maximum(ahead * self.kernels.vector_bits, np.cumsum(ahead[::-1])[::-1])
        return int(np.argmin(np.where(ahead <= SLICE_LENGTH, _WORD_COST * in_words + in_slices, np.inf)))

    def cross(self, texts: int64_t[::1], laned: int64_t[::1], sliced: cython.bint) -> None:
        """Measures those pairs of the two lists that the block holds."""
        start: Index = 0
        index: Index
        self.lanes.sliced = sliced
        with cython.nogil:
            while start < len(laned) and len(texts):
                self.lanes.members, self.lanes.count = cython.address(laned[start]), len(laned) - start
                loaded: Index = self.kernels.load_lanes(cython.address(self.lanes))
                for index in range(len(texts)):
                    self.measure(texts[index], loaded)
                start += loaded

    def pair(self, laned: int64_t[::1], texts: int64_t[::1], distances: int32_t[::1]) -> None:
        """Measures the nth of one list against the nth of the other."""
        start: Index = 0
        with cython.nogil:
            while start < len(laned):
                self.lanes.members, self.lanes.count = cython.address(laned[start]), len(laned) - start
                longest: Index = self.starts[laned[start] + 1] - self.starts[laned[start]]
                start += self.kernels.measure_pairs(
                    cython.address(self.lanes),
                    cython.address(texts[start]),
                    self.limit,
                    cython.address(distances[start]),
                )
                self.progress.tick(256 + longest * longest // 16, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def measure(self, text: Index, loaded: Index) -> cython.int:
        first: Index = 0
        while first < loaded and self.place(text, self.lanes.members[first]) < 0:
            first += 1
        if first == loaded:
            return 0
        length: Index = self.starts[text + 1] - self.starts[text]
        self.kernels.measure_lanes(
            cython.address(self.lanes),
            self.lanes.codes + self.starts[text],
            length,
            self.limit,
            cython.address(self.measured[0]),
        )
        member: Index
        for member in range(first, loaded):
            place: Index = self.place(text, self.lanes.members[member])
            if place >= 0:
                self.found[place] = self.measured[member]
        longest: Index = self.starts[self.lanes.members[0] + 1] - self.starts[self.lanes.members[0]]
        self.progress.tick(loaded * (16 + length * longest // 128), 0)
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def place(self, one: Index, other: Index) -> Index:
        """The number in the block of the pair of two sequences, or -1."""
        row: Index = min(one, other)
        column: Index = max(one, other) - self.height
        return self.offsets[row] + column - self.firsts[row] if self.firsts[row] <= column < self.stops[row] else -1
