# The C structure of lattice.py.
from libc.stdint cimport int32_t, int64_t


cdef struct Visit:
    int64_t loss
    int64_t due  # the loss at which it is next visited; an entry of the queue that says otherwise is stale
    int32_t parent
