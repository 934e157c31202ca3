"""`seqcmp distance`: worked cases, its formats read back, and the same bytes however a run is cut."""

import random
import re
from pathlib import Path

import numpy as np
import pytest
from command import output, refusal, results
from pairs import DNA, MANY_LETTERS, mutated, random_letters
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

from seqcmp import SeqcmpWarning
from seqcmp.compare.distance import DistanceComparer

pytestmark = pytest.mark.filterwarnings("ignore:.*--circular")

FILES = {
    "x.fa": ">p\nACGTACGTAC\n>q\nACGTACGTTC\n>r\nTCGAACGTTC\n",
    "apart.fa": ">p\nAC--\n>q\n--GT\n>r\nACGT\n",
    "long.fa": ">chromosome_1\nACGT\n>chromosome_2\nACGA\n",
    "cut.fa": ">first_chromosome\nACGT\n>b\nACGA\n",
    "twice.fa": ">p\nACGT\n>p\nACGA\n",
    "tree.fa": ">p(1)\nACGT\n>q\nACGA\n",
    "costs.txt": "  A C G T -\nA 0 2 1 2 3\nC 2 0 2 1 3\nG 0.5 2 0 2 3\nT 2 1 2 0 3\n- 4 4 4 4 0\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


def write_family(name, count, letters=DNA):
    rng = random.Random(name)
    ancestor = random_letters(rng, 40, letters)
    sequences = [mutated(rng, ancestor, 0.3, letters) for _ in range(count)]
    Path(name).write_text("".join(f">{name[0]}{n}\n{each}\n" for n, each in enumerate(sequences)), "utf-8")
    return sequences


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("examples/mt_human.fa examples/mt_orangutan.fa", [3315]),
        ("-s CHIENS NICHE", [5]),
        ("-s ACTCCATGCA CATCAGTA --metric indel", [6]),
        ("-s ACGTAC ACCTAG --metric hamming", [2]),
        ("-s naïve naive", [1]),
        ("-s AGGTCA AGCCA --metric weighted --sub-cost 2 --ins-cost 3 --del-cost 3", [5]),
        ("-s ACGTT ACG --metric weighted --sub-cost 2 --ins-cost 7 --del-cost 1", [2]),
        ("-s GCT ACTT --metric weighted --matrix costs.txt", [4.5]),
        ("-s ACTT GCT --metric weighted --matrix costs.txt", [4]),
        ("x.fa", [1, 3, 2]),
        ("x.fa --max 1", [1]),
        ("x.fa --max 2 --script", [1, 2]),
        ("x.fa --normalize --max 0.2", [0.1, 0.2]),
        ("x.fa x.fa --paired", [0, 0, 0]),
        ("x.fa --aligned --metric jc69", [0.1073256, 0.3831192, 0.2326162]),
        ("apart.fa --aligned --metric p", [None, 0, 0]),
        ("apart.fa --aligned --metric p --max 1", [0, 0]),
        ("apart.fa --metric hamming", [4, 2, 2]),
        ("-s ACGTN ACGTA --metric hamming --ambiguous skip", [0]),
        ("-s MKBLE MKDLZ --ambiguous match", [0]),
        ("-s AAAA CCCC --metric jc69 --aligned", [None]),
        ("-s ab-d axcd --metric p --aligned", [1 / 3]),
        ("-s abc xyz --max 2", []),
    ],
)
def test_worked_case(line, expected):
    assert [each["distance"] for each in results(f"distance {line}")] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("-s ACGTAC ACGT --metric hamming", "equal lengths"),
        ("x.fa long.fa --metric p --aligned", "--aligned needs equal lengths, but p has 10 and chromosome_1 has 4"),
        ("x.fa examples/hbb_cds.fa --paired", "records"),
        ("x.fa --sub-cost 2", "--metric weighted"),
        ("x.fa --matrix costs.txt", "--metric weighted"),
        ("x.fa --gap 2 --metric weighted", "--gap scores the alignment"),
        ("x.fa --metric p --aligned --match 1", "none is made"),
        ("x.fa --metric weighted --ins-cost -1", "negative"),
        ("x.fa --metric weighted --matrix NUC.4.4", "matrix of scores"),
        ("x.fa --metric weighted --matrix costs.txt --del-cost 1", "both give that cost"),
        ("-s ACGTN ACGT --metric weighted --matrix costs.txt", "has no 'N'"),
        ("x.fa --metric weighted --algo bit-parallel", "use --algo wagner-fischer or simd"),
        ("x.fa --metric weighted --algo wavefront", "use --algo wagner-fischer or simd"),
        ("-s ACGN ACGT --ambiguous match --algo wavefront", "only literally"),
        ("x.fa --metric p --algo hamming", "use --algo"),
        ("x.fa --aligned", "--metric hamming"),
        ("x.fa --metric k2p --script", "no edit script"),
        ("x.fa --metric p --normalize", "drop --normalize"),
        ("examples/globins.fa --metric k2p", "nucleotides"),
        ("-s one two --ambiguous skip", "text"),
        ("x.fa --max -1", "negative"),
        ("x.fa --strict-names", "--format phylip"),
        ("x.fa --script --format matrix", "cannot show"),
        ("x.fa x.fa --paired --format matrix", "--paired"),
        ("x.fa long.fa --format phylip", "square"),
        ("x.fa --max 1 --format phylip", "every distance"),
        ("apart.fa --metric p --aligned --format phylip", "p and q is undefined"),
        ("long.fa --format phylip --strict-names", "clash as 'chromosome'"),
        ("tree.fa --format phylip --strict-names", "without any of"),
    ],
)
def test_refusal(line, words):
    assert words in refusal(f"distance {line}")


def test_warnings():
    with pytest.warns(SeqcmpWarning, match="duplicate"):
        assert "unique" in refusal("distance twice.fa --format phylip")
    with pytest.warns(SeqcmpWarning, match="ambiguity code N"):
        assert output("distance -s ACGTN ACGTA --metric p") == "0.2\n"
    with pytest.warns(SeqcmpWarning, match="not symmetric"):
        output("distance x.fa --metric weighted --ins-cost 2 --format phylip")


def test_weighted_script_has_costs():
    (found,) = results("distance -s GCT ACTT --metric weighted --matrix costs.txt --script")
    assert found["cigar"] == "1X1=1D1="
    assert [(edit["op"], edit["cost"]) for edit in found["script"]] == [("substitute", 0.5), ("insert", 4)]


@pytest.mark.parametrize("options", ["", "--metric weighted --del-cost 0.3", "--metric k2p", "--metric hamming"])
def test_every_engine_agrees(options):
    found = [
        each["distance"]
        for each in results(f"distance x.fa --a-id p --b-id r --algo all {options}")
        if not each["skipped"]
    ]
    assert set(found) == {results(f"distance x.fa {options}")[1]["distance"]}


def test_small_matrices():
    assert (
        output("distance apart.fa --metric p --aligned --format matrix")
        == "\tp\tq\tr\np\t0\tNA\t0\nq\tNA\t0\t0\nr\t0\t0\t0\n"
    )
    assert output("distance x.fa --max 2 --format matrix").splitlines()[1] == "p\t0\t1\tNA"
    assert output("distance -s ab b --format matrix") == "\tb\na\t1\n"
    assert output("distance cut.fa --format phylip") == "    2\nfirst_chromosome 0 1\nb          1 0\n"
    assert output("distance cut.fa --format phylip --strict-names") == "    2\nfirst_chro 0 1\nb          1 0\n"


@pytest.mark.parametrize("inputs", ["a.fa", "a.fa b.fa"])
@pytest.mark.parametrize("costs", [(1, 1, 1), (1, 3, 2)])
def test_formats_hold_the_same_numbers(inputs, costs):
    a, b = write_family("a.fa", 30), write_family("b.fa", 7)
    b = a if inputs == "a.fa" else b
    expected = cdist(a, b, scorer=Levenshtein.distance, scorer_kwargs={"weights": costs})
    line = f"distance {inputs}" + " --metric weighted --del-cost 3 --sub-cost 2" * (costs != (1, 1, 1))
    for table in output(f"{line} --format matrix"), output(line).split("\n\n")[1]:
        heading, *rows = map(str.split, table.splitlines())
        assert heading == [f"{inputs[-4]}{n}" for n in range(len(b))]
        assert [row[0] for row in rows] == [f"a{n}" for n in range(len(a))]
        assert np.array_equal(np.array([row[1:] for row in rows], int), expected)
    objects = results(line)
    assert len(objects) == (435 if b is a else 210)
    assert all(each["distance"] == expected[int(each["a"][1:]), int(each["b"][1:])] for each in objects)
    heading, *rows = (row.split("\t") for row in output(f"{line} --format tsv").splitlines())
    assert [dict(zip(heading, row, strict=True)) for row in rows] == [
        {name: str(value) for name, value in each.items()} for each in objects
    ]


@pytest.mark.parametrize(
    "line",
    [
        "a.fa --format matrix",
        "a.fa --format phylip --metric p --gap 8",
        "a.fa b.fa --format matrix --normalize --max 0.4",
        "a.fa --format matrix --metric weighted --ins-cost 0.5",
        "a.fa --format tsv --max 15",
        "a.fa a.fa --paired --format json --metric weighted",
        "wide.fa --alphabet text --format json",
    ],
)
def test_same_bytes_however_cut(line, monkeypatch):
    write_family("a.fa", 14), write_family("b.fa", 5)
    rng = random.Random(1)
    Path("wide.fa").write_text("".join(f">w{n}\n{random_letters(rng, 60, MANY_LETTERS)}\n" for n in range(8)), "utf-8")
    whole = output(f"distance {line} -t 1")
    monkeypatch.setattr(DistanceComparer, "block_cells", lambda self, shape: 50_000)
    assert output(f"distance {line} -t 3") == whole
    assert "".join(output(f"distance {line} --shard {number}/5") for number in range(1, 6)) == whole


def test_matrix_streams_where_its_triangle_would_not_fit():
    Path("a.fa").write_text("".join(f">a{n}\nAC{'G' * (n % 3)}\n" for n in range(20)))
    assert output("distance a.fa --format matrix --max-memory 1K") == output("distance a.fa --format matrix")
    assert "--format matrix" in refusal("distance a.fa --max-memory 1K")


@pytest.mark.parametrize("inputs", ["examples/globins.fa", "examples/hba_human.fa examples/globins.fa"])
def test_table_fits_the_page_and_colour_changes_no_text(inputs):
    line = f"distance {inputs} --normalize --width 50"
    plain, coloured = output(line), output(f"{line} --color always")
    assert max(map(len, plain.splitlines())) <= 50
    assert len(set(re.findall(r"48;5;\d+", coloured.split("\n\n", 1)[1]))) > 2
    stripped = [row.rstrip() for row in re.sub(r"\x1b\[[\d;]*m", "", coloured).splitlines()]
    assert [row for row in stripped if not row.startswith("Shading")] == plain.splitlines()
