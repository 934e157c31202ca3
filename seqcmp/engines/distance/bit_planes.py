"""Counts the kinds of column in many pairs of nucleotides, 64 columns at a time, where only plain bases are compared.

A, C, G and T have the codes 0 to 3. So a transversion changes the low bit, and a transition the high bit alone. Each
sequence becomes three planes: those two bits, and whether it is any other letter. O(n / 64) time a pair.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t, uint64_t
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from numpy.typing import NDArray

from seqcmp.model.columns import ALIKE, SKIPPED, TRANSITION, TRANSVERSION
from seqcmp.model.packed import PackedBlock
from seqcmp.model.resources import Resources

_KINDS_BY_XOR = np.array([ALIKE, TRANSVERSION, TRANSITION, TRANSVERSION])
_ONES = cython.declare(uint64_t, 0x0101010101010101)  # the low bit of each byte
_GATHER = cython.declare(uint64_t, 0x0102040810204080)  # multiplies those into the top byte


def compares_only_bases(kinds: NDArray[np.uint8]) -> bool:
    bases = np.arange(4)
    return np.array_equal(kinds[:4, :4], _KINDS_BY_XOR[bases[:, None] ^ bases]) and bool((kinds[4:] == SKIPPED).all())


def base_column_counts(block: PackedBlock, resources: Resources) -> NDArray[np.int64]:
    """For each kind, its number in each pair. A pair of unequal lengths is not counted."""
    codes: cython.const[uint8_t][::1] = block.codes  # type: ignore[valid-type]
    starts: int64_t[::1] = block.starts
    lengths: int64_t[::1] = block.lengths
    rows: int32_t[::1] = block.rows
    columns: int32_t[::1] = block.columns + np.int32(block.height)
    firsts: int64_t[::1] = np.append(0, np.cumsum((block.lengths + 63) // 64))  # each sequence's first word
    planes: uint64_t[:, ::1] = np.empty((firsts[len(lengths)] + 1, 3), np.uint64)
    found = np.zeros((4, block.pair_count), np.int64)
    alike: int64_t[::1] = found[ALIKE]
    transitions: int64_t[::1] = found[TRANSITION]
    transversions: int64_t[::1] = found[TRANSVERSION]
    progress = ProgressCheck(resources)
    each: Index
    pair: Index
    word: Index

    with cython.nogil:
        for each in range(len(lengths)):
            for word in range(firsts[each + 1] - firsts[each]):
                letters = cython.address(codes[starts[each] + 64 * word])
                _slice(letters, min(lengths[each] - 64 * word, 64), cython.address(planes[firsts[each] + word, 0]))
        for pair in range(len(rows)):
            if lengths[rows[pair]] != lengths[columns[pair]]:
                continue
            a, b = cython.address(planes[firsts[rows[pair]], 0]), cython.address(planes[firsts[columns[pair]], 0])
            words: Index = firsts[rows[pair] + 1] - firsts[rows[pair]]
            left_out: int64_t = 0
            of_high: int64_t = 0
            of_low: int64_t = 0
            for word in range(0, 3 * words, 3):
                low: uint64_t = a[word] ^ b[word]
                high: uint64_t = a[word + 1] ^ b[word + 1]
                odd: uint64_t = a[word + 2] | b[word + 2]
                if odd:
                    left_out += _bit_count(odd)
                if (low | high) & ~odd:
                    of_low += _bit_count(low & ~odd)
                    of_high += _bit_count(high & ~(low | odd))
            transitions[pair], transversions[pair] = of_high, of_low
            alike[pair] = 64 * words - left_out - of_high - of_low
            progress.tick(4 * words, 0)

    found[SKIPPED] = block.lengths[block.rows] - found.sum(axis=0)
    return found


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _slice(codes: cython.pointer[cython.const[uint8_t]], count: Index, planes: cython.pointer[uint64_t]) -> cython.void:
    """A word of each plane. Codes are below 16, and the places past `count` are not plain."""
    eights = cython.declare(uint64_t[8])
    memset(eights, 15, 64)
    memcpy(eights, codes, count)
    low: uint64_t = 0
    high: uint64_t = 0
    odd: uint64_t = 0
    at: cython.int
    for at in range(8):
        low = low << 8 | (eights[at] & _ONES) * _GATHER >> 56
        high = high << 8 | (eights[at] >> 1 & _ONES) * _GATHER >> 56
        odd = odd << 8 | ((eights[at] >> 2 | eights[at] >> 3) & _ONES) * _GATHER >> 56
    planes[0], planes[1], planes[2] = low, high, odd


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _bit_count(bits: uint64_t) -> int64_t:
    """The baseline instruction set has no instruction for it."""
    bits -= bits >> 1 & 0x55 * _ONES
    bits = (bits & 0x33 * _ONES) + (bits >> 2 & 0x33 * _ONES)
    return ((bits + (bits >> 4)) & 0x0F * _ONES) * _ONES >> 56
