"""Common-subsequence lengths as bit vectors: one addition advances 64 rows by a column.

With a clear bit of V for each row where the length grows, and M the rows that match the column,

    V = (V + (V & M)) | (V & ~M)

Words run side by side in vector lanes (kernels/bit_tile.h), over a band that provably holds every
optimal path (strips/frontier.py). Where the band is wide, the bits of a word lie in different
columns, and no addition is needed (kernels/slice_tile.h).

O(m w / 64) time for a band of w <= n columns; memory near O(m + n). Allison and Dix, "A bit-string
longest-common-subsequence algorithm", Inf. Process. Lett. 23 (1986) 305-310.
"""

import numpy as np

from seqcmp.engines.many import ManySolutions, ManyTasks
from seqcmp.engines.strips.solve import longest_subsequence
from seqcmp.engines.task import Solution, Task


def run(task: Task) -> Solution:
    solution = longest_subsequence(task)
    assert solution is not None
    return solution


def run_many(tasks: ManyTasks[Task], most_cells: int) -> ManySolutions:
    from seqcmp.engines.distance.many_pairs import distances

    indels = distances(tasks.pairs, "indel", None, None, tasks.settings.resources)
    return ManySolutions(indels >= 0, (np.add(*tasks.pairs.pair_lengths()) - indels) // 2)
