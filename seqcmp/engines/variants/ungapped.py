"""Passes over letters that are paired one for one."""

import cython
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.seqcmp.engines.native import Codes, Index, Score

# What a run of pairs is, if not of equal plain letters.
DIFFERENT, CODE_IN_A, CODE_IN_B = 1, 2, 3
_GROUP = cython.declare(Index, 64)  # pairs that are passed over at once if all are equal


def ungapped_score(a: Codes, b: Codes, table: int64_t[:, ::1], a_start: Index, b_start: Index, length: Index) -> int:
    score: Score = 0
    index: Index
    with cython.nogil:
        for index in range(length):
            score += table[a[a_start + index], b[b_start + index]]
    return int(score)


def unequal_runs(
    a: Codes, b: Codes, codes: tuple[int, int], a_start: Index, b_start: Index, length: Index
) -> list[tuple[int, int, int]]:
    """The kind of each, and its slice of the stretch. `codes` is the slice of the alphabet that holds its codes."""
    least: int32_t = codes[0]
    stop: int32_t = codes[1]
    runs = []
    kind: cython.int = 0
    start: Index = 0
    index: Index = 0
    while index < length:
        x: cython.pointer[cython.const[int32_t]] = cython.address(a[a_start + index])
        y: cython.pointer[cython.const[int32_t]] = cython.address(b[b_start + index])
        if not kind and index % _GROUP == 0 and index + _GROUP <= length and _is_plain_copy(x, y, least):
            index += _GROUP
            continue
        here: cython.int = 2 if least <= x[0] < stop else 3 if least <= y[0] < stop else x[0] != y[0]
        if here != kind:
            if kind:
                runs.append((kind, start, index))
            kind, start = here, index
        index += 1
    return runs + [(kind, start, length)] * (kind != 0)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_plain_copy(
    x: cython.pointer[cython.const[int32_t]], y: cython.pointer[cython.const[int32_t]], least: int32_t
) -> cython.bint:
    amiss: int32_t = 0
    index: Index
    for index in range(_GROUP):
        amiss |= (x[index] ^ y[index]) | (x[index] >= least)
    return not amiss
