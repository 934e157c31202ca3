"""Every kind of gap cost, and the listings, counts and hits, against brute force."""

import math
import random
from functools import cache

import pytest
from Bio.Align.substitution_matrices import Array
from every_alignment import Candidate, candidate_of, candidates, scorer
from oracles import ENDS
from pairs import random_letters

import seqcmp
from seqcmp.engines.alignment import linear_space, needs

LETTERS = "ACG"
CLZU = "crochemore-landau-ziv-ukelson"


def by_equality(rng):
    match, mismatch = rng.choice([(1, -1), (2, -1), (1, 0), (3, -7), (0, -2)])
    return {"match": match, "mismatch": mismatch}, lambda x, y: match if x == y else mismatch


def affine(rng, a, b, choices=((2, 1), (3, 0), (1, 0.5), (1, 1), (0, 0))):
    options, pair = by_equality(rng)
    opening, extending = rng.choice(choices)
    options |= {"gap_open": opening, "gap_extend": extending}
    return options, scorer(a, b, pair, lambda move, i, j, length: opening + (length - 1) * extending)


def linear(rng, a, b):
    return affine(rng, a, b, ((0, 0), (1, 1), (0.5, 0.5), (2, 2)))


def by_letter(rng, a, b):
    matrix = Array(LETTERS + "-", 2)
    for x in matrix.alphabet:
        for y in matrix.alphabet:
            matrix[x, y] = -rng.randrange(4) if "-" in x + y else rng.randrange(-3, 4)
    scores = dict(matrix.items())

    def gap(move, i, j, length):
        alone = [(x, "-") for x in a[i : i + length]] if move == "I" else [("-", y) for y in b[j : j + length]]
        return -sum(scores[each] for each in alone)

    return {"matrix": matrix}, scorer(a, b, lambda x, y: scores[x, y], gap)


def by_region(rng, a, b):
    options, pair = by_equality(rng)
    opening, extending = rng.choice([(2, 1), (1, 1), (3, 0)])
    regions = []
    for name in rng.choices("ab", k=3):
        start, end = sorted(rng.sample(range(len(a if name == "a" else b) + 1), 2))
        regions.append((name, start, end, rng.choice([0, 0.5, 2, 3])))

    def factor_of(name, letters):
        """Of a stretch that lies wholly in regions."""
        each = [max((r[3] for r in regions if r[0] == name and r[1] <= at < r[2]), default=None) for at in letters]
        return [] if None in each else [min(each)]

    @cache
    def gap(move, i, j, length):
        own, first, other, place, size = ("a", i, "b", j, len(b)) if move == "I" else ("b", j, "a", i, len(a))
        around = factor_of(other, [at for at in (place - 1, place) if 0 <= at < size])
        factors = [max(factor_of(own, [first + k]) + around, default=1) for k in range(length)]
        return opening * factors[0] + extending * sum(factors[1:])

    return options | {"gap_open": opening, "gap_extend": extending, "gap_regions": regions}, scorer(a, b, pair, gap)


def tabled(rng, a, b, choices=((1, 5, 6), (4, 1, 9), (1, 1, 1, 8), (3, 0, 0), (0, 3))):
    options, pair = by_equality(rng)
    costs = [0, *(table := rng.choice(choices))]
    while len(costs) < 10:
        costs.append(2 * costs[-1] - costs[-2])
    return options | {"gap_table": table}, scorer(a, b, pair, lambda move, i, j, length: costs[length])


def concave_table(rng, a, b):
    return tabled(rng, a, b, ((2, 3, 3.5), (1,), (1, 4, 5, 5), (2, 2)))


def logarithmic(rng, a, b):
    options, pair = by_equality(rng)
    opening, extending, log = rng.choice([(1, 0, 1), (2, 0.5, 0.25), (0, 0, 3)])
    options |= {"gap_open": opening, "gap_extend": extending, "gap_log": log}
    return options, scorer(a, b, pair, lambda move, i, j, k: opening + (k - 1) * extending + log * math.log(k))


def cases(model, count, modes=("global", "local", "semiglobal", "overlap", "mixed")):
    rng = random.Random(model.__name__)
    for index in range(count):
        mode = modes[index % len(modes)]
        mode, ends = ("global", tuple(rng.sample(ENDS, rng.randint(1, 3)))) if mode == "mixed" else (mode, ())
        a, b = (random_letters(rng, rng.randint(1, 4 if mode == "local" else 5), LETTERS) for _ in "ab")
        options, score = model(rng, a, b)
        scores = {each: score(each) for each in candidates(len(a), len(b), mode, ends)}
        yield a, b, mode, options | {"free_ends": ends, "alphabet": "text"}, scores


@pytest.mark.parametrize(
    ("model", "engines"),
    [
        (affine, ["gotoh", "myers-miller", "waterman-smith-beyer", "concave"]),
        (by_letter, ["gotoh", "hirschberg", CLZU]),
        (by_region, ["gotoh"]),
        (tabled, ["waterman-smith-beyer"]),
        (concave_table, ["waterman-smith-beyer", "concave"]),
        (logarithmic, ["waterman-smith-beyer", "concave"]),
    ],
)
def test_each_engine_finds_a_best_alignment(model, engines, monkeypatch):
    monkeypatch.setattr(linear_space, "_SMALL_CELLS", 0)
    for a, b, mode, options, scores in cases(model, 40):
        best = pytest.approx(max(scores.values()), abs=1e-7)
        for algo in ["auto", *engines]:
            case = (a, b, mode, options, algo)
            alignment = seqcmp.align(a, b, mode, algo=algo, **options)
            assert alignment.score == best, case
            assert scores[candidate_of(alignment)] == best, case
            assert seqcmp.score(a, b, mode, algo=algo, **options) == best, case


def local_optima(scores):
    """Those that start after a cell of score 0, and pass through no other."""
    cells = {}
    for each, score in scores.items():
        end = (each.a_start + len(each.moves.replace("D", "")), each.b_start + len(each.moves.replace("I", "")))
        cells[end] = max(cells.get(end, 0), score)
    best = max(cells.values())
    return (
        [
            each
            for each, score in scores.items()
            if score == best and [cells[i, j] > 0 for _, i, j in each.columns()] == [0] + [1] * (len(each.moves) - 1)
        ]
        if best
        else [Candidate(0, 0, "")]
    )


@pytest.mark.parametrize("model", [linear, affine, by_letter, by_region])
def test_every_optimum_is_listed_once_and_counted(model):
    for a, b, mode, options, scores in cases(model, 50):
        best = max(scores.values())
        expected = local_optima(scores) if mode == "local" else [each for each in scores if scores[each] == best]
        for algo in ("auto", "gotoh"):
            case = (a, b, mode, options, algo)
            listed = list(seqcmp.align_all(a, b, mode, algo=algo, **options))
            assert sorted(map(candidate_of, listed)) == sorted(expected), case
            assert {each.score for each in listed} == {best}, case
            assert seqcmp.align_count(a, b, mode, algo=algo, **options) == len(expected), case
            assert listed[0].path == seqcmp.align(a, b, mode, **options).path, case


@pytest.mark.parametrize("model", [affine, by_letter, by_region])
@pytest.mark.parametrize("tile", [1, 3])
def test_each_hit_is_the_best_that_shares_no_pair_with_those_before(model, tile, monkeypatch):
    monkeypatch.setattr(needs, "HIT_TILES", [tile])
    for a, b, _, options, scores in cases(model, 20, ["local"]):
        left = {each: score for each, score in scores.items() if score > 0}
        for hit in seqcmp.align_hits(a, b, 100, **options):
            taken = candidate_of(hit)
            assert hit.score == left[taken] == max(left.values()), (a, b, options)
            left = {each: score for each, score in left.items() if not each.pairs() & taken.pairs()}
        assert not left, (a, b, options)
