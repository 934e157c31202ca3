cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t

from seqcmp.engines.native cimport Index, Score
from seqcmp.engines.seeds.index cimport Entries, Letters, WordIndex

cdef extern from "<algorithm>" namespace "std" nogil:
    void sort(int64_t* first, int64_t* stop)

# A sortable number has a key above these bits, and a seed's number in them.
cdef enum:
    SEED_BITS = 30, SEED_MASK = (1 << 30) - 1

# As in bound.py.
cdef struct Terms:
    int64_t price, rate, budget, spread

# The diagonals low <= j - i <= high.
cdef struct Band:
    Index low, high


@cython.final
cdef class Hits:
    cdef WordIndex index
    cdef Letters query
    cdef Index rows, seed_length, seeds, used, count, most, work, band_count
    cdef int32_t[::1] seed_rows, marks
    cdef int64_t[::1] by_rarity, found
    cdef Index[:, ::1] bands
    cdef uint32_t[:, ::1] room
    cdef Entries* entries

    cdef void take(self, Letters query, Index rows) noexcept nogil
    cdef void look_up(self, Index fewest) noexcept nogil
    cdef bint can_filter(self, Terms terms) noexcept nogil
    cdef void drop(self, Band band) noexcept nogil
    cdef bint find_bands(self, Terms terms, Index apart) noexcept nogil
    cdef void _rank_seeds(self) noexcept nogil
    cdef bint _add_hits(self, Index seed) noexcept nogil
    cdef Index _most_kept(self, Terms terms, Index first, Index stop) noexcept nogil
    cdef void _add_band(self, Index low, Index high, Index apart) noexcept nogil


cdef inline Index diagonal_of(Hits hits, Index at) noexcept nogil:
    return hits.found[at] >> SEED_BITS
