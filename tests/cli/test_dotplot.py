"""The tables of `seqcmp dotplot`, and what it refuses."""

import random
import subprocess

import pytest
from command import output, process, refusal, results
from dots import exact_matches, reversed_complement, window_runs
from pairs import mutated, random_letters
from programs import needs

HAEMOGLOBINS = "examples/hba_human.fa examples/hbb_human.fa"
EXONS = "examples/hbb_gene.fa examples/hbb_cds.fa --word 20"
INVERTED = "dotplot -s TTGGGTCAT CCATGACCCGG --word 6"


def fasta(path, records):
    path.write_text("".join(f">{name}\n{letters}\n" for name, letters in records.items()))
    return path


def test_filtered_haemoglobins():
    found = results(f"dotplot {HAEMOGLOBINS} --window 10 --threshold 23")
    assert sorted(each["length"] for each in found) == [10, 10, 10, 10, 11, 13, 13, 16, 19, 19, 26]


def test_three_exons():
    assert [each["length"] for each in results(f"dotplot {EXONS}")] == [93, 225, 130]


def test_formats():
    fields = {"a": "a", "b": "b", "a_start": 3, "a_end": 9, "b_start": 3, "b_end": 9, "strand": "-"}
    assert results(INVERTED) == [{**fields, "length": 7, "score": 7}]
    assert output(f"{INVERTED} --format tsv").splitlines() == [
        "a\tb\ta_start\ta_end\tb_start\tb_end\tstrand\tlength\tscore",
        "a\tb\t3\t9\t3\t9\t-\t7\t7",
    ]
    assert output(f"{INVERTED} --format paf") == "a\t9\t2\t9\t-\tb\t11\t2\t9\t7\t7\t255\tAS:i:7\tcg:Z:7M\n"


@pytest.mark.parametrize(("mismatch", "score", "tag"), [(-12, -9, "AS:i:-9"), (-0.5, 2.5, "ZF:f:2.5")])
def test_negative_and_decimal_scores(mismatch, score, tag):
    line = f"dotplot -s ACGT ACCT --window 4 --threshold -99 --strand forward --match 1 --mismatch {mismatch}"
    assert [each["score"] for each in results(line)] == [score]
    assert output(f"{line} --format paf").split()[9:13] == ["3", "4", "255", tag]


def test_no_matches_leave_the_header_alone():
    line = "dotplot -s AAAA CCC --word 2"
    assert (results(line), output(f"{line} --format tsv").count("\n")) == ([], 1)


def test_ranges_keep_true_positions():
    (exon,) = results(f"dotplot {EXONS} --a-range 300-1000 --b-range 50-444")
    (whole,) = (each for each in results(f"dotplot {EXONS}") if each["length"] == 225)
    cut = 300 - whole["a_start"]
    assert (exon["a_start"], exon["b_start"], exon["a_end"]) == (300, whole["b_start"] + cut, whole["a_end"])
    assert output(f"dotplot {EXONS} --a-range 300-1000 --format paf").split()[1:3] == ["1606", "299"]


@pytest.mark.parametrize("paired", [False, True])
@pytest.mark.parametrize(
    "rule",
    [
        *(f"--word 8 --algo {algo}" for algo in ("sampled-seeds", "word-index", "sliding-window")),
        "--window 8 --threshold 6 --match 1 --mismatch -1",
    ],
)
def test_matches_stop_at_the_ends_of_records_and_come_in_order(rule, paired, tmp_path):
    whole = random_letters(random.Random(1), 90) + "A" * 30
    a = {'q"1': whole[:40], "é": whole[40:43], "q3": whole[43:105], "q4": whole[105:]}
    b = {"t1": whole[:70], "t\\2": whole[70:], "t3": reversed_complement(whole), "t4": "A" * 12}
    expected = []
    for x, y in zip(a, b, strict=True) if paired else ((x, y) for x in a for y in b):
        if "--word" in rule:
            found = exact_matches(a[x], b[y], "+-", 8)
        else:
            found = window_runs(a[x], b[y], "+-", 8, 6, lambda p, q: 1 if p == q else -1)
        for i, j, length, strand, score in sorted(found, key=lambda match: match[3]):
            expected.append([x, y, i + 1, i + length, j + 1, j + length, strand, length, score])
    line = f"dotplot {fasta(tmp_path / 'a.fa', a)} {fasta(tmp_path / 'b.fa', b)} {rule} {'--paired' * paired}"
    assert [list(each.values()) for each in results(line)] == expected


@needs("mummer")
def test_genomes_as_mummer(tmp_path):
    rng = random.Random(4)
    a = random_letters(rng, 40_000) + "N" * 50 + "TA" * 40
    b = mutated(rng, a[:9000] + reversed_complement(a[9000:20_000]) + a[15_000:], 0.03)
    files = fasta(tmp_path / "a.fa", {"a": a}), fasta(tmp_path / "b.fa", {"b": b})
    peer = subprocess.check_output(["mummer", "-maxmatch", "-n", "-l", "20", "-b", "-c", *files[::-1]], text=True)
    theirs = [tuple(map(int, line.split())) for line in peer.splitlines() if not line.startswith(">")]
    ours = [
        (each["b_start"], each["a_start" if each["strand"] == "+" else "a_end"], each["length"])
        for each in results(["dotplot", *files, "--word", 20])
    ]
    assert sorted(ours) == sorted(theirs) != []


def test_a_table_tells_of_chosen_settings_on_standard_error():
    done = process(f"dotplot {HAEMOGLOBINS} --format tsv", text=True)
    flags = done.stderr.removeprefix("seqcmp: using ").removesuffix(", chosen for this input\n")
    assert flags.startswith("--window")
    assert done.stdout == output(f"dotplot {HAEMOGLOBINS} --format tsv {flags}")


def test_every_engine_is_timed():
    assert [each["matches"] for each in results(f"dotplot {EXONS} --algo all")] == [3, 3, 3]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--word 0", "whole number"),
        ("--word 3 --window 5", "one kind"),
        ("--threshold 3", "--window"),
        ("--window 3 --threshold high", "--threshold"),
        ("--word 3 --matrix PAM250", "without scores"),
        ("--gap-open 3", "--path"),
        ("--strand both", "needs nucleotides"),
        ("--window 5 --algo word-index", "use --algo sliding-window"),
        ("--word 3 --max-memory 1K", "--max-memory"),
        ("--path --format tsv", "no place in a table"),
        ("--paired", "--format tsv"),
        ("--ascii --format json", "--ascii"),
        ("--algo all --format paf", "table of times"),
        ("-o plot.jpg", ".png, .svg or .pdf"),
        ("-o plot.png --format tsv", "names a figure"),
        ("-o plot.png --width 90", "--width"),
    ],
)
def test_refused_options(options, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert message in refusal(f"dotplot {HAEMOGLOBINS} {options}")
    assert not list(tmp_path.iterdir())


def test_refused_records():
    assert "--a-id" in refusal("dotplot examples/globins.fa --path")
    assert "second one" in refusal("dotplot examples/globins.fa --paired --format tsv")
    assert "equal numbers" in refusal("dotplot examples/globins.fa examples/hba_human.fa --paired --format tsv")
