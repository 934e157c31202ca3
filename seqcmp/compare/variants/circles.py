"""Joins the two ends of a sample that is a whole circle, so that a change at its cut is called like any other."""

from dataclasses import replace
from math import log2

import numpy as np

from seqcmp.compare.variants.judging import usual_score, without_chance
from seqcmp.compare.variants.placing import Placement, Placer
from seqcmp.compare.variants.scoring import gap_cost
from seqcmp.engines.variants.task import Ungapped

_END = 20  # letters. Ends that match this far are in their place, and ends that overlap by more are one stretch twice
_MOST_REPLACED = 100  # letters of the reference that an insertion across the cut may stand in place of


def once_round(placement: Placement, placer: Placer, is_marked_circular: bool) -> Placement:
    """The alignment of the sample cut elsewhere if its ends meet, and in any case of at most one turn."""
    placement = _closed(placement, placer, is_marked_circular) or placement
    stop = placement.stretches[0].b + len(placement.sample.reference)
    kept = [Ungapped(a, b, min(length, stop - b)) for a, b, length in placement.stretches if b < stop]
    return replace(placement, stretches=kept)


def _closed(placement: Placement, placer: Placer, is_marked_circular: bool) -> Placement | None:
    scoring, size = placer.scoring, len(placement.sample.reference)
    first, last = placement.stretches[0], placement.stretches[-1]
    uncovered, loose = size - (last.b_end - first.b), len(placement.sample.codes) - (last.a_end - first.a)
    is_tidy = not loose and _has_matching_ends(placement)
    if is_tidy and (uncovered == 0 or (uncovered > 0 and not is_marked_circular)):
        return None
    if not is_marked_circular and not -_END <= uncovered <= size // 2:
        return None
    closed = without_chance(placer.aligned(placement.sample.rotated(_safe_cut(placement))), scoring)
    if not closed.stretches:
        return None
    closed = replace(closed, exact=closed.exact and placement.exact)
    if is_marked_circular or uncovered <= min(loose, _MOST_REPLACED):
        return closed
    # Ends that are not covered are no deletion, unless letters past the cut match beyond it, more than by chance.
    joined = usual_score(placement, scoring) - gap_cost(scoring.usual, uncovered, loose)
    return closed if usual_score(closed, scoring) - joined >= (2 + log2(uncovered)) * scoring.nat else None


def _has_matching_ends(placement: Placement) -> bool:
    a, b, first, last = placement.sample.letters, placement.b_letters, placement.stretches[0], placement.stretches[-1]
    return (
        min(first.length, last.length) >= _END
        and a[first.a : first.a + _END] == b[first.b : first.b + _END]
        and a[last.a_end - _END : last.a_end] == b[last.b_end - _END : last.b_end]
    )


def _safe_cut(placement: Placement) -> int:
    """The middle of the longest run of matches in the longest stretch."""
    a, b, length = max(placement.stretches, key=lambda each: each.length)
    edges = np.r_[-1, np.flatnonzero(placement.sample.codes[a : a + length] != placement.b[b : b + length]), length]
    widest = int(np.argmax(np.diff(edges)))
    return a + int(edges[widest] + edges[widest + 1] + 1) // 2
