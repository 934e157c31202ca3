"""`identity`, `snps`, `poisson` and `kimura`, against their definitions."""

import random
import warnings
from math import log

import numpy as np
import pytest
from command import output, refusal, results
from pairs import DNA, random_letters

import seqcmp

RESIDUES = "ACDEFGHIKLMNPQRSTVWY"
HAEMOGLOBINS = "examples/hba_human.fa examples/hbb_human.fa"
THREE = ">x\nACGTACGTAC\n>y\nACGTACGTTC\n>z\nTCGAACGTTC\n"


def defined(metric, a, b, plain):
    sites = [(x, y) for x, y in zip(a, b, strict=True) if x in plain and y in plain]
    if not sites:
        return None, 0
    changes = [{x, y} for x, y in sites if x != y]
    p = len(changes) / len(sites)
    transitions = sum(change in ({"A", "G"}, {"C", "T"}) for change in changes)
    rests = {
        "poisson": [(1, 1 - p)],
        "kimura": [(1, 1 - p - 0.2 * p * p)],
        "k2p": [
            (0.5, 1 - (len(changes) + transitions) / len(sites)),
            (0.25, 1 - 2 * (len(changes) - transitions) / len(sites)),
        ],
    }.get(metric)
    if rests is None:
        return len(changes) if metric == "snps" else 1 - p, len(sites)
    return -sum(weight * log(rest) for weight, rest in rests) if min(rest for _, rest in rests) > 0 else None, len(
        sites
    )


def fasta(rows):
    return "".join(f">s{at}\n{row}\n" for at, row in enumerate(rows))


@pytest.mark.parametrize("length", [1, 7, 63, 64, 65, 200])
@pytest.mark.parametrize(
    "metric", ["identity dna", "snps dna", "k2p dna", "identity protein", "poisson protein", "kimura protein"]
)
def test_aligned_rows_in_bulk_and_alone(metric, length):
    rng, (metric, alphabet) = random.Random(metric + str(length)), metric.split()
    plain, others = (DNA, "NRYSWKMBDHV---") if alphabet == "dna" else (RESIDUES, "XBZJ--")
    first = random_letters(rng, length, plain)
    rows = [
        "".join(rng.choice(plain * 4 + others) if rng.random() < rate else letter for letter in first)
        for rate in (0, 0, 0.02, 0.1, 0.3, 0.5, 1, 1)
    ] + [others[0] * length]
    rule = {"ambiguous": "skip"} if metric == "k2p" else {}
    line = f"distance - --aligned --metric {metric} --alphabet {alphabet}" + " --ambiguous skip" * bool(rule)
    matrix = seqcmp.distance_matrix(rows, metric=metric, aligned=True, alphabet=alphabet, **rule)
    assert (matrix.diagonal() == (metric == "identity")).all()
    found = results(line, fasta(rows))
    assert len(found) == 36
    for result in found:
        i, j = int(result["a"][1:]), int(result["b"][1:])
        value, sites = defined(metric, rows[i], rows[j], plain)
        assert (result["distance"], result["sites"]) == (pytest.approx(value), sites)
        assert seqcmp.distance(rows[i], rows[j], metric, aligned=True, alphabet=alphabet, **rule) == result["distance"]
        assert np.isnan(matrix[j, i]) if value is None else matrix[j, i] == result["distance"]


@pytest.mark.parametrize(
    ("metric", "rows", "distance", "sites"),
    [
        ("snps", ["ACGTNACGT-ACGRTA", "ACGTAACTTAACGATA"], 1, 13),
        ("poisson", ["MKVLAWHEDP", "MKILAWHQDP"], 0.2231435513142097, 10),
        ("kimura", ["MKVLAWHEDP", "MKILAWHQDP"], -log(0.792), 10),
    ],
)
def test_known_values(metric, rows, distance, sites):
    (found,) = results(f"distance - --aligned --metric {metric}", fasta(rows))
    assert (found["distance"], found["sites"]) == (pytest.approx(distance), sites)


def test_unequal_rows_are_refused_by_name():
    assert "s0 has 70 and s2 has 4" in refusal(
        "distance - --aligned --metric snps", fasta(["ACGTTGA" * 10] * 2 + [DNA])
    )


def test_identity_is_that_of_align_without_its_gaps():
    (aligned,) = results(f"align global {HAEMOGLOBINS}")
    (found,) = results(f"distance {HAEMOGLOBINS} --metric identity")
    assert found["sites"] == aligned["length"] - aligned["gaps"]
    assert found["distance"] == aligned["identities"] / found["sites"]
    assert results(f"distance {HAEMOGLOBINS} --metric poisson")[0]["distance"] == pytest.approx(-log(found["distance"]))


def test_unaligned_snps_are_a_count():
    a = random_letters(random.Random(1), 300)
    b = a[:50] + "N" * 20 + a[70:150] + a[160:200] + DNA[DNA.index(a[200]) - 1] + a[201:]
    assert repr(seqcmp.distance(a, b, "snps")) == "1"
    assert results(["distance", "-s", a, b, "--metric", "snps"])[0]["sites"] == 270
    assert [seqcmp.distance(a, b, "snps", max_distance=most) for most in (0, 1)] == [None, 1]


def test_codes_are_skipped_unless_a_rule_is_given():
    found = [
        seqcmp.distance("ACNR", "ACGT", "identity", aligned=True, alphabet="dna", **rule)
        for rule in ({}, {"ambiguous": "literal"}, {"ambiguous": "match"})
    ]
    assert found == [1, 0.5, 0.75]
    assert seqcmp.distance("kitten", "sitten", "identity") == 5 / 6


@pytest.mark.parametrize(
    ("metric", "letters", "unknown"),
    [
        ("identity", DNA, "N"),
        ("snps", DNA, "N"),
        *((each, RESIDUES, "X") for each in ("identity", "poisson", "kimura")),
    ],
)
def test_unrelated_and_unknown_sequences_have_no_value(metric, letters, unknown):
    rng = random.Random(metric)
    a, b = ([random_letters(rng, 400, letters) for _ in range(3)] + [unknown * 400] for _ in "ab")
    assert np.isnan(seqcmp.distance_matrix(a, b, metric)).all()
    assert [seqcmp.distance(a[0], other, metric) for other in (b[0], b[-1])] == [None, None]


@pytest.mark.parametrize("metric", ["identity", "poisson", "kimura"])
def test_distant_proteins_have_a_value_and_a_warning(metric):
    with pytest.warns(seqcmp.SeqcmpWarning, match="HBA_HUMAN and MYG_PHYCA .* chance"):
        assert None not in [each["distance"] for each in results(f"distance examples/globins.fa --metric {metric}")]
    with warnings.catch_warnings(action="error"):
        output(f"distance {HAEMOGLOBINS} --metric {metric}")


@pytest.mark.parametrize("options", ["", "--shard 1/1", "--max-memory 1K"])
def test_the_diagonal_of_identity_is_one(options):
    written = output(f"distance - --aligned --metric identity --format matrix {options}", THREE)
    assert written == "\tx\ty\tz\nx\t1\t0.9\t0.7\ny\t0.9\t1\t0.8\nz\t0.7\t0.8\t1\n"


def test_identity_is_shown_as_a_similarity():
    shown, by_p = (output(f"distance - --metric {metric} --color always", THREE) for metric in ("identity", "p"))
    assert "Similarity" in shown and "Distance" not in shown

    def shade(text, value):
        return text[: text.rindex(f" {value} ")].rpartition("\x1b")[2]

    assert shade(shown, "0.9000") == shade(by_p, "0.1000") != shade(shown, "0.7000") == shade(by_p, "0.3000")


def test_phylip_never_holds_a_similarity():
    with pytest.warns(seqcmp.SeqcmpWarning, match="1 - identity"):
        written = output("distance - --metric identity --format phylip", THREE)
    assert written == output("distance - --metric p --format phylip", THREE)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        (f"{HAEMOGLOBINS} --metric snps", "nucleotides"),
        ("- --metric poisson", "proteins, and the input is read as DNA; use --metric jc69"),
        ("- --metric kimura", "jc69 or k2p"),
        ("- --metric identity --max 0.9", "similarity"),
        ("- --metric identity --normalize", "drop --normalize"),
        ("- --metric snps --normalize", "--metric p"),
        ("- --metric snps --ambiguous literal", "drop --ambiguous"),
        ("- --metric snps --script", "no edit script"),
    ],
)
def test_refusals(line, said):
    assert said in refusal(f"distance {line}", THREE)
