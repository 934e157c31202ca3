"""The engines of `find`, and which of them `auto` takes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from seqcmp.engines.engine import Engine, Problem

if TYPE_CHECKING:
    from seqcmp.engines.find.task import FindTask, Found, Patterns

_WIDEST_VECTOR = 512  # bits


def longest_suffix(patterns: Patterns) -> int:
    """The most letters of a pattern that `simd` filters by. So many are seldom within the limit by chance."""
    return min(patterns.longest, 3 * patterns.limit + 64)


def tile_shape(patterns: Patterns) -> tuple[int, int]:
    """The `lead` and the greatest `stride` of a SlicedText. A power of two would crowd the cache's sets."""
    lead = (longest_suffix(patterns) + 3 + patterns.limit + 7) & -8
    return lead, max(320, 2 * lead | 64)


def ring_entries(patterns: Patterns) -> int:
    """Of the ends that `pigeonhole` remembers having checked."""
    return len(patterns.codes) + 2 * patterns.limit * len(patterns) if patterns.edits else 0


def _checking_memory(task: FindTask) -> int:
    """Without the sites, which the size of a block bounds."""
    patterns = task.patterns
    return (patterns.longest + 1) * (3 * patterns.limit + 3) if patterns.edits else 0


def _sliced_memory(task: FindTask) -> int:
    lead, stride = tile_shape(task.patterns)
    planes = (min(task.letters, 256) + 4) * (lead + stride) * _WIDEST_VECTOR // 8
    return _checking_memory(task) + planes + 8 * _WIDEST_VECTOR * stride + len(task.text)


def _index_memory(task: FindTask) -> float:
    return _checking_memory(task) + 96 * task.patterns.spellings + 8 * ring_entries(task.patterns)


def _preference(task: FindTask) -> list[str]:
    """By nanoseconds for a letter of the text, as measured with AVX2. The targets have no say."""
    patterns = task.patterns
    limit = patterns.limit
    sweeping = len(patterns) * (2 * limit + 10) * (0.004 if patterns.edits else 0.0015)
    looking_up = 2.5
    if sweeping > looking_up:
        checking = 8 * (2 * limit + 1) * (limit + 1) ** 2 if patterns.edits else 25 + 2 * limit
        hits = patterns.spellings * patterns.letter_chance**patterns.piece_length
        # The index is made anew for each block, of about a million letters.
        looking_up += hits * checking + 20 * patterns.spellings / 1e6
    return ["pigeonhole", "simd", "sellers"] if looking_up < sweeping else ["simd", "sellers"]


FIND: Problem[FindTask, Found] = Problem(
    "find",
    engines=(
        Engine(
            "simd",
            "seqcmp.engines.find.simd",
            time="O(Kn / lanes) expected for each pattern",
            memory="O(n + Km)",
            citation="Myers 1999, J. ACM 46:395",
            estimate=_sliced_memory,
            vectorised=True,
        ),
        Engine(
            "pigeonhole",
            "seqcmp.engines.find.pigeonhole",
            time="O(n + hits of pieces) for all patterns",
            memory="O(pieces + Km)",
            citation="Wu and Manber 1992, Commun. ACM 35(10):83",
            estimate=_index_memory,
        ),
        Engine(
            "sellers",
            "seqcmp.engines.find.sellers",
            time="O(mn) for each pattern",
            memory="O(Km)",
            citation="Sellers 1980, J. Algorithms 1:359",
            estimate=_checking_memory,
        ),
    ),
    preference=_preference,
)
