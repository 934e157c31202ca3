"""The engines that build a tree. Their trees differ, so --tree names one and `auto` has no choice to make."""

from __future__ import annotations

from typing import TYPE_CHECKING

from seqcmp.engines.engine import Engine, Problem

if TYPE_CHECKING:
    from seqcmp.engines.trees.task import Branches, TreeTask

DEFAULT_METHOD = "nj"
ROOTED_METHODS = ("upgma", "wpgma")


def _triangle_bytes(task: TreeTask) -> int:
    return 4 * task.leaves**2 + 80 * task.leaves


TREES: Problem[TreeTask, Branches] = Problem(
    "distance --tree",
    engines=(
        Engine(
            "nj",
            "seqcmp.engines.trees.neighbour_joining",
            time="O(k^3) at worst",
            memory="O(k^2)",
            citation="Saitou and Nei 1987, Mol. Biol. Evol. 4:406",
            estimate=_triangle_bytes,
        ),
        Engine(
            "upgma",
            "seqcmp.engines.trees.average_linkage",
            time="O(k^3) at worst",
            memory="O(k^2)",
            citation="Sokal and Michener 1958, Univ. Kansas Sci. Bull. 38:1409",
            estimate=_triangle_bytes,
        ),
        Engine(
            "wpgma",
            "seqcmp.engines.trees.average_linkage",
            time="O(k^3) at worst",
            memory="O(k^2)",
            citation="McQuitty 1966, Educ. Psychol. Meas. 26:825",
            estimate=_triangle_bytes,
        ),
    ),
    preference=lambda task: [task.method],
)
