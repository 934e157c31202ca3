"""Paints matches into pixels. Position p of an axis of `size` letters lies in pixel p * pixels // size."""

from typing import NamedTuple

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.seqcmp.engines.dotplot.match_buffer import Found
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from numpy.typing import NDArray

from seqcmp.model.dots import Matches
from seqcmp.model.encoding import CodeArray
from seqcmp.model.resources import Resources

_TALLIED = 1 << 21  # words at once
_MOST_GROUPS = 32  # each is a pass over all words


class Tallies(NamedTuple):
    """In order of name: each name, each pixel of an axis that holds it, and how often. A pixel's count may be split."""

    names: NDArray[np.int64]
    pixels: NDArray[np.int32]
    counts: NDArray[np.float32]


class Raster:
    def __init__(self, a_size: int, b_size: int, width: int, height: int) -> None:
        """It is made no finer than a letter a pixel."""
        width, height = max(1, min(width, a_size)), max(1, min(height, b_size))
        self.a_size, self.b_size = a_size, b_size
        self.weights: NDArray[np.float32] = np.zeros((2, height, width), np.float32)
        # The first position of each pixel, and the end of the last.
        self._x_edges = -(np.arange(width + 1) * -a_size // width)
        self._y_edges = -(np.arange(height + 1) * -b_size // height)

    def paint(self, matches: Matches) -> int:
        """Adds to each pixel the pairs of letters that lie in it. Returns how many pixels were visited."""
        numbers: int64_t[::1] = matches.view(np.int64)
        count: Index = len(matches)
        weights: cython.float[:, :, ::1] = self.weights
        x_edges: int64_t[::1] = self._x_edges
        y_edges: int64_t[::1] = self._y_edges
        m: Index = self.a_size
        n: Index = self.b_size
        visited: Index = 0
        k: Index
        with cython.nogil:
            for k in range(count):
                match: Found = cython.cast(cython.pointer[Found], cython.address(numbers[0]))[k]
                i: Index = match.a + (match.length - 1) * match.reverse
                j: Index = match.b
                end: Index = j + match.length
                x: Index = i * weights.shape[2] // m
                y: Index = j * weights.shape[1] // n
                direction: Index = 1 - 2 * match.reverse
                while j < end:
                    across: Index = i - x_edges[x] + 1 if match.reverse else x_edges[x + 1] - i
                    down: Index = y_edges[y + 1] - j
                    letters: Index = min(across, down, end - j)
                    weights[match.reverse, y, x] += letters
                    i += direction * letters
                    j += letters
                    x += direction * (letters == across)
                    y += letters == down
                    visited += 1
        return int(visited)

    def paint_words(self, reverse: int, a_names: CodeArray, b_names: CodeArray, resources: Resources) -> None:
        """Replaces a strand's picture by the number of pairs of equal words whose middles meet in each pixel.

        That is the product of a name's counts in the row and in the column, summed over the names. So
        a repeat costs its pixels, and not its pairs.
        """
        _, height, width = self.weights.shape
        middle = (self.a_size - len(a_names)) // 2
        pairs = np.zeros((width, height), np.float32)
        # Names are taken a group at a time, since the tallies of all would take more memory than the index.
        groups = min(1 << ((len(a_names) + len(b_names)) // _TALLIED).bit_length(), _MOST_GROUPS)
        progress = ProgressCheck(resources)
        for group in range(groups):
            progress.phase(group / groups, (group + 1) / groups)
            in_a = _tallies(a_names, group, groups, middle, width, self.a_size)
            _add_pairs(pairs, in_a, _tallies(b_names, group, groups, middle, height, self.b_size), progress)
        self.weights[reverse] = pairs.T


@cython.cfunc
def _add_pairs(pairs: cython.float[:, ::1], in_a: Tallies, in_b: Tallies, progress: ProgressCheck) -> cython.int:
    columns: int32_t[::1] = in_a.pixels
    in_column: cython.float[::1] = in_a.counts
    rows: int32_t[::1] = in_b.pixels
    in_row: cython.float[::1] = in_b.counts
    # The rows that hold the name of columns[i] are rows[firsts[i] : ends[i]].
    firsts: int64_t[::1] = np.searchsorted(in_b.names, in_a.names, "left")
    ends: int64_t[::1] = np.searchsorted(in_b.names, in_a.names, "right")
    i: Index
    k: Index
    with cython.nogil:
        for i in range(columns.shape[0]):
            for k in range(firsts[i], ends[i]):
                pairs[columns[i], rows[k]] += in_column[i] * in_row[k]
            progress.tick(20 + ends[i] - firsts[i], (i + 1.0) / columns.shape[0])
    return 0


def _tallies(names: CodeArray, group: int, groups: int, middle: int, pixels: int, size: int) -> Tallies:
    """Of the names that leave the remainder `group` by `groups`, which is a power of two."""
    keys, counts = [], []
    for start in range(0, len(names), _TALLIED):
        part = names[start : start + _TALLIED]
        named = np.flatnonzero((part >= 0) & (part & (groups - 1) == group))
        found = part[named].astype(np.int64) * pixels + (named + (start + middle)) * pixels // size
        distinct, times = np.unique(found, return_counts=True)
        keys.append(distinct)
        counts.append(times.astype(np.float32))
    joined = np.concatenate(keys)
    order = np.argsort(joined, kind="stable")
    joined = joined[order]
    return Tallies(joined // pixels, (joined % pixels).astype(np.int32), np.concatenate(counts)[order])
