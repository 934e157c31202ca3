"""The bounds that spare a search most of its exact scores, against gotoh, on every instruction set."""

import random
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from lane_blocks import SCORINGS, aligner_of, crossed_block, records
from pairs import DNA, PROTEIN, mutated, random_letters

from seqcmp.engines.lanes import search
from seqcmp.engines.lanes.sweeps import UNSCORED, bound_targets
from seqcmp.engines.lanes.task import LaneTask, Sequences
from seqcmp.model.block import Block
from seqcmp.model.packed import PackedBlock
from seqcmp.model.resources import Resources

pytestmark = pytest.mark.filterwarnings("ignore:--mismatch is a score")

BLAST = ("BLOSUM62", None, None, 12, 1)


def exact_scores(aligner, block):
    plain = replace(aligner, algo="gotoh", score_only=True)
    return np.array([plain.best(a, b, Resources()).score for a, b in block.pairs()])


def lane_task(aligner, block):
    pairs = PackedBlock.of(block, aligner.model.scheme.encoder)
    settings = aligner.block_settings(pairs.encoded(), Resources())
    a, b = (
        Sequences(pairs.codes, pairs.starts[:-1][side], pairs.lengths[side])
        for side in (slice(pairs.height), slice(pairs.height, None))
    )
    return LaneTask(a, b, settings.letters, settings.scoring, True, settings.free, 1 << 40, Resources())


def spans_of(block):
    return np.array([span.start for span in block.spans]), np.array([span.stop for span in block.spans])


def bounds_of(aligner, block):
    """Infinite where there is none."""
    bounds = bound_targets(lane_task(aligner, block), *spans_of(block))
    return np.where(bounds == UNSCORED, np.inf, bounds / aligner.model.scheme.scale)


@cache
def family(letters):
    """Targets that hold pieces of the queries, with gaps of many lengths. They outnumber any vector's lanes."""
    rng = random.Random(letters)
    queries = [random_letters(rng, length, letters) for length in (90, 0, 1, 47, 70)]
    targets = [random_letters(rng, rng.randrange(80), letters) for _ in range(80)]
    for _ in range(70):
        query, size, gap = rng.choice(queries), rng.randrange(3, 20), rng.randrange(12)
        start, skipped = rng.randrange(40), rng.choice((0, gap))
        piece = (
            query[start:][:size] + random_letters(rng, gap - skipped, letters) + query[start + size + skipped :][:size]
        )
        targets.append(random_letters(rng, rng.randrange(20), letters) + mutated(rng, piece, 0.05, letters))
    targets += [queries[0], queries[0], mutated(rng, queries[0], 0.1, letters)]
    rng.shuffle(targets)
    return queries, targets


@pytest.mark.parametrize("name", SCORINGS)
def test_no_score_is_above_its_bound(name, instruction_set):
    letters, alphabet, scoring = SCORINGS[name]
    aligner, block = aligner_of(scoring, "local", None, alphabet), crossed_block(*family(letters))
    bounds = bounds_of(aligner, block)
    assert np.all(bounds >= exact_scores(aligner, block))
    assert np.isfinite(bounds).mean() > 0.5 or name in ("large", "decimal-matrix", "ambiguous-dna")


@pytest.mark.parametrize("scoring", [(None, 9, -20, 12, 1), (None, 18, -20, 12, 2), (None, 9, -20, 12, 0)])
def test_a_bound_is_reached_at_some_place_in_a_tile(scoring, instruction_set):
    """So none of what is added to a peak can be left out."""
    queries = ["C" * before + "AAAAA" + "C" * 9 for before in range(36)]
    targets = ["G" * before + "AAAAA" + "G" * (50 - before) for before in range(16)] * 4
    excess = bounds_of(aligner_of(scoring, "local"), crossed_block(queries, targets)) - 5 * scoring[1]
    assert 0 == excess.min() <= excess.max() <= 10 * scoring[4]


@pytest.mark.parametrize(
    "scoring", [(None, 1, -3, 5, 1), (None, 7, -3, 5, 2), (None, 40, -3, 2, 1), (None, 3, -1, 1, 0)]
)
def test_scores_on_both_sides_of_a_byte(scoring, instruction_set):
    match, longest = scoring[1], 300 // scoring[1]
    queries = ["C" * before + "A" * longest for before in range(0, 32, 3)]
    targets = ["G" * before + "A" * length for length in range(longest) for before in range(8)]
    bounds = bounds_of(aligner_of(scoring, "local"), crossed_block(queries, targets))
    assert np.all(bounds >= [match * target.count("A") for target in targets] * len(queries))
    assert 0.1 < np.isfinite(bounds).mean() < 0.9


def check_search(aligner, block, monkeypatch):
    exact, rows = exact_scores(aligner, block), np.repeat(range(len(block.a)), list(map(len, block.spans)))
    is_kept = exact >= aligner.min_score
    for row in range(len(block.a)) if aligner.top else ():
        is_kept[rows == row] &= exact[rows == row] >= np.sort(exact[rows == row])[-aligner.top :][0] - aligner.margin
    monkeypatch.setattr(search, "_pays_to_bound", lambda *_: True)
    table, is_solved = aligner.compare_many(block, Resources())
    assert is_solved.all() and is_kept.any()
    assert np.array_equal(table.score[is_kept], exact[is_kept])
    assert np.all(table.score <= exact) and np.any(table.score < exact)


GOALS = [{"min_score": 45}, {"min_score": 300}, {"top": 1}, {"top": 2, "margin": 30}, {"top": 9, "min_score": 35}]


@pytest.mark.parametrize("goal", GOALS)
def test_a_search_has_every_score_that_it_keeps(goal, instruction_set, monkeypatch):
    aligner = aligner_of(BLAST, "local", None, "protein", score_only=True, **goal)
    queries, targets = family(PROTEIN)
    check_search(aligner, crossed_block(queries, targets), monkeypatch)
    ragged = [range(len(targets)), range(5, 6), range(3, 90), range(3, 90), range(40, 150)]
    check_search(aligner, Block(records(queries), records(targets), ragged), monkeypatch)


@pytest.mark.parametrize("goal", [{"min_score": 30}, {"top": 1}])
def test_a_search_of_both_strands_either_way_round(goal, monkeypatch):
    aligner = aligner_of((None, 2, -3, 7, 2), "local", score_only=True, strand="both", **goal)
    queries, targets = family(DNA)
    targets = [each.translate(str.maketrans("ACGT", "TGCA"))[::-1] if len(each) % 2 else each for each in targets]
    check_search(aligner, crossed_block(queries, targets), monkeypatch)
    check_search(aligner, crossed_block(targets[:90], queries + targets[:4]), monkeypatch)


@pytest.mark.parametrize("side", [1, -1])
def test_each_query_may_have_its_own_minimum(side):
    aligner, block = aligner_of(BLAST, "local", None, "protein"), crossed_block(*family(PROTEIN)[::side])
    least, exact = 50 + 13 * (np.arange(len(block.a)) % 4), exact_scores(aligner, block)
    found = search.score_rows(lane_task(aligner, block), *spans_of(block), least)
    assert np.all((found == exact) | ((found < exact) & (exact < least.repeat(len(block.b)))))
    assert np.any(found < exact)


@pytest.mark.parametrize(
    ("goal", "is_bounded"), [({"min_score": 60}, True), ({"top": 1}, True), ({"min_score": 9}, False)]
)
def test_bounds_are_used_only_where_they_rule_out_much(goal, is_bounded):
    aligner, block = (
        aligner_of(BLAST, "local", None, "protein", score_only=True, **goal),
        crossed_block(*family(PROTEIN)),
    )
    assert np.any(aligner.compare_many(block, Resources()).table.score < exact_scores(aligner, block)) == is_bounded
