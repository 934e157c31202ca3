# Patterns (task.py) as compiled loops read them.
from libc.stdint cimport int32_t, int64_t, uint32_t

from seqcmp.engines.native cimport Index

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void*) noexcept nogil

ctypedef const int32_t* CodePointer
ctypedef const uint32_t* MatchRule


cdef struct PatternSet:
    CodePointer codes
    const int64_t* starts
    Index count, limit
    bint edits
    MatchRule matches


cdef inline PatternSet pattern_set(patterns) except *:
    """Borrows the arrays of `patterns`, which must outlive the result."""
    cdef const int32_t[::1] codes = patterns.codes
    cdef const int64_t[::1] starts = patterns.starts
    cdef const uint32_t[::1] matches = patterns.matches
    cdef MatchRule rule = NULL
    if patterns.matches is not None:
        rule = &matches[0]
    return PatternSet(&codes[0], &starts[0], len(patterns), patterns.limit, patterns.edits, rule)


cdef inline bint is_match(MatchRule rule, int32_t in_pattern, int32_t in_text) noexcept nogil:
    return rule[in_pattern] >> in_text & 1 if rule else in_pattern == in_text
