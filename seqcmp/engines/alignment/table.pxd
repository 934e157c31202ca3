cimport cython
from libc.stdint cimport uint8_t

from seqcmp.engines.native cimport Codes, Index, Score
from seqcmp.engines.progress_check cimport ProgressCheck
from seqcmp.model.path cimport MOVE_DELETE, MOVE_INSERT, MOVE_PAIR

# A state is the kind of an alignment's last column, or START if it has none.
cdef enum:
    BY_PAIR = 1, BY_INSERTION = 2, BY_DELETION = 4, START = 8

# A cell's byte of ties holds each of the first three states that reaches its value, and these.
cdef enum:
    INSERTION_EXTENDS = 8, INSERTION_ONLY_EXTENDS = 16, DELETION_EXTENDS = 32, DELETION_ONLY_EXTENDS = 64
    AT_BEST = 128


@cython.final
cdef class Table:
    cdef Codes a, b
    cdef ProgressCheck progress
    cdef Score[::1] row
    cdef Score[:, ::1] kept_values
    cdef uint8_t[:, ::1] kept_ties
    cdef bint traced, shown, local, free_a_end, free_b_end
    cdef readonly object task, last_row, values, ties
    cdef readonly Index m, n, end_row, end_column
    cdef readonly Score optimum

    cdef uint8_t* ties_of(self, Index i) noexcept nogil
    cdef int finish_row(self, Index i) except -1 nogil
    cdef int states(self, Index i, Index j) noexcept nogil
    cdef int states_before(self, Index i, Index j, int state) noexcept nogil


cdef inline int states_in(int ties) noexcept nogil:
    return (ties & 7) or START


cdef inline int states_behind(int state, int ties, int earlier_ties) noexcept nogil:
    """The states that lead best to `state`, from the ties of its cell and of the cell that it comes from."""
    if state == BY_PAIR:
        return states_in(earlier_ties)
    if ties & (INSERTION_ONLY_EXTENDS if state == BY_INSERTION else DELETION_ONLY_EXTENDS):
        return state
    if ties & (INSERTION_EXTENDS if state == BY_INSERTION else DELETION_EXTENDS):
        return state | states_in(earlier_ties)
    return states_in(earlier_ties)


cdef inline int preferred(int states) noexcept nogil:
    """A pair before an insertion before a deletion. Going backwards, that puts every gap leftmost."""
    return states & -states


cdef inline int move_of(int state) noexcept nogil:
    return MOVE_PAIR if state == BY_PAIR else MOVE_INSERT if state == BY_INSERTION else MOVE_DELETE
