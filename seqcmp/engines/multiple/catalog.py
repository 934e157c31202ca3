"""The engines that align several sequences, and which of them `auto` takes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from seqcmp.engines.engine import Engine, Problem

if TYPE_CHECKING:
    from seqcmp.engines.multiple.task import MultipleSolution, MultipleTask

# Profiles whose table would have more cells are aligned within a band.
WHOLE_TABLE_CELLS, WHOLE_PROTEIN_CELLS = 1 << 21, 1 << 26
BAND_RADIUS = 64
ROW_BYTES = 8  # for each column of each row, until it is printed
_MOST_REFINED = 2000
# `auto` gives `consistency` so many cells, at about a billion a second. Nucleotides gain little by it.
_NUCLEOTIDE_CELLS, _PROTEIN_CELLS, _MORE_FOR_EACH_PROTEIN, _LONGEST_CONSISTENT = 2e9, 1e10, 2e6, 2500
MOST_COUNTED = 160  # sequences that go into the pivots' profiles


def pivot_count(sequences: int) -> int:
    """A vector of them, or two. Thousands of sequences make up for fewer by their own profiles."""
    return 32 if 16 < sequences <= 2000 else 16


def aims_at_score(task: MultipleTask) -> bool:
    """Whether `progressive` is after the sum of pairs, which for two sequences it maximises."""
    return task.unknown is None or len(task.sequences) <= (2 if task.chooses_gaps else _MOST_REFINED)


def refinement_bytes(task: MultipleTask, columns: int, cells: int) -> int:
    """For a join of profiles that have that many columns between them, and cells in their band."""
    count = len(task.sequences)
    return 4 * count**2 + columns * (16 * count + 24 * task.letters + 100) + cells


def pair_table_bytes(task: MultipleTask) -> int:
    return 8 * task.table_cells(2) + 128 * len(task.sequences) ** 2


def _first_join_bytes(task: MultipleTask) -> int:
    columns = 2 * max(map(len, task.sequences))
    whole = (columns // 2 + 1) ** 2
    return refinement_bytes(task, columns, whole if whole <= WHOLE_TABLE_CELLS else 2 * BAND_RADIUS * columns)


def _weighted_bytes(task: MultipleTask) -> int:
    return max(map(len, task.sequences)) * (ROW_BYTES * len(task.sequences) + 8 * BAND_RADIUS)


def _consistency_bytes(task: MultipleTask) -> int:
    """The backward sums of a vector of pivots, and room for one sequence's links."""
    longest = max(map(len, task.sequences))
    return _weighted_bytes(task) + 70 * longest**2 + 300 * pivot_count(len(task.sequences)) * longest


def _preference(task: MultipleTask) -> list[str]:
    lengths = list(map(len, task.sequences))
    linked = len(lengths) + 2 * min(len(lengths), MOST_COUNTED)
    cells = pivot_count(len(lengths)) * linked * (sum(lengths) // len(lengths)) ** 2
    allowed = (
        _PROTEIN_CELLS + _MORE_FOR_EACH_PROTEIN * min(len(lengths), 10_000) if task.is_protein else _NUCLEOTIDE_CELLS
    )
    is_quick = max(lengths) <= _LONGEST_CONSISTENT and cells <= allowed
    return ["exact", *["consistency"] * (is_quick and task.chooses_gaps and len(lengths) > 2), "progressive"]


# What an engine takes beyond its estimate depends on the letters, and is checked as it grows.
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
            "consistency",
            "seqcmp.engines.multiple.consistency",
            time="O(p k n^2), p <= 32 pivots",
            memory="O(n^2 + pkn)",
            citation="Do et al. 2005, Genome Res. 15:330",
            estimate=_consistency_bytes,
            declines=lambda task: "serves only DNA, RNA and protein" if task.unknown is None else None,
            exact=False,
            vectorised=True,
        ),
        Engine(
            "progressive",
            "seqcmp.engines.multiple.progressive",
            time="O(k n^2 log k)",
            memory="O(kn)",
            citation="Feng and Doolittle 1987, J. Mol. Evol. 25:351",
            estimate=lambda task: (_first_join_bytes if aims_at_score(task) else _weighted_bytes)(task),
            exact=False,
        ),
    ),
    preference=_preference,
)
