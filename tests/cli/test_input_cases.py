"""Untidy and faulty files, through the commands."""

import gzip

import pytest
from command import EXAMPLES, refusal, results

from seqcmp import SeqcmpWarning

RECORDS = ">one first\nACGTACGTAC\n>two\nACGTTCGTTC\n"
FORMS = {
    "byte-order mark": ("\ufeff" + RECORDS, "utf-8"),
    "UTF-16": ("\ufeff" + RECORDS.replace("\n", "\r\n"), "utf-16-le"),
    "Latin-1 header": (RECORDS.replace("first", "protéine"), "latin-1"),
    "CRLF": (RECORDS.replace("\n", "\r\n"), "utf-8"),
    "CR": (RECORDS.replace("\n", "\r"), "utf-8"),
    "title and blank lines": ("My sequences\n\n>one first\nACGTACGTAC\n\n>two\nACGTTCGTTC\n\n\n", "utf-8"),
    "comments": (";made by hand\n>one\nACGTA\n;checked\nCGTAC\n>two\nACGTTCGTTC", "utf-8"),
    "pasted from GenBank": (">one\n  1 acgta cgtac\n>two\n  1 acgtt\xa0cgttc\n", "utf-8"),
    "gaps, RNA, a space after >": ("> one\nACGU--ACGUAC\n> two\nACGUU..CGUUC\n", "utf-8"),
    "FASTQ": ("@one\nACGTACGTAC\n+\n>IIIIIIIII\n@two\nACGTTCGTTC\n+\n@IIIIIIIII\n", "utf-8"),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ref.fa").write_text(">ref\nACGTACGTAC\n")
    return tmp_path


@pytest.mark.parametrize("form", FORMS)
def test_same_result_as_a_clean_file(folder, form):
    text, encoding = FORMS[form]
    (folder / "in.fa").write_bytes(data := text.encode(encoding))
    for found in results("distance in.fa ref.fa"), results("distance - ref.fa", gzip.compress(data)):
        assert [(each["a"], each["distance"]) for each in found] == [("one", 0), ("two", 2)]


def test_no_header(folder):
    (folder / "raw.txt").write_text("ACGTA\nCGTAC\n")
    with pytest.warns(SeqcmpWarning, match="--input-format lines"):
        assert [each["distance"] for each in results("distance raw.txt ref.fa")] == [0]


DNA = "ATTCCCGTAATCTACGATTAAGTC"


@pytest.mark.parametrize(
    ("text", "distances"),
    [
        (f"{DNA}\nATTCCCGTA\n{DNA}ACAACCA\nAACCATGGATTACGG\n", {"line1": 0, "line2": 15, "line3": 7, "line4": 13}),
        (f"\ufeffName;Sequence\r\nfwd;{DNA}\r\n;\r\nrev;attcacgtaatctacgattaagtc\r\n", {"fwd": 0, "rev": 1}),
        (f" 2 24\nfirst     {DNA}\nsecond    ATTCCCTTAATCTACGATTAAGTC\n", {"first": 0, "second": 1}),
        (f"LOCUS       pTest 24 bp DNA\nACCESSION   .\nVERSION     .\nORIGIN\n 1 {DNA}\n//\n", {"pTest": 0}),
    ],
)
def test_file_against_a_literal(folder, text, distances):
    (folder / "in.txt").write_bytes(text.encode())
    assert {each["a"]: each["distance"] for each in results(f"distance in.txt asis:{DNA}")} == distances


@pytest.mark.parametrize(
    ("arguments", "score"),
    [
        (["semiglobal", "-s", "CCIGTAAICTACIATTA", DNA], 64),
        (["semiglobal", "asis:CCGTAATCTACGATT", f"asis:{DNA}"], 75),
        (["global", "-s", "ATT CCC GTA ATC TAC GAT TAA GTC", DNA], 120),
        (["global", "-s", f"5'-{DNA}-3'", DNA], 120),
        (["global", "asis:yhtfekwtlkacshdlpfghls", "p.fa"], 131),
    ],
)
def test_scores_of_literals(folder, arguments, score):
    (folder / "p.fa").write_text(">p\nYHTFEKWTLKACSHDLPFGHLS\n")
    assert [each["score"] for each in results(["align", *arguments])] == [score]


def test_question_mark_is_missing_data(folder):
    (folder / "q.fa").write_text(f">x\n{DNA[:20]}????\n>y\nAG{DNA[2:]}\n")
    assert [each["distance"] for each in results("distance q.fa --aligned --metric p --ambiguous skip")] == [0.05]


@pytest.mark.parametrize(
    ("text", "message"), [(">a\nACGT\nAC$T\n", "line 3"), (">a\nACGT>b\nACGT\n", "line 2"), ("", "in.fa is empty")]
)
def test_faulty_file(folder, text, message):
    (folder / "in.fa").write_text(text)
    assert message in refusal("align global in.fa in.fa")


def test_dna_against_protein():
    assert "is protein" in refusal("align global examples/hbb_gene.fa examples/hba_human.fa")


def test_engine_that_needs_too_much_memory():
    region = EXAMPLES / "hbb_region.fa.gz"
    assert "memory" in refusal(["align", "global", region, region, "--algo", "gotoh"])


def test_positions_in_a_range_are_those_of_the_whole_record():
    (found,) = results("align local examples/globins.fa --a-id HBA_HUMAN --b-id HBA_HUMAN --a-range 21-60")
    assert [found[name] for name in ("a_start", "a_end", "b_start", "b_end")] == [21, 60, 21, 60]
