# Where the engines gather matches while they do not hold the GIL.
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void*) noexcept nogil
    int lowest_bit "__builtin_ctzll"(unsigned long long) noexcept nogil


# The layout of seqcmp.model.dots.MATCH.
cdef struct Found:
    int64_t a, b, length, score, identities, reverse

ctypedef vector[Found] MatchBuffer


cdef inline bytearray emptied(MatchBuffer& buffer):
    cdef bytearray packed = bytearray((<char*>buffer.data())[:buffer.size() * sizeof(Found)] if buffer.size() else 0)
    buffer.clear()
    return packed
