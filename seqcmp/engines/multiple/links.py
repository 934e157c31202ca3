"""Where the columns of a profile probably lie in the pivots, and how far two profiles agree on that.

A link gives the chance that a column's letter is aligned with a site, which is one place of one pivot. Links are rows
of column, site and chance, in the order of their columns. Chances are whole numbers, so no sum depends on its order.
"""

from typing import TypeAlias

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t
from cython.cimports.seqcmp.engines.native import Codes, Index
from cython.cimports.seqcmp.kernels.dispatch import active_kernels
from cython.cimports.seqcmp.kernels.kernels import Kernels
from cython.cimports.seqcmp.kernels.posteriors import CERTAIN, PIVOT_LANES, Link, PivotTable
from cython.cimports.seqcmp.model.path import MOVE_DELETE, MOVE_INSERT
from numpy.typing import NDArray

Links: TypeAlias = NDArray[np.int32]

LANES: int = PIVOT_LANES
_LEAST_CHANCE = 0.03
_FAINTEST = cython.declare(int32_t, 16)  # out of CERTAIN
_MOST_LINKS = cython.declare(Index, 12)  # of a letter to one pivot


@cython.final
@cython.cclass
class Linker:
    """Runs kernels/pair_hmm.h. The pivots are in groups of PIVOT_LANES, whose sites follow each other."""

    kernels: Kernels
    table: PivotTable
    lengths: int32_t[:, ::1]
    scratch: cython.float[::1]
    found: int32_t[:, ::1]

    def __init__(self, lengths: NDArray[np.int32], longest: int, gaps: dict[str, object]) -> None:
        self.kernels, self.lengths = active_kernels(), lengths
        self.scratch = np.empty((longest + 6) * (lengths.max() + 2) * PIVOT_LANES, np.float32)
        self.found = np.empty((longest * lengths.size * _MOST_LINKS + 1, 3), np.int32)
        self.table.gaps = gaps
        self.table.least, self.table.most_links = _LEAST_CHANCE, _MOST_LINKS
        self.table.scratch = cython.cast(cython.p_char, cython.address(self.scratch[0]))

    def links(self, codes: Codes, odds: list[NDArray[np.float32]]) -> Links:
        """`odds` has a table for each group, by letter and site."""
        found = cython.cast(cython.pointer[Link], cython.address(self.found[0, 0]))
        self.table.codes, self.table.rows = cython.address(codes[0]), len(codes)
        count: Index = 0
        sites: Index = 0
        group: Index
        at: Index
        for group in range(len(odds)):
            table: cython.float[:, ::1] = odds[group]
            self.table.odds, self.table.columns = cython.address(table[0, 0]), table.shape[1] // PIVOT_LANES
            self.table.lengths, self.table.links = cython.address(self.lengths[group, 0]), found + count
            with cython.nogil:
                added: Index = self.kernels.link_pivots(cython.address(self.table))
            for at in range(count, count + added):
                found[at].site += sites
            count, sites = count + added, sites + table.shape[1]
        links: Links = _sorted(self.found[:count], 0, len(codes))[0]
        return links


@cython.cfunc
def _sorted(links: int32_t[:, ::1], key: Index, keys: Index) -> tuple[Links, NDArray[np.int32]]:
    """By column or by site, with where the links of each start."""
    result, starts = np.empty((len(links), 3), np.int32), np.zeros(keys + 2, np.int32)
    ordered: int32_t[:, ::1] = result
    places: int32_t[::1] = starts
    at: Index
    for at in range(len(links)):
        places[links[at, key] + 2] += 1
    for at in range(keys):
        places[at + 2] += places[at + 1]
    for at in range(len(links)):
        to: Index = places[links[at, key] + 1]
        places[links[at, key] + 1] += 1
        ordered[to, 0], ordered[to, 1], ordered[to, 2] = links[at, 0], links[at, 1], links[at, 2]
    return result, starts


def count_letters(links: int32_t[:, ::1], codes: Codes, weight: int64_t, counts: int64_t[:, ::1]) -> None:
    """Adds a sequence's letters to the counts of the sites that they are linked with."""
    at: Index
    for at in range(len(links)):
        counts[codes[links[at, 0]], links[at, 1]] += links[at, 2] * weight


def agreement(
    a: int32_t[:, ::1], b: int32_t[:, ::1], m: Index, n: Index, sites: Index, scale: cython.float
) -> NDArray[np.float32]:
    """For each two columns, the expected number of sites that both are aligned with, times `scale`."""
    by_site: int32_t[:, ::1]
    starts: int32_t[::1]
    by_site, starts = _sorted(b, 1, sites)
    result = np.empty((m, n), np.float32)
    table: cython.float[:, ::1] = result
    sums: int64_t[::1] = np.zeros(n, np.int64)
    scale /= CERTAIN * CERTAIN
    at: Index = 0
    other: Index
    i: Index
    j: Index
    with cython.nogil:
        for i in range(m):
            while at < len(a) and a[at, 0] == i:
                chance: int64_t = a[at, 2]
                for other in range(starts[a[at, 1]], starts[a[at, 1] + 1]):
                    sums[by_site[other, 0]] += chance * by_site[other, 2]
                at += 1
            for j in range(n):
                table[i, j], sums[j] = scale * sums[j], 0
    return result


def merged_links(
    a: int32_t[:, ::1], b: int32_t[:, ::1], moves: uint8_t[::1], b_parts: cython.float[::1], sites: Index
) -> Links:
    """Of the profile that `moves` make, without the faintest. `b_parts` is B's share of each column's letters."""
    result = np.empty((len(a) + len(b) + 1, 3), np.int32)
    both: int32_t[:, ::1] = result
    sums: int32_t[::1] = np.zeros(sites, np.int32)
    count: Index = 0
    in_a: Index = 0
    in_b: Index = 0
    i: Index = 0
    j: Index = 0
    column: Index
    at: Index
    with cython.nogil:
        for column in range(len(moves)):
            part: int32_t = cython.cast(int32_t, b_parts[column] * CERTAIN)
            a_start: Index = in_a
            b_start: Index = in_b
            i += moves[column] != MOVE_DELETE
            j += moves[column] != MOVE_INSERT
            while in_a < len(a) and a[in_a, 0] < i:
                sums[a[in_a, 1]] += (CERTAIN - part) * a[in_a, 2]
                in_a += 1
            while in_b < len(b) and b[in_b, 0] < j:
                sums[b[in_b, 1]] += part * b[in_b, 2]
                in_b += 1
            for at in range(a_start, in_a + in_b - b_start):
                site: int32_t = a[at, 1] if at < in_a else b[at - in_a + b_start, 1]
                chance: int32_t = (sums[site] + CERTAIN // 2) // CERTAIN
                both[count, 0], both[count, 1], both[count, 2], sums[site] = column, site, chance, 0
                count += chance >= _FAINTEST
    return result[:count]
