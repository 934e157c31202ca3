cimport cython
from libc.stdint cimport int64_t, uint8_t
from libcpp.vector cimport vector

from seqcmp.engines.find.pattern_set cimport CodePointer, PatternSet
from seqcmp.engines.find.site_alignment cimport SiteAligner, Span
from seqcmp.engines.native cimport Index
from seqcmp.engines.progress_check cimport ProgressCheck


cdef struct Occurrence:
    int64_t pattern, target, start, end, distance

ctypedef vector[int64_t] EndList
ctypedef vector[Occurrence] OccurrenceList
ctypedef const int64_t[::1] Integers
ctypedef const uint8_t[::1] Marks


@cython.final
cdef class SiteCollector:
    cdef object task
    cdef PatternSet patterns
    cdef CodePointer text
    cdef Index stride
    cdef Integers starts, longest
    cdef int64_t[::1] rows, shortest, latest
    cdef ProgressCheck progress
    cdef double done
    cdef EndList ends
    cdef OccurrenceList sites

    cdef int tick(self, int64_t work, double done) except -1 nogil
    cdef int check(self, Index number, Index end) except -1 nogil
    cdef object found(self)
    cdef int _choose(self, Integers ends, Integers targets) except -1 nogil
    cdef int _choose_at(self, Occurrence site, Index room) except -1 nogil
    cdef Index _mismatches(self, Index number, Index end, Index room) noexcept nogil
    cdef Index _edits(self, Index number, Index end, Index room, bint every) noexcept nogil
    cdef int _align(self, SiteAligner aligner, Marks mirrored) except -1 nogil
