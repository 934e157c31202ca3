"""The most matching blocks, in order and without overlap, where a block may start at any letter.

This is the method of thresholds with a delay. threshold[k] is the earliest end in B of k blocks. A match
in row i extends the best chain that ends before it, but the new threshold waits in a queue until row
i + span, where A's block is over.

O((r + m) log n + n) time for r matching pairs of blocks. The problem is that of Benson, Levy and Shalom,
"Longest common subsequence in k length substrings", SISAP 2013, 257-265.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t
from cython.cimports.seqcmp.engines.lcs.inline import Numbers, gallop_down
from cython.cimports.seqcmp.engines.lcs.matches import Links, MatchLists, add_link
from cython.cimports.seqcmp.engines.native import Codes, Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.lcs.matches import match_lists
from seqcmp.engines.lcs.tasks import BlockTask


def run(task: BlockTask) -> tuple[Any, Any]:
    """Where the blocks start in A and in B."""
    a: Codes = task.a
    m: Index = len(a)
    a_span: Index = task.a_span
    b_span: Index = task.b_span
    never: Index = len(task.b) + b_span
    longest: Index = min(-(-len(task.a) // task.a_span), -(-len(task.b) // task.b_span))
    lists: MatchLists = match_lists(task.b, task.letters)
    threshold_array: int32_t[::1] = np.full(longest + 2, never, np.int32)
    threshold: Numbers = cython.address(threshold_array[0])
    threshold[0] = 0
    # The queue is a ring. A row adds at most one link for each length, and the links are tops while they wait.
    ring: Index = min(a_span, m) * (longest + 1) + 1
    links: Links = Links(longest + 1 + ring, longest, task.resources, 8 * (ring + longest + task.letters) + 4 * never)
    queue: Numbers = links.tops + longest + 1
    queued_lengths: int32_t[::1] = np.empty(ring, np.int32)
    progress = ProgressCheck(task.resources)
    oldest: Index = 0
    newest: Index = 0
    length: Index = 0
    i: Index

    with cython.nogil:
        for i in range(m + 1):
            while oldest != newest and (i == m or links.links[queue[oldest]].row + a_span <= i):
                k: Index = queued_lengths[oldest]
                end: Index = links.links[queue[oldest]].column + b_span
                if end < threshold[k]:
                    threshold[k] = end
                    links.tops[k] = queue[oldest]
                    length = max(length, k)
                oldest = oldest + 1 if oldest + 1 < ring else 0
            if i == m:
                break
            first: Index = lists.starts[a[i]]
            match: Index = lists.starts[a[i] + 1]
            most: Index = min(match - first, length + 1)
            links.make_room(most)
            k = length + 1
            while match > first:
                k = gallop_down(threshold, 1, k, lists.positions[match - 1] + 1)
                match = gallop_down(lists.positions, first, match - 1, threshold[k - 1])
                if lists.positions[match] + b_span < threshold[k]:
                    queue[newest] = add_link(links, i, lists.positions[match], links.tops[k - 1])
                    queued_lengths[newest] = k
                    newest = newest + 1 if newest + 1 < ring else 0
                k -= 1
            progress.tick(16 * most + 16, (i + 1.0) / m)

    pairs: tuple[Any, Any] = links.pairs(links.tops[length], length)
    return pairs
