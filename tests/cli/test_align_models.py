"""`seqcmp align` with each engine and gap model, and with more than one alignment."""

import re
import sys
from math import comb

import pytest
from command import output, refusal, results

import seqcmp

pytestmark = pytest.mark.filterwarnings("ignore:.*by chance")

GLOBINS = "examples/hba_human.fa examples/hbb_human.fa --matrix BLOSUM62"
EXONS = "align local examples/hbb_gene.fa examples/hbb_cds.fa --match 2 --mismatch -4 --gap 6"
LINUX = "-s LINUX WINDOXS --match 2 --mismatch -1 --gap 1"
EVERYTHING_TIES = "--match 1 --mismatch 0 --gap 0"
CLZU = "crochemore-landau-ziv-ukelson"


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    texts = {
        "letters.txt": "   A  C  -\nA  1 -1 -9\nC -1  1 -1\n- -9 -1  0\n",
        "concave.txt": "# by length\n4\n6\n7\n",
        "codons.txt": "9\n9\n2\n11\n",
        "end.bed": "track name=x\na\t3\t6\t0.25\n",
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.mark.parametrize(
    ("mode", "gaps", "engines", "score"),
    [
        ("global", "--gap 8", ["needleman-wunsch", "hirschberg", CLZU], 264),
        ("local", "--gap 8", ["smith-waterman", "hirschberg", CLZU], 264),
        ("global", "", ["gotoh", "myers-miller"], 292.5),
        ("local", "", ["gotoh", "myers-miller", "waterman-eggert"], 293.5),
        ("global", "--gap-log 2", ["waterman-smith-beyer", "concave"], 287.8948298140119),
        ("local", "--gap-log 2", ["waterman-smith-beyer", "concave"], 288.8948298140119),
    ],
)
def test_the_haemoglobins(mode, gaps, engines, score):
    for algo in engines:
        (result,) = results(f"align {mode} {GLOBINS} {gaps} --algo {algo}")
        assert (result["algorithm"], result["score"]) == (algo, pytest.approx(score, abs=1e-8))


@pytest.mark.parametrize(
    ("line", "algorithm", "score", "cigar"),
    [
        ("AC C --matrix letters.txt", "needleman-wunsch", -2, "1X1I"),
        ("ACGTTTTTAC ACGAC --gap-table concave.txt", "concave", 16, "3=5I2="),
        ("ACGTTTAC ACGAC --gap-table codons.txt", "waterman-smith-beyer", 23, "3=3I2="),
        ("AAAAAA AAAAA --gap 8 --gap-regions end.bed", "gotoh", 23, "3=1I2="),
        ("AAAAAA TTTTT --gap 8 --gap-regions end.bed --strand reverse", "gotoh", 23, "1I5="),
        ("AAAAAA AAAA --gap 8 --gap-regions end.bed --a-range 2-6", "gotoh", 18, "2=1I2="),
    ],
)
def test_auto_takes_an_engine_for_the_gap_model(files, line, algorithm, score, cigar):
    (result,) = results(f"align global -s {line}")
    assert (result["algorithm"], result["score"], result["cigar"]) == (algorithm, score, cigar)


@pytest.mark.parametrize(
    ("line", "score", "count"),
    [
        ("AGGTCA AGCCA --match 0 --mismatch -2 --gap 3", -5, 3),
        ("IL LV --match 0 --mismatch 0 --gap 0", 0, 13),
        (f"GAAT GGAT {EVERYTHING_TIES}", 3, 6),
        (f"{'A' * 30} {'C' * 30} {EVERYTHING_TIES}", 0, 9642641465118083682429),
        ("'' '' --gap 1", 0, 1),
        ("ACGT '' --gap 1", -4, 1),
    ],
)
def test_count(line, score, count):
    for extra in ("", "--score-only"):
        (result,) = results(f"align global -s {line} --count {extra}")
        assert (result["score"], result["count"]) == (score, count)
    assert f"Count       {count:,} optimal" in output(f"align global -s {line} --count")
    assert output(f"align global -s {line} --count --format tsv").endswith(f"\t{count}\n")


def test_a_count_may_have_more_digits_than_python_prints():
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        text = output(f"align global -s {'A' * 850} {'C' * 850} {EVERYTHING_TIES} --count")
        assert f"{sum(comb(850, k) * comb(850 + k, k) for k in range(851))} optimal alignments (650 digits)" in text
    finally:
        sys.set_int_max_str_digits(limit)


@pytest.mark.parametrize(("mode", "rows"), [("global", ["LIN-UX-", "LINU-X-"]), ("local", ["IN", "IN-UX", "INU-X"])])
def test_all(mode, rows):
    listed = results(f"align {mode} {LINUX} --all --count")
    assert sorted(each["aligned_a"] for each in listed) == rows
    assert {each["count"] for each in listed} == {len(rows)}
    assert results(f"align {mode} {LINUX} --all --count --limit {len(rows)}") == listed


@pytest.mark.parametrize(("limit", "listed"), [("", 100), ("--limit 7", 7)])
def test_all_stops_at_the_limit_and_says_so(limit, listed):
    with pytest.warns(seqcmp.SeqcmpWarning, match=f"only the first {listed} "):
        found = results(f"align global -s {'A' * 40} {'C' * 40} {EVERYTHING_TIES} --all {limit}")
    assert len({each["cigar"] for each in found}) == len(found) == listed


def test_optima_come_from_each_strand_that_reaches_the_best_score():
    def strands(a, b):
        return [
            (each["strand"], each["count"]) for each in results(f"align local -s {a} {b} --strand both --all --count")
        ]

    assert strands("GAATTC", "CCGAATTCAA") == [("+", 2), ("-", 2)]
    assert strands("GGGA", "ATCCCA") == [("-", 1)]
    assert strands("AAAA", "CCCC") == [("+", 1)]


def test_hits_show_the_three_exons():
    hits = results(f"{EXONS} --hits 3")
    assert [hit["score"] for hit in hits] == sorted((hit["score"] for hit in hits), reverse=True)
    spans = sorted((hit["b_start"], hit["b_end"]) for hit in hits)
    assert spans == [pytest.approx(exon, abs=10) for exon in [(1, 92), (93, 315), (316, 444)]]
    assert "Hit         3\n" in output(f"{EXONS} --hits 3")


def test_hits_of_both_strands_are_ranked_together():
    line = "align local -s GGATCAAC GGATCACCCCCGTTGATCC --match 1 --mismatch -9 --gap 9 --strand both --hits 2"
    assert [(hit["strand"], hit["score"]) for hit in results(line)] == [("-", 8), ("+", 6)]


def test_hits_end_when_nothing_more_scores():
    assert [hit["score"] for hit in results("align local -s AC AG --hits 9")] == [5]
    assert [hit["length"] for hit in results("align local -s AA CC --hits 9")] == [0]
    assert seqcmp.align_hits("AA", "CC", 9) == []


def test_table():
    assert output("align global -s AC C --match 2 --mismatch -1 --gap 1 --table").splitlines()[-7:] == [
        "",
        "         C",
        "  [ 0]← -1",
        "    ⇑ ↖",
        "A [-1]  -1",
        "    ↑ ⇖",
        "C  -2  [ 1]",
    ]


@pytest.mark.parametrize(
    ("pair", "marked"),
    [
        ("AWWC AC", [[0, 4, -6, -7, 2], [-6, -7], []]),
        ("AC AWWC", [[0, 4, -6, -7, 2], [], [-6, -7]]),
        # The gap opens at -9, in a cell whose best, which pairs A with A, is -6.
        ("SAWWC AC", [[0, 1, -10, -11, -2], [-9, -10, -11], []]),
    ],
)
def test_affine_gaps_have_three_tables_with_the_running_score_marked(pair, marked):
    text = output(f"align global -s {pair} --alphabet protein --gap-extend 1 --table")
    tables = text.split("the best that ends with")
    assert [[int(cell) for cell in re.findall(r"\[ *(-?\d+)\]", table)] for table in tables] == marked


def test_algo_all_has_a_row_for_each_engine():
    rows = {row["algorithm"]: row for row in results(f"align global {GLOBINS} --gap 8 --algo all")}
    assert rows["smith-waterman"]["skipped"] == "serves only local alignment"
    assert rows["lcs-anchored"]["exact"] is False
    exact = [row["score"] for row in rows.values() if row["exact"]]
    assert len(exact) >= 8
    assert set(exact) == {264}
    counts = {row["algorithm"]: row["count"] for row in results(f"align global {LINUX} --count --algo all")}
    assert {name: count for name, count in counts.items() if count} == {"needleman-wunsch": 2, "gotoh": 2}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("global --algo needleman-wunsch", "serves only linear gaps|gotoh, myers-miller"),
        ("local --gap 1 --algo needleman-wunsch", "does not serve local|smith-waterman"),
        ("global --gap 1 --algo smith-waterman", "only local|needleman-wunsch"),
        ("local --algo lcs-anchored", "does not serve local|gotoh"),
        ("global --gap-log 1 --algo simd", "waterman-smith-beyer, concave"),
        ("global --gap-table codons.txt --algo concave", "needs a concave|waterman-smith-beyer"),
        ("global --gap-regions end.bed --algo myers-miller", "--gap-regions|use --algo gotoh"),
        ("global --count --algo myers-miller", "does not serve|use --algo gotoh"),
        ("local --hits 2 --algo gotoh", "does not serve --hits|waterman-eggert"),
        ("global --count --max-memory 10", "gotoh needs|raise --max-memory"),
        ("global --count --gap-log 1", "--count serves linear and affine|--gap-log"),
        ("global --hits 2", "seqcmp align local"),
        ("global --limit 2", "add --all"),
        ("local --hits 2 --all", "--hits and --all"),
        ("global --table --score-only", "--score-only and --table"),
        ("global --all --algo all", "--algo all and --all"),
        ("global --table --format json", "cannot show --table"),
        ("global --count --format fasta", "cannot show --count"),
        ("global --gap-table concave.txt --gap 2", "--gap cannot apply"),
        ("global --matrix letters.txt --gap-open 2", "--gap-open cannot apply"),
        ("global --gap-log 1 --gap-regions end.bed", "--gap-regions cannot apply"),
    ],
)
def test_refusals(files, line, words):
    message = refusal(f"align {line} -s ACCACA ACAC")
    assert [word for word in words.split("|") if word not in message] == []


@pytest.mark.parametrize(
    ("flag", "text", "words"),
    [
        ("--gap-table", "", "has no costs"),
        ("--gap-table", "1\nlots\n", "line 2: the cost is 'lots'"),
        ("--gap-table", "1 5\n", "line 1: there is more than one value"),
        ("--gap-table", "5\n4\n", "line 2: the last cost is below"),
        ("--gap-regions", "a\t1\t2\n", "line 1: a region needs four columns"),
        ("--gap-regions", "a\t2\t2\t1\n", "line 1: the region 2-2 is empty"),
        ("--gap-regions", "a\t1\t2\texon\n", "line 1: the factor in column 4"),
        ("--gap-regions", "a\t1\t2\t-1\n", "line 1: the factor is negative"),
        ("--matrix", "  A C -\nA 1 0 2\nC 0 1 -1\n- -1 -1 0\n", "would reward gaps"),
    ],
)
def test_bad_gap_files(files, flag, text, words):
    (files / "bad").write_text(text)
    assert words in refusal(f"align global -s ACCA ACA {flag} bad")


def test_a_large_table_is_refused():
    assert "too large to read" in refusal(f"align global {GLOBINS} --table")


def test_a_positive_mismatch_gets_a_warning():
    with pytest.warns(seqcmp.SeqcmpWarning, match="for a penalty, write -3"):
        assert results("align global -s AC AG --match 2 --mismatch 3")[0]["score"] == 5


def test_the_python_functions_check_their_arguments_at_once():
    with pytest.raises(TypeError, match="gap_opne"):
        seqcmp.align_count("AC", "AG", gap_opne=1)
    with pytest.raises(seqcmp.SeqcmpError, match="gotoh"):
        seqcmp.align_all("AC", "AG", algo="concave")
    with pytest.raises(seqcmp.SeqcmpError, match="at least 1"):
        seqcmp.align_hits("AC", "AG", 0)
