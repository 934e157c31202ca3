cimport cython
from libc.stdint cimport int32_t

from seqcmp.engines.native cimport Codes, Index, Score
from seqcmp.engines.strips.checkpoints cimport Checkpoints
from seqcmp.engines.strips.threads cimport StripThreads
from seqcmp.engines.strips.frontier cimport Frontier, Goal
from seqcmp.kernels.kernels cimport Border, Model, Peak, Tile, TileShape


@cython.final
cdef class Sweep:
    cdef Codes a, b
    cdef Index rows, columns
    cdef bint free_a_end, free_b_end
    cdef Model model
    cdef TileShape shape
    cdef Frontier frontier
    cdef StripThreads threads
    cdef object memory
    cdef char* scratch
    cdef Border side
    cdef Peak best

    cdef Sweep prepare(self, Codes a, Codes b, Model model, object free, object resources)
    cdef int optimise(self, Score bound, Checkpoints checkpoints) except -1 nogil
    cdef int follow(self, Index[::1] line, Index margin) except -1 nogil
    cdef int approach(self, Goal goal, Checkpoints checkpoints) except -1 nogil
    cdef Tile tile(self, Index column, Index rows, Index columns, Score corner) noexcept nogil
    cdef void _start(self) noexcept nogil
    cdef int _descend(self, Score bound, Index height) except -1 nogil
    cdef void _note_right_border(self, Index rows) noexcept nogil
    cdef void _note_last_row(self) noexcept nogil
    cdef void _note(self, Score score, Index row, Index column) noexcept nogil
