"""`--circular` against trying every rotation."""

import random

import pytest
from command import output, refusal, results
from oracles import biopython_score
from pairs import mutated, random_letters
from rapidfuzz.distance import Hamming, Indel, Levenshtein

import seqcmp
from seqcmp import SeqcmpWarning
from seqcmp.compare import circular

SCORINGS = [
    {"matrix": "NUC.4.4", "gap_open": 10, "gap_extend": 0.5},
    {"match": 2, "mismatch": -4, "gap_open": 6, "gap_extend": 2},
    {"match": 1, "mismatch": 0, "gap_open": 0, "gap_extend": 0},
    {"match": 0, "mismatch": -1, "gap_open": 3, "gap_extend": 1},
]


def rotated(letters, count):
    return letters[count:] + letters[:count]


def reverse_complement(letters):
    return letters.translate(str.maketrans("ACGT", "TGCA"))[::-1]


def small_pairs(seed):
    rng = random.Random(seed)
    yield from [("A", "C"), ("ACAC" * 4, "CACA" * 4), ("ACGT" * 9, "GTACG")]
    for length in 2, 7, 20, 45, 70:
        circle = random_letters(rng, length)
        turned = rotated(circle, rng.randrange(length))
        yield mutated(rng, turned, 0.15) or "A", circle
        yield turned[: length // 2 + 1], circle
        yield turned * 2, circle
        yield random_letters(rng, length + 3), circle


def check_rows(alignment, a, b):
    """The rows are the letters at the positions that are reported."""
    a = rotated(a, alignment.rotation) if alignment.model.mode == "global" else a[slice(*alignment.a_span)]
    assert alignment.aligned_a.replace("-", "") == a
    assert alignment.aligned_b.replace("-", "") == (b + b)[slice(*alignment.b_span)]
    assert alignment.b_span[1] - alignment.b_span[0] <= len(b) >= alignment.b_span[0]


@pytest.mark.parametrize("scoring", SCORINGS)
def test_global_takes_the_least_of_the_best_rotations(scoring):
    for a, b in small_pairs(1):
        scores = [biopython_score(rotated(a, count), b, "global", **scoring) for count in range(len(a))]
        found = seqcmp.align(a, b, circular=True, alphabet="dna", **scoring)
        assert (found.score, found.rotation, found.exact) == (max(scores), scores.index(max(scores)), True), (a, b)
        assert seqcmp.score(a, b, circular=True, alphabet="dna", **scoring) == found.score
        assert found.to_biopython()[0] == found.aligned_a
        check_rows(found, a, b)


@pytest.mark.parametrize("scoring", SCORINGS[:3])
@pytest.mark.parametrize("mode", ["local", "semiglobal", "overlap"])
def test_a_match_may_cross_the_origin_of_b(mode, scoring):
    for a, b in small_pairs(2):
        best = max(biopython_score(a, rotated(b, count), mode, **scoring) for count in range(len(b)))
        found = seqcmp.align(a, b, mode, circular=True, alphabet="dna", **scoring)
        assert (found.score, found.exact) == (best, True), (a, b)
        check_rows(found, a, b)


def test_gap_costs_that_bound_no_rotation():
    a, b = "TTGACCATGCAAC", "GCAACTTACCAT"
    found = seqcmp.align(a, b, circular=True, gap_log=2)
    assert (found.score, found.exact) == (max(seqcmp.score(rotated(a, n), b, gap_log=2) for n in range(len(a))), True)
    # The G that B lacks stays in A's cheap region, wherever A is cut.
    found = seqcmp.align(a, b, circular=True, gap_regions=[("a", 0, 5, 0.1)])
    assert (found.rotation, found.score) == (8, 12 * 5 - 1)


@pytest.mark.parametrize(
    ("metric", "oracle", "costs"),
    [
        ("levenshtein", Levenshtein.distance, {}),
        ("indel", Indel.distance, {}),
        ("hamming", Hamming.distance, {}),
        ("weighted", lambda a, b: Levenshtein.distance(a, b, weights=(3, 1, 2)), {"ins_cost": 3, "sub_cost": 2}),
    ],
)
def test_distances(metric, oracle, costs):
    for a, b in small_pairs(3):
        if metric == "hamming":
            a, b = a[: len(b)], b[: len(a)]
        best = min(oracle(rotated(a, count), b) for count in range(len(a)))
        assert seqcmp.distance(a, b, metric, circular=True, alphabet="dna", **costs) == best, (a, b)


@pytest.mark.parametrize("strand", "+-")
def test_a_plasmid_cut_anywhere_is_proved_in_a_few_tries(strand, monkeypatch):
    rng = random.Random(4)
    plasmid = random_letters(rng, 4000)
    changed = plasmid[:900] + "ACGT".replace(plasmid[900], "")[0] + plasmid[901:]
    sample = rotated(changed, 2345) if strand == "+" else reverse_complement(rotated(changed, 2345))
    tries, value = [], circular._value
    monkeypatch.setattr(circular, "_value", lambda task: tries.append(task) or value(task))
    found = seqcmp.align(sample, plasmid, circular=True, strand="both")
    assert (found.cigar, found.strand, found.rotation, found.exact) == ("900=1X3099=", strand, 4000 - 2345, True)
    assert len(tries) < 25


def test_the_mitochondria():
    (found,) = results("align global examples/mt_human.fa examples/mt_orangutan.fa --circular")
    assert (round(found["identity"], 3), found["exact"]) == (0.846, True)


def test_a_pair_too_large_to_prove_says_so(monkeypatch):
    rng = random.Random(5)
    b = random_letters(rng, 9000)
    a = rotated(mutated(rng, b, 0.1), 3000)
    proved = seqcmp.align(a, b, circular=True, strand="both")
    monkeypatch.setattr(circular, "_MOST_CELLS", 10**9)
    found = seqcmp.align(a, b, circular=True, strand="both")
    assert (found.score, found.exact, proved.exact) == (proved.score, False, True)
    assert "a heuristic" in output(["align", "global", "-s", a, b, "--circular"])
    assert seqcmp.align(rotated(b, 17), b, circular=True, strand="both").exact
    monkeypatch.setattr(circular, "_MOST_CELLS", 10**8)
    with pytest.warns(SeqcmpWarning, match="heuristic"):
        assert results(["distance", "-s", a, b, "--circular"])[0]["exact"] is False


def test_positions_in_text_and_sam_follow_the_circle():
    pair = "-s GGCATTCAGT CAGTAACCTTGGCATT --circular"
    assert "\nb 11 GGCATTCAGT 4\n" in output(f"align semiglobal {pair}")
    assert results(f"align local {pair}")[0]["b_end"] == 20
    assert "TP:circular\n" in output(f"align local {pair} --format sam")
    assert "\na  7 CAGTGGCATT 6\n" in output("align global -s GGCATTCAGT CAGTGGCATT --circular")
    (edit,) = results("distance -s GGCATTCAGT CAGTGGAATT --circular --script")[0]["script"]
    assert (edit["a_position"], edit["b_position"], edit["old"]) == (3, 7, "C")
    assert results("lcs -s abcd cdab --circular")[0]["rotation"] == 2


@pytest.mark.parametrize(
    "line",
    [
        "align global --free-ends a-start",
        "align global --all",
        "align local --hits 2",
        "align local --b-range 1-3",
        "distance --metric p --aligned",
    ],
)
def test_what_a_circle_cannot_serve(line):
    assert "circ" in refusal(f"{line} -s ACGT ACGA --circular")
