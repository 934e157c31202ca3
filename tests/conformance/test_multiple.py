"""The engines for several sequences, against trying every alignment, and against the whole lattice."""

import random
from functools import cache
from itertools import combinations, groupby, product

import numpy as np
import pytest
from Bio.Align.substitution_matrices import Array

import seqcmp
from seqcmp.engines.multiple import exact, profiles
from seqcmp.engines.multiple.catalog import MULTIPLE
from seqcmp.engines.multiple.guide_tree import upgma
from seqcmp.engines.multiple.task import MultipleSolution
from seqcmp.engines.multiple.upper_bounds import pair_tables, triple_tables


class Model:
    """Random scores: the keywords that ask for them, and the score of some rows by the definition."""

    def __init__(self, rng, kind, affine=False):
        match, mismatch, self.extend = rng.randint(0, 5), -rng.randint(0, 4), rng.choice([0, 0.5, 1, 2, 3])
        self.open = self.extend + affine * rng.randint(1, 6)
        self.keywords = {"gap_open": self.open, "gap_extend": self.extend, "alphabet": "dna"}
        self.pairs = {(x, y): match if x == y else mismatch for x, y in product("ACGT", repeat=2)}
        if kind == "plain":
            self.keywords |= {"match": match, "mismatch": mismatch}
            return
        letters = "ACGT-" if kind == "letter gaps" else "ACGT"
        for x, y in product(letters, repeat=2):
            self.pairs[x, y] = -rng.randint(0, 4) if "-" in (x, y) else rng.randint(-4, 2) + 4 * (x == y)
        if kind == "symmetric":
            self.pairs = {(x, y): self.pairs[min(x, y), max(x, y)] for x, y in self.pairs}
        if kind == "letter gaps":
            self.open, self.extend, self.keywords = 0, 0, {"alphabet": "dna"}
        table = np.array([[self.pairs[x, y] for y in letters] for x in letters], float)
        self.keywords["matrix"] = Array(letters, 2, table)

    def score(self, rows):
        total = 0
        for pair in combinations(rows, 2):
            columns = [column for column in zip(*pair, strict=True) if column != ("-", "-")]
            total += sum(self.pairs.get(column, -self.extend) for column in columns)
            runs = [side for side, _ in groupby(columns, lambda column: (column[0] == "-") - (column[1] == "-"))]
            total -= (self.open - self.extend) * sum(map(abs, runs))
        return total


KINDS = ["plain", "symmetric", "asymmetric", "letter gaps"]


def random_sequences(rng, count, longest):
    return ["".join(rng.choices("ACGT", k=rng.randint(0, longest))) for _ in range(count)]


def family(rng, count, length, rate=0.1):
    ancestor = rng.choices("ACGT", k=length)

    def edited(letter):
        return rng.choice(["", rng.choice("ACGT"), letter + rng.choice("ACGT")]) if rng.random() < rate else letter

    return ["".join(map(edited, ancestor)) for _ in range(count)]


def first_columns(sequences):
    """Each column that an alignment could start with, and what it leaves."""
    for choice in product(*([("-", each), (each[0], each[1:])] if each else [("-", "")] for each in sequences)):
        column, rest = zip(*choice, strict=True)
        if set(column) != {"-"}:
            yield column, rest


def every_alignment(sequences):
    if not any(sequences):
        yield sequences
    for column, rest in first_columns(sequences):
        for rows in every_alignment(rest):
            yield [letter + row for letter, row in zip(column, rows, strict=True)]


def lattice_optimum(sequences, model):
    column_score = cache(model.score)

    @cache
    def best(left):
        return max((column_score(column) + best(rest) for column, rest in first_columns(left)), default=0)

    return best(tuple(sequences))


def checked(sequences, model, algo):
    result = seqcmp.align_multiple(sequences, algo=algo, **model.keywords)
    assert [row.replace("-", "") for row in result.rows] == sequences
    assert all(set(column) != {"-"} for column in zip(*result.rows, strict=True))
    assert result.score == model.score(result.rows)
    assert (result.algorithm, result.exact) == (algo, algo == "exact")
    return result


@pytest.mark.parametrize("kind", KINDS)
def test_exact_equals_the_best_of_every_alignment(kind):
    for seed in range(12):
        rng = random.Random(seed)
        count = 1 + seed % 3
        sequences, model = random_sequences(rng, count, 6 // count), Model(rng, kind)
        assert checked(sequences, model, "exact").score == max(map(model.score, every_alignment(sequences))), seed


def test_exact_equals_the_whole_lattice_and_progressive_never_beats_it():
    gains = 0
    for seed, (kind, (count, longest)) in enumerate(product(KINDS * 4, [(3, 12), (4, 6), (5, 4), (6, 2)])):
        rng = random.Random(seed)
        sequences, model = random_sequences(rng, count, longest), Model(rng, kind)
        optimum, rough = checked(sequences, model, "exact").score, checked(sequences, model, "progressive").score
        assert rough <= optimum == lattice_optimum(sequences, model), seed
        gains += rough < optimum
    assert gains, "no case needed the search"


@pytest.mark.parametrize("by_triples", [False, True])
@pytest.mark.parametrize("loss", [1, 10**9])
def test_the_search_reaches_the_optimum_from_any_bound(by_triples, loss, monkeypatch):
    def solve(task, steps):
        pairs = pair_tables(task)
        triples = triple_tables(task, pairs) if by_triples and len(task.sequences) > 2 else None
        known = MultipleSolution(round(optimum * unit) - loss, None)
        return exact._improved(known, task, pairs, triples, 1 << 30, steps)

    monkeypatch.setattr(exact, "_solve", solve)
    for seed in range(25):
        rng = random.Random(seed)
        count = 1 + seed % 5
        sequences, model = random_sequences(rng, count, 20 // count), Model(rng, KINDS[seed % 4])
        optimum, unit = lattice_optimum(sequences, model), 2 if model.extend == 0.5 else 1
        assert checked(sequences, model, "exact").score == optimum, seed


def test_shortfalls_too_large_to_store_leave_the_optimum_alone():
    for seed in range(5):
        sequences = random_sequences(random.Random(seed), 4, 40)
        small, large = (
            seqcmp.align_multiple(sequences, match=2 * unit, mismatch=-unit, gap=2 * unit, alphabet="dna", algo="exact")
            for unit in (1, 20_000)
        )
        assert large.score == 20_000 * small.score, seed


def test_the_exact_score_ignores_order_and_direction():
    for seed in range(5):
        rng = random.Random(seed)
        sequences, model = family(rng, 4, 20, 0.3), Model(rng, "symmetric")
        backwards = [each[::-1] for each in rng.sample(sequences, 4)]
        assert checked(sequences, model, "exact").score == checked(backwards, model, "exact").score, seed


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("algo", [engine.name for engine in MULTIPLE.engines if not engine.exact])
def test_a_heuristic_reports_the_true_score_of_its_rows(algo, kind):
    for seed in range(12):
        rng = random.Random(seed)
        sequences = family(rng, 3 + seed, 30, 0.25) if seed % 2 else random_sequences(rng, 3 + seed, 12)
        checked(sequences, Model(rng, kind, affine=True), algo)


@pytest.mark.parametrize("kind", KINDS[:3])
def test_progressive_is_optimal_for_two(kind):
    for seed in range(30):
        rng = random.Random(seed)
        pair, model = random_sequences(rng, 2, 30) if seed else family(rng, 2, 1600), Model(rng, kind, affine=True)
        assert checked(pair, model, "progressive").score == seqcmp.score(*pair, **model.keywords), seed


@pytest.mark.parametrize("kind", ["symmetric", "letter gaps"])
def test_a_band_loses_nothing_on_relatives_with_long_gaps(kind, monkeypatch):
    rng = random.Random(3)
    model, sequences = Model(rng, kind, affine=True), family(rng, 5, 700, 0.03)
    sequences[1], sequences[3] = sequences[1][:200] + sequences[1][400:], sequences[3][150:]
    whole = checked(sequences, model, "progressive").score
    monkeypatch.setattr(profiles, "WHOLE_TABLE_CELLS", 0)
    assert checked(sequences, model, "progressive").score == pytest.approx(whole, rel=0.01)
    checked([*sequences, "", "A"], model, "progressive")


def test_progressive_finds_planted_gaps():
    rows = [
        "MKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQAPILSRVGDGTQDNLSG",
        "MKTAYIAKQR----VKSHFSRQLEERLGLIEVQAPILSRVGDGTQDNLSG",
        "MKSAYIAKQRQISFVKSHFSRQLEERLGLIEV------RVGDGTQENLSG",
        "MKTAYLAKQR----VKSHYSRQLEERLGLIEV------RVGDGTQDNLSG",
        "---AYIAKQRQISFVKSHFSRQLDERLGLIEVQAPILSRVGDGTQDNL--",
    ]
    assert seqcmp.align_multiple([row.replace("-", "") for row in rows]).rows == rows


def test_upgma_makes_the_clusters_of_the_plain_method():
    for seed in range(10):
        upper = np.triu(np.random.default_rng(seed).random((12, 12), np.float32), 1)
        distances = upper + upper.T
        clusters, expected = [(index,) for index in range(12)], set()
        while len(clusters) > 1:
            _, a, b = min((distances[np.ix_(a, b)].mean(), a, b) for a, b in combinations(clusters, 2))
            clusters = [*(each for each in clusters if each not in (a, b)), a + b]
            expected.add(frozenset(a + b))
        members = {index: frozenset([index]) for index in range(12)}
        for first, second in upgma(distances):
            members[first] |= members.pop(second)
            expected.remove(members[first])
        assert not expected


def test_auto_falls_back_once_its_steps_are_spent(monkeypatch):
    sequences = random_sequences(random.Random(1), 5, 30)
    assert seqcmp.align_multiple(sequences, gap=4, alphabet="dna").exact
    monkeypatch.setattr(exact, "_TRIAL_STEPS", 1000)
    assert not seqcmp.align_multiple(sequences, gap=4, alphabet="dna").exact
    assert seqcmp.align_multiple(sequences, gap=4, alphabet="dna", algo="exact").exact
