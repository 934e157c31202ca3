"""Edit distances as bit vectors of the differences down a column (kernels/bit_rules.h).

Only a band that provably holds every optimal path is computed (strips/frontier.py). Where it is
wide, the bits of a word lie in different columns (kernels/slice_tile.h). The indel distance is m + n
less twice the length of a longest common subsequence.

O(m d / 64) time for distance d; memory near O(m + n). Myers, "A fast bit-vector algorithm for
approximate string matching based on dynamic programming", J. ACM 46 (1999) 395-415.
"""

import numpy as np

from seqcmp.engines.many import ManySolutions, ManyTasks
from seqcmp.engines.strips.solve import fewest_edits, longest_subsequence
from seqcmp.engines.task import DistanceTask, Solution
from seqcmp.model.packed import PackedBlock


def run(task: DistanceTask) -> Solution | None:
    if task.costs is not None:
        return _with_ambiguity(task)
    if task.metric == "levenshtein":
        return fewest_edits(task, task.limit)
    least = None if task.limit is None else (task.total_length - task.limit + 1) // 2
    common = longest_subsequence(task, least)
    return common and Solution(task.total_length - 2 * common.value, common.path)


def run_many(tasks: ManyTasks[DistanceTask], most_cells: int | None = None) -> ManySolutions:
    from seqcmp.engines.distance.many_pairs import distances

    task = tasks.settings
    matching = None if task.costs is None else np.asarray(task.costs.table == 0)
    found = distances(tasks.pairs, task.metric, matching, task.limit, task.resources)
    return ManySolutions(found >= 0, found)


def _with_ambiguity(task: DistanceTask) -> Solution | None:
    """Only the kernels for many pairs let a letter match several."""
    codes = np.concatenate([task.a, task.b, [0]]).astype(np.uint8)
    pair = PackedBlock(codes, range(task.letters), np.array([len(task.a), len(task.b)]), [range(1)])
    distance = int(run_many(ManyTasks(pair, task)).values[0])
    return None if task.limit is not None and distance > task.limit else Solution(distance, None)
