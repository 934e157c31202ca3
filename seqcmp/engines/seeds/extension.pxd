cimport cython
from libc.stdint cimport int32_t, int64_t

from seqcmp.engines.native cimport Index, Score
from seqcmp.engines.seeds.hits cimport Band, Hits
from seqcmp.engines.seeds.index cimport Letters

cdef enum:
    WIDEST_BAND = 1 << 16


# A real alignment's score, and a band that holds it.
cdef struct Guess:
    Score score
    Band band


cdef struct Stretch:
    Letters a, b
    Index rows, columns
    bint free_start, free_end


@cython.final
cdef class Extender:
    cdef const int64_t[:, ::1] table
    cdef Score opening, extending, best_pair
    cdef bint local
    cdef Score[:, ::1] rows
    cdef Score[::1] chain_scores
    cdef int32_t[::1] links

    cdef Guess guess(self, Hits hits, Index fewest) noexcept nogil
    cdef Score best_in(self, Stretch stretch, Band band, Score least) noexcept nogil
    cdef Index _chain(self, Hits hits) noexcept nogil
    cdef void _add(self, Guess* guess, Hits hits, Index top, Index left, Index bottom, Index right) noexcept nogil
