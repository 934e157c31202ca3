"""JSON, TSV and CSV hold the same values, for results one by one and in tables, and `--fields` picks among them."""

import csv
import io
import json
from pathlib import Path

import pytest
from command import output, refusal, results

from seqcmp import SeqcmpWarning

IDS = ['"quoted', 'in"side', "a,b", "é", "-", *(f"plain{number}" for number in range(6))]
RUNS = [
    "align local in.fa",
    "align local in.fa --algo gotoh",
    "align global in.fa --score-only --gap 0.5 --strand both",
    "align global in.fa --count",
    "align multiple in.fa",
    "lcs in.fa",
    "lcs in.fa --length-only",
    "distance in.fa --normalize",
    "distance in.fa --script",
    "dotplot in.fa --word 5",
    "dotplot in.fa --window 6 --match 0.5 --threshold 3",
    "algorithms",
    "matrices",
]


def write(ids):
    sequences = ["ACGTTGCAAC", "CCCC", "ACGTTGGAAC", "TTTTT"]
    Path("in.fa").write_text("".join(f">{name}\n{sequences[n % 4]}\n" for n, name in enumerate(ids)), "utf-8")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(IDS)


def read(line, format_name):
    output(f"{line} --format {format_name} -o out")
    with open("out", newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t" if format_name == "tsv" else ","))


def as_cell(value):
    return value if isinstance(value, str) else "NA" if value is None else json.dumps(value)


@pytest.mark.parametrize("format_name", ["tsv", "csv"])
@pytest.mark.parametrize("line", RUNS)
def test_a_csv_reader_gets_the_values_of_json(line, format_name):
    rows, objects = read(line, format_name), results(line)
    assert rows == [{name: as_cell(each[name]) for name in rows[0]} for each in objects] != []


@pytest.mark.parametrize("line", RUNS)
def test_fields_picks_and_orders(line):
    objects = results(line)
    names = [name for name, value in objects[0].items() if not isinstance(value, list) and "aligned" not in name][::-2]
    picked = f"{line} --fields {','.join(names)}"
    assert [list(each.items()) for each in results(picked)] == [[(n, each[n]) for n in names] for each in objects]
    assert read(picked, "csv") == [{name: as_cell(each[name]) for name in names} for each in objects]
    assert output(picked).splitlines()[0] == "\t".join(names)


def test_fields_that_json_alone_has_by_default():
    assert output("align global -s ACGT AGT --fields aligned_b,score") == "aligned_b\tscore\nA-GT\t5\n"
    assert output("lcs -s abc axc --fields a_positions") == "a_positions\n1,3\n"
    (row,) = read("distance -s ab b --script --fields script", "tsv")
    assert json.loads(row["script"])[0]["op"] == "delete"


def test_a_row_that_starts_with_a_gap_is_no_formula_in_csv():
    assert read("align global -s TTACGT ACGT --fields aligned_b", "csv") == [{"aligned_b": "'--ACGT"}]


def test_only_fields_that_every_row_shares():
    assert output("distance in.fa --fields metric") == "metric\n" + "levenshtein\n" * 55


def test_fields_of_a_table_of_engines():
    assert output("lcs -s ab b --algo all --fields algorithm,length").splitlines()[1] == "wagner-fischer\t1"


def test_one_matrix():
    assert output("matrices NUC.4.4 --format csv").startswith(",A,T,G,C,S")
    assert output("matrices NUC.4.4 --fields alphabet,name") == "alphabet\tname\ndna\tNUC.4.4\n"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--fields a,scor", "no field 'scor'; did you mean score?"),
        ("--fields cigar --score-only", "they have a, b, mode"),
        ("--fields a,,b", "name each field once"),
        ("--fields a,a", "name each field once"),
        ("--fields a --format sam", "not of sam"),
        ("--fields a --format text", "not of text"),
    ],
)
def test_fields_refused(options, message):
    assert message in refusal(f"align global in.fa {options}")


def test_csv_has_crlf_and_quotes_line_ends():
    output(["lcs", "-s", "a\n,b\x1b", "a\n,b\x1b", "--format", "csv", "--fields", "lcs,length", "-o", "out"])
    assert Path("out").read_bytes() == b'lcs,length\r\n"a\n,b\\x1b",5\r\n'


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-A1", "@SUM(1)"])
@pytest.mark.parametrize("count", [2, 12], ids=["one by one", "in a table"])
def test_an_id_that_is_a_formula(name, count):
    write([name, "=2", *IDS][:count])
    first = read("align global in.fa --strand reverse", "csv")[0]
    assert (first["a"], first["strand"], first["score"][0]) == (f"'{name}", "-", "-")
    assert results("distance in.fa")[0]["a"] == name
    for format_name in "tsv", "matrix":
        with pytest.warns(SeqcmpWarning, match="--format csv") as caught:
            assert name in output(f"distance in.fa --format {format_name}")
        assert [name in str(each.message) for each in caught] == [True]


def test_a_matrix_quotes_an_id_that_starts_with_a_quote():
    rows = list(csv.reader(io.StringIO(output("distance in.fa --format matrix")), delimiter="\t"))
    assert rows[0][1:] == [row[0] for row in rows[1:]] == IDS
