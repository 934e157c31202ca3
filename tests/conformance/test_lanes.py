"""Both lane kernels against gotoh, on every instruction set: the same scores, and the same paths."""

import random
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest
from lane_blocks import SCORINGS, aligner_of, crossed_block, paired_block, records
from pairs import mutated, random_letters, short_pairs

from seqcmp.engines.lanes import bands
from seqcmp.model.block import Block
from seqcmp.model.ends import MODES, FreeEnds
from seqcmp.model.resources import Resources
from seqcmp.model.table import one_by_one

pytestmark = pytest.mark.filterwarnings("ignore:--mismatch is a score")

EVERY_MIX = [("global", FreeEnds(*ends)) for ends in product((False, True), repeat=4)]


def facts(result):
    return result.a.letters, result.b.letters, result.score, result.strand, getattr(result, "path", None)


def check(aligner, block, share_in_lanes=0.8):
    """It must not pass by leaving the work to the one-pair engine."""
    found = list(one_by_one(aligner.compare_block(block, Resources())))
    plain = replace(aligner, algo="gotoh")
    assert list(map(facts, found)) == [facts(plain.best(a, b, Resources())) for a, b in block.pairs()]
    assert aligner.compare_many(block, Resources()).is_solved.mean() >= share_in_lanes


@cache
def reads(name, count=70):
    rng, letters = random.Random(name), SCORINGS[name][0]
    texts = [random_letters(rng, rng.randrange(40, 60), letters) for _ in range(count)]
    texts[::5] = [(random_letters(rng, rng.randrange(1, 4), letters) * 50)[:50] for _ in texts[::5]]
    related = [(text, mutated(rng, text, rng.choice((0, 0.05, 0.1, 0.3)), letters)) for text in texts]
    return related + [(a, b) for a, b in short_pairs(name, letters) if len(a) * len(b) < 1100]


@pytest.mark.parametrize("name", SCORINGS)
def test_pairs_in_bands(name, instruction_set):
    _, alphabet, scoring = SCORINGS[name]
    for mode, score_only in product(MODES, (False, True)):
        pairs = reads(name)[score_only::2] if mode != "global" else reads(name)
        check(aligner_of(scoring, mode, None, alphabet, score_only=score_only), paired_block(pairs), 0.5)


@pytest.mark.parametrize("name", SCORINGS)
def test_targets_in_lanes(name, instruction_set):
    _, alphabet, scoring = SCORINGS[name]
    queries, targets = zip(*reads(name), strict=True)
    for mode in MODES:
        aligner = aligner_of(scoring, mode, None, alphabet, score_only=True)
        check(aligner, crossed_block([queries[1], ""], targets))


@pytest.mark.parametrize("name", ["emboss-protein", "ambiguous-dna"])
@pytest.mark.parametrize("mode", ["global", "local"])
def test_pairs_that_share_their_queries(name, mode, instruction_set):
    _, alphabet, scoring = SCORINGS[name]
    queries, targets = zip(*reads(name)[:45], strict=True)
    check(aligner_of(scoring, mode, None, alphabet), crossed_block(queries[:3], targets))


@pytest.mark.parametrize(("mode", "free"), EVERY_MIX)
def test_every_mix_of_free_ends(mode, free, instruction_set):
    pairs = reads("mapper")[50:]
    queries, targets = zip(*pairs, strict=True)
    aligner = aligner_of(SCORINGS["mapper"][2], mode, free)
    check(aligner, paired_block(pairs))
    check(replace(aligner, score_only=True), crossed_block(queries[:1], targets))
    check(replace(aligner, score_only=True), crossed_block(queries, targets[:1]))


@pytest.mark.parametrize("strand", ["reverse", "both"])
@pytest.mark.parametrize("mode", ["global", "local"])
def test_strands(strand, mode, instruction_set):
    flip = str.maketrans("ACGTRY", "TGCAYR")
    pairs = [(a.translate(flip)[::-1] if len(a) % 2 else a, b) for a, b in reads("ambiguous-dna")[30:]]
    pairs += [("ACGT" * 12, "ACGT" * 12)] * 3  # the same on both strands
    queries, targets = zip(*pairs, strict=True)
    aligner = aligner_of(SCORINGS["emboss-dna"][2], mode, strand=strand)
    check(aligner, paired_block(pairs), 0.5)
    check(replace(aligner, score_only=True), paired_block(pairs), 0.5)
    check(replace(aligner, score_only=True), crossed_block(queries[:2], targets))


def test_an_asymmetric_matrix_survives_changing_sides(tmp_path, instruction_set):
    (tmp_path / "m").write_text("  A C G T\nA 3 2 -5 -1\nC -4 3 -1 1\nG 1 -2 4 -3\nT -2 -6 0 2\n")
    queries, targets = zip(*reads("mapper")[:40], strict=True)
    aligner = aligner_of((tmp_path / "m", None, None, 4, 1), "semiglobal")
    check(aligner, crossed_block(queries, targets[:2]))
    check(replace(aligner, score_only=True), crossed_block(queries, targets[:2]))


def test_a_triangle_of_pairs(instruction_set):
    texts = records([a for a, _ in reads("mapper")[:20]])
    block = Block(texts[:-1], texts, [range(row + 1, 20) for row in range(19)]).trimmed()
    check(aligner_of(SCORINGS["mapper"][2], "local", score_only=True), block)


@pytest.mark.parametrize(("match", "longest"), [(1, 270), (7, 45), (500, 140)])
def test_local_scores_on_both_sides_of_saturation(match, longest, instruction_set):
    aligner = aligner_of((None, match, -3, 5, 2), "local", score_only=True)
    check(aligner, crossed_block(["A" * longest], ["A" * length for length in range(longest)]), 1)


@pytest.mark.parametrize("scoring", [(None, 400, -1, 1, 1), (None, 1, -400, 400, 400), (None, 1, -400, 5000, 10)])
@pytest.mark.parametrize("other", "AC")
def test_global_scores_on_both_sides_of_sixteen_bits(scoring, other, instruction_set):
    aligner = aligner_of(scoring)
    check(aligner, paired_block([("A" * length, other * (length + 2)) for length in range(20, 100)]))
    targets = [other * length for length in range(100)]
    check(replace(aligner, score_only=True), crossed_block(["A" * 20, "A" * 90], targets))


def detour(gap, rng):
    """A pair whose best path leaves the diagonal by `gap` and comes back, losing nothing else."""
    before, middle, after = (random_letters(rng, 40, "AC") for _ in range(3))
    return before + "G" * gap + middle + after, before + middle + "T" * gap + after


@pytest.mark.parametrize("gap", [1, bands.PROBE_MARGIN - 1, bands.PROBE_MARGIN])
@pytest.mark.parametrize("side", [1, -1])
def test_a_path_on_the_very_edge_of_its_band(gap, side, instruction_set, monkeypatch):
    block = paired_block([detour(gap, random.Random(seed))[::side] for seed in range(32)])
    aligner, margins, seen = aligner_of(SCORINGS["mapper"][2]), bands.margins, []
    monkeypatch.setattr(bands, "margins", lambda *given: seen.append(margins(*given)) or seen[-1])
    check(aligner, block, 1)
    assert np.all(np.array(seen) == gap)

    monkeypatch.setattr(bands, "margins", lambda *given: [each - 1 for each in margins(*given)])
    with pytest.raises(AssertionError):
        check(aligner, block, 1)


@pytest.mark.parametrize("score_only", [False, True])
def test_a_path_just_outside_the_probe(score_only, instruction_set):
    rng = random.Random(1)
    pairs = [detour(bands.PROBE_MARGIN + 1, rng)[::side] for side in (1, -1) for _ in range(32)]
    check(aligner_of(SCORINGS["mapper"][2], score_only=score_only), paired_block(pairs), 1)


@pytest.mark.parametrize("free", [free for _, free in EVERY_MIX])
def test_ties_on_the_edge_of_the_band(free):
    """With two letters and small scores, paths that tie with the probe's often lie on the last diagonal."""
    rng = random.Random(str(free))
    aligner = aligner_of((None, 1, 0, 1, 0), "global", free)
    for _ in range(25):
        a = (random_letters(rng, rng.randrange(1, 5), "AC") * 30)[:30]
        # Alone in its group, so that no neighbour widens its band.
        check(aligner, paired_block([(a, mutated(rng, a, 0.08, "AC"))] * 2), 1)


def test_a_listener_can_stop_either_kernel(instruction_set):
    def stop(fraction):
        raise KeyboardInterrupt

    rng = random.Random(0)
    # Short enough that even the narrowest vectors take them, and do not leave them to the one-pair engine.
    texts = [random_letters(rng, 300) for _ in range(256)]
    aligner = aligner_of(SCORINGS["mapper"][2], score_only=True)
    for block in crossed_block(texts, texts), paired_block([texts[:2]] * 20_000):
        with pytest.raises(KeyboardInterrupt):
            aligner.compare_many(block, Resources(listener=stop))
