"""The engines of `search`, and which of them `auto` takes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from seqcmp.engines.engine import Engine, Problem
from seqcmp.engines.lanes.needs import LANE_MEMORY, fits_lanes
from seqcmp.engines.seeds.needs import index_bytes

if TYPE_CHECKING:
    from seqcmp.engines.search.task import SearchTask, Windows

_LONGEST_INDEXED = (1 << 31) - 1


def _beyond_lanes(task: SearchTask) -> str | None:
    return None if fits_lanes(task.settings) else "takes smaller scores, or scores with fewer decimals"


def _beyond_seeds(task: SearchTask) -> str | None:
    if not task.settings.is_nucleic:
        return "takes only nucleotides against nucleotides"
    if len(task.b.codes) > _LONGEST_INDEXED:
        return f"takes targets of at most {_LONGEST_INDEXED:,} letters"
    return _beyond_lanes(task)


def _indexed_memory(task: SearchTask) -> int:
    return LANE_MEMORY + index_bytes(len(task.b.codes), task.resources.max_memory)


SEARCH: Problem[SearchTask, Windows] = Problem(
    "search",
    engines=(
        Engine(
            "simd",
            "seqcmp.engines.search.simd",
            time="O(mn)",
            memory="O(m + n)",
            citation="Rognes 2011, BMC Bioinformatics 12:221",
            estimate=lambda task: LANE_MEMORY,
            declines=_beyond_lanes,
            vectorised=True,
        ),
        Engine(
            "seed-filter",
            "seqcmp.engines.search.seed_filter",
            time="O(n + mw), band w <= n",
            memory="O(m + n)",
            citation="Baeza-Yates and Perleberg 1996, Inf. Process. Lett. 59:21",
            estimate=_indexed_memory,
            declines=_beyond_seeds,
            vectorised=True,
        ),
        Engine(
            "seeded",
            "seqcmp.engines.search.seeded",
            time="O(n + mn / 4^11 + windows)",
            memory="O(m + n)",
            citation="Altschul et al. 1990, J. Mol. Biol. 215:403",
            estimate=_indexed_memory,
            declines=_beyond_seeds,
            exact=False,
            vectorised=True,
        ),
    ),
    preference=lambda task: ["seed-filter"] * task.settings.is_nucleic + ["simd"],
)
