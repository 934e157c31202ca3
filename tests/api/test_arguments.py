"""Values that Python callers pass, and results that they send between processes."""

import copy
import inspect
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from Bio.Seq import Seq
from command import output

import seqcmp

A, B = "ACGTACGTTGCATG", "ACGTTCGTTGCTG"


@pytest.mark.parametrize("length", [3, 7, 11, 49])
def test_a_fraction_as_the_largest_distance_admits_itself(length):
    a, b = "a" * length, "b" + "a" * (length - 1)
    for most in 1 / length, Fraction(1, length), np.float64(1) / length, math.inf, 10**40:
        assert seqcmp.distance(a, b, normalize=True, max_distance=most) == 1 / length
    assert seqcmp.distance(a, b, normalize=True, max_distance=1 / length - 1e-12) is None


def test_a_distance_serves_as_its_own_bound():
    found = seqcmp.distance(A, A[:-2] + "CC", "jc69", aligned=True)
    assert seqcmp.distance(A, A[:-2] + "CC", "jc69", aligned=True, max_distance=found) == found


def test_other_bounds_may_be_any_number():
    assert [len(seqcmp.search(A, A, min_score=least)) for least in (-math.inf, 70 - 1 / 3, 70 + 1 / 3)] == [1, 1, 0]
    assert seqcmp.dotplot(A, B, window=4, threshold=31 / 3).threshold == 10.5


@pytest.mark.parametrize("keyword", ["gap", "gap_open", "gap_extend", "match"])
def test_rounding_errors_of_floats_are_dropped(keyword):
    assert seqcmp.score(A, B, **{keyword: 0.1 + 0.2}) == seqcmp.score(A, B, **{keyword: "0.3"})
    with pytest.raises(seqcmp.SeqcmpError, match="round it"):
        seqcmp.score(A, B, **{keyword: 1 / 3})


def test_integers_of_numpy():
    assert seqcmp.lcs_length(A, B, block=np.int64(2)) == seqcmp.lcs_length(A, B, block=2)


@pytest.mark.parametrize("size", ["99999999T", "9" * 20 + "T", 10**30, 1e9, math.inf])
def test_any_large_amount_of_memory(size):
    assert seqcmp.lcs(A, B, "hunt-szymanski", max_memory=size).length == seqcmp.lcs_length(A, B)
    assert seqcmp.align(A, B, algo="simd", max_memory=size).score == seqcmp.score(A, B)
    assert output("distance -s ab b --script --max-memory 99999999T") == output("distance -s ab b --script")


@pytest.mark.parametrize(
    "call",
    [
        lambda named: seqcmp.search(named),
        lambda named: seqcmp.search(A, named),
        lambda named: seqcmp.lcs_multiple(named),
        lambda named: seqcmp.align_multiple(named),
        lambda named: seqcmp.distance_matrix(named),
        lambda named: seqcmp.distance_matrix([A], named),
        lambda named: seqcmp.distance(named, A),
        lambda named: seqcmp.align(A, B, gap_table=dict(enumerate([5, 6], 1))),
        lambda named: seqcmp.align(A, B, gap_regions=named),
    ],
)
def test_the_keys_of_a_dict_are_never_taken_for_its_content(call):
    with pytest.raises(TypeError, match="dict"):
        call({"CAT": A, "TAG": B})


def test_one_seq_is_no_collection():
    with pytest.raises(TypeError, match="one sequence"):
        seqcmp.lcs_multiple(Seq(A))


@pytest.mark.parametrize("ends", [[1], [None], (True, False, False, True), {"a-start": False}])
def test_free_ends_are_names(ends):
    with pytest.raises(TypeError, match="names of ends"):
        seqcmp.align(A, B, free_ends=ends)


def public_state(result):
    values = {name: getattr(result, name) for name in dir(result) if not name.startswith("_")}
    return {name: value for name, value in values.items() if isinstance(value, str | float | int)}


@pytest.mark.parametrize("clone", [lambda result: pickle.loads(pickle.dumps(result)), copy.deepcopy])
def test_every_public_type_survives_pickling(clone):
    difference, plot, script = (
        seqcmp.diff("a\nb\n", "a\nc\n"),
        seqcmp.dotplot(A, B, path=True),
        seqcmp.edit_script(A, B),
    )
    called = seqcmp.variants("GATTACAGGCATAACGTCCA", "GATTACAGGCTTAACGTCCA")
    results = [
        *(difference, difference.changes[0], plot, next(iter(plot)), script, next(iter(script))),
        *(seqcmp.align(A, B), seqcmp.align(A, B, gap_log=1), seqcmp.align("MKVL", "MKL", "local")),
        *(next(seqcmp.align_all(A, B)), *seqcmp.align_hits(A, B, 1), *seqcmp.search(A, B, top=1)),
        *(seqcmp.lcs(A, B), seqcmp.lcs([1, 2], [2]), seqcmp.lcs_multiple([A, B, A]), seqcmp.align_multiple([A, B, A])),
        *seqcmp.find("ACG", "TACGT"),
        seqcmp.Aligner("local", matrix="PAM250"),
        seqcmp.align_spliced(A, B),
        seqcmp.tree([A, B, A], metric="identity"),
        *(called, called[0], called.samples[0]),
        *(seqcmp.SeqcmpError("text"), seqcmp.SeqcmpWarning("text")),
    ]
    assert set(map(type, results)) == set(filter(inspect.isclass, (getattr(seqcmp, name) for name in seqcmp.__all__)))
    for result in results:
        assert (repr(clone(result)), public_state(clone(result))) == (repr(result), public_state(result))
    assert clone(difference).unified() == difference.unified()
    assert list(clone(plot)) == list(plot)


def test_diff_ignores_blank_lines():
    found = seqcmp.diff("a\nb\nc\n", "a\n\nb\nC\n", ignore_blank_lines=True)
    assert (found.deleted, found.inserted, found.changes) == (1, 1, [(2, 3, 3, 4)])
    assert not seqcmp.diff("a\n", "\na\n", ignore_blank_lines=True)
