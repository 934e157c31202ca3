cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t

from seqcmp.engines.native cimport Index
from seqcmp.engines.progress_check cimport ProgressCheck

cdef extern from * nogil:
    void prefetch "__builtin_prefetch"(const void* address)

ctypedef const uint8_t* Letters


@cython.final
cdef class WordIndex:
    cdef const uint8_t[::1] held
    cdef Letters codes
    cdef uint32_t[::1] firsts, entries
    cdef readonly Index length, word, tail, stride
    cdef Index certain

    cdef int _enter(self, bint is_counting, ProgressCheck progress) except -1


# The entries whose words begin with some bases. Their tails, under `mask`, must be `tail`.
cdef struct Entries:
    uint32_t first, stop, tail, mask


cdef inline Entries words_of(WordIndex index, Letters bases, Index count) noexcept nogil:
    """Its `first` and `stop` are numbers of words, until `entries_of` looks them up."""
    cdef Index letters = index.word + index.tail, used = min(count, letters), at
    cdef uint64_t number = 0
    for at in range(used):
        number = number << 2 | bases[at]
    cdef uint64_t rest = (<uint64_t> 1 << 2 * (letters - used)) - 1
    number <<= 2 * (letters - used)
    cdef uint32_t mask = ((1 << 2 * index.tail) - 1) & ~rest
    prefetch(&index.firsts[number >> 2 * index.tail])
    return Entries(number >> 2 * index.tail, ((number | rest) >> 2 * index.tail) + 1, number & mask, mask)


cdef inline Entries entries_of(WordIndex index, Entries words) noexcept nogil:
    prefetch(&index.entries[0] + index.firsts[words.first])
    return Entries(index.firsts[words.first], index.firsts[words.stop], words.tail, words.mask)


cdef inline Index position_of(WordIndex index, uint32_t entry) noexcept nogil:
    return (entry >> 2 * index.tail) * index.stride
