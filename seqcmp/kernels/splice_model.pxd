# splice_model.h, which explains these names, as Cython sees it.
from libc.stdint cimport int32_t, int64_t


cdef extern from "splice_model.h" nogil:
    cdef enum:
        SPLICE_CARRIED

    cdef struct SpliceModel:
        int width
        Py_ssize_t depth, columns, shortest_intron
        const char* profile
        const int32_t* b
        int64_t mismatch, open, extend
        const int64_t* opening
        const int64_t* closing
        char* state

    cdef struct SplicePeak:
        int64_t score
        Py_ssize_t column
