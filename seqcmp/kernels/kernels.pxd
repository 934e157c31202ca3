# kernels.h, which explains these names, as Cython sees it.
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t

from seqcmp.kernels.lanes cimport BandedBatch, LaneModel, Search
from seqcmp.kernels.posteriors cimport PivotTable
from seqcmp.kernels.short_pair cimport ShortModel, ShortPair
from seqcmp.kernels.sliced_text cimport SlicedText, Suffix
from seqcmp.kernels.splice_model cimport SpliceModel, SplicePeak


cdef extern from "kernels.h" nogil:
    cdef enum Recurrence:
        AFFINE_GLOBAL, AFFINE_LOCAL, LEVENSHTEIN, COMMON_SUBSEQUENCE

    cdef enum:
        SCRATCH_BYTES

    cdef struct Model:
        Recurrence recurrence
        int width
        int32_t letters, plain
        const int64_t* table
        int64_t match, mismatch, best, open, extend

    cdef struct Border:
        char* steps
        char* gaps

    cdef struct Tile:
        const int32_t* a
        const int32_t* b
        Py_ssize_t rows, columns
        Border top, left, bottom, right
        int64_t corner
        char* scratch

    cdef struct Peak:
        int64_t score
        Py_ssize_t row, column

    cdef struct Cursor:
        Py_ssize_t row, column
        int last_move
        bint at_local_start
        uint8_t* moves

    cdef struct TileShape:
        Py_ssize_t rows, columns, traced_columns, tall_rows

    cdef struct WindowModel:
        int width
        const void* b
        Py_ssize_t stride, window
        int64_t match, mismatch, threshold

    cdef enum:
        BAND_DIAGONALS

    cdef struct Band:
        const int32_t* a
        Py_ssize_t diagonal, first_row, row
        uint64_t passing

    cdef struct Crossing:
        Py_ssize_t row
        uint64_t passing

    cdef enum:
        LANE_LENGTH, SLICE_LENGTH, MOST_LANED

    cdef struct Lanes:
        Recurrence recurrence
        bint sliced
        int letters
        const uint32_t* matches
        const uint8_t* codes
        const int64_t* starts
        const int64_t* members
        Py_ssize_t count
        char* scratch

    cdef struct KernelSet:
        int (*score_targets)(const LaneModel*, const Search*) except -1 nogil
        int (*bound_targets)(const LaneModel*, const Search*) except -1 nogil
        int64_t (*align_group)(const LaneModel*, BandedBatch*) noexcept nogil
        TileShape (*shape)(Recurrence) noexcept nogil
        void (*sweep)(const Model*, const Tile*, Peak*) noexcept nogil
        void (*trace)(const Model*, const Tile*, Cursor*) noexcept nogil
        Py_ssize_t (*slide)(const WindowModel*, Band*, Py_ssize_t, Crossing*) noexcept nogil
        int vector_bits
        Py_ssize_t (*lane_scratch)(int, bint) noexcept nogil
        Py_ssize_t (*load_lanes)(const Lanes*) noexcept nogil
        void (*measure_lanes)(const Lanes*, const uint8_t*, Py_ssize_t, Py_ssize_t, int32_t*) noexcept nogil
        Py_ssize_t (*measure_pairs)(const Lanes*, const int64_t*, Py_ssize_t, int32_t*) noexcept nogil
        void (*slice_text)(const SlicedText*) noexcept nogil
        Py_ssize_t (*filter_ends)(const SlicedText*, const Suffix*, Py_ssize_t, int64_t*) noexcept nogil
        bint (*align_short)(const ShortModel*, ShortPair*) noexcept nogil
        void (*sweep_spliced)(const SpliceModel*, Py_ssize_t, Py_ssize_t, char*, SplicePeak*) noexcept nogil
        Py_ssize_t (*link_pivots)(const PivotTable*) noexcept nogil

    const KernelSet* find_kernel_set(const char* name)

ctypedef const KernelSet* Kernels
