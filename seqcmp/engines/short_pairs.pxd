from libc.stdint cimport int32_t, uint8_t, uint64_t

from seqcmp.kernels.kernels cimport Kernels
from seqcmp.kernels.short_pair cimport SHORT_LENGTH, ShortModel, ShortPair

cdef enum:
    LONGEST = SHORT_LENGTH
    # Past these, the engines that skip cells may be quicker.
    MOST_BIT_CELLS = 8000000
    MOST_AFFINE_CELLS = 4000000
    WORDS = 4  # that a sequence's bits may fill and still stay in registers

ctypedef const uint8_t* Bytes

cdef struct Codes:
    uint8_t a[LONGEST]
    uint8_t b[LONGEST]
    Py_ssize_t rows, columns
    int letters  # codes are below this
    Kernels kernels

# Of 64 rows: where the distance rises down a column, and where it falls. Along a row, the same as single bits.
cdef struct Steps:
    uint64_t rises, falls

cdef struct TileMemory:
    int32_t a[LONGEST]
    int32_t b[LONGEST]
    char across[LONGEST]
    char down[LONGEST]
    char scratch[20000]  # for the seven bit planes of ASCII

cdef extern from * nogil:
    int bit_count "__builtin_popcountll"(uint64_t)


cdef bint choose_kernels(Codes* codes) noexcept
cdef Py_ssize_t count_edits(Codes* codes, bint substitutes) noexcept
cdef Py_ssize_t count_differences(Codes* codes) noexcept


cdef class ShortAligner:
    cdef ShortModel kernel_model
    cdef readonly object model
    cdef double scale
    cdef bint may_filter
    cdef unsigned long lacking, uneven

    cdef bint serves(self, Codes* codes, bint traced) except -1
    cdef double score(self, Codes* codes) except? -1
    cdef tuple trace(self, Codes* codes)
    cdef int _solve(self, Codes* codes, ShortPair* pair) except -1
