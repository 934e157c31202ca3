"""A line through the table that a good path probably follows. It is a guess, and only speed depends on it."""

import math

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, uint64_t
from cython.cimports.seqcmp.engines.native import Codes, Index
from numpy.typing import NDArray

from seqcmp.model.encoding import CodeArray

MULTIPLIER = cython.declare(uint64_t, 0x9E3779B97F4A7C15)
UNSEEN = cython.declare(int32_t, -1)
REPEATED = cython.declare(int32_t, -2)


def anchor_chain(a: CodeArray, b: CodeArray) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Where the longest ordered chain of words, each unique in both sequences, ends each word in A and in B."""
    shorter = min(len(a), len(b))
    length = _word_length(a, b)
    # Words are sampled by their hash, so both sequences keep the same ones.
    sparseness = min(max(shorter >> 12, 1), max(16, shorter >> 17))
    (a_words, rows), (b_words, columns) = _sampled(a, length, sparseness), _sampled(b, length, sparseness)
    partners = _partners(a_words, b_words)
    paired = np.flatnonzero(partners >= 0)
    chain = paired[longest_rising(partners[paired])]
    return rows[chain], columns[partners[chain]]


def _word_length(a: CodeArray, b: CodeArray) -> int:
    """Long enough that unrelated sequences share hardly any."""
    counts = np.unique(a[:: len(a) // 1024 + 1], return_counts=True)[1]
    chance = min(float(counts @ counts / counts.sum() ** 2), 0.6)
    return math.ceil(math.log(4 * len(a) * len(b)) / -math.log(chance))


def _sampled(letters: Codes, length: Index, sparseness: uint64_t) -> tuple[NDArray[np.uint64], NDArray[np.int32]]:
    room: Index = 2 * len(letters) // sparseness + 64
    words_array, ends_array = np.empty(room + 1, np.uint64), np.empty(room + 1, np.int32)
    words: uint64_t[::1] = words_array
    ends: int32_t[::1] = ends_array
    oldest: uint64_t = pow(int(MULTIPLIER), int(length) + 1, 2**64)
    kept_below: uint64_t = cython.cast(uint64_t, -1) // sparseness
    word: uint64_t = 0
    count: Index = 0
    index: Index
    with cython.nogil:
        for index in range(letters.shape[0]):
            word = (word + letters[index] + 1) * MULTIPLIER
            if index >= length:
                word -= (letters[index - length] + 1) * oldest
            words[count], ends[count] = word, index + 1
            # A run of one letter repeats one word, and must not use up the room.
            count += (word <= kept_below) & (count < room) & (count == 0 or word != words[count - 1])
    return words_array[:count], ends_array[:count]


def _partners(a_words: uint64_t[::1], b_words: uint64_t[::1]) -> NDArray[np.int32]:
    """For each word of A, its index among B's; negative unless it is in each just once."""
    bits: cython.int = (2 * len(a_words) + 1).bit_length()
    slots: int32_t[::1] = np.full(1 << bits, UNSEEN, np.int32)
    partners_array = np.full(len(a_words), UNSEEN, np.int32)
    partners: int32_t[::1] = partners_array
    index: Index
    with cython.nogil:
        for index in range(a_words.shape[0]):
            slot: Index = _slot_of(a_words[index], a_words, slots, bits)
            if slots[slot] == UNSEEN:
                slots[slot] = index
            else:
                partners[slots[slot]] = REPEATED
        for index in range(b_words.shape[0]):
            found: int32_t = slots[_slot_of(b_words[index], a_words, slots, bits)]
            if found != UNSEEN:
                partners[found] = index if partners[found] == UNSEEN else REPEATED
    return partners_array


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _slot_of(word: uint64_t, words: uint64_t[::1], slots: int32_t[::1], bits: cython.int) -> Index:
    slot: Index = (word * MULTIPLIER) >> (64 - bits)
    while slots[slot] != UNSEEN and words[slots[slot]] != word:
        slot = (slot + 1) & (slots.shape[0] - 1)
    return slot


def longest_rising(values: int32_t[::1]) -> NDArray[np.int32]:
    """The indices of a longest increasing subsequence."""
    tails_array = np.empty(len(values), np.int32)
    tails: int32_t[::1] = tails_array
    before: int32_t[::1] = np.empty(len(values), np.int32)
    length: Index = 0
    index: Index
    with cython.nogil:
        for index in range(values.shape[0]):
            low: Index = length if length and values[tails[length - 1]] < values[index] else 0
            high: Index = length
            while low < high:
                middle: Index = (low + high) // 2
                if values[tails[middle]] < values[index]:
                    low = middle + 1
                else:
                    high = middle
            before[index] = tails[low - 1] if low else -1
            tails[low] = index
            length = max(length, low + 1)
        for index in range(length - 1, 0, -1):
            tails[index - 1] = before[tails[index]]
    return tails_array[:length]
