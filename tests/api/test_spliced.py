"""`align_spliced` finds the true exons, and no others."""

import random
import tracemalloc
from itertools import pairwise

import pytest
from genes import planted, reverse_complement, substituted
from pairs import random_letters

import seqcmp
from seqcmp import SeqcmpError, align_spliced

GENE = planted(random.Random(1), [90, 60, 120], [200, 500])
RNA, GENOME, EXONS = GENE


def junctions(exons):
    return {(left[1], right[0]) for left, right in pairwise(exons)}


def turned(spans, size):
    return [(size - end, size - start) for start, end in spans]


@pytest.mark.parametrize(("signal", "longest_exon"), [("GTAG", 200), ("GTAG", 30), ("GCAG", 200), ("ATAC", 200)])
def test_planted_junctions_are_exact(signal, longest_exon):
    rng, exact, false = random.Random(2), 0, 0
    for _ in range(25):
        exons, introns = rng.choices(range(25, longest_exon), k=9), rng.choices([40, 90, 300, 1000, 5000], k=8)
        gene = planted(rng, exons, introns, signal=signal)
        found = junctions(align_spliced(substituted(rng, gene.rna, 0.03), gene.genome).exons)
        exact, false = exact + len(found & junctions(gene.exons)), false + len(found - junctions(gene.exons))
    assert exact >= 196 and false <= 4  # of 200


@pytest.mark.parametrize("direction", "+-")
@pytest.mark.parametrize("strand", "+-")
def test_either_strand_and_either_direction(strand, direction):
    in_a = [(0, 90), (90, 150), (150, 270)]
    rna, genome, exons = GENE
    if direction == "-":
        genome, exons, in_a = reverse_complement(genome), turned(exons, len(genome))[::-1], in_a[::-1]
    if strand != direction:
        rna, in_a = reverse_complement(rna), turned(in_a, len(rna))
    found = align_spliced(rna, genome)
    assert (found.strand, found.direction, found.exons, found.a_exons) == (strand, direction, exons, in_a)
    assert (found.score, found.signals, found.identity, found.gaps) == (2 * 270 - 2 * 30, ["GT-AG"] * 2, 1, 0)
    converted = found.to_biopython()
    assert list(map(tuple, converted.aligned[1].tolist())) == exons
    assert converted.counts().identities == 270


def test_one_exon_has_no_direction():
    found = align_spliced(RNA[:90], GENOME)
    assert (found.exons, found.direction, found.signals, found.significant) == (EXONS[:1], None, [], True)


def test_small_letters_and_u():
    assert align_spliced(RNA.lower().replace("t", "u"), GENOME).exons == EXONS
    found = align_spliced(reverse_complement(RNA).replace("T", "U"), GENOME.lower().replace("t", "u"))
    assert (found.exons, found.signals, found.significant) == (EXONS, ["GT-AG"] * 2, True)


@pytest.mark.parametrize("length", [1, 4, 12, 24, 29])
def test_a_short_deletion_is_no_intron_even_between_gt_and_ag(length):
    rng = random.Random(length)
    left, right = random_letters(rng, 80), random_letters(rng, 80)
    missing = ("GT" + random_letters(rng, max(length - 4, 0)) + "AG")[:length]
    found = align_spliced(left + right, left + missing + right)
    assert (len(found.exons), found.gaps) == (1, length)
    if length > 23:
        assert align_spliced(left + right, left + missing + right, min_intron=20).cigar == f"80={length}N80="


def test_an_intron_without_signals():
    left, right = "ACGGATCGATTGCAGCTAGGCTTACGGAGCTG", "GCATTCGAGGTACCATGCTAGCTTGACCGATG"
    found = align_spliced(left + right, left + "C" * 100 + right)
    assert (found.cigar, found.signals, found.direction) == ("32=100N32=", ["CC-CC"], None)


@pytest.mark.parametrize("turn", [str, reverse_complement])
def test_tails_and_adapters_make_no_false_exon(turn):
    """The genome has a run of A after an AG, where an intron could take the tail."""
    rng = random.Random(3)
    for tail in "A" * 16, "A" * 60, "A" * 20 + "C" + "A" * 25:
        for adapter in "", random_letters(rng, 30):
            genome = GENOME[:-100] + "GTCCCC" + random_letters(rng, 20_000) + "AG" + "A" * 70
            found = align_spliced(turn(random_letters(rng, 150) + RNA + tail + adapter), genome)
            assert junctions(found.exons) == junctions(EXONS)
            before, after = found.unaligned[:: 1 if turn is str else -1]
            assert (before > 135, after) == (True, len(tail + adapter))


@pytest.mark.parametrize("turn", [str, reverse_complement])
def test_a_tail_does_not_take_the_last_codon(turn):
    genome = GENOME[:-100] + "TAAGCCGC"
    assert align_spliced(turn(RNA + "TAA" + "A" * 30), genome).b_span == (100, len(genome) - 5)
    assert align_spliced(RNA + "TAA" + "A" * 30, turn(genome)).length == 273


def test_runs_of_n_are_missing_data():
    for rna, genome in (RNA[:180] + "N" * 60 + RNA[240:], GENOME), (RNA, GENOME[:980] + "N" * 60 + GENOME[1040:]):
        found = align_spliced(rna, genome[:250] + "N" * 90 + genome[340:] + "N" * 500)
        assert (found.exons, found.identity, found.identities, found.gaps) == (EXONS, 1, 210, 0)


def test_unrelated_transcripts_are_not_significant():
    rng = random.Random(4)
    genome = random_letters(rng, 20_000, "AAATTTCG") + "N" * 2000 + "A" * 80 + random_letters(rng, 20_000)
    for letters in ["ACGT", "AAATTTCG", "ACGTN"] * 10:
        assert not align_spliced(random_letters(rng, 600, letters) + "A" * 40, genome).significant
    assert align_spliced(substituted(rng, RNA, 0.15), genome + GENOME).significant


@pytest.mark.parametrize("rna", ["", "N" * 50, "A" * 50])
def test_nothing_aligns(rna):
    found = align_spliced(rna, GENOME, alphabet="dna")
    assert (found.score, found.cigar, found.exons, found.a_exons, found.significant) == (0, "", [], [], False)
    assert (found.aligned_b, found.identity, found.to_biopython().length) == ("", None, 0)


def test_of_two_copies_the_exons_of_one_are_taken():
    assert align_spliced(RNA, GENOME * 2).exons == EXONS
    assert align_spliced(RNA, GENOME[:500] + GENOME).exons == [(start + 500, end + 500) for start, end in EXONS]


def test_memory_stays_within_the_limit():
    gene = planted(random.Random(5), [500] * 4, [30_000] * 3)
    tracemalloc.start()
    try:
        assert align_spliced(gene.rna, gene.genome, max_memory="5M").exons == gene.exons
        assert tracemalloc.get_traced_memory()[1] < (5 << 20) + 8 * len(gene.genome)
    finally:
        tracemalloc.stop()
    with pytest.raises(SeqcmpError, match="raise --max-memory"):
        align_spliced(gene.rna, gene.genome, max_memory="1M")


def test_the_defaults_scale_with_the_match():
    rna = substituted(random.Random(6), RNA[:40] + RNA[43:], 0.05)
    assert align_spliced(rna, GENOME, match=1).score * 2 == align_spliced(rna, GENOME).score


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"mismatch": 4}, "below 0 for a mismatch"),
        ({"match": 0, "mismatch": -1}, "above 0 for a match"),
        ({"min_intron": 3}, "--min-intron is 3"),
        ({"min_intron": 30.5}, "--min-intron is 30.5"),
        ({"intron": "much"}, "--intron is 'much'"),
        ({"gap_extend": 9}, "above --gap-open"),
        ({"strand": "+"}, "no strand"),
        ({"algo": "gotoh"}, "no align spliced engine"),
        ({"alphabet": "protein"}, "needs nucleotides"),
    ],
)
def test_refusals(keywords, message):
    with pytest.raises(SeqcmpError, match=message):
        seqcmp.align_spliced(RNA, GENOME, **keywords)
