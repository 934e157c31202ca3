"""`Aligner`, and what the functions keep from one call to the next."""

import os
import pickle
import random
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from Bio.Align import substitution_matrices
from pairs import PROTEIN, mutated, random_letters

import seqcmp

A, B = "GGCATTTTTCAGGNA", "GCATTTCAGCGA"


def matrix_text(match):
    return "  A C G T N\n" + "".join(f"{x} {' '.join(str(match * (x == y)) for y in 'ACGTN')}\n" for x in "ACGTN")


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"mode": "local", "match": 2, "mismatch": -3, "gap": 2},
        {"free_ends": ["a-start", "b-end"], "gap_open": "7.5"},
        {"mode": "semiglobal", "strand": "both", "ambiguous": "match"},
        {"gap_table": [3, 4, 4], "alphabet": "protein"},
        {"gap_regions": [("a", 0, 5, 0.1)], "algo": "gotoh"},
        {"circular": True},
    ],
)
def test_an_aligner_and_its_copy_give_what_the_functions_do(options):
    aligner, expected = seqcmp.Aligner(**options), seqcmp.align(A, B, **options)
    for each in aligner, pickle.loads(pickle.dumps(aligner)):
        found = each.align(A, B)
        assert (repr(found), found.algorithm, found.strand) == (repr(expected), expected.algorithm, expected.strand)
        assert each.score(A, B) == expected.score


def test_the_alphabet_is_decided_for_each_pair():
    aligner = seqcmp.Aligner()
    assert [aligner.score(each, each) for each in ("ACGT", "MKLW", "word", "ACGT")] == [20, 25, 4, 20]


def test_repr():
    assert repr(seqcmp.Aligner()) == "Aligner('global')"
    assert repr(seqcmp.Aligner("local", matrix="pam30", gap=3)) == "Aligner('local', matrix='PAM30', gap=3)"


@pytest.mark.parametrize(
    "options",
    [
        {"mode": "glocal"},
        {"matrix": "BLOSUM26"},
        {"matrix": "PAM30", "match": 1},
        {"gap_open": 1, "gap_extend": 2},
        {"gap": True},
        {"mode": "local", "free_ends": "a-end"},
        {"strand": "upper"},
        {"strand": "both", "alphabet": "protein"},
        {"alphabet": "latin"},
        {"algo": "blast"},
        {"max_memory": "lots"},
    ],
)
def test_wrong_settings_are_refused_at_once_in_the_functions_words(options):
    with pytest.raises(seqcmp.SeqcmpError) as expected:
        seqcmp.align(A, B, **options)
    with pytest.raises(seqcmp.SeqcmpError) as found:
        seqcmp.Aligner(**options)
    assert str(found.value) == str(expected.value)


def test_an_aligner_warns_at_each_call():
    aligner = seqcmp.Aligner(mismatch=1)
    for _ in range(2):
        with pytest.warns(seqcmp.SeqcmpWarning, match="is a score"):
            aligner.score(A, B)


def test_an_aligner_reads_its_files_and_iterators_once(tmp_path):
    path = tmp_path / "matrix"
    path.write_text(matrix_text(2))
    aligner = seqcmp.Aligner(matrix=path, gap_table=iter([1, 2]), free_ends=iter(["a-end"]))
    path.unlink()
    for each in aligner, aligner, pickle.loads(pickle.dumps(aligner)):
        assert each.score("ACGTCCC", "AGT") == 5


@pytest.mark.parametrize("algo", ["auto", "gotoh"])
@pytest.mark.parametrize("spelt", [str, lambda path: path])
def test_a_file_that_is_rewritten_with_the_same_size_and_time(tmp_path, algo, spelt):
    path = tmp_path / "matrix"
    for match in 2, 3, 2:
        path.write_text(matrix_text(match))
        os.utime(path, (0, 0))
        assert seqcmp.score("ACGT", "ACGT", matrix=spelt(path), algo=algo) == 4 * match
    path.unlink()
    with pytest.raises(seqcmp.SeqcmpError, match="no such file"):
        seqcmp.score("ACGT", "ACGT", matrix=spelt(path), algo=algo)


def test_a_matrix_in_a_pipe_is_read_once(tmp_path):
    os.mkfifo(path := tmp_path / "pipe")
    threading.Thread(target=path.write_text, args=[matrix_text(2)], daemon=True).start()
    assert seqcmp.score("ACGT", "ACGT", matrix=path) == 8


@pytest.mark.parametrize("algo", ["auto", "gotoh"])
def test_an_array_or_a_list_that_is_changed(algo):
    array, ends = substitution_matrices.load("BLOSUM62"), []
    aligner = seqcmp.Aligner(matrix=array, algo=algo)
    for score in *range(20, 60), 20:  # more than are kept
        array["W", "W"] = score
        assert seqcmp.score("LW", "LW", matrix=array, algo=algo) == 4 + score
    assert aligner.score("LW", "LW") == 15
    assert seqcmp.score("ACGT", "ACG", free_ends=ends, algo=algo) == 5
    ends.append("a-end")
    assert seqcmp.score("ACGT", "ACG", free_ends=ends, algo=algo) == 15


def test_threads_with_one_aligner_and_with_many_settings():
    rng, aligner = random.Random(1), seqcmp.Aligner("local")
    firsts = [random_letters(rng, rng.choice((30, 400)), PROTEIN) for _ in range(150)]
    jobs = [(a, mutated(rng, a, 0.3, PROTEIN), rng.randrange(1, 45)) for a in firsts]

    def results(job):
        a, b, gap = job
        return repr(aligner.align(a, b)), seqcmp.score(a, b, gap=gap), seqcmp.distance(a * 3, b * 3)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(results, jobs)) == list(map(results, jobs))


@pytest.mark.parametrize("function", [seqcmp.distance, seqcmp.lcs_length, seqcmp.score, seqcmp.Aligner("local").align])
def test_a_longer_call_releases_the_gil(function):
    a, b = (random_letters(random.Random(seed), 1500) for seed in (1, 2))
    function(a, b)
    go, ran = threading.Event(), []
    threading.Thread(target=lambda: ran.append(go.wait())).start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # so that the other thread runs only if it is let
    try:
        go.set()
        assert any(function(a, b) is not None and ran for _ in range(20_000))
    finally:
        sys.setswitchinterval(interval)


def test_small_calls_load_no_large_library():
    program = """
import sys, seqcmp
assert seqcmp.distance("ACGT", "AGT") == 1 and seqcmp.distance("kitten", "sitting") == 3
assert seqcmp.lcs_length(b"ACGT", b"AGT") == 3
assert seqcmp.score("ACGT", "AGT") == 5
found = seqcmp.align("MKVLW", "MKLW", "local", matrix="PAM250", gap=1)
assert isinstance(found, seqcmp.Alignment)
assert (found.cigar, found.aligned_b, found.identity) == ("2=1I2=", "MK-LW", 0.8)
assert seqcmp.Aligner("local").score("MKVLW", "KVL") == 13
print(*sys.modules)
assert found.similarities == 4 and "numpy" in sys.modules
"""
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "seqcmp.api.fast" in loaded
    assert {"numpy", "Bio", "rich", "click"}.isdisjoint(loaded)
