"""Costs, ambiguity codes, limits and evolutionary models, for one pair and for many at once."""

import random
from fractions import Fraction
from itertools import chain, islice, product

import numpy as np
import pytest
from Bio.Align.substitution_matrices import Array
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from distances import applied, cheapest, differs, site_distance
from pairs import DNA, EDGE_LENGTHS, MANY_LETTERS, PROTEIN, long_pairs, mutated, random_letters, short_pairs
from rapidfuzz.distance import Hamming, Indel, Levenshtein
from rapidfuzz.process import cdist

import seqcmp
from seqcmp.kernels.dispatch import USABLE

IUPAC = DNA * 4 + "NRYSWKMBDHV"
ORACLES = {"levenshtein": Levenshtein, "indel": Indel}
any_costs = pytest.mark.parametrize(
    ("algo", "instruction_set"),
    [*(("simd", name) for name in USABLE), ("wagner-fischer", USABLE[-1])],
    indirect=["instruction_set"],
)


def family(seed, count, lengths, letters=DNA):
    """Relatives of a few ancestors, so that some pairs are near."""
    rng = random.Random(seed)
    ancestors = [random_letters(rng, length, letters) for length in lengths]
    return [
        mutated(rng, ancestors[index % len(lengths)], rng.choice((0, 0.02, 0.2)), letters) for index in range(count)
    ]


def cost_matrix(seed, letters):
    rng = random.Random(seed)
    costs = Array(letters, dims=2)
    for x, y in product(letters, repeat=2):
        costs[x, y] = 0 if x == y else rng.choice((0, 0.25, 1, 1.5, 4))
    return costs


@any_costs
@pytest.mark.parametrize("weights", [(3, 3, 2), (7, 1, 2), (1, 2, 9), (0, 1, 1), (0, 0, 1), (2, 2, 0), (900, 70001, 5)])
def test_separate_costs(algo, instruction_set, weights):
    costs = dict(zip(("ins_cost", "del_cost", "sub_cost"), weights, strict=True), algo=algo, alphabet="dna")
    for a, b in chain(islice(short_pairs(1), 0, None, 3), long_pairs(str(weights), lengths=(1025,))):
        expected = Levenshtein.distance(a, b, weights=weights)
        script = seqcmp.edit_script(a, b, "weighted", **costs)
        assert (script.distance, sum(script.costs), applied(script, a)) == (expected, expected, b), (a, b)
        assert seqcmp.distance(a, b, "weighted", max_distance=expected, **costs) == expected, (a, b)
        assert not expected or seqcmp.distance(a, b, "weighted", max_distance=expected - 0.5, **costs) is None, (a, b)


@any_costs
@pytest.mark.parametrize("letters", [DNA, DNA + "-"])
def test_cost_matrix(algo, instruction_set, letters):
    matrix, sequences = cost_matrix(letters, letters), family(2, 7, (0, 9, 20))
    exact = {pair: Fraction(matrix[pair]) for pair in product(letters, repeat=2)}
    prices = lambda x, y: exact[x, y], lambda y: exact.get(("-", y), 1), lambda x: exact.get((x, "-"), 1)
    options = {"matrix": matrix, "algo": algo, "alphabet": "dna"}
    grid = seqcmp.distance_matrix(sequences, metric="weighted", **options)
    for (i, a), (j, b) in product(enumerate(sequences), repeat=2):
        script = seqcmp.edit_script(a, b, "weighted", **options)
        assert grid[i, j] == script.distance == sum(script.costs) == cheapest(a, b, *prices), (a, b)
        assert applied(script, a) == b


def test_decimal_costs_are_exact():
    assert seqcmp.distance("aaa", "bbb", "weighted", sub_cost=0.1) == 0.3


@pytest.mark.parametrize("ambiguous", ["match", "skip"])
@pytest.mark.parametrize("metric", ["levenshtein", "indel", "weighted"])
def test_ambiguity_codes_in_edits(instruction_set, metric, ambiguous):
    sequences, options = family(3, 400, (0, 5, 21), IUPAC), {"ambiguous": ambiguous, "alphabet": "dna"}
    grid = seqcmp.distance_matrix(sequences[:3], sequences, metric, **options)
    for (i, a), j in product(enumerate(sequences[:3]), range(0, 400, 41)):
        b = sequences[j]
        expected = cheapest(a, b, lambda x, y: differs(x, y, ambiguous) * (1 + (metric == "indel")))
        assert grid[i, j] == seqcmp.distance(a, b, metric, **options) == expected, (a, b)


@pytest.mark.parametrize("metric", ORACLES)
@pytest.mark.parametrize(
    ("count", "lengths", "letters"),
    [
        (40, (0, *EDGE_LENGTHS, 255, 257, 600), DNA),  # in words
        (600, (0, *EDGE_LENGTHS), PROTEIN),  # in slices
        (400, (*range(1, 60), 300, 1000), "01"),  # in both
        (12, (3, 90), MANY_LETTERS[:200]),
        (4, (3, 400), MANY_LETTERS),  # too many for a byte
    ],
    ids=["words", "slices", "both", "wide", "alone"],
)
def test_all_pairs(instruction_set, metric, count, lengths, letters):
    sequences = family(count, count, lengths, letters)
    expected = cdist(sequences, sequences, scorer=ORACLES[metric].distance)
    assert np.array_equal(seqcmp.distance_matrix(sequences, metric=metric, alphabet="text"), expected)
    for most in 0, 7, 70:
        found = seqcmp.distance_matrix(sequences, sequences[:25], metric, max_distance=most, alphabet="text")
        assert np.array_equal(found, np.where(expected <= most, expected, np.inf)[:, :25])


def test_more_and_longer_than_the_kernels_hold(instruction_set):
    rng = random.Random(4)
    barcodes = [random_letters(rng, rng.randrange(12)) for _ in range(17_000)]
    full = [random_letters(rng, 2100)] * 513 + [random_letters(rng, length) for length in (4096, 4097, 8192, 8193)]
    for a, b in (barcodes[:2], barcodes), (barcodes[:3], full), (full[-2:], full[-3:] + barcodes[:300]):
        expected = cdist(a, b, scorer=Levenshtein.distance)
        assert np.array_equal(seqcmp.distance_matrix(a, b), expected)


@pytest.mark.parametrize(
    ("metric", "oracle", "costs", "weights"),
    [
        ("levenshtein", Levenshtein, {}, {}),
        ("indel", Indel, {}, {}),
        ("weighted", Levenshtein, {"ins_cost": 2, "del_cost": 5, "sub_cost": 3}, {"weights": (2, 5, 3)}),
        ("hamming", Hamming, {}, {}),
    ],
)
def test_normalized(instruction_set, metric, oracle, costs, weights):
    sequences = family(5, 8, (0, 10, 70))
    if metric == "hamming":
        sequences = [(each + "A" * 20)[:20] for each in sequences]
    expected = np.array([[oracle.normalized_distance(a, b, **weights) for b in sequences] for a in sequences])
    options = {"metric": metric, "normalize": True, "alphabet": "dna", **costs}
    assert seqcmp.distance_matrix(sequences, **options) == pytest.approx(expected)
    near = seqcmp.distance_matrix(sequences, max_distance=0.2, **options)
    assert near == pytest.approx(np.where(expected <= 0.2, expected, np.inf))
    alone = [[seqcmp.distance(a, b, max_distance=0.2, **options) for b in sequences] for a in sequences]
    assert np.array_equal(np.nan_to_num(np.array(alone, float), nan=np.inf), near)


@pytest.mark.parametrize("ambiguous", ["literal", "match", "skip"])
@pytest.mark.parametrize("metric", ["p", "jc69", "k2p", "hamming"])
def test_columns_of_the_input(metric, ambiguous):
    rng = random.Random(6)
    ancestor = random_letters(rng, 43, IUPAC + "--")
    rows = ["".join(rng.choice(IUPAC + "-") if rng.random() < rate / 9 else x for x in ancestor) for rate in range(10)]
    rows += ["-" * 43, "N" * 43]
    options = {"aligned": True, "ambiguous": ambiguous, "alphabet": "dna"}
    grid = seqcmp.distance_matrix(rows, rows, metric, **options)
    for (i, a), (j, b) in product(enumerate(rows), repeat=2):
        found = seqcmp.distance(a, b, metric, **options)
        if metric == "hamming":
            assert found == sum(differs(x, y, ambiguous) for x, y in zip(a, b, strict=True))
        else:
            assert found == pytest.approx(site_distance(metric, a, b, ambiguous)), (a, b)
        assert np.isnan(grid[i, j]) if found is None else grid[i, j] == found


def test_columns_past_one_stretch():
    size = (1 << 21) + 5
    grid = seqcmp.distance_matrix(["A" * size, "G" * (size - 1) + "-", "A" * (size - 3) + "CCC"], metric="hamming")
    assert grid[0].tolist() == [0, size, 3]


@pytest.mark.parametrize(("metric", "ambiguous"), [("p", "literal"), ("jc69", "match"), ("k2p", "skip")])
def test_columns_of_a_global_alignment(instruction_set, metric, ambiguous):
    sequences, scoring = family(7, 7, (0, 30, 90, 90), IUPAC), {"gap_open": 6, "gap_extend": 2, "alphabet": "dna"}
    grid = seqcmp.distance_matrix(sequences, sequences, metric, ambiguous=ambiguous, **scoring)
    for (i, a), (j, b) in product(enumerate(sequences), repeat=2):
        alignment = seqcmp.align(a, b, **scoring)
        found = seqcmp.distance(a, b, metric, ambiguous=ambiguous, **scoring)
        assert found == pytest.approx(site_distance(metric, alignment.aligned_a, alignment.aligned_b, ambiguous))
        assert np.isnan(grid[i, j]) if found is None else grid[i, j] == found


def test_kinds_of_argument():
    assert seqcmp.distance_matrix([[1, 2, 3], (1, 3), []]).tolist() == [[0, 1, 3], [1, 0, 2], [3, 2, 0]]
    assert seqcmp.distance_matrix(iter([b"ACGT", Seq("acgu")]), [SeqRecord(Seq("AGT"))]).tolist() == [[1], [1]]
    assert seqcmp.distance(["a", "cat"], ["a", "big", "cat"], "weighted", ins_cost=2.5) == 2.5
    assert [seqcmp.distance_matrix(*each).shape for each in ([[]], [["a"]], [["a"], []])] == [(0, 0), (1, 1), (1, 0)]
    assert type(seqcmp.distance("kitten", "sitting")) is int
    with pytest.raises(TypeError, match="a list of sequences"):
        seqcmp.distance_matrix("ACGT", "ACG")
    with pytest.raises(seqcmp.SeqcmpError, match=r"a\[0\] has 2 and a\[2\] has 1"):
        seqcmp.distance_matrix(["ab", "cd", "e"], metric="hamming")
