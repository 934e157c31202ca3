"""Pairwise alignment from the command line: known answers, choosing input, and the main formats."""

import gzip
import io
import re

import pytest
from Bio import AlignIO
from command import EXAMPLES, output, process, refusal, results

pytestmark = pytest.mark.filterwarnings("ignore:.*--circular")

GLOBINS = "examples/hba_human.fa examples/hbb_human.fa"
MITOCHONDRIA = "examples/mt_human.fa examples/mt_orangutan.fa"
TEXTBOOK = "--match 2 --mismatch -1 --gap 1"
UNIT = "--match 1 --mismatch -1 --gap 1"
ESCAPE = re.compile(r"\x1b\[[\d;]*m")

# The first two are also the answers of EMBOSS needle -endweight and water.
KNOWN = {
    f"global {GLOBINS}": {"score": 292.5, "length": 149, "identities": 65, "similarities": 90, "gaps": 9},
    f"local {GLOBINS}": {"score": 293.5, "length": 145, "identities": 63, "a_start": 3, "b_start": 4},
    f"global {MITOCHONDRIA} --matrix NUC.4.4 --gap-open 10 --gap-extend 0.5": {"score": 58703.5},
    f"overlap {MITOCHONDRIA} --matrix EDNAFULL --gap-open -10 --gap-extend -0.5": {"score": 59247.5},
    f"local {MITOCHONDRIA}": {"score": 59247.5},
    f"global -s ACTGTAATG ACGGCTATC {TEXTBOOK}": {"score": 8},
    f"global -s LINUX WINDOXS {TEXTBOOK}": {"score": 2},
    f"local -s GGCTGACCACCTT GATCACTTCCATG {TEXTBOOK}": {"score": 12},
    "global -s CGATTAG GATCGA --match 5 --mismatch -1 --gap 2": {"score": 13},
    "global -s GCAAAAGCTGGTATTAAAGT GCATATTACGTGGTGATTCAAGAGGCCTTCG "
    "--match 5 --mismatch -2 --gap-open 5 --gap-extend 1": {"score": 45},
    "local -s VKAHGKKV FQAHCAGV --matrix blosum62 --gap 4": {"aligned_a": "KAH", "a_start": 2, "a_end": 4, "score": 13},
    f"global -s ACGA ACTGA {TEXTBOOK}": {"cigar": "2=1D2=", "score": 7},
    "global -s GGCATTTTTCAGG GGCATTTTCAGG --match 5 --mismatch -4": {"aligned_b": "GGCA-TTTTCAGG", "score": 50},
    f"global -s ACGTGG TTTTACGT {UNIT}": {"score": -2},
    f"semiglobal -s ACGTGG TTTTACGT {UNIT}": {"score": 2, "b_start": 5},
    f"overlap -s ACGTGG TTTTACGT {UNIT}": {"score": 4, "cigar": "4=", "a_end": 4},
    f"global -s ACGTGG TTTTACGT {UNIT} --free-ends a-end,b-start": {"score": 4},
    f"local -s TTT AAA {TEXTBOOK}": {"length": 0, "a_start": None, "score": 0},
    "global -s ACGTTGCA ACGATGGCA --match 300 --mismatch -500 --gap-open 900 --gap-extend 200": {"score": 700},
    "global -s AAA AAA --match 0.1 --mismatch -1": {"score": 0.3},
    f"global -s '' ACG {UNIT}": {"score": -3, "cigar": "3D"},
    "global -s acgtacgt ACGUACGU": {"score": 40, "identities": 8},
    "local -s TTGGGTCAT CCATGACCCGG --strand both --match 2 --mismatch -3 --gap 5": {
        "score": 14,
        "strand": "-",
        "a_start": 3,
        "a_end": 9,
        "b_start": 3,
        "b_end": 9,
    },
}


@pytest.mark.parametrize("line", KNOWN)
def test_known_answers(line):
    (result,) = results(f"align {line}")
    assert {name: result[name] for name in KNOWN[line]} == KNOWN[line]
    assert results(f"align {line} --score-only")[0]["score"] == KNOWN[line]["score"]


def test_a_score_may_pass_sixteen_bits(instruction_set):
    (result,) = results(["align", "local", "-s", "W" * 3100, "W" * 3100, "--alphabet", "protein", "--gap-open", "11"])
    assert (result["length"], result["score"]) == (3100, 34100)


def test_a_letter_that_the_matrix_lacks_scores_as_x_with_one_warning():
    done = process("align global -s HWLEKNFSKRUKKTRLAG HWLEKNFSKRUKKTRLAG --score-only --format tsv")
    heading, row = (line.split("\t") for line in done.stdout.decode().splitlines())
    assert float(row[heading.index("score")]) == 92
    assert len(done.stderr.splitlines()) == 1
    assert b"U" in done.stderr


def test_a_matrix_file(tmp_path):
    (matrix := tmp_path / "m.txt").write_text("  A C G T\nA 5 -3 -3 -1\nC -3 5 -1 -3\nG -3 -1 5 -3\nT -1 -3 -3 5\n")
    assert results(f"align global -s GGCAC GTCCTC --matrix {matrix} --gap 2")[0]["score"] == 11


def test_a_printed_matrix_reads_back(tmp_path):
    (matrix := tmp_path / "m.txt").write_text(output("matrices PAM250"))
    assert results(f"align global {GLOBINS} --matrix {matrix}") == results(f"align global {GLOBINS} --matrix PAM250")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--matrix BLOSUM26", "BLOSUM62"),
        ("--algo gothoh", "gotoh"),
        ("--gap-open 1 --gap-extend 2", "extend"),
        ("--matrix NUC.4.4 --match 1", "--match"),
        ("--free-ends a-strat", "a-start"),
        ("--a-range 3-9", "3-9"),
    ],
)
def test_a_bad_setting_names_its_remedy(options, words):
    assert words in refusal(f"align global -s ACGT ACGT {options}")


def test_records_are_paired_in_input_order(tmp_path):
    (a := tmp_path / "a.fa").write_text(">p\nACGT\n>q\nACGG\n>r\nACCC\n")
    (b := tmp_path / "b.fa.gz").write_bytes(gzip.compress(b">x\nACGT\n>y\nTTGT\n>z\nACGA\n"))

    def ids(line, stdin=None):
        return " ".join(each["a"] + each["b"] for each in results(f"align global {line}", stdin))

    assert ids(f"{a}") == "pq pr qr"
    assert ids(f"{a} {b}") == "px py pz qx qy qz rx ry rz"
    assert ids(f"- {b} --paired", a.read_bytes()) == "px qy rz"
    assert ids(f"{a} {b} --a-id q --b-id z") == "qz"


def test_a_range_keeps_the_positions_of_the_whole_record():
    (result,) = results("align local examples/hbb_cds.fa examples/hbb_gene.fa --a-range 101-300 --b-range 200-600")
    assert (result["a_start"], result["a_end"], result["cigar"]) == (101, 300, "200=")
    gene = "".join((EXAMPLES / "hbb_gene.fa").read_text().splitlines()[1:])
    assert gene[result["b_start"] - 1 : result["b_end"]] == result["aligned_b"]


def test_the_formats_agree():
    (result,) = results(f"align global {GLOBINS}")
    heading, row = (line.split("\t") for line in output(f"align global {GLOBINS} --format tsv").splitlines())
    assert dict(zip(heading, row, strict=True))["cigar"] == result["cigar"]
    assert heading == list(result)[: list(result).index("aligned_a")]
    rows = AlignIO.read(io.StringIO(output(f"align global {GLOBINS} --format fasta")), "fasta")
    assert [str(each.seq) for each in rows] == [result["aligned_a"], result["aligned_b"]]


def test_text_has_a_header_positions_and_a_match_bar():
    lines = output("align global -s HEAGAWGHEE HDAGWGHPE --gap 4").splitlines()
    assert lines[-3:] == ["a  1 HEAGAWGHEE 10", "     |:|| |||.|", "b  1 HDAG-WGHPE 9"]
    header = "\n".join(lines[:-3])
    assert all(part in header for part in ("10 aa", "BLOSUM62", "simd", "7/10 (70.0%)", "8/10", "1/10"))


@pytest.mark.parametrize("width", [40, 80, 133])
def test_colour_adds_nothing_but_colour_and_blocks_fit_the_width(width):
    plain, coloured = (output(f"align global {GLOBINS} --width {width} --color {when}") for when in ("never", "always"))
    assert ESCAPE.sub("", coloured) == plain
    header, blocks = coloured.split("\n\n", 1)
    assert len(set(ESCAPE.findall(blocks)) & set(ESCAPE.findall(header))) >= 5  # four kinds, and their end
    assert width - 10 <= max(map(len, ESCAPE.sub("", blocks).splitlines())) <= width
