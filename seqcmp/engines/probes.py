"""A quick, rough search for short pieces of nucleotides in longer ones. Only advice rests on it, never a result.

Each word that a probe shares with a target is extended both ways, without gaps, until its score has fallen well below
its best (Altschul, Gish, Miller, Myers and Lipman, J. Mol. Biol. 215 (1990) 403-410). A match scores 1, and a
mismatch -2. Time follows the targets' length.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, uint8_t, uint16_t, uint32_t
from cython.cimports.seqcmp.engines.native import Index
from numpy.typing import NDArray

# Codes below these are bases.
UNKNOWN, SEPARATOR = 4, 5
SCORE, IN_PROBE, IN_TARGET, SECOND_SCORE = range(4)

_UNKNOWN = cython.declare(uint8_t, UNKNOWN)
_SEPARATOR = cython.declare(uint8_t, SEPARATOR)
_DROP = cython.declare(cython.int, 12)
_SLOT_BITS = cython.declare(cython.int, 17)
_SAME_PLACE = cython.declare(Index, 20)  # diagonals


def best_stretches(probes: bytes, targets: bytes, word: cython.int) -> NDArray[np.int32]:
    """By probe and target: the best stretch's SCORE, its middle in both, and the best score of another place.

    Each sequence follows a SEPARATOR, and so does the end. The probes are shorter than 65,536 codes in all.
    """
    a: cython.p_uchar = probes
    b: cython.p_uchar = targets
    size: Index = len(targets)
    is_separator = np.frombuffer(probes, np.uint8) == SEPARATOR
    starts: Index[::1] = np.flatnonzero(is_separator) + 1
    owners: Index[::1] = np.cumsum(is_separator, dtype=np.intp) - 1
    found = np.zeros((len(starts) - 1, targets.count(SEPARATOR) - 1, 4), np.int32)
    best: int32_t[:, :, ::1] = found
    diagonals: Index[::1] = np.zeros(len(starts), np.intp)  # of each probe's latest stretch
    ends: Index[::1] = np.zeros(len(starts), np.intp)
    # The probes' words, as chains of the places where they end.
    heads: uint16_t[::1] = np.zeros(1 << _SLOT_BITS, np.uint16)
    links: uint16_t[::1] = np.zeros(len(probes), np.uint16)
    words: uint32_t[::1] = np.zeros(len(probes), np.uint32)
    mask: uint32_t = (1 << 2 * word) - 1
    key: uint32_t = 0
    bases: Index = 0
    i: Index
    for i in range(len(probes)):
        key, bases = (key << 2 | a[i] & 3) & mask, (bases + 1) * (a[i] < _UNKNOWN)
        if bases >= word:
            words[i], links[i] = key, heads[_slot(key)]
            heads[_slot(key)] = i

    target: Index = -1
    start: Index = 0
    work_left: Index = size + 1_000_000  # which repeats would otherwise pass
    j: Index
    for j in range(size):
        key, bases = (key << 2 | b[j] & 3) & mask, (bases + 1) * (b[j] < _UNKNOWN)
        if b[j] == _SEPARATOR:
            target, start = target + 1, j + 1
        i = heads[_slot(key)] if bases >= word else 0
        while i and work_left > 0:
            probe: Index = owners[i]
            work_left -= 1
            if words[i] == key and (diagonals[probe] != j - i or ends[probe] < j):
                before: Index = 0
                after: Index = 0
                score: cython.int = _extend(a + i, b + j, -1, cython.address(before))
                score += _extend(a + i + 1, b + j + 1, 1, cython.address(after))
                diagonals[probe], ends[probe] = j - i, j + after
                work_left -= before + after
                middle: Index = (after - before) // 2
                _note(cython.address(best[probe, target, 0]), score, i + middle - starts[probe], j + middle - start)
            i = links[i]
    return found


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _slot(key: uint32_t) -> uint32_t:
    return cython.cast(uint32_t, key * 0x61C88647) >> (32 - _SLOT_BITS)


@cython.cfunc
@cython.exceptval(check=False)
def _extend(
    a: cython.pointer[uint8_t], b: cython.pointer[uint8_t], step: Index, length: cython.pointer[Index]
) -> cython.int:
    score: cython.int = 0
    best: cython.int = 0
    at: Index = 0
    while a[at] != _SEPARATOR and b[at] != _SEPARATOR and score > best - _DROP:
        score += 0 if a[at] == _UNKNOWN or b[at] == _UNKNOWN else 1 if a[at] == b[at] else -2
        at += step
        if score > best:
            best, length[0] = score, at * step
    return best


@cython.cfunc
@cython.exceptval(check=False)
def _note(best: cython.pointer[int32_t], score: cython.int, in_probe: Index, in_target: Index) -> cython.void:
    shift: Index = in_target - in_probe - (best[2] - best[1])
    if shift > _SAME_PLACE or shift < -_SAME_PLACE:
        best[3] = max(best[3], min(score, best[0]))
    if score > best[0]:
        best[0], best[1], best[2] = score, in_probe, in_target
