"""What the seed filter serves, when it pays, and its memory. The registry reads this without loading an engine."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from seqcmp.engines.strips.needs import entry_width

if TYPE_CHECKING:
    from seqcmp.engines.task import AlignTask

BASES = 4  # the codes below this are A, C, G and T
SHORTEST_TARGET = 2_000  # that `auto` filters
# A query may have a hit for this many cells of its table, which keeps a failure to a tenth of the sweep that follows.
CELLS_PER_HIT = 8192
MOST_HITS = 1 << 20  # of one query's seeds, besides a few for each of its letters
PART_LETTERS = 1 << 22  # of a target that is swept in parts, besides their overlap
FEWEST_CELLS = 1 << 28  # of all the pairs of a target, which are otherwise swept sooner than it is indexed

_SHORTEST_QUERY = 20
_LONGEST = (1 << 31) - 1
_WIDEST_STRIDE = 8
_ENTRY_BYTES = 8  # a position, and at most as much of the table that finds it
_HIT_BYTES, _BAND_BYTES = 96, 3 << 20  # for seeds of two lengths at once


def beyond_seeds(task: AlignTask) -> str | None:
    if not (task.local or task.free == (False, False, True, True)):
        return "serves only local and semiglobal alignment"
    if not task.is_nucleic:
        return "takes only nucleotides"
    if not task.scoring.is_affine:
        return "takes only linear or affine gap costs"
    return f"takes at most {_LONGEST:,} letters in all" if task.total_length > _LONGEST else None


def is_short_in_long(rows: Any, columns: Any) -> Any:
    """Whether `auto` filters a pair of these lengths, or each of two arrays of them."""
    return (rows >= _SHORTEST_QUERY) & (columns >= SHORTEST_TARGET) & (columns >= 4 * rows)


def has_room_for_two(rows: Any, columns: Any) -> Any:
    """Whether a target, however short, may hold a second copy of a query that is long enough for seeds."""
    return (rows >= _SHORTEST_QUERY) & (columns >= 2 * rows)


def worth_filtering(task: AlignTask) -> bool:
    return bool(is_short_in_long(len(task.a), len(task.b))) and beyond_seeds(task) is None


def pays_to_index(cells: Any) -> Any:
    return cells >= FEWEST_CELLS


def index_stride(columns: int, max_memory: int) -> int:
    """The index holds one position in this many, so as to take at most half of the memory."""
    return min(2 * _ENTRY_BYTES * columns // (max_memory + 1) + 1, _WIDEST_STRIDE)


def index_bytes(columns: int, max_memory: int) -> int:
    """At most, with the target's codes."""
    every_position = _ENTRY_BYTES * columns
    return columns + min(every_position, max(max_memory // 2, every_position // _WIDEST_STRIDE))


def filter_bytes(task: AlignTask) -> int:
    """The index, the hits, and the codes and rows of a sweep of one part."""
    rows, columns, scoring = len(task.a), len(task.b), task.scoring
    overlap = rows * (3 + scoring.best // scoring.extend) if scoring.extend else columns
    part = min(columns, max(PART_LETTERS, 2 * overlap) + overlap)
    hit_bytes = _BAND_BYTES + _HIT_BYTES * (min(task.cells // CELLS_PER_HIT, MOST_HITS) + 2 * rows)
    return index_bytes(columns, task.resources.max_memory) + hit_bytes + (4 + 8 * entry_width(task)) * part
