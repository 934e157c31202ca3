# short_pair.h, which explains these names, as Cython sees it.
from libc.stdint cimport int8_t, int32_t, uint8_t, uint32_t


cdef extern from "short_pair.h" nogil:
    cdef enum:
        SHORT_TABLE_SIDE, SHORT_LETTERS, SHORT_LENGTH

    cdef struct ShortModel:
        bint has_table
        int8_t low[SHORT_TABLE_SIDE][SHORT_TABLE_SIDE]
        int8_t high[SHORT_TABLE_SIDE][SHORT_TABLE_SIDE]
        int32_t match, mismatch, best, worst, open, extend
        bint local, free_a_start, free_a_end, free_b_start, free_b_end

    cdef struct ShortPair:
        const uint8_t* a
        const uint8_t* b
        Py_ssize_t rows, columns
        uint32_t* runs
        Py_ssize_t a_start, b_start
        int32_t score
