"""Scores as the costs that wavefronts count. The registry reads this without loading an engine."""

from __future__ import annotations

from math import gcd
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from seqcmp.engines.task import AlignTask, Task
    from seqcmp.model.scoring import Scoring

# One wavefront is kept for each unit of the dearest move.
_DEAREST_MOVE = 256
# Up to this many cells, a command sweeps the table, as it does for many pairs side by side in lanes.
SMALL_TABLE = 4_000_000
# Up to this many, a sweep takes no longer than trying wavefronts does.
TINY_TABLE = 250_000


def worth_trying(task: Task) -> bool:
    return task.cells > (TINY_TABLE if task.resources.one_pair_call else SMALL_TABLE)


def costs_of(scoring: Scoring) -> tuple[tuple[int, int, int], int]:
    """x, o and e, and the unit that they count in: twice the score is match (m + n) less the cost.

    Eizenga and Paten, "Improving the time and space complexity of the WFA algorithm and generalizing
    its scoring", bioRxiv 2022.01.12.476087.
    """
    x, o = 2 * (scoring.match - scoring.mismatch), 2 * (scoring.open - scoring.extend)
    e = 2 * scoring.extend + scoring.match
    unit = gcd(x, o, e) or 1
    return (x // unit, o // unit, e // unit), unit


def beyond_wavefronts(task: AlignTask) -> str | None:
    scoring = task.scoring
    if any(task.free):
        return "aligns only globally, with no end free"
    if not scoring.is_affine:
        return "takes only linear or affine gap costs"
    if scoring.plain < task.letters and max(task.a.max(initial=0), task.b.max(initial=0)) >= scoring.plain:
        return "takes only one score for a match and one for a mismatch"
    (x, o, e), _ = costs_of(scoring)
    if x <= 0 or e <= 0:
        return "needs a match to score more than a mismatch, and than two letters of a gap"
    if max(x, o + e) > _DEAREST_MOVE:
        return "takes only scores in a simple ratio, such as 2, -4, 6 and 2"
    return None


def wavefront_bytes(task: Task) -> int:
    """The letters both ways, and a path. The wavefronts grow with the difference, and are checked as they do."""
    return task.total_length * ((3 if task.letters <= 256 else 12) + 6 * task.traced)
