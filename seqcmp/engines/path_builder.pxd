cimport cython
from libc.stdint cimport uint8_t

from seqcmp.engines.native cimport Codes, Index
from seqcmp.model.path cimport Path


@cython.final
cdef class PathBuilder:
    cdef Codes a, b
    cdef bytearray buffer
    cdef uint8_t* end
    cdef uint8_t* moves
    cdef Index row, column

    cdef void back(self, int move, Index count) noexcept nogil
    cdef void back_to(self, Index row, Index column) noexcept nogil
    cdef void follow(self, uint8_t[:, ::1] table) noexcept nogil
    cdef Path path(self)
