"""Joins weighted profiles up a guide tree. A join costs the same however many sequences the profiles stand for."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.engine import out_of_memory
from seqcmp.engines.multiple.bands import Band, band_around, guiding_moves, whole_table
from seqcmp.engines.multiple.catalog import ROW_BYTES, WHOLE_PROTEIN_CELLS, WHOLE_TABLE_CELLS
from seqcmp.engines.multiple.guide_tree import Joins
from seqcmp.engines.multiple.odds import GapCost, Odds, odds_of
from seqcmp.engines.multiple.sum_of_pairs import letter_counts, sum_of_pairs
from seqcmp.engines.multiple.task import GAP_CODE, MultipleSolution, MultipleTask, Rows
from seqcmp.engines.multiple.weighted_table import best_moves, merged, unlikeness
from seqcmp.engines.task import AlignTask
from seqcmp.model.encoding import CodeArray
from seqcmp.model.ends import ALL_FREE
from seqcmp.model.path import DELETE, INSERT
from seqcmp.model.scoring import table_scoring

_USUAL_GAPS = GapCost(4.0, 0.25)
_END_OPENING, _END_EXTENDING = 0.5, 0.4  # of the costs of a gap within
_FEW_LETTERS = 3
_RADIUS = 16
_LEAST_NOVELTY = 0.05


class Profile(NamedTuple):
    # For each column: each letter's frequency, each letter's mean odds against those, and the share of rows with one.
    columns: NDArray[np.float32]
    weight: float  # about the number of sequences, with near copies counted as one

    @property
    def length(self) -> int:
        return int(self.columns.shape[1])


class Support(Protocol):
    """Other evidence on which columns belong together. A profile is named by its first sequence."""

    def between(self, a: int, b: int, m: int, n: int) -> NDArray[np.float32]: ...

    def merge(self, a: int, b: int, moves: NDArray[np.uint8], b_parts: NDArray[np.float32]) -> None: ...


class Join(NamedTuple):
    a: int
    b: int
    moves: NDArray[np.uint8]
    b_share: float  # of the weight


def solution_of(task: MultipleTask, method: Callable[[MultipleTask, Odds], list[Join]]) -> MultipleSolution:
    """`method` is given two or more sequences, and no empty one."""
    present = [index for index, codes in enumerate(task.sequences) if len(codes)]
    own = replace(task, sequences=[task.sequences[index] for index in present])
    history = method(own.phase(0, 0.95), odds_of(own)) if len(present) > 1 else []
    length = len(history[-1].moves) if history else sum(map(len, own.sequences))
    if ROW_BYTES * len(task.sequences) * length > task.resources.max_memory:
        raise out_of_memory(task.resources.max_memory)
    # Undoing the joins from the root down gives the final column of each letter.
    places = {0: np.arange(length, dtype=np.int32)}
    for a, b, moves, _ in reversed(history):
        both = places[min(a, b)]
        places[a], places[b] = both[moves != DELETE], both[moves != INSERT]
    rows: Rows = np.full((len(task.sequences), length), GAP_CODE, np.int32)
    for number, index in enumerate(present):
        rows[index, places[number]] = task.sequences[index]
    is_usual = 2 * letter_counts(rows, task.letters) > len(rows)
    for number, index in enumerate(present):
        for columns in places[number], places[number][::-1]:
            _attach_end(rows[index], columns, is_usual)
    if not (is_used := rows.max(axis=0, initial=GAP_CODE) != GAP_CODE).all():
        rows = rows.compress(is_used, axis=1)
    return MultipleSolution(sum_of_pairs(rows, task), rows)


def _attach_end(row: CodeArray, columns: NDArray[np.int32], is_usual: NDArray[np.bool_]) -> None:
    """Closes a gap that strands a row's first few letters, in the order of `columns`. So few match anywhere by chance.

    They stay if most rows have the same there, as with a start codon before a deletion.
    """
    for count in range(min(_FEW_LETTERS, len(columns) // 4), 0, -1):
        if abs(span := int(columns[count]) - int(columns[0])) >= 2 * count:
            old, letters = columns[:count], row[columns[:count]]
            if not is_usual[old, letters].all():
                row[old] = GAP_CODE
                row[columns[count] - np.sign(span) * np.arange(count, 0, -1)] = letters
                return


def joined_along(joins: Joins, odds: Odds, task: MultipleTask, support: Support | None = None) -> list[Join]:
    of_letters = np.vstack([np.eye(odds.letters, dtype=np.float32), odds.pairs, np.ones(odds.letters, np.float32)])
    gaps = odds.given_gaps or _USUAL_GAPS
    costs = *gaps, _END_OPENING * gaps.open, _END_EXTENDING * gaps.extend
    profiles: dict[int, Profile] = {}

    def taken(index: int) -> Profile:
        return profiles.pop(index, None) or Profile(of_letters.take(odds.sequences[index], axis=1), 1)

    history = []
    for done, pair in enumerate(joins):
        step = task.phase(done / len(joins), (done + 1) / len(joins))
        (a, light), (b, heavy) = sorted(((each, taken(each)) for each in pair), key=lambda each: each[1].weight)
        band = whole_table(light.length, heavy.length) if support else _band(light, heavy, odds, step.phase(0, 0))
        cells = int((band[1] - band[0]).sum())
        if (5 if support else 1) * cells + 4 * (
            light.columns.nbytes + heavy.columns.nbytes
        ) > task.resources.max_memory:
            raise out_of_memory(task.resources.max_memory)
        added = support.between(a, b, light.length, heavy.length) if support else None
        moves = best_moves(light.columns, heavy.columns, band, added, costs, step.resources)
        # What is half unlike the other profile counts in full, and a copy of it hardly at all.
        novelty = min(max(2 * unlikeness(light.columns, heavy.columns, moves), _LEAST_NOVELTY), 1)
        weight = heavy.weight + novelty * light.weight
        columns, b_parts = merged(light.columns, heavy.columns, moves, heavy.weight / weight)
        profiles[min(pair)] = Profile(columns, weight)
        if support:
            support.merge(a, b, moves, b_parts)
        history.append(Join(a, b, moves, heavy.weight / weight))
        step.report(1)
    return history


def weights_of(history: list[Join]) -> list[float]:
    """Each sequence's share of the last profile."""
    weights = [1.0] * (len(history) + 1)
    for a, b, _, b_share in reversed(history):
        both = weights[min(a, b)]
        weights[a], weights[b] = both * (1 - b_share), both * b_share
    return weights


def _band(a: Profile, b: Profile, odds: Odds, task: MultipleTask) -> Band:
    """Long profiles stay near an alignment of their commonest letters."""
    most_cells = WHOLE_PROTEIN_CELLS if task.is_protein else WHOLE_TABLE_CELLS
    if (a.length + 1) * (b.length + 1) <= min(most_cells, task.resources.max_memory // 2):
        return whole_table(a.length, b.length)

    def consensus(profile: Profile) -> CodeArray:
        counted = np.where(odds.is_known, np.float32(1), np.float32(1e-6))[:, None]
        return np.asarray((profile.columns[: odds.letters] * counted).argmax(axis=0), np.int32)

    # Unknown letters earn a little, or a row of them would overlap nothing.
    strict = odds.strict_scoring
    scoring = table_scoring(strict.open, strict.extend, odds.scores + ~np.outer(odds.is_known, odds.is_known))
    pair = AlignTask(consensus(a), consensus(b), odds.letters, True, task.resources, scoring, False, ALL_FREE)
    return band_around(guiding_moves(pair), _RADIUS)
