"""Aligns two alignments with each other, keeping the columns of each."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.engine import out_of_memory
from seqcmp.engines.multiple.bands import band_around, guiding_moves, whole_table
from seqcmp.engines.multiple.catalog import BAND_RADIUS, WHOLE_TABLE_CELLS, refinement_bytes
from seqcmp.engines.multiple.profile_table import best_moves
from seqcmp.engines.multiple.sum_of_pairs import letter_counts
from seqcmp.engines.multiple.task import GAP_CODE, MultipleTask, Rows
from seqcmp.engines.task import AlignTask
from seqcmp.model.ends import FreeEnds
from seqcmp.model.path import DELETE, INSERT

GUIDE_RADIUS = 12


class Profile(NamedTuple):
    members: NDArray[np.intp]  # the sequence that each row holds
    rows: Rows

    @property
    def columns(self) -> int:
        return int(self.rows.shape[1])


def joined(a: Profile, b: Profile, task: MultipleTask, guide: NDArray[np.uint8] | None = None) -> Profile:
    """Stays near the moves of `guide`. Without one, long profiles stay near an alignment of their commonest letters."""
    if guide is not None:
        band = band_around(guide, GUIDE_RADIUS)
    elif (a.columns + 1) * (b.columns + 1) <= WHOLE_TABLE_CELLS:
        band = whole_table(a.columns, b.columns)
    else:
        band, task = band_around(_consensus_moves(a, b, task.phase(0, 0.5)), BAND_RADIUS), task.phase(0.5, 1)
    if refinement_bytes(task, a.columns + b.columns, int((band[1] - band[0]).sum())) > task.resources.max_memory:
        raise out_of_memory(task.resources.max_memory)
    moves = best_moves(a.rows, b.rows, band, task, bool(a.members.max() < b.members.min()))
    rows = np.full((len(a.rows) + len(b.rows), len(moves)), GAP_CODE, np.int32)
    rows[: len(a.rows), moves != DELETE] = a.rows
    rows[len(a.rows) :, moves != INSERT] = b.rows
    return Profile(np.concatenate([a.members, b.members]), rows)


def in_input_order(profile: Profile) -> Rows:
    return profile.rows[np.argsort(profile.members)]


def _consensus_moves(a: Profile, b: Profile, task: MultipleTask) -> NDArray[np.uint8]:
    first, second = (letter_counts(each.rows, task.letters).argmax(axis=1).astype(np.int32) for each in (a, b))
    scoring = task.scoring
    if scoring.letter_gaps:
        # One cost for every letter lets the fast engines serve.
        usual = int(scoring.letter_gaps[0][first].mean()) if len(first) else 0
        scoring = replace(scoring, open=usual, extend=usual, is_affine=True, letter_gaps=None)
    return guiding_moves(AlignTask(first, second, task.letters, True, task.resources, scoring, False, FreeEnds()))
