"""Edit distance by furthest-reaching paths, from both ends at once (wavefronts/meeting.py).

O((m + n) d) time at worst for distance d, and O(m + n + d^2) expected; O(m + n) memory. Ukkonen,
"Algorithms for approximate string matching", Inf. Control 64 (1985) 100-118.
"""

from seqcmp.engines.task import DistanceTask, Solution
from seqcmp.engines.wavefronts.cutoff import WavefrontCutoff
from seqcmp.engines.wavefronts.meeting import Review, cheapest_path


def run(task: DistanceTask, review: Review | None = None) -> Solution | None:
    # Dearer than a deletion with an insertion, a substitution is never taken.
    substitution = 3 if task.metric == "indel" else 1
    return cheapest_path(task, (substitution, 0, 1), task.limit, review)


def attempt(task: DistanceTask) -> Solution | None:
    return run(task, WavefrontCutoff(task, 1, per_row=115 if task.traced else 58, per_cell=0.028))
