"""Global alignment in order of cost, so that alike sequences take almost no time.

For each cost it keeps only the furthest cell on each diagonal (wavefronts/front.py), and passes
runs of equal letters for free. Wavefronts from both ends meet at a cell of an optimal path, which
splits the problem in two (wavefronts/meeting.py).

O((m + n) s) time at worst for cost s, and O(m + n + s^2) expected; O(m + n) memory. Marco-Sola,
Eizenga, Guarracino, Paten, Garrison and Moreto, "Optimal gap-affine alignment in O(s) space",
Bioinformatics 39 (2023) btad074.
"""

from seqcmp.engines.task import AlignTask, Solution
from seqcmp.engines.wavefronts.costs import costs_of
from seqcmp.engines.wavefronts.cutoff import WavefrontCutoff
from seqcmp.engines.wavefronts.meeting import Review, cheapest_path


def run(task: AlignTask, review: Review | None = None) -> Solution:
    costs, unit = costs_of(task.scoring)
    found = cheapest_path(task, costs, None, review)
    assert found is not None
    return Solution((task.scoring.match * task.total_length - unit * found.value) // 2, found.path)


def attempt(task: AlignTask) -> Solution:
    (_, _, extending), _ = costs_of(task.scoring)
    return run(task, WavefrontCutoff(task, extending, per_row=200 if task.traced else 110, per_cell=0.07))
