cimport cython
from libc.stdint cimport int64_t, uint8_t
from libcpp.string cimport string

from seqcmp.engines.find.pattern_set cimport CodePointer, PatternSet
from seqcmp.engines.native cimport Index


cdef struct Span:
    Index start, end


@cython.final
cdef class SiteAligner:
    cdef PatternSet patterns
    cdef CodePointer text, pattern
    cdef Index length
    cdef uint8_t[::1] moves, columns
    cdef int64_t[::1] costs
    cdef Index column_count
    cdef string cigars

    cdef Span align(self, Index number, bint mirrored, Index distance, Span tight, Span widest,
                    Index longest) except * nogil
    cdef bint _is_gapless(self, Span span, Index distance) noexcept nogil
    cdef Span _banded(self, bint mirrored, Index distance, Span tight, Span widest) noexcept nogil
    cdef int _spell(self) except -1 nogil
