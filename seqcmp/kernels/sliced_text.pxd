# sliced_text.h, which explains these names, as Cython sees it.
from libc.stdint cimport int32_t, uint8_t, uint32_t


cdef extern from "sliced_text.h" nogil:
    cdef struct SlicedText:
        const uint8_t* bytes
        Py_ssize_t length, first, stride, lead
        int letters
        const uint8_t* wanted
        const uint32_t* matches
        char* scratch

    cdef struct Suffix:
        const int32_t* codes
        Py_ssize_t length, limit
        bint edits
