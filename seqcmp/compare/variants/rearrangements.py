"""Looks for the letters that an alignment leaves out among those of the reference that it leaves out."""

from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.compare.variants.judging import solid_score, without_chance
from seqcmp.compare.variants.placing import Placement
from seqcmp.compare.variants.scoring import SampleScoring
from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.task import AlignTask
from seqcmp.engines.variants.seed_index import with_neighbour
from seqcmp.engines.variants.task import Ungapped
from seqcmp.model.alphabet import NUCLEOTIDES, Alphabet, reverse_complement
from seqcmp.model.ends import ALL_FREE
from seqcmp.model.resources import Resources

LEAST_MOVED_SEEDS = 3
_LONGEST_HAIRPIN = 150  # paired letters
_LEAST_OVERHANG, _MOST_OVERHANG = 15, 2000  # letters that are compared across the ends of a linear record


class Moved(NamedTuple):
    """Letters of the sample that are left unpaired, yet match a part of the reference that is too."""

    a: int
    a_end: int
    hits: NDArray[np.int32]  # some of the record's letters that they match, in its order
    is_inverted: bool


def moved_parts(placement: Placement, scoring: SampleScoring) -> list[Moved]:
    """An insertion that copies a part of the reference that is also in its place has not moved."""
    sample, stretches = placement.sample, placement.stretches
    if not scoring.alphabet.is_nucleic:
        return []
    seeds, size = sample.reference.seeds, len(sample.reference)
    starts, ends = [0, *(each.a_end for each in stretches)], [*(each.a for each in stretches), len(sample.codes)]
    loose = [(start, end) for start, end in zip(starts, ends, strict=True) if end - start >= 3 * seeds.length]
    if not loose:
        return []
    is_paired = np.zeros(size, np.bool_)
    for each in stretches:
        start = (placement.offset + each.b) % size
        is_paired[start : start + each.length] = is_paired[: max(start + each.length - size, 0)] = True
    moved = []
    for start, end in loose:
        forward = sample.letters[start:end]
        for letters in (forward, reverse_complement(forward, Alphabet.DNA)):
            positions = seeds.positions(scoring.encode(letters))
            hits = (positions[with_neighbour(positions, seeds.length)] + seeds.length // 2) % size
            hits = np.sort(hits[~is_paired[hits]])
            if len(hits) >= max(LEAST_MOVED_SEEDS, len(positions) / 10):
                moved.append(Moved(start, end, hits, letters is not forward))
    return moved


def without_hairpins(placement: Placement, scoring: SampleScoring, moved: list[Moved]) -> Placement:
    """Drops the short stretches next to an inverted part: a hairpin matches itself whichever way it lies."""
    edges = {edge for each in moved if each.is_inverted for edge in (each.a, each.a_end)}
    if not edges:
        return placement
    kept: list[Ungapped] = []
    for _, group in groupby(placement.stretches, key=lambda each: each.length < _LONGEST_HAIRPIN):
        run = list(group)
        is_short = sum(each.length for each in run) < _LONGEST_HAIRPIN
        if not (is_short and any(each.a in edges or each.a_end in edges for each in run)):
            kept += run
    is_changed = 0 < len(kept) < len(placement.stretches)
    return without_chance(replace(placement, stretches=kept), scoring) if is_changed else placement


def runs_round(placement: Placement, scoring: SampleScoring, resources: Resources) -> bool:
    """Whether a sample that hangs over one end of a linear record matches, if only roughly, the other end."""
    sample, b, first, last = placement.sample, placement.b, placement.stretches[0], placement.stretches[-1]
    if sample.reference.circular or not scoring.alphabet.is_nucleic:
        return False
    # Each is what is left of the sample at one end, of the record at the other, and of the record at the same.
    ends = [
        (sample.codes[last.a_end :][-_MOST_OVERHANG:], b[: first.b][-_MOST_OVERHANG:], len(b) - last.b_end),
        (sample.codes[: first.a][:_MOST_OVERHANG], b[last.b_end :][:_MOST_OVERHANG], first.b),
    ]
    for overhang, uncovered, beside in ends:
        if min(len(overhang), len(uncovered)) > max(beside, _LEAST_OVERHANG):
            task = AlignTask(overhang, uncovered, len(NUCLEOTIDES) + 1, False, resources, scoring.usual, True, ALL_FREE)
            if ALIGNMENT.solve(task)[1].value >= solid_score(placement, scoring):
                return True
    return False


def described(placement: Placement, moved: list[Moved]) -> str:
    largest = max(moved, key=lambda each: len(each.hits))
    start, end = (placement.sample.reference.record.before + int(each) for each in largest.hits[[0, -1]])
    fate = "is inverted" if largest.is_inverted else "lies elsewhere"
    return f"about {start:,}-{end:,} of the reference {fate} in it" + ", and more has moved" * (len(moved) > 1)
