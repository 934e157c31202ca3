cimport cython
from libc.stdint cimport int64_t


@cython.final
cdef class ProgressCheck:
    cdef object listener
    cdef int64_t unreported
    cdef double phase_start, phase_share

    cdef int tick(self, int64_t work, double fraction) except -1 nogil
    cdef void phase(self, double start, double end) noexcept nogil
    cdef int report(self, double fraction) except -1
