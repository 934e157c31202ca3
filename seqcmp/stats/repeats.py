"""Finds the letters of a sequence that are low in complexity, or repeat in tandem.

A hidden Markov model has a state for ordinary letters, and one for each period p, which favours letters that
score well against the one p places before. The forward-backward algorithm gives each letter's chance
of being in one of those. O(n p) time and O(n) memory.

Frith, "A new repeat-masking method enables specific detection of homologous sequences", Nucleic Acids
Research 39 (2011) e23, whose probabilities these are.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t
from numpy.typing import NDArray

from seqcmp.model.encoding import CodeArray

_START = cython.declare(cython.float, 0.005)
_END = cython.declare(cython.float, 0.05)
_PERIOD_DECAY = 0.9  # each period is this much less likely than the one before
_LANES = cython.declare(cython.Py_ssize_t, 8)
_CHUNK, _OVERLAP = 1 << 14, 512


class RepeatFinder:
    def __init__(self, odds: NDArray[np.float64], longest_period: int) -> None:
        """`odds` says of two codes how much likelier they are as copies than by chance."""
        self._odds = odds.astype(np.float32)
        shares = _PERIOD_DECAY ** np.arange(longest_period)
        # Longest first, as the earlier letters lie in memory, and filled up to whole vectors.
        self._starts = np.append(np.zeros(-longest_period % _LANES), (_START * shares / shares.sum())[::-1])
        self._starts = self._starts.astype(np.float32)

    def chances(self, codes: CodeArray) -> NDArray[np.float32]:
        """That each letter is a repeat. No letter tells of one far away, so a long sequence is taken in chunks."""
        found = np.empty(len(codes), np.float32)
        for start in range(0, len(codes), _CHUNK):
            first = max(start - _OVERLAP, 0)
            part = self._in_chunk(codes[first : start + _CHUNK + _OVERLAP])
            found[start : start + _CHUNK] = part[start - first :][:_CHUNK]
        return found

    def _in_chunk(self, codes: CodeArray) -> NDArray[np.float32]:
        periods, length = len(self._starts), len(codes)
        # For each code, its odds with every letter, after a margin that nothing can be a copy of.
        profile = np.zeros((len(self._odds), periods + length), np.float32)
        profile[:, periods:] = self._odds[:, codes]
        found = np.empty(length, np.float32)
        work = np.empty(2 * length + periods, np.float32)
        _forward_backward(codes, profile, self._starts, work, found)
        return found


@cython.cfunc
def _forward_backward(
    codes: int32_t[::1],
    profile: cython.float[:, ::1],
    starts: cython.float[::1],
    work: cython.float[::1],
    found: cython.float[::1],
) -> cython.int:
    """Each step is scaled by the sum of the forward states before it, so that nothing overflows."""
    length: cython.Py_ssize_t = codes.shape[0]
    periods: cython.Py_ssize_t = starts.shape[0]
    scales: cython.p_float = cython.address(work[0])
    ordinary: cython.p_float = scales + length
    states: cython.p_float = ordinary + length
    entries: cython.p_float = cython.address(starts[0])
    odds: cython.p_float
    i: cython.Py_ssize_t
    p: cython.Py_ssize_t
    with cython.nogil:
        here: cython.float = 1
        in_repeats: cython.float = 0
        for p in range(periods):
            states[p] = 0
        for i in range(length):
            odds = cython.address(profile[codes[i], i])
            scale: cython.float = 1 / (here + in_repeats)
            stay: cython.float = (1 - _END) * scale
            enter: cython.float = here * scale
            for p in range(periods):
                states[p] = (states[p] * stay + entries[p] * enter) * odds[p]
            here = enter * (1 - _START) + in_repeats * scale * _END
            in_repeats = _weighted_sum(states, cython.NULL, periods)
            scales[i], ordinary[i] = scale, here

        total: cython.float = here * (1 - _START) + in_repeats * _END
        here = (1 - _START) / total
        for p in range(periods):
            states[p] = _END / total
        for i in range(length - 1, -1, -1):
            found[i] = 1 - ordinary[i] * here
            odds = cython.address(profile[codes[i], i])
            for p in range(periods):
                states[p] *= odds[p] * scales[i]
            leave: cython.float = here * scales[i] * _END
            here = here * scales[i] * (1 - _START) + _weighted_sum(states, entries, periods)
            stay = 1 - _END
            for p in range(periods):
                states[p] = states[p] * stay + leave
    return 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _weighted_sum(values: cython.p_float, weights: cython.p_float, count: cython.Py_ssize_t) -> cython.float:
    """In several running sums, as the compiler may not reorder floats to vectorise one. NULL weights are 1."""
    sums = cython.declare(cython.float[8], [0, 0, 0, 0, 0, 0, 0, 0])
    start: cython.Py_ssize_t
    lane: cython.Py_ssize_t
    for start in range(0, count, 8):
        for lane in range(8):
            sums[lane] += values[start + lane] * weights[start + lane] if weights else values[start + lane]
    return ((sums[0] + sums[4]) + (sums[1] + sums[5])) + ((sums[2] + sums[6]) + (sums[3] + sums[7]))
