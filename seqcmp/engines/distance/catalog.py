"""The distance engines, and which of them `auto` takes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from seqcmp.engines.engine import Bulk, Engine, Problem, TaskKind
from seqcmp.engines.lanes.needs import (
    BIT_MEMORY,
    LANE_MEMORY,
    LONGEST_IN_BITS,
    fits_bits,
    fits_lanes,
    is_always_in_bits,
)
from seqcmp.engines.strips.needs import MOST_MATRIX_LETTERS, entry_width, sweep_bytes
from seqcmp.engines.wavefronts.costs import SMALL_TABLE, wavefront_bytes, worth_trying

if TYPE_CHECKING:
    from seqcmp.engines.task import DistanceTask, Solution


def _no_edits(task: DistanceTask) -> str | None:
    return "finds the cheapest edits, and does not count columns" if task.metric == "hamming" else None


def _no_unit_edits(task: DistanceTask) -> str | None:
    if task.metric not in ("levenshtein", "indel"):
        return "measures only levenshtein and indel distance"
    return None if task.costs is None else "takes ambiguity codes only literally"


def _beyond_bits(task: DistanceTask) -> str | None:
    if task.metric not in ("levenshtein", "indel") or task.costs is None:
        return _no_unit_edits(task)
    if task.traced:
        return "takes ambiguity codes only literally in a script"
    return None if fits_bits(task) else f"takes ambiguity codes only literally past {LONGEST_IN_BITS:,} letters"


def _beyond_kernels(task: DistanceTask) -> str | None:
    if task.costs and task.costs.table is not None and task.letters > MOST_MATRIX_LETTERS:
        return f"takes a matrix for at most {MOST_MATRIX_LETTERS} different letters"
    return _no_edits(task)


def _no_columns(task: DistanceTask) -> str | None:
    return None if task.metric == "hamming" else "only counts the columns of sequences of one length"


def _preference(task: DistanceTask) -> list[str]:
    if task.metric == "hamming":
        return ["hamming"]
    if task.costs is None:
        return [*["wavefront"] * (worth_trying(task) and not is_always_in_bits(task)), "bit-parallel"]
    return [*["bit-parallel"] * (task.metric != "weighted" and is_always_in_bits(task)), "simd", "wagner-fischer"]


DISTANCE: Problem[DistanceTask, Solution | None] = Problem(
    "distance",
    engines=(
        Engine(
            "wagner-fischer",
            "seqcmp.engines.distance.wagner_fischer",
            time="O(mn)",
            memory="O(mn)",
            citation="Wagner and Fischer 1974, J. ACM 21:168",
            estimate=lambda task: task.cells * task.traced + 8 * (task.total_length + len(task.b)),
            declines=_no_edits,
        ),
        Engine(
            "bit-parallel",
            "seqcmp.engines.distance.bit_parallel",
            time="O(md / 64), distance d",
            memory="O(m + n)",
            citation="Myers 1999, J. ACM 46:395",
            estimate=lambda task: sweep_bytes(task) if task.costs is None else BIT_MEMORY,
            declines=_beyond_bits,
            vectorised=True,
            bulk=Bulk(BIT_MEMORY, fits_bits, LONGEST_IN_BITS),
        ),
        Engine(
            "wavefront",
            "seqcmp.engines.distance.wavefront",
            time="O((m + n) d), distance d",
            memory="O(m + n)",
            citation="Ukkonen 1985, Inf. Control 64:100",
            estimate=wavefront_bytes,
            declines=_no_unit_edits,
            tentative=True,
        ),
        Engine(
            "simd",
            "seqcmp.engines.distance.simd",
            time="O(mw), band w <= n",
            memory="O(m + n)",
            citation="Suzuki and Kasahara 2018, BMC Bioinformatics 19:45",
            estimate=lambda task: sweep_bytes(task, 2 * entry_width(task.as_alignment())),
            declines=_beyond_kernels,
            vectorised=True,
            bulk=Bulk(
                LANE_MEMORY,
                serves=lambda task: task.metric == "weighted" and fits_lanes(task.as_alignment()),
                most_cells=lambda task, is_auto: SMALL_TABLE,
            ),
        ),
        Engine(
            "hamming",
            "seqcmp.engines.distance.hamming",
            time="O(n)",
            memory="O(n)",
            citation="Hamming 1950, Bell Syst. Tech. J. 29:147",
            estimate=lambda task: len(task.a),
            declines=_no_columns,
            bulk=Bulk(takes=TaskKind.COLUMN_COUNTS),
        ),
    ),
    preference=_preference,
)
