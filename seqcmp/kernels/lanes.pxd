# lanes.h, which explains these names, as Cython sees it.
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t


cdef extern from "lanes.h" nogil:
    cdef enum:
        LANE_LETTERS, LANE_TABLE_SIDE, LANE_SCRATCH_BYTES

    const int64_t UNSCORED

    cdef struct LaneModel:
        const int32_t* table
        int32_t letters, match, mismatch, best, worst, open, extend
        bint local, free_a_start, free_a_end, free_b_start, free_b_end

    cdef struct Query:
        const uint8_t* codes
        int64_t rows
        int64_t* scores

    cdef struct Target:
        const uint8_t* codes
        int64_t length, number

    cdef struct Search:
        const Query* queries
        int64_t query_count
        const Target* targets
        int64_t count, most_cells
        char* scratch
        int (*tick)(void*, int64_t) except -1 nogil
        void* progress

    cdef struct BandedPair:
        int64_t a_offset, rows, b_offset, columns, low, high, plain
        int64_t score, a_start, a_end, b_start, b_end, length, identities, similarities, gaps, first_run, end_run

    cdef struct BandedBatch:
        const uint8_t* a
        const uint8_t* b
        BandedPair* pairs
        const int64_t* order
        int64_t count
        uint32_t* runs
        int64_t used_runs
        char* scratch
