"""Every engine of `search`, on every instruction set, against Biopython's Smith-Waterman and its translation."""

import random
from dataclasses import replace
from functools import cache
from itertools import combinations, product
from types import SimpleNamespace

import pytest
from backends import backends
from Bio.Seq import reverse_complement, translate
from oracles import biopython_score, rescore
from pairs import DNA, PROTEIN, mutated, random_letters

import seqcmp
from seqcmp.engines.search import seed_filter
from seqcmp.engines.search.catalog import SEARCH
from seqcmp.stats import published
from seqcmp.stats.karlin_altschul import DatabaseSize

NUCLEOTIDES = {"match": 2, "mismatch": -3, "gap_open": 7, "gap_extend": 2}
RESIDUES = {"matrix": "BLOSUM62", "gap_open": 12, "gap_extend": 1}
EVALUE = 0.5


def with_copies(rng, originals, length, letters, rate=0.15):
    """Random letters among which lie changed parts of the originals, some side by side and one at each end."""
    pieces = []
    while sum(map(len, pieces)) < length:
        original = rng.choice(originals)
        start = rng.choice((0, rng.randrange(len(original) // 2)))
        copy = mutated(rng, original[start:], rng.choice((0, rate)), letters)
        pieces += [random_letters(rng, rng.choice((0, 7, length // 3)), letters), copy]
    return "".join(pieces[1:])


def readings(letters, is_translated, is_nucleic):
    """Each strand or frame: its label, its letters, and what turns a span of the record into one of those."""
    size = len(letters)
    for sign in "+-" if is_nucleic else "+":
        strand = letters if sign == "+" else reverse_complement(letters)
        for offset in range(3) if is_translated else [0]:

            def inside(span, sign=sign, offset=offset):
                start, end = span if sign == "+" else (size - span[1], size - span[0])
                if not is_translated:
                    return start, end
                assert (start - offset) % 3 == (end - offset) % 3 == 0
                return (start - offset) // 3, (end - offset) // 3

            frame = int(f"{sign}{offset + 1}") if is_translated else None
            codons = strand[offset : offset + (size - offset) // 3 * 3]
            yield (sign, frame), translate(codons) if is_translated else strand, inside


def check(queries, targets, kinds, hits):
    """Each hit is what it says, the best of a pair is the optimum, and nothing significant lies between them."""
    is_translated, unit = kinds[0] != kinds[1], 3 if kinds == ("protein", "dna") else 1
    scoring = NUCLEOTIDES if kinds == ("dna", "dna") else RESIDUES
    statistics = (
        published.of_matrix("BLOSUM62", (12, 1)) if "protein" in kinds else published.of_nucleotides(2, -3, (7, 2))
    )
    lengths = [len(each) for each in targets]
    database = DatabaseSize(len(targets), sum(lengths) // unit, min(lengths) // unit, max(lengths) // unit)
    seen = 0
    for (i, query), (j, target) in product(enumerate(queries), enumerate(targets)):
        of_query = readings(query, is_translated and kinds[0] == "dna", kinds[0] == "dna")
        of_target = list(readings(target, unit == 3, unit == 3))
        rows = len(query) // (3 if kinds == ("dna", "protein") else 1)
        for (a_label, a, in_a), (b_label, b, in_b) in product(of_query, of_target):
            label = b_label if unit == 3 else a_label
            own = [h.alignment for h in hits if h[:2] == (i, j) and (h.alignment.strand, h.frame) == label]
            boxes = [(in_a(hit.a_span), in_b(hit.b_span)) for hit in own]
            for hit, (a_span, b_span) in zip(own, boxes, strict=True):
                rows_of = {"aligned_a": hit.aligned_a, "aligned_b": hit.aligned_b}
                shown = SimpleNamespace(a_span=a_span, b_span=b_span, cigar=hit.cigar, **rows_of)
                assert rescore(shown, a, b, "local", **scoring) == hit.score
                assert hit.evalue == statistics.evalue(hit.score, rows, len(target) // unit, database) <= EVALUE
            for one, other in combinations(boxes, 2):
                overlaps = [x[0] < y[1] and y[0] < x[1] for x, y in zip(one, other, strict=True)]
                assert not (all(overlaps) if kinds[0] == "dna" else overlaps[1])
            if own:
                assert own[0].score == biopython_score(a, b, "local", **scoring)
            side = 0 if kinds[0] == "dna" and len(a) > len(b) else 1
            for rest in stretches_left((a, b)[side], [box[side] for box in boxes]):
                score = biopython_score(*((a, rest) if side else (rest, b)), "local", **scoring)
                assert not score or statistics.evalue(score, rows, len(target) // unit, database) > EVALUE
            seen += len(own)
    assert seen == len(hits) > len(queries)


def stretches_left(letters, spans):
    start = 0
    for first, end in sorted(spans):
        yield letters[start:first]
        start = max(start, end)
    yield letters[start:]


def encoded(rng, protein):
    codons = ["".join(each) for each in product(DNA, repeat=3)]
    choices = {residue: [codon for codon in codons if translate(codon) == residue] for residue in PROTEIN}
    return "".join(rng.choice(choices[residue]) for residue in protein)


def case(kinds):
    rng = random.Random(str(kinds))
    proteins = [random_letters(rng, size, PROTEIN) for size in (25, 60, 110)]
    if kinds == ("protein", "protein"):
        return proteins, [with_copies(rng, proteins, size, PROTEIN, 0.4) for size in (1, 80, 300, 900, 20_000)] + [
            "W",
            "",
        ]
    genes = (
        [encoded(rng, each) for each in proteins]
        if "protein" in kinds
        else [random_letters(rng, n) for n in (24, 90, 200)]
    )
    both = [*genes, *map(reverse_complement, genes)]
    contigs = [with_copies(rng, both, size, DNA, 0.05) for size in (1, 200, 1000, 27_000)]
    if kinds == ("dna", "dna"):
        return [*genes, contigs[2], "AC"], [*contigs, genes[1], ""]
    return (proteins, [*contigs, "AC"]) if kinds[0] == "protein" else ([*contigs[:3], "AC"], proteins)


def searched(kinds, algo):
    settings = {"a_alphabet": kinds[0], "b_alphabet": kinds[1], "bias_correction": False}
    return seqcmp.search_database(*case(kinds), evalue=EVALUE, algo=algo, **settings)


def summary(hits):
    return [
        (*hit[:2], hit.evalue, each.strand, each.a_span, each.b_span, each.cigar) for hit in hits for each in hit[2:]
    ]


@cache
def checked_answer(kinds):
    hits = searched(kinds, "simd")
    check(*case(kinds), kinds, hits)
    return summary(hits)


@backends(SEARCH)
@pytest.mark.parametrize("kinds", list(product(("dna", "protein"), repeat=2)), ids="-".join)
def test_every_region(algo, instruction_set, kinds):
    if algo == "seed-filter" and "protein" in kinds:
        with pytest.raises(seqcmp.SeqcmpError, match="only nucleotides against nucleotides; use --algo simd"):
            searched(kinds, algo)
    else:
        assert summary(searched(kinds, algo)) == checked_answer(kinds)


def test_an_alignment_is_whole_wherever_a_long_target_is_cut():
    """Its gap is as long as its score allows, and its copies are spaced so that cuts fall all along it."""
    rng = random.Random(1)
    query = random_letters(rng, 120)
    copy = query[:60] + "N" * 50 + query[60:]
    target = "".join(copy + random_letters(rng, 190) for _ in range(100))
    hits = seqcmp.search_database(query, target, evalue=1e-29, strand="forward", bias_correction=False)
    assert sorted(hit.alignment.b_span for hit in hits) == [(at, at + 170) for at in range(0, len(target), 360)]


@pytest.mark.parametrize(("lengths", "evalue"), [((21, 22, 24, 25), 1e-5), ((150, 200), 1e-60)])
def test_seeds_prove_what_a_sweep_finds(monkeypatch, lengths, evalue):
    rng, swept = random.Random(2), []
    queries = [random_letters(rng, length) for length in lengths * 3]
    both = [*queries, *map(reverse_complement, queries)]
    targets = [
        "".join(mutated(rng, each, 0.02) + random_letters(rng, gap) for each in rng.sample(both, len(both)))
        for gap in (0, 3, 2000, 2000)
    ]
    # A copy across the ends of two targets is no hit, and a code breaks a seed.
    targets += [queries[0][:10], queries[0][10:], queries[-1][:12] + "N" + queries[-1][13:]]
    targets.append(random_letters(rng, 400_000))
    sweep = seed_filter.sweep
    monkeypatch.setattr(seed_filter, "pays_to_index", lambda cells: True)
    monkeypatch.setattr(seed_filter, "sweep", lambda task, chosen: swept.extend(chosen) or sweep(task, chosen))
    filtered, whole = (seqcmp.search_database(queries, targets, evalue=evalue, algo=name) for name in ("auto", "simd"))
    assert summary(filtered) == summary(whole)
    assert len(whole) > 3 * len(queries) > 3 * len(swept)


def test_the_heuristic_says_so_and_finds_copies_that_share_a_word():
    kinds = "dna", "dna"
    hits, exact = searched(kinds, "seeded"), checked_answer(kinds)
    assert {(hit.alignment.algorithm, hit.alignment.exact) for hit in hits} == {("seeded", False)}
    strong = [each for each in exact if each[2] < 1e-20 and each[0] < 3]
    assert len(strong) > 5
    assert set(strong) <= set(summary(hits))

    rng = random.Random(3)
    query = random_letters(rng, 300)
    wordless = "".join("ACGT"["ACGT".index(base) - 1] if at % 9 == 4 else base for at, base in enumerate(query))
    assert [len(seqcmp.search_database(query, wordless, algo=name)) for name in ("seeded", "auto")] == [0, 1]


def test_the_heuristic_joins_the_windows_of_a_long_query():
    rng = random.Random(4)
    query = random_letters(rng, 20_000)
    target = random_letters(rng, 3000) + mutated(rng, query, 0.1) + random_letters(rng, 3000)
    found, exact = (seqcmp.search_database(query, target, algo=name, strand="forward") for name in ("seeded", "simd"))
    assert summary(found) == summary(exact)
    assert len(found) == 1


@pytest.mark.parametrize("top", [1, 3, 8])
def test_top_is_the_head_of_the_whole_ranking(top):
    """The repeats score most, and so are aligned first, but do not last."""
    rng = random.Random(5)
    domain, repeat = random_letters(rng, 50, PROTEIN), "QQP" * 25
    targets = [mutated(rng, domain, 0.4, PROTEIN) + random_letters(rng, 30, PROTEIN) for _ in range(30)]
    targets += [random_letters(rng, 40, PROTEIN) + repeat for _ in range(10)]
    whole = seqcmp.search_database(repeat + domain, targets, top=None)
    assert {hit.target for hit in whole} <= set(range(30))
    assert summary(seqcmp.search_database(repeat + domain, targets, top=top)) == summary(whole[:top])


def test_the_least_score_holds_for_every_length_of_target():
    statistics = published.of_matrix("BLOSUM62", (12, 1))
    database = DatabaseSize(1000, 300_000, 3, 5000)
    for evalue, query, target in product((10, 1e-3, 1e-50), (8, 60, 900), (3, 4, 7, 20, 47, 100, 700, 5000)):
        for each in statistics, replace(statistics, spread=None):
            assert each.evalue(each.least_score(evalue, query, database) - 1, query, target, database) > evalue
