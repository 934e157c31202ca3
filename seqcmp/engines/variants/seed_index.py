"""Where the seeds of a sample lie in a reference. The seeds are its consecutive words, which do not overlap."""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, uint32_t, uint64_t
from cython.cimports.seqcmp.engines.native import Codes, Index
from numpy.typing import NDArray

from seqcmp.model.encoding import CodeArray
from seqcmp.model.scoring import Scoring

# In place of a seed's position.
ABSENT, REPEATED, WITH_CODE = -1, -2, -3


class SeedIndex:
    """A hash table of the reference's words. They are long enough that about one in 256 is there by chance."""

    def __init__(self, reference: CodeArray, circular: bool = False) -> None:
        self.length = min(max((len(reference).bit_length() + 9) // 2, 8), 16)
        self.has_codes = bool(reference.max(initial=0) > 3)
        if circular:
            reference = np.resize(reference, len(reference) + self.length - 1)
        # A word and its position, side by side.
        self._slots = np.full((1 << (2 * len(reference)).bit_length(), 2), ABSENT, np.int32)
        _fill(self._slots, reference, self.length)

    def positions(self, sample: CodeArray, reverse: bool = False) -> NDArray[np.int32]:
        """With `reverse`, of the seeds of the sample's other strand."""
        positions: NDArray[np.int32] = _look_up(self._slots, sample, self.length, reverse)
        return positions

    def breaking_cost(self, scoring: Scoring) -> int:
        """The least that an alignment loses, against a perfect score, for each seed that it does not match whole.

        One insertion may break two seeds with two letters, and a code in the reference scores 0.
        """
        by_gaps = min(scoring.open, (scoring.open + scoring.extend) // 2 + scoring.match)
        by_pair = min(scoring.match - scoring.mismatch, scoring.match * (1 if self.has_codes else self.length // 2))
        return min(by_gaps, by_pair)


def with_neighbour(positions: NDArray[np.int32], length: int) -> NDArray[np.bool_]:
    """Which seeds lie right beside the one before or after them, as hardly any does by chance."""
    beside = np.zeros(len(positions) + 1, np.bool_)
    beside[1:-1] = (positions[:-1] >= 0) & (positions[1:] - positions[:-1] == length)
    return beside[:-1] | beside[1:]


@cython.cfunc
def _fill(slots: int32_t[:, ::1], reference: Codes, length: Index) -> cython.int:
    mask: uint32_t = cython.cast(uint32_t, -1) >> (32 - 2 * length)
    absent: int32_t = ABSENT
    repeated: int32_t = REPEATED
    word: uint32_t = 0
    plain: Index = 0
    index: Index
    with cython.nogil:
        for index in range(reference.shape[0]):
            word = (word << 2 | reference[index] & 3) & mask
            plain = plain + 1 if reference[index] < 4 else 0
            if plain >= length:
                slot: Index = _slot_of(word, cython.address(slots[0, 0]), slots.shape[0], absent)
                slots[slot, 0] = word
                slots[slot, 1] = index + 1 - length if slots[slot, 1] == absent else repeated
    return 0


@cython.cfunc
def _look_up(slots: int32_t[:, ::1], sample: Codes, length: Index, reverse: cython.bint) -> NDArray[np.int32]:
    found = np.empty(sample.shape[0] // length, np.int32)
    positions: int32_t[::1] = found
    absent: int32_t = ABSENT
    with_code: int32_t = WITH_CODE
    at: Index = sample.shape[0] - 1 if reverse else 0
    step: Index = -1 if reverse else 1
    complement: uint32_t = cython.cast(uint32_t, -1) >> (32 - 2 * length) if reverse else 0
    seed: Index
    with cython.nogil:
        for seed in range(positions.shape[0]):
            word: uint32_t = 0
            every: int32_t = 0
            for _ in range(length):
                word = word << 2 | sample[at]
                every |= sample[at]
                at += step
            slot: Index = _slot_of(word ^ complement, cython.address(slots[0, 0]), slots.shape[0], absent)
            positions[seed] = slots[slot, 1] if every < 4 else with_code
    return found


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _slot_of(word: uint32_t, slots: cython.pointer[int32_t], count: Index, absent: int32_t) -> Index:
    slot: Index = (word * cython.cast(uint64_t, 0x9E3779B97F4A7C15) >> 32) & (count - 1)
    while slots[2 * slot + 1] != absent and cython.cast(uint32_t, slots[2 * slot]) != word:
        slot = (slot + 1) & (count - 1)
    return slot
