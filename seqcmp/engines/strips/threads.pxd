cimport cython

from seqcmp.engines.native cimport Index, Score
from seqcmp.engines.progress_check cimport ProgressCheck
from seqcmp.kernels.kernels cimport Kernels, Model, Peak, Tile, TileShape

cdef extern from * nogil:
    """
    #include <sched.h>
    #include <unistd.h>
    #define load_shared(place) __atomic_load_n(place, __ATOMIC_ACQUIRE)
    #define store_shared(place, value) __atomic_store_n(place, value, __ATOMIC_RELEASE)
    #define count_down(place) __atomic_fetch_sub(place, 1, __ATOMIC_ACQ_REL)
    """
    Index load_shared(Index* place)
    void store_shared(Index* place, Index value)
    Index count_down(Index* place)  # returns what was there
    int sched_yield()
    int usleep(unsigned microseconds)

cdef enum:
    MOST_THREADS = 8
    NARROWEST_TILE = 1024


cdef struct Strip:
    Index done  # columns
    Score corner
    Peak peak
    char padding[88]  # keeps each to its own cache lines


@cython.final
cdef class StripThreads:
    cdef Model model
    cdef Kernels kernels
    cdef TileShape shape
    cdef ProgressCheck progress
    cdef double fraction
    cdef Index size
    cdef list helpers
    cdef Tile block
    cdef Index count, strip_rows, tile_columns
    cdef bytearray memory
    cdef Strip* strips
    cdef Index unclaimed, dismissed

    cdef StripThreads prepare(self, Model model, object resources, Index size)
    cdef Index rows_for(self, Index columns, Index rows_left) noexcept nogil
    cdef int fill_block(self, Tile block, Peak* peak) except -1 nogil
    cdef Score fill_tile(self, Tile* tile, Peak* peak) noexcept nogil
    cdef int _fill_unclaimed(self, char* scratch, bint leading) except -1 nogil
    cdef bint _await(self, Index strip, Index columns, bint leading) except -1 nogil
