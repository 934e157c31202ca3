"""E-values count what chance gives, whatever the scoring or the composition."""

import random

import numpy as np
import pytest
from pairs import DNA, PROTEIN, mutated, random_letters

import seqcmp
from seqcmp.compare.requests import ScoringRequest
from seqcmp.compare.search.estimate import estimated_statistics
from seqcmp.compare.search.scoring import search_scoring
from seqcmp.model.alphabet import Alphabet
from seqcmp.stats import published
from seqcmp.stats.composition import PairScores, background
from seqcmp.stats.karlin_altschul import DatabaseSize
from seqcmp.stats.repeats import RepeatFinder

USUAL_RESIDUES = background(Alphabet.PROTEIN).tolist()


def drawn(rng, count, length, letters, weights=None):
    return ["".join(rng.choices(letters, weights, k=length)) for _ in range(count)]


@pytest.mark.parametrize(
    ("letters", "weights", "scoring"),
    [
        (PROTEIN, USUAL_RESIDUES, {}),
        (PROTEIN, USUAL_RESIDUES, {"matrix": "BLOSUM80", "gap_open": 20, "gap_extend": 2.5}),
        (DNA, None, {}),
        (DNA, None, {"match": 1, "mismatch": -2, "gap": 2.5}),
        (DNA, [2, 1, 1, 2], {}),
    ],
)
def test_chance_gives_about_as_many_hits_as_the_evalue(letters, weights, scoring):
    rng = random.Random(1)
    queries, targets = drawn(rng, 60, 250, letters, weights), drawn(rng, 150, 400, letters, weights)
    hits = seqcmp.search_database(queries, targets, evalue=3, **scoring)
    assert 3 * len(queries) / 2.5 < len(hits) < 3 * len(queries) * 2.5
    assert min(hit.evalue for hit in hits) > 1e-4


def test_without_the_correction_biased_sequences_flood_the_results():
    rng = random.Random(1)
    queries, targets = (drawn(rng, count, 400, DNA, [4, 1, 1, 4]) for count in (10, 100))
    assert len(seqcmp.search_database(queries, targets, evalue=0.01, bias_correction=False)) > 30
    assert len(seqcmp.search_database(queries, targets, evalue=0.01)) <= 1


@pytest.mark.parametrize(
    ("letters", "repeat"),
    [(DNA, "A" * 60), (DNA, "CA" * 40), (DNA, "TTAGGG" * 20), (PROTEIN, "Q" * 40), (PROTEIN, "GPP" * 30)],
)
def test_a_shared_repeat_is_no_hit_but_hides_none(letters, repeat):
    rng = random.Random(repeat)
    before, after = (random_letters(rng, 150, letters) for _ in range(2))
    query = before + repeat + after
    others = [
        random_letters(rng, 99, letters) + mutated(rng, repeat, 0.04, letters) + random_letters(rng, 99, letters)
        for _ in range(20)
    ]
    assert len({hit.target for hit in seqcmp.search_database(query, others, bias_correction=False)}) == len(others)
    (hit,) = seqcmp.search_database(query, [*others, query])
    assert (hit.target, hit.alignment.identities, hit.bias) == (len(others), len(query), 0)


@pytest.mark.parametrize(("letters", "unknown"), [(DNA, "N"), (PROTEIN, "X")])
def test_runs_of_unknown_letters_are_no_hit(letters, unknown):
    rng = random.Random(2)
    query, target = (random_letters(rng, 200, letters) + unknown * 300 for _ in range(2))
    for scoring in {}, {"match": 2, "mismatch": -3, "gap_open": 7, "gap_extend": 2}:
        assert seqcmp.search_database(query, target, bias_correction=False, **scoring) == []


@pytest.mark.parametrize(
    ("alphabet", "asked"),
    [
        (Alphabet.PROTEIN, ScoringRequest()),
        (Alphabet.PROTEIN, ScoringRequest("PAM30")),
        (Alphabet.PROTEIN, ScoringRequest("BLOSUM45")),
        (Alphabet.DNA, ScoringRequest(None, 1, -3, 4, 2)),
        (Alphabet.DNA, ScoringRequest(None, 5, -4, 16, 6)),
    ],
)
def test_estimates_agree_with_the_published_parameters(alphabet, asked):
    scheme, known = search_scoring(asked, alphabet)
    estimate, database = estimated_statistics(scheme), DatabaseSize(10_000, 4_000_000, 400, 400)
    assert (known.is_published, estimate.is_published) == (True, False)
    assert estimate.decay == pytest.approx(known.decay, rel=0.05)
    score = known.least_score(0.01, 400, database)
    assert 0.5 < estimate.evalue(score, 400, 400, database) / known.evalue(score, 400, 400, database) < 2


@pytest.mark.parametrize(
    ("scoring", "places"),
    [((2, -3, (7, 2)), 684_560), ((2, -3, (8, 4)), 688_608), ((1, -1, (5, 2)), 672_464), ((1, -2, (4, 2)), 690_635),
     ((1, -3, (4, 2)), 692_664), ((5, -4, (16, 6)), 620_880)],
)  # fmt: skip
def test_the_search_space_is_the_one_that_blastn_prints(scoring, places):
    statistics = published.of_nucleotides(*scoring)
    assert statistics.evalue(0, 444, 1606, DatabaseSize(1, 1606, 1606, 1606)) == pytest.approx(statistics.k * places)


def test_lambda_without_gaps():
    uniform = np.full(4, 0.25)
    assert PairScores(np.where(np.eye(4), 1, -1), 4).decay(uniform, uniform) == pytest.approx(np.log(3))
    assert PairScores(np.where(np.eye(4), 3, -1), 4).decay(uniform, uniform) == 0


def test_repeats_by_the_plain_forward_backward_algorithm():
    rng, periods = random.Random(3), 11
    letters = random_letters(rng, 40) + mutated(rng, "ACGGT" * 12, 0.1) + random_letters(rng, 40)
    codes, odds = np.array(list(map(DNA.index, letters)), np.int32), np.where(np.eye(4), 3, 1 / 3)
    shares = 0.9 ** np.arange(periods)
    moves = np.diag([0.995, *[0.95] * periods])
    moves[0, 1:], moves[1:, 0] = 0.005 * shares / shares.sum(), 0.05
    emitted = [
        [1, *(odds[code, codes[at - p]] * (at >= p) for p in range(1, periods + 1))] for at, code in enumerate(codes)
    ]
    forward, backward = [np.eye(periods + 1)[0]], [moves[:, 0]]
    for ahead, behind in zip(emitted, emitted[::-1], strict=True):
        forward.append(forward[-1] @ moves * ahead)
        backward.append(moves @ (backward[-1] * behind))
    both = np.array(forward[1:]) * np.array(backward[-2::-1])
    found = RepeatFinder(odds, periods).chances(codes)
    assert found == pytest.approx(1 - both[:, 0] / both.sum(axis=1), abs=1e-4)
    assert found[50:60].min() > 0.9 > 0.5 > found[:30].max()
