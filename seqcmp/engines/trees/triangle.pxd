# The distances of a TreeTask.
from seqcmp.engines.native cimport Index


cdef inline double* row_of(double* triangle, Index row) noexcept nogil:
    return triangle + row * (row - 1) // 2


cdef inline double* cell_of(double* triangle, Index one, Index other) noexcept nogil:
    return row_of(triangle, one) + other if one > other else row_of(triangle, other) + one
