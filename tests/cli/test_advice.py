"""Each warning comes where a result would mislead, and not on an ordinary pair."""

import random
import warnings
from pathlib import Path

import pytest
from command import output, process
from pairs import PROTEIN, mutated, random_letters

import seqcmp

STRAND, CIRCLE, CHANCE, RUNS = KINDS = "--strand both", "--circular", "chance", "--ambiguous skip"
BLAST = "--match 2 --mismatch -3 --gap-open 7 --gap-extend 2"

_rng = random.Random(1)
LOCUS, OTHER = random_letters(_rng, 6000), random_letters(_rng, 6000)
GENE = mutated(_rng, LOCUS[2000:2900], 0.08)
WITH_N = LOCUS[:300] + "N" * 40 + LOCUS[340:700]
PEPTIDES = [random_letters(_rng, 150, PROTEIN) for _ in range(2)]


def reverse_complement(letters):
    return letters.translate(str.maketrans("ACGT", "TGCA"))[::-1]


def rotated(letters, count):
    return letters[count:] + letters[:count]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(*sides):
    for name, side in zip("ab", sides, strict=False):
        texts = [side] if isinstance(side, str) else side
        Path(name).write_text("".join(f">{name}{number}\n{text}\n" for number, text in enumerate(texts)))
    return " ".join("ab"[: len(sides)])


def said(line):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        output(line)
    return [str(each.message) for each in caught]


def advice(line, *sides):
    """The kind of each warning, in order."""
    return [next(kind for kind in KINDS if kind in message) for message in said(f"{line} {write(*sides)}")]


MISLEADING = {
    "a gene on the other strand": ("align semiglobal", reverse_complement(GENE), LOCUS, [STRAND]),
    "the same, given second": ("align local --score-only", LOCUS, reverse_complement(GENE), [STRAND]),
    "a reverse primer": ("align semiglobal", reverse_complement(LOCUS[100:122]), LOCUS, [STRAND]),
    "RNA in lower case": ("align local", reverse_complement(GENE).lower().replace("t", "u"), LOCUS, [STRAND]),
    "one clone of several": ("align global", GENE, [GENE, reverse_complement(GENE), GENE], [STRAND]),
    "one pair of several": ("distance --paired", [GENE, OTHER], [GENE, reverse_complement(OTHER)], [STRAND]),
    "a rotated plasmid": ("align global", rotated(LOCUS, 2500), LOCUS, [CIRCLE]),
    "a slight rotation": ("distance", rotated(LOCUS, -60), LOCUS, [CIRCLE]),
    "a read across the origin": ("align semiglobal", rotated(LOCUS, -300)[:700], LOCUS, [CIRCLE]),
    "rotated and reversed": ("align global", reverse_complement(rotated(LOCUS, 900)), LOCUS, [STRAND, CIRCLE]),
    "with the strand given": ("align global --strand both", reverse_complement(rotated(LOCUS, 900)), LOCUS, [CIRCLE]),
    "random, local": ("align local", LOCUS[:1000], OTHER[:1000], [CHANCE]),
    "random, long": ("align global --score-only", LOCUS, OTHER, [CHANCE]),
    "random, scored strictly": (f"align local {BLAST}", LOCUS, OTHER, [CHANCE]),
    "an absent gene": ("align semiglobal --strand both", GENE, OTHER, [CHANCE]),
    "an absent primer": ("align semiglobal", GENE[:22], OTHER, [CHANCE]),
    "the wrong strand, as asked": ("align local --strand reverse", GENE, LOCUS, [CHANCE]),
    "unrelated proteins": ("align local", *PEPTIDES, [CHANCE]),
    "logarithmic gaps": ("align local --gap-log 1", LOCUS[:120], OTHER[:120], [CHANCE]),
    "a query with no relative": ("align local --top 1", [GENE, OTHER[:500]], [LOCUS[:3000], LOCUS[3000:]], [CHANCE]),
    "in a table": ("align local --score-only", OTHER[:90], [LOCUS[n : n + 90] for n in range(0, 5000, 100)], [CHANCE]),
    "a run of N": ("align global", WITH_N, LOCUS[:700], [RUNS]),
    "a run of N in B": ("align local", LOCUS[:700], WITH_N, [RUNS]),
    "runs of N, by their scores": ("align global --score-only", [WITH_N] * 40, LOCUS[:700], [RUNS]),
}
ORDINARY = {
    "a gene in its locus": ("align semiglobal", GENE, LOCUS),
    "a primer with a mismatch": ("align semiglobal --score-only", "T" + LOCUS[101:122], LOCUS),
    "distant relatives": ("align global --score-only", mutated(_rng, LOCUS, 0.4), LOCUS),
    "an island in unrelated sequences": (f"align local {BLAST}", OTHER + LOCUS[:60], LOCUS),
    "an inversion": ("align global", LOCUS[:2000] + reverse_complement(LOCUS[2000:4000]) + LOCUS[4000:], LOCUS),
    "terminal repeats": ("align global", *[OTHER[:400] + LOCUS + OTHER[:400]] * 2),
    "tandem repeats": ("align global", mutated(_rng, OTHER[:170] * 20, 0.03), OTHER[:170] * 22),
    "reads that overlap": ("align overlap", LOCUS[500:1500], LOCUS[:900]),
    "poly-A against poly-T": (
        "align global",
        LOCUS[:30] + "A" * 60,
        LOCUS[:30] + "T" * 60,
        "--match 1 --mismatch 0 --gap 9",
    ),
    "a reversed paralog beside the best hit": (
        "align local --top 1",
        GENE,
        [reverse_complement(mutated(_rng, GENE, 0.1)), LOCUS],
    ),
    "unknown letters that B lacks": ("align global", LOCUS[:300] + "N" * 40 + LOCUS[300:700], LOCUS[:700]),
    "a short run of N": ("align global", LOCUS[:300] + "N" * 8 + LOCUS[308:700], LOCUS[:700]),
    "an exercise": ("align local", "TTGGGTCATAC", "CCATGACCAGGTT"),
    "the strand given": ("align semiglobal --strand both", reverse_complement(GENE), LOCUS),
    "the circle given": ("align global --circular", rotated(LOCUS, 2500), LOCUS),
    "the rule given": ("align global --ambiguous literal", WITH_N, LOCUS[:700]),
    "a least score given": ("align local --min-score 1", LOCUS[:1000], OTHER[:1000]),
}


@pytest.mark.parametrize("case", MISLEADING)
def test_a_misleading_result_gets_its_warning_once_and_the_same_output(case):
    line, a, b, kinds = MISLEADING[case]
    assert advice(line, a, b) == kinds
    with warnings.catch_warnings(action="ignore"):
        warned = output(f"{line} a b")
    assert output(f"{line} a b --no-warnings") == warned != ""


@pytest.mark.parametrize("case", ORDINARY)
def test_no_false_alarm(case):
    line, a, b, *options = ORDINARY[case]
    assert advice(" ".join([line, *options]), a, b) == []


def test_real_pairs():
    assert said("align global examples/hba_human.fa examples/hbb_human.fa --score-only") == []
    assert said("align local examples/globins.fa --format tsv") == []
    assert said("align semiglobal examples/hbb_cds.fa examples/hbb_region.fa.gz --format tsv") == []
    (message,) = said("distance examples/mt_human.fa examples/mt_orangutan.fa")
    assert CIRCLE in message


def test_one_reversed_record_within_a_file():
    assert advice("distance", [GENE, LOCUS[2000:2900], reverse_complement(GENE)]) == [STRAND]


def test_python_stays_silent():
    with warnings.catch_warnings(action="error"):
        assert seqcmp.align(reverse_complement(GENE), LOCUS, "local", matrix="BLOSUM62").score > 0


def test_warnings_go_to_standard_error_and_leave_the_status():
    line = f"align local {write(reverse_complement(GENE), LOCUS)} --score-only --mismatch 1"
    loud, quiet = process(line), process(f"{line} --no-warnings")
    assert (loud.returncode, loud.stdout, loud.stderr.count(b"seqcmp: warning: ")) == (0, quiet.stdout, 2)
    assert (quiet.returncode, quiet.stderr) == (0, b"")


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("align global -o out.sam", "give --format sam"),
        ("align multiple -o OUT.ALN", "give --format clustal"),
        ("distance -o out.csv --fields a", "give --format csv"),
        ("lcs -o out.vcf", "--format offers text, json"),
        ("align global -o out.txt", None),
        ("align global -o out.sam --format text", None),
        ("distance -o out.tsv --fields a", None),
        ("dotplot --word 3 -o out.svg", None),
    ],
)
def test_a_file_named_for_another_format(line, remedy):
    assert [remedy in message for message in said(f"{line} -s ACGT ACGA")] == [True] * bool(remedy)


@pytest.mark.parametrize("mode", ["global", "multiple"])
def test_peptides_in_lower_case(mode):
    line = f"align {mode} -s yhtfekwtlkacshdlpfghls htfekwtlkacshdlpfghls"
    assert ["--alphabet protein" in message for message in said(line)] == [True]
    assert said(f"{line} --alphabet text") == said(f"align {mode} -s kitten sitting") == []
