"""The engines of `align spliced`. They find the same score."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from seqcmp.engines.engine import Engine, Problem

if TYPE_CHECKING:
    from seqcmp.engines.spliced.task import SplicedSolution, SplicedTask

_MOST_LANES = 32
_AMPLE_BYTES = 256 << 20
_BYTES_OF_A_ROW = 100  # of the profile, and of the traceback's arrays


class Checkpoints(NamedTuple):
    """A sweep is cut in `parts`, and each of those again, until a part has at most `tile` columns."""

    parts: int
    tile: int

    def bytes_for(self, task: SplicedTask) -> int:
        states, columns = 2, len(task.b)
        while columns > self.tile:
            states, columns = states + min(self.parts, columns // self.tile + 1), -(-columns // self.parts)
        entries = states * (task.shortest_intron + 4) + min(self.tile, len(task.b)) + _MOST_LANES
        return (len(task.a) + _MOST_LANES) * (entries * lane_width(task) + _BYTES_OF_A_ROW)


_QUICKEST_FIRST = (Checkpoints(32, 512), Checkpoints(8, 128), Checkpoints(3, 32))


def checkpoints_for(task: SplicedTask) -> Checkpoints:
    budget = min(task.resources.max_memory, _AMPLE_BYTES)
    return min(_QUICKEST_FIRST, key=lambda each: max(each.bytes_for(task), budget))


def lane_width(task: SplicedTask) -> int:
    """In bytes. No value is above a perfect score, or below a mismatch less the dearest gap's start or intron."""
    scoring = task.scoring
    dearest = max(scoring.open + scoring.extend, *(costs.dearest for costs in task.directions))
    largest = max(scoring.match * len(task.a), dearest - scoring.mismatch)
    return 2 if largest < 1 << 15 else 4 if largest < 1 << 31 else 8


SPLICED: Problem[SplicedTask, SplicedSolution] = Problem(
    "align spliced",
    engines=(
        Engine(
            "simd",
            "seqcmp.engines.spliced.simd",
            time="O(mn)",
            memory="O(m log n + n)",
            citation="Mott 1997, Comput. Appl. Biosci. 13:477",
            estimate=lambda task: checkpoints_for(task).bytes_for(task),
            declines=lambda task: "needs scores that add up within 32 bits" if lane_width(task) > 4 else None,
            vectorised=True,
        ),
        Engine(
            "scalar",
            "seqcmp.engines.spliced.scalar",
            time="O(mn)",
            memory="O(mn)",
            citation="Mott 1997, Comput. Appl. Biosci. 13:477",
            estimate=lambda task: 8 * len(task.b) * (3 + len(task.a) * task.traced),
        ),
    ),
    preference=lambda task: ["simd", "scalar"],
)
