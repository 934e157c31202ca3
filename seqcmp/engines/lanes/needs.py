"""What the kernels for many pairs can take. The registry reads this without loading an engine."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from seqcmp.engines.task import AlignTask, Task

# Of the kernels that align.
LANE_MEMORY = 32 << 20
MOST_LANE_LETTERS = 126
MOST_LANE_CELLS = 100_000_000  # the one-pair engine is as quick on a larger pair
_LARGEST_SCORE = 1 << 26  # the widest lanes have 32 bits

# Of the bit-parallel ones.
BIT_MEMORY = 4 << 20
LONGEST_IN_BITS = 8192


def fits_lanes(task: AlignTask) -> bool:
    scoring = task.scoring
    return task.letters <= MOST_LANE_LETTERS and max(scoring.best, -scoring.worst, scoring.open) <= _LARGEST_SCORE


def fits_bits(task: Task) -> bool:
    return not task.traced and max(len(task.a), len(task.b)) <= LONGEST_IN_BITS


def is_always_in_bits(task: Task) -> bool:
    """Whether `auto` tries no other engine first, so that the pair gets the same one alone as in a block."""
    return fits_bits(task) and not task.resources.one_pair_call
