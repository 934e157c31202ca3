"""Every engine of `align spliced` finds the optimum, and an alignment that has it."""

import random
from dataclasses import replace
from functools import cache

import pytest
from backends import backends
from genes import Scores, best_score, planted, rescored, reverse_complement
from pairs import EDGE_LENGTHS, mutated, random_letters

import seqcmp
from seqcmp.compare.requests import SpliceRequest
from seqcmp.compare.spliced import SplicedComparer, spliced_scheme
from seqcmp.engines.spliced.catalog import SPLICED, Checkpoints
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources

# Introns are cheap and short here, so that small pairs have many.
MODELS = [
    Scores(2, -4, 8, 1, 4, 3, 4),
    Scores(1, -1, 2, 2, 1, 1.5, 7),
    Scores(1.5, -2.25, 3, 0.5, 2.5, 0.75, 5),
    Scores(3, -1, 0, 0, 0, 0, 4),
    Scores(5000, -4000, 9000, 1000, 6000, 15000, 6),  # past 16 bits
    Scores(1, -20000, 10000, 10000, 2, 9000, 4),  # below them
]
SIGNALS = ["GTAG", "GTAG", "CTAC", "CTAC", "GCAG", "ATAC", "GTAT", "CTGC", "GTAC", "CTAG"]


def with_codes(rng, letters):
    at = rng.randrange(len(letters) + 1)
    return letters[:at] + rng.choice(["N", "R", "NNNN"]) + letters[at + 1 :]


@cache
def small_cases():
    rng = random.Random(1)
    pairs = [("", ""), ("", "A"), ("A", ""), ("A", "A"), ("A", "C"), ("NNN", "NNNN"), ("ACGT", "ACGT")]
    pairs += [("CA" * 6, "CAGT" * 8), ("ACGGTCATTG", "GGT"), ("CGT" + "a" * 12, "CCGTAAAAC" + "A" * 14)]
    for _ in range(62):
        # Two genes in a row, which may run in opposite directions.
        genes = [
            planted(rng, rng.choices(range(2, 8), k=2), [rng.randrange(4, 12)], 1, rng.choice(SIGNALS)) for _ in "12"
        ]
        a, b = mutated(rng, genes[0].rna + genes[1].rna, 0.06), genes[0].genome + genes[1].genome
        a, b = (with_codes(rng, each) if rng.random() < 0.3 else each for each in (a, b))
        pairs.append((reverse_complement(a).replace("R", "Y") if rng.random() < 0.5 else a, b))
    cases = [(a, b, MODELS[index % len(MODELS)]) for index, (a, b) in enumerate(pairs)]
    return [
        (a, b, scores, [best_score(each, b, scores) for each in (a, reverse_complement(a))]) for a, b, scores in cases
    ]


@cache
def large_cases():
    """With the scalar engine's answers, which the small cases hold to the oracle."""
    rng, cases = random.Random(2), []
    for index, length in enumerate([*EDGE_LENGTHS, 400, 650, 700, 750, 800]):
        sizes = [length // 3, length // 3, length - length // 3 * 2]
        gene = planted(rng, sizes, rng.choices((29, 30, 31, 200, 700), k=2), 300, rng.choice(SIGNALS))
        a = mutated(rng, gene.rna, rng.choice((0, 0.02, 0.1)))
        # A rival on either strand, which may be the better.
        rival = mutated(rng, gene.genome, 0.01)
        b = gene.genome + rng.choice(["", "N" * 50, rival, reverse_complement(rival)])
        a, scores = reverse_complement(a) if index % 2 else a, MODELS[index // 3 % 6] if index % 3 == 0 else Scores()
        cases.append((a, b, scores, aligned(a, b, scores, algo="scalar")))
    return cases


def aligned(a, b, scores, **options):
    return seqcmp.align_spliced(a, b, alphabet="dna", **scores._asdict(), **options)


def scored(a, b, scores, algo, **settings):
    scheme = spliced_scheme(SpliceRequest(**scores._asdict()), Alphabet.DNA)
    comparer = replace(SplicedComparer(scheme, algo, score_only=True), **settings)
    return next(comparer.compare(Record("a", a), Record("b", b), Resources()))


@pytest.fixture
def small_tiles(monkeypatch):
    monkeypatch.setattr("seqcmp.engines.spliced.catalog._QUICKEST_FIRST", [Checkpoints(2, 5)])


@backends(SPLICED)
def test_against_the_oracle(algo, instruction_set, small_tiles):
    introns = 0
    for a, b, scores, (forward, reverse) in small_cases():
        found = aligned(a, b, scores, algo=algo)
        assert found.score == max(forward, reverse) == rescored(found, a, b, scores), (a, b, scores)
        assert found.strand == ("+" if forward >= reverse else "-")
        assert aligned(a, b, scores, algo=algo, strand="forward").score == forward
        assert scored(a, b, scores, algo, strand="reverse").score == reverse
        introns += found.cigar.count("N")
    assert introns > 40


@backends(SPLICED)
def test_larger_pairs(algo, instruction_set):
    for a, b, scores, plain in large_cases():
        found = aligned(a, b, scores, algo=algo)
        assert (found.score, found.strand) == (plain.score, plain.strand), (a, b, scores)
        assert rescored(found, a, b, scores) == found.score


def test_the_alignment_depends_on_neither_the_instruction_set_nor_the_memory(instruction_set, monkeypatch):
    for a, b, scores, _ in large_cases()[::2]:
        with monkeypatch.context() as other:
            other.setenv("SEQCMP_SIMD", "portable")
            other.setattr("seqcmp.engines.spliced.catalog._QUICKEST_FIRST", [Checkpoints(3, 32)])
            expected = aligned(a, b, scores)
        found = aligned(a, b, scores)
        assert (found.cigar, found.a_span, found.exons) == (expected.cigar, expected.a_span, expected.exons)


def test_a_least_score_loses_no_pair_that_reaches_it():
    for a, b, scores, plain in large_cases():
        found = scored(a, b, scores, "simd", min_score=plain.score)
        assert (found.score, found.strand) == (plain.score, plain.strand)
        assert scored(a, b, scores, "simd", min_score=plain.score + 1).score <= plain.score


@backends(SPLICED)
def test_all_introns_run_one_way(algo, instruction_set):
    rng = random.Random(3)
    first, second = (planted(rng, [40, 40], [100], 0, signal) for signal in ("GTAG", "CTAC"))
    found = aligned(first.rna + second.rna, first.genome + second.genome, Scores(), algo=algo)
    assert found.score == 2 * 160 - 30 - (30 + 6 + 2)


@pytest.mark.parametrize("length", [16_383, 16_384])
def test_a_perfect_score_at_the_edge_of_16_bits(length):
    letters = random_letters(random.Random(4), length)
    assert aligned(letters, letters, Scores(), strand="forward").cigar == f"{length}="


def test_scores_past_32_bits_go_to_the_scalar_engine():
    gene = planted(random.Random(5), [40, 40], [100])
    found = seqcmp.align_spliced(gene.rna, gene.genome, match=10**8)
    assert (found.algorithm, found.score, found.exons) == ("scalar", (80 - 15) * 10**8, gene.exons)
