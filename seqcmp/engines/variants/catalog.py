"""The engines that align a sample with its reference. They find the same score."""

from __future__ import annotations

from typing import TYPE_CHECKING

from seqcmp.engines.engine import Engine, Problem
from seqcmp.engines.strips.needs import entry_width, sweep_bytes

if TYPE_CHECKING:
    from seqcmp.engines.variants.task import SampleSolution, SampleTask
    from seqcmp.model.scoring import Scoring


def beyond_seeds(scoring: Scoring, is_nucleic: bool) -> str | None:
    if not is_nucleic:
        return "takes only nucleotides"
    if scoring.plain < 4 or scoring.match <= max(scoring.mismatch, 0) or scoring.extend <= 0:
        return "needs one positive score for a match, a lower one for a mismatch, and a cost for each letter of a gap"
    return None


def _sweep_bytes(task: SampleTask) -> int:
    return sweep_bytes(task, 2 * entry_width(task))


VARIANTS: Problem[SampleTask, SampleSolution] = Problem(
    "variants",
    engines=(
        Engine(
            "anchored",
            "seqcmp.engines.variants.anchored",
            time="O(m + n) + simd between anchors",
            memory="O(m + n)",
            citation="Groot Koerkamp and Ivanov 2024, Bioinformatics 40:btae032",
            estimate=lambda task: _sweep_bytes(task) + 32 * len(task.b),
            declines=lambda task: beyond_seeds(task.scoring, task.is_nucleic),
            vectorised=True,
        ),
        Engine(
            "simd",
            "seqcmp.engines.variants.simd",
            time="O(mw), band w <= n",
            memory="O(m + n)",
            citation="Suzuki and Kasahara 2018, BMC Bioinformatics 19:45",
            estimate=_sweep_bytes,
            vectorised=True,
        ),
    ),
    preference=lambda task: ["anchored", "simd"],
)
