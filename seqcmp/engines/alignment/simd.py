"""Gotoh's recurrence on vector lanes, in every mode, with the same paths as `gotoh`.

Cells hold differences between neighbours, which fit a byte at any length (kernels/affine_global.h).
The table is swept in strips, over only the columns where a path could still reach the score of a
cheap first guess (strips/frontier.py). The path is traced from saved rows (strips/checkpoints.py).

O(m w) time for a band of w <= n columns, which narrows as the sequences grow alike; memory near
O(m + n). Suzuki and Kasahara, "Introducing difference recurrence relations for faster semi-global
alignment of long sequences", BMC Bioinformatics 19 (2018) 45.
"""

from typing import TYPE_CHECKING

from seqcmp.engines.strips.solve import best_alignment
from seqcmp.engines.task import AlignTask, Solution

if TYPE_CHECKING:
    from seqcmp.engines.many import ManyAlignments, ManySolutions


def run(task: AlignTask) -> Solution:
    return best_alignment(task)


def run_many(tasks: "ManyAlignments", most_cells: int) -> "ManySolutions":
    from seqcmp.engines.lanes.blocks import align_block

    return align_block(tasks, most_cells)
