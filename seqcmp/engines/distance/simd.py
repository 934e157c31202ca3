"""Edit distance under any costs, as a global alignment on the vector kernels (alignment/simd.py).

Deleting all of A and inserting all of B is one script, and each pair of letters saves on it:

    distance = deletions(A) + insertions(B) - max sum of (deletion(x) + insertion(y) - substitution(x, y))

So the gaps of that alignment are free, even where each letter has its own costs. O(mw) time for a band
of width w; memory near O(m + n). Sellers, "On the theory and computation of evolutionary distances",
SIAM J. Appl. Math. 26 (1974) 787-793, has the costs, and Suzuki and Kasahara (2018) the sweep.
"""

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.many import ManyAlignments, ManySolutions, ManyTasks
from seqcmp.engines.strips.solve import alignment_reaching
from seqcmp.engines.task import DistanceTask, Solution


def run(task: DistanceTask) -> Solution | None:
    costs = task.edit_costs
    whole = int(costs.deletions[task.a].sum() + costs.insertions[task.b].sum())
    saved = alignment_reaching(task.as_alignment(), None if task.limit is None else whole - task.limit)
    return saved and Solution(whole - saved.value, saved.path)


def run_many(tasks: ManyTasks[DistanceTask], most_cells: int) -> ManySolutions:
    from seqcmp.engines.lanes.blocks import align_block

    pairs, costs = tasks.pairs, tasks.settings.edit_costs
    saved = align_block(ManyAlignments(pairs, tasks.settings.as_alignment()), most_cells)

    def totals(of_codes: NDArray[np.int64]) -> NDArray[np.int64]:
        return np.asarray(np.diff(np.append(0, np.cumsum(of_codes[pairs.codes]))[pairs.starts]))

    whole = totals(costs.deletions)[pairs.rows] + totals(costs.insertions)[pairs.height + pairs.columns]
    return ManySolutions(saved.is_solved, whole - saved.values)
