"""The number of positions at which two sequences of one length differ.

O(n) time and memory. Hamming, "Error detecting and error correcting codes", Bell Syst. Tech. J. 29
(1950) 147-160.
"""

import numpy as np

from seqcmp.engines.many import ManyColumnCounts, ManySolutions
from seqcmp.engines.task import DistanceTask, Solution
from seqcmp.model.path import path_of_columns


def run(task: DistanceTask) -> Solution | None:
    differs = task.a != task.b
    distance = int(np.count_nonzero(differs))
    if task.limit is not None and distance > task.limit:
        return None
    return Solution(distance, path_of_columns(differs.view(np.uint8)) if task.traced else None)


def run_many(tasks: ManyColumnCounts, most_cells: int) -> ManySolutions:
    from seqcmp.engines.distance.bit_planes import base_column_counts, compares_only_bases
    from seqcmp.engines.distance.many_columns import column_counts

    if compares_only_bases(tasks.kinds):
        counts = base_column_counts(tasks.pairs, tasks.settings.resources)
    else:
        counts = column_counts(tasks.pairs, tasks.kinds, tasks.settings.resources)
    return ManySolutions(np.equal(*tasks.pairs.pair_lengths()), counts)
