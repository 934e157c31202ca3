"""The dot-plot engines, and which of them `auto` takes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from seqcmp.engines.engine import Engine, Problem

if TYPE_CHECKING:
    from collections.abc import Iterator

    from seqcmp.engines.dotplot.task import DotTask
    from seqcmp.model.dots import Matches

SEED_ENGINE, WORD_ENGINE, WINDOW_ENGINE = "sampled-seeds", "word-index", "sliding-window"
_LONGEST = 2**31 - 2


def _index_declines(task: DotTask) -> str | None:
    if task.scoring is not None:
        return "finds exact words, not windows"
    return f"takes at most {_LONGEST:,} letters a side" if max(len(task.a), len(task.b)) > _LONGEST else None


def seed_length(task: DotTask) -> int:
    """Enough nucleotides that a word of A is seldom in B by chance, and no more than a 32-bit key holds."""
    return min(len(task.b).bit_length() // 2 + 3, 16)


def seed_count(task: DotTask) -> int:
    seed = min(seed_length(task), task.length)
    return max(len(task.b) - seed, 0) // (task.length - seed + 1) + 1


def seed_memory(task: DotTask) -> int:
    """Without the matches, which are counted as they come."""
    return 20 * seed_count(task) + 4 * sum(task.strands) * len(task.a)


def _index_memory(task: DotTask) -> int:
    """With the codes of both sequences, which are a fifth of it."""
    shorter, longer = sorted([len(task.a), len(task.b)])
    return (28 + 4 * len(task.strands)) * shorter + 4 * (1 + len(task.strands) + sum(task.strands)) * longer


def window_width(task: DotTask) -> int:
    """The bytes that hold any code, any window's score, and one more than the highest."""
    largest = 1 if task.scoring is None else max(task.scoring.best, -task.scoring.worst)
    bound = max(largest * task.length + 1, task.letters)
    return 2 if bound < 2**15 else 4 if bound < 2**31 else 8


def _window_memory(task: DotTask) -> int:
    rows = 1 if task.scoring is None or task.scoring.table is None else task.letters
    return (rows * window_width(task) + 12) * len(task.b) + 16 * len(task.strands) * len(task.a)


def _preference(task: DotTask) -> list[str]:
    if task.scoring is not None:
        return [WINDOW_ENGINE]
    return [SEED_ENGINE, WORD_ENGINE] if task.length >= seed_length(task) else [WORD_ENGINE]


DOTPLOT: Problem[DotTask, Iterator[Matches]] = Problem(
    "dotplot",
    engines=(
        Engine(
            SEED_ENGINE,
            "seqcmp.engines.dotplot.sampled_seeds",
            time="O(m + n + hits + matched letters)",
            memory="O(m + n + matches)",
            citation="Khiste and Ilie 2015, Bioinformatics 31:509",
            estimate=seed_memory,
            declines=_index_declines,
            tentative=True,
        ),
        Engine(
            WORD_ENGINE,
            "seqcmp.engines.dotplot.word_index",
            time="O(m + n + K x matches) expected",
            memory="O(m + n)",
            citation="Dumas and Ninio 1982, Nucleic Acids Res. 10:197",
            estimate=_index_memory,
            declines=_index_declines,
        ),
        Engine(
            WINDOW_ENGINE,
            "seqcmp.engines.dotplot.sliding_window",
            time="O(mn / lanes)",
            memory="O(m + n)",
            citation="Staden 1982, Nucleic Acids Res. 10:2951",
            estimate=_window_memory,
            vectorised=True,
        ),
    ),
    preference=_preference,
)
