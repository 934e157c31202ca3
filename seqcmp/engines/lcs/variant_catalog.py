"""The problems that the flags of `seqcmp lcs` pose, each with the one engine that solves it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from seqcmp.engines.engine import Engine, Problem, TaskT
from seqcmp.engines.lcs.catalog import link_bytes, list_bytes

if TYPE_CHECKING:
    from seqcmp.engines.lcs.distinct_paths import DistinctPaths
    from seqcmp.engines.lcs.tasks import BlockTask, DistinctTask, MultipleTask
    from seqcmp.engines.task import Task
    from seqcmp.model.subsequence import Positions


def _problem(
    flag: str, name: str, time: str, memory: str, citation: str, estimate: Callable[[TaskT], float]
) -> Problem[TaskT, Any]:
    engine = Engine(name, f"seqcmp.engines.lcs.{name.replace('-', '_')}", time, memory, citation, estimate)
    return Problem(f"lcs {flag}", (engine,), lambda task: [name])


ROTATION: Problem[Task, tuple[int, int]] = _problem(
    "--cyclic",
    "seaweed",
    "O(mn)",
    "O(m + n)",
    "Tiskin 2008, Math. Comput. Sci. 1:571",
    lambda task: 96 * len(task.a) + 8 * len(task.b),
)
BLOCKS: Problem[BlockTask, Positions] = _problem(
    "--block",
    "block-thresholds",
    "O((r + m) log n + n)",
    "O(r + m + n)",
    "Benson, Levy and Shalom 2013, SISAP:257",
    lambda task: list_bytes(task) + 16 * len(task.a) + link_bytes(task) // task.a_span,
)
PIECE: Problem[Task, Positions] = _problem(
    "--contiguous a",
    "greedy-piece",
    "O(mp log n + n)",
    "O(m + n)",
    "folklore",
    lambda task: list_bytes(task) + 12 * len(task.a),
)
SUBSTRING: Problem[Task, Positions] = _problem(
    "--contiguous both",
    "suffix-array",
    "O(m + n)",
    "O(m + n)",
    "Nong, Zhang and Chan 2011, IEEE Trans. Comput. 60:1471",
    lambda task: 24 * (task.total_length + task.letters),
)
DISTINCT: Problem[DistinctTask, DistinctPaths] = _problem(
    "--all",
    "distinct-paths",
    "O(mD), O(p) a result",
    "O(mD)",
    "Greenberg 2002, arXiv cs/0211001",
    lambda task: 8 * (task.total_length + 2 * task.letters),
)
MULTIPLE: Problem[MultipleTask, Positions] = _problem(
    "--multiple",
    "dominant-points",
    "O(n^k) points at worst",
    "O(n^k) at worst",
    "Hakata and Imai 1992, ISAAC:469",
    lambda task: 20 * task.total_length + 8 * len(task.sequences) * task.letters,
)

LCS_VARIANTS: tuple[Problem[Any, Any], ...] = (ROTATION, BLOCKS, PIECE, SUBSTRING, DISTINCT, MULTIPLE)
