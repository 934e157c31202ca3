"""What the classic engines promise beyond the right score, on pairs too long for brute force."""

import math
import random
import tracemalloc

import numpy as np
import pytest
from Bio.Align import PairwiseAligner
from Bio.Align.substitution_matrices import Array
from every_alignment import candidate_of, scorer
from oracles import rescore
from pairs import mutated, random_letters, short_pairs
from peak_memory import peak_of_alignment

import seqcmp
from seqcmp.engines.alignment import needs
from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.alignment.crochemore_landau_ziv_ukelson import count_steps
from seqcmp.engines.task import AlignTask
from seqcmp.model.ends import FreeEnds
from seqcmp.model.resources import Resources
from seqcmp.model.scoring import Scoring

LINEAR = {"match": 2, "mismatch": -3, "gap_open": 4, "gap_extend": 4}
AFFINE = {"match": 2, "mismatch": -4, "gap_open": 6, "gap_extend": 1}


def related(seed, length, rate=0.2):
    rng = random.Random(seed)
    a = random_letters(rng, length)
    return a, mutated(rng, a, rate)


def linear_task(length, traced=False, local=False, resources=None):
    a, b = np.random.default_rng(length).integers(4, size=(2, length), dtype=np.int32)
    scoring = Scoring(1, 1, 1, -1, 4, None, 1, -1)
    return AlignTask(a, b, 4, traced, resources or Resources(), scoring, local, FreeEnds(*[local] * 4))


@pytest.mark.parametrize("mode", ["global", "local"])
@pytest.mark.parametrize(
    ("options", "cost", "engines"),
    [
        ({"gap_open": 3, "gap_extend": 0, "gap_log": 1.5}, lambda k: 3 + 1.5 * math.log(k), ["concave"]),
        ({"gap_table": [4, 7, 9, 10, 10.25]}, lambda k: [4, 7, 9][k - 1] if k < 4 else 9 + k / 4, ["concave"]),
        ({"gap_table": [9, 9, 2, 9, 9, 3, 4]}, lambda k: [9, 9, 2, 9, 9][k - 1] if k < 6 else k - 3, []),
    ],
)
def test_costs_by_length_agree_with_biopython(mode, options, cost, engines):
    oracle = PairwiseAligner(mode=mode, match_score=2, mismatch_score=-3)
    oracle.gap_score = lambda position, length: -cost(length)
    for seed in range(4):
        a, b = related(seed, 36, 0.3)
        b = b[:10] + b[10 + 4 * seed :]
        best = pytest.approx(oracle.score(a, b), abs=1e-7)
        score = scorer(a, b, lambda x, y: 2 if x == y else -3, lambda move, i, j, length: cost(length))
        for algo in ["waterman-smith-beyer", *engines]:
            alignment = seqcmp.align(a, b, mode, match=2, mismatch=-3, algo=algo, **options)
            assert alignment.score == best
            assert score(candidate_of(alignment)) == best


@pytest.mark.parametrize("mode", ["global", "local", "overlap"])
def test_candidate_lists_lose_nothing_on_longer_pairs(mode):
    for seed, log in enumerate([0.3, 2, 9]):
        a, b = related(seed, 250, 0.4)
        options = {"gap_open": 2, "gap_extend": 0.1 * seed, "gap_log": log}
        quick, plain = (seqcmp.align(a, b, mode, algo=algo, **options) for algo in ("auto", "waterman-smith-beyer"))
        assert (quick.algorithm, quick.score, quick.path) == ("concave", plain.score, plain.path)


@pytest.mark.parametrize("mode", ["global", "semiglobal", "overlap"])
@pytest.mark.parametrize("scoring", [LINEAR, AFFINE])
def test_counts_agree_with_biopython(mode, scoring):
    oracle = PairwiseAligner(match_score=scoring["match"], mismatch_score=scoring["mismatch"])
    oracle.open_gap_score, oracle.extend_gap_score = -scoring["gap_open"], -scoring["gap_extend"]
    if mode != "global":
        oracle.end_insertion_score = 0
    if mode == "overlap":
        oracle.end_deletion_score = 0
    for seed in range(6):
        a, b = related(seed, 150, 0.3)
        assert seqcmp.align_count(a, b, mode, **scoring) == len(oracle.align(a, b))


@pytest.mark.parametrize("mode", ["global", "local", "semiglobal", "overlap"])
def test_gotoh_and_simd_take_the_same_path(mode):
    for scoring in (LINEAR, AFFINE):
        for a, b in short_pairs(mode):
            plain, quick = (
                seqcmp.align(a, b, mode, algo=algo, alphabet="dna", **scoring) for algo in ("gotoh", "simd")
            )
            assert plain.path == quick.path, (a, b)


def test_hits_do_not_depend_on_the_tiles(monkeypatch):
    rng = random.Random(1)
    unit = random_letters(rng, 45)
    a, b = mutated(rng, unit * 4, 0.15), mutated(rng, unit * 5, 0.15)
    found = []
    for tile in (7, 64, 1000):
        monkeypatch.setattr(needs, "HIT_TILES", [tile])
        found.append(seqcmp.align_hits(a, b, 25, **AFFINE))
    assert len({tuple(hit.path for hit in hits) for hits in found}) == 1
    assert [rescore(hit, a, b, "local", **AFFINE) for hit in found[0]] == [hit.score for hit in found[0]]
    pairs = [pair for hit in found[0] for pair in candidate_of(hit).pairs()]
    assert len(set(pairs)) == len(pairs)


def test_hits_take_larger_tiles_when_memory_is_short():
    a, b = related(2, 1500)
    roomy, tight = (seqcmp.align_hits(a, b, 2, max_memory=size, **AFFINE) for size in ("2G", "500K"))
    assert [hit.path for hit in tight] == [hit.path for hit in roomy]


@pytest.mark.parametrize("mode", ["global", "local", "semiglobal", "overlap"])
def test_engines_agree_on_gap_scores_by_letter(mode):
    rng = np.random.default_rng(3)
    for a, b in list(short_pairs(mode))[::3]:
        scores = rng.integers(-4, 1, (5, 5)) + np.diag([5, 6, 4, 5, 0])
        options = {"matrix": Array("ACGT-", 2, scores.astype(float)), "alphabet": "dna"}
        best = seqcmp.score(a, b, mode, **options)
        for algo in ("gotoh", "hirschberg", "crochemore-landau-ziv-ukelson"):
            found = seqcmp.align(a, b, mode, algo=algo, **options)
            columns = zip(found.aligned_a, found.aligned_b, strict=True)
            assert found.score == sum(options["matrix"][column] for column in columns) == best, (a, b, algo)


@pytest.mark.parametrize("mode", ["global", "semiglobal", "overlap"])
def test_lcs_anchored_keeps_an_lcs_and_never_beats_the_optimum(mode):
    for a, b in short_pairs(mode):
        alignment = seqcmp.align(a, b, mode, algo="lcs-anchored", alphabet="dna", **AFFINE)
        assert not alignment.exact
        assert alignment.identities == seqcmp.lcs_length(a, b)
        assert alignment.score == rescore(alignment, a, b, mode, **AFFINE)
        assert alignment.score <= seqcmp.score(a, b, mode, alphabet="dna", **AFFINE)


def test_lz78_blocks_take_ever_fewer_steps_a_cell():
    rates = [count_steps(linear_task(length)) / length**2 for length in (100, 400, 1600)]
    assert rates[1] < 0.9 * rates[0]
    assert rates[2] < 0.9 * rates[1]


SCALAR = [engine for engine in ALIGNMENT.engines if engine.exact and not (engine.vectorised or engine.tentative)]


@pytest.mark.parametrize("engine", SCALAR, ids=lambda engine: engine.name)
def test_memory_stays_within_the_estimate(engine):
    local = engine.declines(linear_task(1)) is not None
    ALIGNMENT.solve(linear_task(10, True, local), engine.name)
    task = linear_task(400 if engine.name == "waterman-smith-beyer" else 1000, True, local)
    tracemalloc.start()
    ALIGNMENT.solve(task, engine.name)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 1.1 * engine.estimate(task) + 100_000


# The allocator rounds up, and the interpreter has its own small needs.
SLACK = 400_000


@pytest.mark.parametrize(("mode", "limit"), [("global", 2_000_000), ("local", 4_000_000)])
def test_simd_saves_fewer_rows_to_stay_within_max_memory(mode, limit):
    roomy, _ = peak_of_alignment("simd", 60_000, 0.4, mode)
    tight, answered = peak_of_alignment("simd", 60_000, 0.4, mode, max_memory=limit)
    assert answered
    assert tight < limit + SLACK < roomy


# This pair's wavefronts take 3.1 MB, and 3.9 MB while the second is copied to a wider array.
@pytest.mark.parametrize(("limit", "fits"), [(2_000_000, False), (3_200_000, False), (4_000_000, True)])
def test_wavefronts_stay_within_max_memory(limit, fits):
    peak, answered = peak_of_alignment("wavefront", 20_000, 0.3, max_memory=limit)
    assert peak < limit + SLACK
    assert answered == fits


@pytest.mark.parametrize("engine", SCALAR, ids=lambda engine: engine.name)
def test_an_engine_can_be_stopped(engine):
    def stop(fraction):
        assert 0 <= fraction <= 1
        raise KeyboardInterrupt

    local = engine.declines(linear_task(1)) is not None
    with pytest.raises(KeyboardInterrupt):
        ALIGNMENT.solve(linear_task(4000, False, local, Resources(listener=stop)), engine.name)


def test_auto_goes_to_linear_space_when_the_table_does_not_fit():
    a, b = related(0, 800)
    options = {"match": 1, "mismatch": -1, "gap": 1, "max_memory": "100K"}
    with pytest.raises(seqcmp.SeqcmpError, match=r"gotoh needs about .* hirschberg, myers-miller"):
        seqcmp.align(a, b, algo="gotoh", **options)
    assert seqcmp.align(a, b, **options).score == seqcmp.score(a, b, algo="gotoh", **options)
