# posteriors.h, which explains these names, as Cython sees it.
from libc.stdint cimport int32_t


cdef extern from "posteriors.h" nogil:
    cdef enum:
        PIVOT_LANES, CERTAIN

    cdef struct GapOdds:
        float open[2]
        float extend[2]
        float overhang

    cdef struct Link:
        int32_t row, site, chance

    cdef struct PivotTable:
        GapOdds gaps
        float least
        const float* odds
        const int32_t* lengths
        Py_ssize_t columns
        const int32_t* codes
        Py_ssize_t rows
        char* scratch
        Link* links
        Py_ssize_t most_links
