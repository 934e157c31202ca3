"""The engines that align several sequences, and which of them `auto` takes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from seqcmp.engines.engine import Engine, Problem

if TYPE_CHECKING:
    from seqcmp.engines.multiple.task import MultipleSolution, MultipleTask

# Profiles whose table would have more cells are aligned within a band.
WHOLE_TABLE_CELLS = 1 << 21
BAND_RADIUS = 64


def progressive_bytes(task: MultipleTask, columns: int, cells: int) -> int:
    """For a join of profiles that have that many columns between them, and cells in their band."""
    count = len(task.sequences)
    return 4 * count**2 + columns * (16 * count + 24 * task.letters + 100) + cells


def pair_table_bytes(task: MultipleTask) -> int:
    return 8 * task.table_cells(2) + 128 * len(task.sequences) ** 2


def _first_join_bytes(task: MultipleTask) -> int:
    columns = 2 * max(map(len, task.sequences))
    whole = (columns // 2 + 1) ** 2
    return progressive_bytes(task, columns, whole if whole <= WHOLE_TABLE_CELLS else 2 * BAND_RADIUS * columns)


# What either engine takes beyond its estimate depends on the letters, and is checked as it grows.
MULTIPLE: Problem[MultipleTask, MultipleSolution] = Problem(
    "align multiple",
    engines=(
        Engine(
            "exact",
            "seqcmp.engines.multiple.exact",
            time="O((2n)^k) moves at worst",
            memory="O(n^k) at worst",
            citation="Carrillo and Lipman 1988, SIAM J. Appl. Math. 48:1073",
            estimate=lambda task: pair_table_bytes(task) + _first_join_bytes(task),
            declines=lambda task: "serves only linear gaps, as --gap gives" if task.surcharge else None,
            tentative=True,
        ),
        Engine(
            "progressive",
            "seqcmp.engines.multiple.progressive",
            time="O(k^2 n + k n^2)",
            memory="O(k^2 + kn)",
            citation="Feng and Doolittle 1987, J. Mol. Evol. 25:351",
            estimate=_first_join_bytes,
            exact=False,
        ),
    ),
    preference=lambda task: ["exact", "progressive"],
)
