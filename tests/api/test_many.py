"""The functions that give many pairs as arrays, against those for one pair and against other libraries."""

import random

import numpy as np
import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from oracles import biopython_score
from pairs import DNA, EDGE_LENGTHS, PROTEIN, long_pairs, random_letters, short_pairs
from rapidfuzz.distance import Indel, Levenshtein
from rapidfuzz.process import cdist, cpdist

import seqcmp
from seqcmp import SeqcmpError


def texts(seed, letters=DNA, count=70):
    rng = random.Random(seed)
    return [random_letters(rng, rng.choice(EDGE_LENGTHS[2:]), letters) for _ in range(count)]


@pytest.mark.parametrize("letters", [DNA, PROTEIN, "ab é中"])
@pytest.mark.parametrize(("metric", "scorer"), [("levenshtein", Levenshtein.distance), ("indel", Indel.distance)])
def test_distances(letters, metric, scorer, instruction_set):
    a, b = map(list, zip(*short_pairs(1, letters), *short_pairs(2, letters), *long_pairs(3, letters), strict=True))
    options = {"metric": metric, "alphabet": {DNA: "dna", PROTEIN: "protein"}.get(letters, "text"), "threads": 2}
    assert np.array_equal(seqcmp.distance_matrix(a, b, paired=True, **options), cpdist(a, b, scorer=scorer))
    assert np.array_equal(seqcmp.distance_matrix(a, b[:40], **options), cdist(a, b[:40], scorer=scorer))
    assert np.array_equal(seqcmp.distance_matrix(a * 3, **options), cdist(a * 3, a * 3, scorer=scorer))


@pytest.mark.parametrize("mode", ["global", "local", "semiglobal", "overlap"])
@pytest.mark.parametrize("threads", [1, None])
def test_scores(mode, threads):
    a, b = texts(1, PROTEIN, 12), texts(2, PROTEIN)
    scoring = {"matrix": "BLOSUM62", "gap_open": 10, "gap_extend": 0.5}

    def expected(rows, columns):
        return np.array([[biopython_score(x, y, mode, **scoring) for y in columns] for x in rows])

    options = {"mode": mode, "threads": threads, **scoring}
    assert np.array_equal(seqcmp.scores(a, b, **options), expected(a, b))
    assert np.array_equal(seqcmp.scores(a, **options), expected(a, a))
    assert np.array_equal(seqcmp.scores(a, b[:12], paired=True, **options), expected(a, b[:12]).diagonal())


@pytest.mark.parametrize(
    "options",
    [{"strand": "both"}, {"circular": True}, {"gap_log": 2}, {"free_ends": ["a-end"]}, {"ambiguous": "skip"}],
)
def test_scores_under_any_setting(options):
    a = [each[:30] for each in texts(3, DNA * 4 + "N", 6)]
    assert seqcmp.scores(a, **options).tolist() == [[seqcmp.score(x, y, **options) for y in a] for x in a]


def test_numpy_strings_are_taken_as_any_others():
    texts = ["GATTACAGATTACA", "GATCACAGATTACA", "TTTT"]
    array = np.array(texts)
    assert [hit.alignment.cigar for hit in seqcmp.search(array, array)] == [
        hit.alignment.cigar for hit in seqcmp.search(texts, texts)
    ]
    assert seqcmp.align(*array[:2]).cigar == seqcmp.align(*texts[:2]).cigar
    assert seqcmp.distance(*array[:2]) == 1
    assert seqcmp.lcs_length(*array[:2]) == 13
    assert seqcmp.align_multiple(array).rows == seqcmp.align_multiple(texts).rows


def test_every_kind_of_sequence_and_collection():
    a = ["GATTACA", "gatcaca", "GATTA"]
    expected = seqcmp.distance_matrix(a)
    assert expected.tolist() == [[0, 1, 2], [1, 0, 3], [2, 3, 0]]
    for given in np.array(a), iter(a), map(str.encode, a), [Seq(a[0]), SeqRecord(Seq(a[1])), a[2]]:
        assert np.array_equal(seqcmp.distance_matrix(given), expected)
    assert seqcmp.distance_matrix([[1, 2], [3]], [[2], [3]], paired=True).tolist() == [1, 0]


@pytest.mark.parametrize("function", [seqcmp.distance_matrix, seqcmp.scores])
def test_no_sequences(function):
    assert function([]).shape == (0, 0)
    assert function(["ACGT"], []).shape == (1, 0)
    assert function([], [], paired=True).shape == (0,)
    assert function(["ACGT"]).shape == (1, 1)
    assert [len(each) for each in seqcmp.near_pairs([], max_distance=1)] == [0, 0, 0]


@pytest.mark.parametrize("function", [seqcmp.distance_matrix, seqcmp.scores])
def test_refusals(function):
    with pytest.raises(SeqcmpError, match="a has 2 and b has 1"):
        function(["A", "C"], ["A"], paired=True)
    with pytest.raises(SeqcmpError, match="give a second"):
        function(["A", "C"], paired=True)
    with pytest.raises(SeqcmpError, match="threads"):
        function(["A", "C"], threads=0)
    for wrong in "ACGT", {"A", "C"}, {"a": "A"}:
        with pytest.raises(TypeError):
            function(wrong)
