"""Counts the kinds of column in many pairs of equal length at once.

A sequence's columns against itself are counted once. A pair then only corrects that count in the
words where it differs, so the long stretches that relatives share pass eight letters at a time.
O(n) time a pair.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t, uint64_t
from cython.cimports.libc.string import memcmp
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from numpy.typing import NDArray

from seqcmp.model.columns import ALIKE, SKIPPED, TRANSITION, TRANSVERSION
from seqcmp.model.packed import PackedBlock
from seqcmp.model.resources import Resources

# The three rarer kinds are summed side by side in one word, for a stretch that cannot overflow it.
_FIELD = cython.declare(cython.int, 21)
_STRETCH = cython.declare(Index, 1 << 20)


def column_counts(block: PackedBlock, kinds: NDArray[np.uint8], resources: Resources) -> NDArray[np.int64]:
    """For each kind, its number in each pair. `kinds` has the kind of every two codes.

    A pair of unequal lengths is not counted.
    """
    units = np.zeros(4, np.uint64)
    units[[TRANSITION, TRANSVERSION, SKIPPED]] = 1 << np.arange(3, dtype=np.int64) * _FIELD
    padded = np.zeros((256, 256), np.uint64)
    padded[: len(kinds), : len(kinds)] = units[kinds] - units[kinds.diagonal()][:, None]
    corrections: uint64_t[:, ::1] = padded
    own_units: uint64_t[::1] = units[kinds.diagonal()]
    codes: cython.const[uint8_t][::1] = block.codes  # type: ignore[valid-type]
    starts: int64_t[::1] = block.starts
    rows: int32_t[::1] = block.rows
    columns: int32_t[::1] = block.columns + np.int32(block.height)
    fields = np.zeros((3, block.pair_count), np.int64)
    counts: int64_t[:, ::1] = fields
    longest: Index = block.lengths.max()
    progress = ProgressCheck(resources)
    start: Index = 0
    pair: Index
    at: Index
    field: cython.int

    with cython.nogil:
        while start < longest:
            own: uint64_t = 0
            for pair in range(len(rows)):
                a_at: Index = starts[rows[pair]] + start
                b_at: Index = starts[columns[pair]] + start
                left: Index = starts[rows[pair] + 1] - a_at
                length: Index = min(left, _STRETCH)
                if pair == 0 or rows[pair] != rows[pair - 1]:
                    own = 0
                    for at in range(length):
                        own += own_units[codes[a_at + at]]
                if left > 0 and left == starts[columns[pair] + 1] - b_at:
                    total: uint64_t = own + _corrected(
                        cython.address(codes[a_at]),
                        cython.address(codes[b_at]),
                        length,
                        cython.address(corrections[0, 0]),
                    )
                    for field in range(3):
                        counts[field, pair] += (total >> field * _FIELD) & ((1 << _FIELD) - 1)
                    progress.tick(length, 0)
            start += _STRETCH

    found = np.empty((4, block.pair_count), np.int64)
    found[[TRANSITION, TRANSVERSION, SKIPPED]] = fields
    found[ALIKE] = block.lengths[block.rows] - fields.sum(axis=0)
    return found


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _corrected(
    a: cython.pointer[cython.const[uint8_t]],
    b: cython.pointer[cython.const[uint8_t]],
    length: Index,
    corrections: cython.pointer[uint64_t],
) -> uint64_t:
    total: uint64_t = 0
    word: Index
    at: Index
    for word in range(0, length - 7, 8):
        if memcmp(a + word, b + word, 8):
            for at in range(word, word + 8):
                total += corrections[256 * a[at] + b[at]]
    for at in range(length - length % 8, length):
        total += corrections[256 * a[at] + b[at]]
    return total
