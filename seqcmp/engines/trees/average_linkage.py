"""UPGMA and WPGMA: the two nearest clusters are joined, at a height of half their distance, until one is left.

In UPGMA, the distance of two clusters is the mean over all pairs of their leaves. In WPGMA, it is the mean of those
of a cluster's two halves, whatever their sizes. Of equal pairs, the last is joined.

A mean is no less than the lesser of its terms, so a row's least distance only ever rises. It is kept as a lower bound,
and the row is searched again only when that is the lowest of all.

O(k^3) time at worst, and usually O(k^2); O(k^2) memory. Sokal and Michener, "A statistical method for evaluating
systematic relationships", Univ. Kansas Sci. Bull. 38 (1958) 1409-1438. McQuitty, "Similarity analysis by reciprocal
pairs for discrete and continuous data", Educ. Psychol. Meas. 26 (1966) 825-831.
"""

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdint import int64_t
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.engines.trees.triangle import cell_of, row_of

from seqcmp.engines.trees.task import Branches, TreeTask


def run(task: TreeTask) -> Branches:
    leaves: Index = task.leaves
    by_size: cython.bint = task.method == "upgma"
    distances: cython.double[::1] = task.distances
    triangle = cython.address(distances[0])
    # A cluster has the row of its first leaf. `rows` lists those that are left, and the next three are by row.
    rows: int64_t[::1] = np.arange(leaves)
    nodes: int64_t[::1] = np.arange(leaves)
    sizes: cython.double[::1] = np.ones(leaves)
    floors: cython.double[::1] = np.full(leaves, -INFINITY)
    parents: int64_t[::1] = np.empty(2 * leaves - 2, np.int64)
    heights: cython.double[::1] = np.zeros(2 * leaves - 1)
    progress = ProgressCheck(task.resources)
    count: Index = leaves
    place: Index

    with cython.nogil:
        while count > 1:
            progress.tick(10 * count, 1 - count / cython.cast(cython.double, leaves))
            second: Index = 1
            lowest: cython.double = INFINITY
            for place in range(1, count):
                if floors[rows[place]] <= lowest:
                    second, lowest = place, floors[rows[place]]
            dropped: Index = rows[second]
            kept: Index = 0
            least: cython.double = INFINITY
            row = row_of(triangle, dropped)
            for place in range(second):
                if row[rows[place]] <= least:
                    kept, least = rows[place], row[rows[place]]
            if least > lowest:
                floors[dropped] = least
                continue

            node: Index = 2 * leaves - count
            parents[nodes[kept]] = parents[nodes[dropped]] = node
            nodes[kept], heights[node] = node, least / 2
            sizes[kept] += sizes[dropped]
            count -= 1
            for place in range(second, count):
                rows[place] = rows[place + 1]
            for place in range(count):
                if rows[place] != kept:
                    cell = cell_of(triangle, kept, rows[place])
                    other: cython.double = cell_of(triangle, dropped, rows[place])[0]
                    # In this form the mean of equal distances is not rounded, so ties stay ties.
                    cell[0] = (
                        cell[0] + (other - cell[0]) * sizes[dropped] / sizes[kept] if by_size else (cell[0] + other) / 2
                    )
                    later: Index = max(kept, rows[place])
                    floors[later] = min(floors[later], cell[0])

    levels = np.asarray(heights)
    return Branches(np.asarray(parents), levels[parents] - levels[: len(parents)])
