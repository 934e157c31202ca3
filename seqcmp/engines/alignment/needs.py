"""What the scalar engines need of a task: a kind of gap cost, and memory. Reading this imports no engine."""

from __future__ import annotations

from math import isqrt
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from seqcmp.engines.task import AlignTask

HIT_TILES = (128, 256, 512, 1024, 2048, 4096)


def _gap_kind(task: AlignTask) -> str:
    scoring = task.scoring
    if scoring.curve:
        return "--gap-log" if scoring.curve.log else "--gap-table"
    if scoring.letter_gaps:
        return "a gap score for each letter"
    return "affine gaps" if scoring.is_affine else "--gap-regions"


def unless_linear(task: AlignTask) -> str | None:
    if task.scoring.is_linear or task.scoring.letter_gaps:
        return None
    if task.scoring.is_affine:
        return "serves only linear gaps (--gap), and here opening a gap costs more than extending it"
    return f"serves only linear gaps (--gap), not {_gap_kind(task)}"


def unless_affine(task: AlignTask) -> str | None:
    return None if task.scoring.is_affine else f"does not serve {_gap_kind(task)}"


def unless_priced_by_column(task: AlignTask) -> str | None:
    return f"does not serve {_gap_kind(task)}" if task.scoring.curve else None


def unless_priced_by_length(task: AlignTask) -> str | None:
    return None if task.scoring.curve else unless_affine(task)


def unless_concave(task: AlignTask) -> str | None:
    if task.scoring.curve and not task.scoring.curve.is_concave:
        return "needs a concave gap cost, and a step of this table is larger than the one before it"
    return unless_priced_by_length(task)


def unless_local(task: AlignTask) -> str | None:
    return None if task.local else "serves only local alignment"


def if_local(task: AlignTask) -> str | None:
    return "does not serve local alignment" if task.local else None


def if_regions(task: AlignTask) -> str | None:
    return "does not serve --gap-regions" if task.regions else None


def table_bytes(task: AlignTask) -> int:
    return task.cells * task.traced + 16 * len(task.b)


def linear_space_bytes(task: AlignTask) -> int:
    return (48 if task.traced else 16) * len(task.b) + task.traced * (2 * task.total_length + min(task.cells, 4096))


def whole_gap_cell_bytes(task: AlignTask) -> int:
    """Four flags and two lengths."""
    return task.traced * (4 + len(task.a).bit_length() + len(task.b).bit_length() + 7) // 8


def gap_reach(task: AlignTask) -> int:
    """The longest gap that waterman-smith-beyer tries at every cell."""
    curve = task.scoring.curve
    return len(curve.steps) if curve and not curve.log else max(len(task.a), len(task.b), 1)


def concave_bytes(task: AlignTask) -> int:
    """Before its stacks grow."""
    return task.cells * whole_gap_cell_bytes(task) + 40 * len(task.b) + 8 * task.total_length


def waterman_smith_beyer_bytes(task: AlignTask) -> int:
    return concave_bytes(task) + 8 * len(task.b) * min(len(task.a), 2 * gap_reach(task))


def hit_tile(task: AlignTask) -> int:
    """The side of waterman-eggert's tiles: the least that fits, since small ones leave less to recompute."""
    return min(HIT_TILES, key=lambda side: max(_tile_bytes(task, side), task.resources.max_memory))


def hit_bytes(task: AlignTask) -> int:
    return _tile_bytes(task, hit_tile(task))


def _tile_bytes(task: AlignTask, side: int) -> int:
    m, n = len(task.a), len(task.b)
    down, across = m // side + 2, n // side + 2
    return 16 * (n * down + m * across) + 25 * down * across + min(m, side) * min(n, side)


def lz78_bytes(task: AlignTask) -> int:
    from seqcmp.engines.alignment import lz78

    def needed(a_phrases: int, b_phrases: int) -> int:
        entries = lz78.border_entries(len(task.a), len(task.b), a_phrases, b_phrases)
        return entries * (8 + 8 * task.local + 2 * task.traced) + 8 * a_phrases * b_phrases * task.local

    # No sequence has fewer phrases than this, which saves parsing what is far too long.
    least = needed(isqrt(len(task.a)), isqrt(len(task.b)))
    if least > 4 * task.resources.max_memory:
        return least
    return needed(len(lz78.parse(task.a).parents), len(lz78.parse(task.b).parents))
