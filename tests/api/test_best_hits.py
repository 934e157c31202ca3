"""`seqcmp.search`."""

import random

import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from pairs import DNA, mutated, random_letters

import seqcmp

TARGETS = ["TTTTTT", "GGACGTACGG", "ACGAAC", "CCACGTACCC"]


def places(hits):
    return [(hit.query, hit.target, hit.alignment.score) for hit in hits]


def test_top_is_best_first_and_a_minimum_keeps_the_order():
    assert places(seqcmp.search("ACGTAC", TARGETS, top=3)) == [(0, 1, 30), (0, 3, 30), (0, 2, 21)]
    assert places(seqcmp.search("ACGTAC", TARGETS, min_score=21)) == [(0, 1, 30), (0, 2, 21), (0, 3, 30)]


@pytest.mark.parametrize("mode", ["global", "local", "semiglobal", "overlap"])
def test_each_hit_is_what_align_gives(mode):
    rng = random.Random(mode)
    queries = [random_letters(rng, 30, DNA) for _ in range(2)]
    targets = [mutated(rng, rng.choice(queries), 0.2, DNA) for _ in range(20)]
    options = {"match": 2, "mismatch": -3, "gap_open": 4, "gap_extend": 1, "strand": "both"}
    hits = seqcmp.search(queries, iter(targets), mode, **options)
    assert [hit[:2] for hit in hits] == [(query, target) for query in range(2) for target in range(20)]
    for query, target, found in hits:
        alone = seqcmp.align(queries[query], targets[target], mode, **options)
        assert (repr(found), found.strand, found.similarities) == (repr(alone), alone.strand, alone.similarities)


def test_without_targets_the_queries_meet_each_other():
    assert [hit[:2] for hit in seqcmp.search(TARGETS[:3])] == [(0, 1), (0, 2), (1, 2)]
    assert [hit[:2] for hit in seqcmp.search(TARGETS[1:], top=1)] == [(0, 2), (1, 0), (2, 0)]


def test_records_and_nothing():
    (hit,) = seqcmp.search(SeqRecord(Seq("ACGTAC"), "probe"), map(Seq, TARGETS), top=1)
    assert (hit.target, hit.alignment.b_span) == (1, (2, 8))
    assert seqcmp.search([], TARGETS) == seqcmp.search("ACGT", []) == seqcmp.search("ACGT") == []


@pytest.mark.parametrize(
    "options", [{"top": 0}, {"top": 1.5}, {"top": True}, {"min_score": "x"}, {"algo": "x"}, {"mode": "x"}]
)
def test_bad_options_are_refused_even_with_nothing_to_search(options):
    with pytest.raises(seqcmp.SeqcmpError):
        seqcmp.search("ACGT", [], **options)
