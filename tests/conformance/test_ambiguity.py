"""`align --ambiguous` on every engine, against Biopython with a matrix made from the rule's definition."""

import random
from itertools import product

import pytest
from backends import backends
from Bio.Align import PairwiseAligner
from Bio.Align.substitution_matrices import Array
from Bio.Data.IUPACData import ambiguous_dna_values
from command import output, refusal, results
from pairs import DNA, mutated, random_letters

import seqcmp
from seqcmp import SeqcmpWarning
from seqcmp.engines.alignment.catalog import ALIGNMENT

CODES = "NRYSWKMBDHV"
SCORING = {"match": 2, "mismatch": -3, "gap": 4}
MODE_OF_ENGINE = {"smith-waterman": "local", "waterman-eggert": "local", "seed-filter": "local"}


def column(x, y, rule):
    """Whether it is identical, or None if it is skipped."""
    if rule == "skip":
        return None if x in CODES or y in CODES else x == y
    return bool(set(ambiguous_dna_values[x]) & set(ambiguous_dna_values[y]))


def oracle(rule, mode):
    matrix = Array(DNA + CODES, dims=2)
    for x, y in product(DNA + CODES, repeat=2):
        matrix[x, y] = {True: 2, False: -3, None: 0}[column(x, y, rule)]
    return PairwiseAligner(mode=mode, substitution_matrix=matrix, gap_score=-4)


def pairs(count):
    rng = random.Random(1)
    texts = [random_letters(rng, rng.randrange(20, 70), DNA * 8 + CODES) for _ in range(count)]
    return [(text, mutated(rng, text, 0.2, DNA * 2 + CODES)) for text in texts]


def check(found, a, b, rule, mode):
    rows = list(zip(found["aligned_a"], found["aligned_b"], strict=True))
    kinds = [column(x, y, rule) for x, y in rows if "-" not in (x, y)]
    rescored = 2 * kinds.count(True) - 3 * kinds.count(False) - 4 * found["gaps"]
    assert found["score"] == rescored == oracle(rule, mode).score(a, b), (a, b)
    assert found["identities"] == found["similarities"] == kinds.count(True)
    assert found["identity"] == kinds.count(True) / (len(rows) - kinds.count(None))


@backends(ALIGNMENT)
@pytest.mark.parametrize("rule", ["match", "skip"])
def test_every_engine(algo, instruction_set, rule):
    mode, options = MODE_OF_ENGINE.get(algo, "global"), {"ambiguous": rule, "alphabet": "dna", "algo": algo, **SCORING}
    if algo == "wavefront":
        with pytest.raises(seqcmp.SeqcmpError, match="one score for a match"):
            seqcmp.align(*pairs(1)[0], **options)
        return
    for a, b in pairs(8):
        found = seqcmp.align(a, b, mode, **options)
        names = "aligned_a aligned_b score gaps identities similarities identity"
        check({name: getattr(found, name) for name in names.split()}, a, b, rule, mode)


@pytest.mark.parametrize("mode", ["global", "local"])
@pytest.mark.parametrize("rule", ["match", "skip"])
def test_in_lanes(rule, mode, instruction_set, tmp_path):
    for side, texts in zip("ab", zip(*pairs(70), strict=True), strict=True):
        (tmp_path / side).write_text("".join(f">{side}{n}\n{text}\n" for n, text in enumerate(texts)))
    line = f"align {mode} {tmp_path}/a {tmp_path}/b --paired --alphabet dna --ambiguous {rule}"
    line += " --match 2 --mismatch -3 --gap 4"
    found = results(line)
    for each, pair in zip(found, pairs(70), strict=True):
        check(each, *pair, rule, mode)
    names = ["identity", "cigar", "similarities", "a_coverage", "b_coverage", "a_length", "b_length"]
    assert results(f"{line} --fields {','.join(names)}") == [{name: each[name] for name in names} for each in found]


def test_a_degenerate_primer():
    line = "align semiglobal -s CCGYAATCNACGAT ATTCCCGTAATCTACGATTAAGTC --ambiguous match"
    (found,) = results(line)
    assert (found["score"], found["cigar"], found["b_start"]) == (70, "14=", 5)
    assert (found["identity"], found["a_coverage"], found["b_coverage"]) == (1, 1, 14 / 24)
    assert "NM:i:2" in output(f"{line} --format sam")


def test_a_run_of_n_is_no_indel():
    b = random_letters(random.Random(2), 200)
    a = b[:60] + "N" * 30 + b[90:]
    assert seqcmp.align(a, b).gaps == 60
    found = seqcmp.align(a, b, ambiguous="skip")
    assert (found.cigar, found.identity, found.score) == ("60=30X110=", 1, 850)
    assert "170/170 (100.0%)" in output(["align", "global", "-s", a, b, "--ambiguous", "skip"])


def test_proteins_score_as_the_residue_that_both_may_be():
    assert seqcmp.score("WBX", "WDW", ambiguous="match") == 11 + 6 + 11
    assert seqcmp.score("WXW", "WXW", ambiguous="skip") == 22


def test_text_has_no_codes():
    assert "read as text" in refusal("align global -s hello help --ambiguous skip")


def test_a_protein_matrix_on_dna():
    with pytest.warns(SeqcmpWarning, match="BLOSUM62 scores amino acids"):
        output("align global -s ACGTAC ACGAC --matrix BLOSUM62")
    assert output("align global -s ACGTAC ACGAC --matrix BLOSUM62 --alphabet protein")
