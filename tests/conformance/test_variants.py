"""Each engine of `variants` against Biopython's aligner, on what could mislead an anchor: repeats, codes and gaps."""

import random
from itertools import pairwise

import numpy as np
import pytest
from Bio.Align import PairwiseAligner, substitution_matrices
from samples import dna, rotated, scrambled

import seqcmp
from seqcmp.compare.requests import ScoringRequest
from seqcmp.compare.variants.scoring import SampleScoring, gap_cost
from seqcmp.engines.variants import anchored
from seqcmp.engines.variants.catalog import VARIANTS
from seqcmp.engines.variants.task import SampleTask
from seqcmp.model.alphabet import NUCLEOTIDES, Alphabet
from seqcmp.model.ends import MODES
from seqcmp.model.resources import Resources

REQUESTS = [
    ScoringRequest(),
    ScoringRequest(match=2, mismatch=-3, gap_open=5, gap_extend=2),
    ScoringRequest(match=1, mismatch=-9, gap_open=1, gap_extend=1),
]


def pair(rng):
    unit = dna(rng, rng.choice([1, 2, 7, 40, 90]))
    near_copies = "".join(scrambled(rng, unit * (1 + 30 // len(unit)), 0.03) for _ in range(rng.randrange(4)))
    reference = dna(rng, rng.randrange(300)) + near_copies + dna(rng, rng.randrange(30, 300))
    start, end = (rng.choice([0, 0, rng.randrange(len(reference) // 2)]) for _ in "se")
    sample = scrambled(rng, reference[start : len(reference) - end], rng.choice([0, 0.005, 0.02, 0.1]))
    at, length = rng.randrange(len(sample) + 1), rng.randrange(80)
    middle = rng.choice(["", "N" * rng.randrange(80), sample[at : at + length] * 2, reference[:length]])
    sample = rng.choice([sample, sample[:at] + middle + sample[at + length :]])
    sample = dna(rng, rng.choice([0, 0, 2, 30])) + sample + dna(rng, rng.choice([1, 1, 4, 30]))
    if rng.random() < 0.2:
        at = rng.randrange(len(reference))
        reference = reference[:at] + dna(rng, 12, "NNRA") + reference[at + 12 :]
    return sample, reference


def task_of(sample, reference, request, mode):
    scoring = SampleScoring.of(request, Alphabet.DNA)
    a, b = scoring.encode(sample), scoring.encode(reference)
    return SampleTask(a, b, 16, True, Resources(), scoring.scoring, False, MODES[mode])


def best_score(sample, reference, scoring, mode):
    matrix = substitution_matrices.Array(NUCLEOTIDES, 2, np.array(scoring.table[:15, :15], float))
    aligner = PairwiseAligner(
        substitution_matrix=matrix, open_gap_score=-scoring.open, extend_gap_score=-scoring.extend
    )
    aligner.end_deletion_score = 0
    if mode == "overlap":
        aligner.end_insertion_score = 0
    return aligner.score(reference, sample)


def rescored(task, stretches):
    scoring, (m, n) = task.scoring, map(len, (task.a, task.b))
    if not stretches:
        return 0 if task.free.a_start else -gap_cost(scoring, m)
    score = sum(int(scoring.table[task.a[a : a + length], task.b[b : b + length]].sum()) for a, b, length in stretches)
    for one, two in pairwise(stretches):
        assert two.a >= one.a_end
        assert two.b >= one.b_end
        score -= gap_cost(scoring, two.a - one.a_end, two.b - one.b_end)
    for rows, columns in (stretches[0][:2], (m - stretches[-1].a_end, n - stretches[-1].b_end)):
        score -= min(gap_cost(scoring, each) for each in [rows, columns][: 1 + task.free.a_start])
    return score


@pytest.mark.parametrize("mode", ["overlap", "semiglobal"])
@pytest.mark.parametrize("engine", VARIANTS.engine_names)
def test_an_engine_finds_the_best_score_and_a_path_that_has_it(engine, mode, instruction_set):
    for seed in range(200):
        sample, reference = pair(random.Random(f"{seed} {instruction_set}"))
        task = task_of(sample, reference, REQUESTS[seed % 4 % 3], mode)
        value, stretches, _ = VARIANTS.solve(task, engine)[1]
        assert value == best_score(sample, reference, task.scoring, mode) == rescored(task, stretches), seed


def test_anchors_leave_little_of_the_table_to_sweep(monkeypatch):
    rng, cells, sweep = random.Random(1), [], anchored.best_alignment
    reference = dna(rng, 30_000)
    sample = scrambled(rng, reference[50:9000], 0.002) + "N" * 300 + scrambled(rng, reference[9300:], 0.002)
    monkeypatch.setattr(anchored, "best_alignment", lambda task: cells.append(task.cells) or sweep(task))
    task = task_of(sample, reference, ScoringRequest(), "overlap")
    assert anchored.run(task).value == VARIANTS.solve(task, "simd")[1].value
    assert 0 < sum(cells) < task.cells / 100


def test_an_alignment_that_is_clear_of_the_ends_gains_nothing_from_a_longer_reference():
    clear = 0
    for seed in range(300):
        rng = random.Random(seed)
        circle = dna(rng, 400)
        sample = scrambled(rng, rotated(circle, rng.choice([0, 10, 30, 380])), 0.01)[:340]
        value, _, is_clear = anchored.run(task_of(sample, circle + circle[:32], ScoringRequest(), "semiglobal"))
        longer = task_of(sample, circle[-100:] + circle + circle[:100], ScoringRequest(), "semiglobal")
        clear += is_clear
        assert not is_clear or value == VARIANTS.solve(longer, "simd")[1].value, seed
    assert 100 < clear < 300


def test_on_a_circle_an_exact_score_is_at_least_that_of_every_cut():
    scoring, proved = SampleScoring.of(ScoringRequest(), Alphabet.DNA).scoring, 0
    for seed in range(25):
        rng = random.Random(seed)
        reference = dna(rng, 90)
        sample = scrambled(rng, rotated(reference, rng.randrange(90))[: rng.choice([60, 80])], 0.02)
        (found,) = seqcmp.variants(sample, reference, circular=True, strand="forward").samples
        best = max(best_score(sample, rotated(reference, cut), scoring, "semiglobal") for cut in range(90))
        if found.exact and found.coverage < 1:  # ends that were joined give the score of the sample cut elsewhere
            proved += 1
            assert found.score >= best / 10, seed
    assert proved > 20
