"""`p`, `jc69` and `k2p` on unaligned DNA recover the distance that the sequences were simulated at."""

import random
from math import exp

import numpy as np
import pytest
from command import output, refusal, results
from pairs import DNA, random_letters

import seqcmp


def evolved(rng, letters, distance, indels=4):
    """By Jukes and Cantor's model."""
    changed = [rng.choice(DNA) if rng.random() > exp(-4 * distance / 3) else letter for letter in letters]
    for _ in range(indels):
        at, size = rng.randrange(len(changed)), rng.randrange(1, 30)
        changed[at : at + size * rng.randrange(2)] = random_letters(rng, size * rng.randrange(2))
    return "".join(changed)


@pytest.mark.parametrize("metric", ["jc69", "k2p"])
@pytest.mark.parametrize("distance", [0.05, 0.3, 0.5, 0.8])
def test_within_a_tenth_of_the_truth(metric, distance):
    rng = random.Random(str(distance))
    a = random_letters(rng, 6000)
    assert seqcmp.distance(a, evolved(rng, a, distance), metric) == pytest.approx(distance, rel=0.1)


@pytest.mark.parametrize("letters", [DNA, "AAAATTTTCG"])
@pytest.mark.parametrize("lengths", [(80, 80), (600, 600), (150, 1500), (3000, 2500)])
def test_unrelated_sequences_have_no_distance(letters, lengths):
    rng = random.Random(str(lengths))
    a, b = ([random_letters(rng, length, letters) for _ in range(3)] for length in lengths)
    assert np.isnan(seqcmp.distance_matrix(a, b, "p")).all()
    assert [seqcmp.distance(a[0], b[0], metric) for metric in ("p", "jc69", "k2p")] == [None] * 3


def test_a_scoring_that_is_given_is_obeyed():
    rng = random.Random(1)
    a, b = random_letters(rng, 600), random_letters(rng, 600)
    assert 0.2 < seqcmp.distance(a, b, "p", gap_open=10, gap_extend=0.5) < 0.4


def test_long_indels_and_runs_of_n():
    (found,) = results("distance examples/hbb_gene.fa examples/hbb_cds.fa --metric p")
    assert (found["distance"], found["sites"]) == (0, 444)
    b = random_letters(random.Random(2), 200)
    (found,) = results(["distance", "-s", b[:60] + "N" * 30 + b[90:], b, "--metric", "p", "--ambiguous", "skip"])
    assert (found["distance"], found["sites"]) == (0, 170)


def test_phylip_names_an_unrelated_pair(tmp_path):
    rng = random.Random(3)
    (path := tmp_path / "x.fa").write_text("".join(f">s{n}\n{random_letters(rng, 300)}\n" for n in range(3)))
    assert "s0 and s1 is undefined" in refusal(f"distance {path} --metric k2p --format phylip")
    assert output(f"distance {path} --metric k2p --fields distance") == "distance\nNA\nNA\nNA\n"
