"""The longest common substring, from the sorted suffixes of A and B joined.

Suffixes that share a prefix are neighbours in that order, so the answer is the longest prefix that a
suffix of A shares with one of B beside it. Suffixes are sorted by induction: the order of those at the
bottom of a valley, found by recursion on at most half as many letters, settles that of all the others.

O(m + n) time and memory, on any alphabet. Nong, Zhang and Chan, "Two efficient algorithms for linear time
suffix array construction", IEEE Trans. Comput. 60 (2011) 1471-1484. The shared prefixes follow Kärkkäinen,
Manzini and Puglisi, "Permuted longest-common-prefix array", CPM 2009, 181-192.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, uint8_t
from cython.cimports.seqcmp.engines.native import Codes, Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.task import Task

_TICK = cython.declare(Index, 1 << 16)


@cython.cfunc
def _induce(text: Codes, valleys: Codes, bucket_ends: Any, progress: ProgressCheck) -> Any:
    """All suffixes, in the order that follows from that of `valleys`."""
    result = np.zeros(len(text), np.int32)
    order: int32_t[::1] = result
    tails: int32_t[::1] = bucket_ends.copy()
    heads: int32_t[::1] = np.append(np.int32(0), bucket_ends)
    rank: Index
    with cython.nogil:
        for rank in range(len(valleys) - 1, -1, -1):
            tails[text[valleys[rank]]] -= 1
            order[tails[text[valleys[rank]]]] = valleys[rank]
        # Only valleys and falling suffixes are met here, so one that does not rise before them falls.
        for rank in range(len(text)):
            start: int32_t = order[rank]
            if start and text[start - 1] >= text[start]:
                order[heads[text[start - 1]]] = start - 1
                heads[text[start - 1]] += 1
            if rank % _TICK == 0:
                progress.tick(20 * _TICK, 0)
    tails = bucket_ends.copy()
    with cython.nogil:
        for rank in range(len(text) - 1, -1, -1):
            start = order[rank]
            # The rising suffixes of a bucket are those from its tail on.
            if start and text[start - 1] < text[start] + (rank >= tails[text[start]]):
                tails[text[start - 1]] -= 1
                order[tails[text[start - 1]]] = start - 1
            if rank % _TICK == 0:
                progress.tick(20 * _TICK, 0)
    return result


@cython.cfunc
def _valleys(text: Codes) -> Any:
    """Where a suffix is smaller than the ones on both sides of it."""
    marks = np.zeros(len(text), np.uint8)
    is_valley: uint8_t[::1] = marks
    rises: cython.bint = True
    i: Index
    with cython.nogil:
        for i in range(len(text) - 1, 0, -1):
            rises_before: cython.bint = text[i - 1] < text[i] + rises
            is_valley[i] = rises > rises_before
            rises = rises_before
    return np.flatnonzero(marks).astype(np.int32)


@cython.cfunc
def _names(text: Codes, valleys: Any, order: Codes, progress: ProgressCheck) -> Any:
    """For each valley, the rank of the stretch from it to the next. Valleys are at least two apart."""
    slots = np.zeros(len(text) // 2 + 1, np.int32)
    slots[valleys // 2] = np.diff(valleys, append=len(text) - 1) + 1
    sizes_then_names: int32_t[::1] = slots
    is_valley: uint8_t[::1] = (marks := np.zeros(len(text), np.uint8))
    marks[valleys] = 1
    name: Index = -1
    last: Index = 0
    last_size: Index = 0
    rank: Index
    with cython.nogil:
        for rank in range(len(order)):
            start: Index = order[rank]
            if is_valley[start]:
                size: Index = sizes_then_names[start // 2]
                same: Index = 0
                while size == last_size and same < size and text[start + same] == text[last + same]:
                    same += 1
                name += same < size
                sizes_then_names[start // 2] = name
                last, last_size = start, size
                progress.tick(60, 0)
    return slots[valleys // 2]


def _sorted_suffixes(text: Any, progress: ProgressCheck) -> Any:
    """`text` has at least two letters, and ends in its only 0."""
    bucket_ends = np.cumsum(np.bincount(text), dtype=np.int32)
    valleys = _valleys(text)
    names = _names(text, valleys, _induce(text, valleys, bucket_ends, progress), progress)
    if names.max() + 1 < len(names):
        valleys = valleys[_sorted_suffixes(names, progress)]
    else:
        valleys[names] = valleys.copy()
    return _induce(text, valleys, bucket_ends, progress)


def run(task: Task) -> tuple[Any, Any]:
    """The positions in A and in B. Of several, it is the first in A, at its first place in B."""
    m: Index = len(task.a)
    joined = np.concatenate([task.a + 2, [1], task.b + 2, [0]], dtype=np.int32)
    progress = ProgressCheck(task.resources)
    text: Codes = joined
    order: Codes = _sorted_suffixes(joined, progress)
    # First the suffix that sorts before each, then the length of the prefix that the two share.
    shared: int32_t[::1] = np.zeros(len(text), np.int32)
    best: Index = 0
    length: Index = 0
    rank: Index
    i: Index
    with cython.nogil:
        for rank in range(1, len(text)):
            shared[order[rank]] = order[rank - 1]
        for i in range(len(text) - 1):
            other: Index = shared[i]
            while text[i + length] == text[other + length]:
                length += 1
            shared[i] = length
            if (i < m) != (other < m):
                best = max(best, length)
            length -= length > 0
            progress.tick(20, i / (len(text) + 0.0))

        in_a: Index = m
        in_b: Index = 0
        group_a: Index = m
        group_b: Index = len(text)
        for rank in range(1, len(text)):
            i = order[rank]
            if shared[i] < best:
                group_a, group_b = m, len(text)
            group_a = min(group_a, i)
            if i > m:
                group_b = min(group_b, i)
            if group_a <= in_a and group_a < m and group_b < len(text):
                in_a, in_b = group_a, group_b - m - 1
    return np.arange(in_a, in_a + best), np.arange(in_b, in_b + best)
