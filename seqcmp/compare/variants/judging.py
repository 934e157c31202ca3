"""Tells the parts of an alignment that are evidence from those that any two sequences would give."""

from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from seqcmp.compare.variants.placing import Placement
from seqcmp.compare.variants.scoring import SampleScoring, gap_cost
from seqcmp.engines.variants.task import Ungapped
from seqcmp.engines.variants.ungapped import ungapped_score

# Scores are in nats: each makes a match e times less likely to be chance.
_SOLID_NATS = 5  # how far above chance a stretch must score to be trusted by itself
_END_NATS = 10  # what a weaker stretch must add, past a gap at an end
_POOR_END_NATS = 6  # an end that loses this much, as three mismatches do, is dropped
_LEAST_REPLACED = 50  # letters of both sequences; in fewer, what lies between two gaps is kept
_CLEAN_EDGE = 8  # matches that an alignment ends with beside unrelated letters
_MOST_TRIMMED = 200
_WORD, _LEAST_OVERLAP_WORDS = 8, 50  # ends that share fewer different words, as poly(A) tails do, are no overlap


def without_chance(placement: Placement, scoring: SampleScoring) -> Placement:
    """Drops chance matches at the ends, and inside a replaced stretch, which so becomes one deletion and insertion."""
    stretches = placement.stretches
    if len(stretches) > 1:
        stretches = _without_chance_stretches(placement, scoring)
    stretches = list(stretches)
    for side, is_loose in enumerate(_loose_ends(placement, stretches) if stretches else ()):
        if (poor := _poor_end(placement, scoring, stretches[-side], side)) or is_loose:
            stretches[-side] = _trimmed(placement, scoring, stretches[-side], side, poor)
    return placement if stretches == placement.stretches else replace(placement, stretches=stretches)


def _without_chance_stretches(placement: Placement, scoring: SampleScoring) -> list[Ungapped]:
    stretches = placement.stretches
    scores, gaps = _scores(placement, scoring), _gap_costs(stretches, scoring)
    least = solid_score(placement, scoring)
    solid = [at for at, score in enumerate(scores) if score >= least] or [scores.index(max(scores))]
    first, last = solid[0], solid[-1]
    is_loose = _loose_ends(placement, stretches)

    kept = stretches[first - _worth_adding(scores[:first][::-1], gaps[:first][::-1], is_loose[0], scoring) : first + 1]
    for left, right in pairwise(solid):
        rows, columns = stretches[right].a - stretches[left].a_end, stretches[right].b - stretches[left].b_end
        # Only opening a gap counts here: pairing letters at all shortens the gaps, whatever the letters are.
        gain = sum(scores[left + 1 : right]) - scoring.usual.open * (right - left - 2)
        if rows and columns and rows + columns >= _LEAST_REPLACED and gain < scoring.chance(rows, columns):
            kept[-1:] = _trimmed(placement, scoring, kept[-1], 1), _trimmed(placement, scoring, stretches[right], 0)
        else:
            kept += stretches[left + 1 : right + 1]
    kept += stretches[last + 1 :][: _worth_adding(scores[last + 1 :], gaps[last:], is_loose[1], scoring)]
    return kept


def usual_score(placement: Placement, scoring: SampleScoring) -> int:
    return sum(_scores(placement, scoring)) - sum(_gap_costs(placement.stretches, scoring))


def is_related(placement: Placement, scoring: SampleScoring) -> bool:
    rows, columns = len(placement.sample), len(placement.sample.reference)
    scores = _scores(placement, scoring)
    score = sum(scores) - sum(_gap_costs(placement.stretches, scoring))
    # A few letters cannot beat chance, so two sequences that are alike from end to end need not.
    is_whole = score > 0 and sum(each.length for each in placement.stretches) >= 0.8 * max(rows, columns)
    return (
        is_whole or score >= scoring.chance(rows, columns) or max(scores, default=0) >= solid_score(placement, scoring)
    )


def is_mostly_aligned(placement: Placement, scoring: SampleScoring) -> bool:
    """Whether half of the reference is paired, or half of the sample's plain letters that lie beside it."""
    stretches, codes, size = placement.stretches, placement.sample.codes, len(placement.sample.reference)
    if 2 * sum(each.length for each in stretches) >= size:
        return True
    start, stop = 0, len(codes)
    if not placement.sample.reference.circular and _different_words(placement) >= _LEAST_OVERLAP_WORDS:
        start, stop = max(stretches[0].a - stretches[0].b, 0), stretches[-1].a_end + size - stretches[-1].b_end
    is_plain = ~scoring.is_code(codes)
    paired = sum(int(np.count_nonzero(is_plain[each.a : each.a_end])) for each in stretches)
    return 2 * paired >= int(np.count_nonzero(is_plain[start:stop]))


def _different_words(placement: Placement) -> int:
    """In the paired letters of the reference, counted only as far as matters."""
    words: set[str] = set()
    for each in placement.stretches:
        for at in range(each.b, each.b_end - _WORD + 1):
            words.add(placement.b_letters[at : at + _WORD])
            if len(words) == _LEAST_OVERLAP_WORDS:
                return len(words)
    return len(words)


def _scores(placement: Placement, scoring: SampleScoring) -> list[int]:
    a, b, table = placement.sample.codes, placement.b, scoring.usual.table
    return [ungapped_score(a, b, table, *each) for each in placement.stretches]


def _gap_costs(stretches: list[Ungapped], scoring: SampleScoring) -> list[int]:
    return [gap_cost(scoring.usual, two.a - one.a_end, two.b - one.b_end) for one, two in pairwise(stretches)]


def solid_score(placement: Placement, scoring: SampleScoring) -> float:
    return scoring.chance(len(placement.sample), len(placement.sample.reference)) + _SOLID_NATS * scoring.nat


def _loose_ends(placement: Placement, stretches: list[Ungapped]) -> tuple[bool, bool]:
    """Whether both sequences go on before the first stretch, and after the last."""
    first, last = stretches[0], stretches[-1]
    return min(first.a, first.b) > 0, last.a_end < len(placement.sample) and last.b_end < len(placement.b)


def _worth_adding(scores: list[int], gaps: list[int], is_loose: bool, scoring: SampleScoring) -> int:
    """How many of these stretches, each after its gap, add most. Short of a sequence's end, they must add much."""
    totals = list(accumulate(score - gap for score, gap in zip(scores, gaps, strict=True)))
    margins = [_END_NATS * scoring.nat] * len(totals)
    if totals and not is_loose:
        margins[-1] = 0 if len(totals) == 1 else margins[-1] / 2
    gains = [0, *(total - margin for total, margin in zip(totals, margins, strict=True))]
    return gains.index(max(gains))


def _poor_end(placement: Placement, scoring: SampleScoring, stretch: Ungapped, side: int) -> int:
    """How many letters at a stretch's start (side 0) or end lose about as much as three mismatches, or more."""
    totals = np.cumsum(_edge_scores(placement, scoring, stretch, side))
    worst = int(totals.argmin()) if len(totals) else None
    return 0 if worst is None or totals[worst] > -_POOR_END_NATS * scoring.nat else worst + 1


def _trimmed(placement: Placement, scoring: SampleScoring, stretch: Ungapped, side: int, cut: int = 0) -> Ungapped:
    """Without `cut` letters at one side, and the mismatches near those, since unrelated letters follow."""
    for depth in np.flatnonzero(_edge_scores(placement, scoring, stretch, side) < 0).tolist():
        if cut <= depth < cut + _CLEAN_EDGE:
            cut = depth + 1
    return Ungapped(stretch.a + cut * (1 - side), stretch.b + cut * (1 - side), stretch.length - cut)


def _edge_scores(placement: Placement, scoring: SampleScoring, stretch: Ungapped, side: int) -> NDArray[np.int64]:
    """Of its pairs from one side inwards, short of its middle."""
    step, count = -1 if side else 1, min(stretch.length // 2, _MOST_TRIMMED)
    a, b = placement.sample.codes[stretch.a : stretch.a_end], placement.b[stretch.b : stretch.b_end]
    return scoring.usual.of_pairs(a[::step][:count], b[::step][:count])
