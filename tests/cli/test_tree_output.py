"""Trees from the command and from Python: Newick, the drawing and the figure."""

import os
import random
from itertools import accumulate, combinations
from xml.etree import ElementTree

import pytest
from Bio import AlignIO, SeqIO
from Bio.Phylo.TreeConstruction import DistanceCalculator, DistanceTreeConstructor
from command import EXAMPLES, output, process, refusal
from pairs import random_letters
from phylogenies import biopython_tree, clades_of, read_newick, unrooted
from rich.cells import cell_len

import seqcmp
from seqcmp.output.trees.layout import layout_of

GLOBINS = list(SeqIO.parse(EXAMPLES / "globins.fa", "fasta"))
# The lengths of the paths in ((w:1,x:2):3,y:1,z:9).
ROWS = {"w": "TAAAAAAAAAAAAAAA", "x": "ATTAAAAAAAAAAAAA", "y": "AAATTTTAAAAAAAAA", "z": "AAATTTATTTTTTTTT"}
FOUR = "".join(f">{name}\n{row}\n" for name, row in ROWS.items())
SNPS = "distance - --aligned --metric snps"
AWKWARD = ["it's", "a''b", "x'", "(a,b):1;", "[c]", "a_b", "a b", '"q"', "é中", "$x^$", "a\\", "a\\ b", "1e5", "<&>"]


def leaves(newick):
    return [leaf.name for leaf in read_newick(newick).get_terminals()]


def test_newick():
    assert output(f"{SNPS} --format newick", FOUR) == "((w:1,x:2):3,y:1,z:9);\n"
    assert output(f"{SNPS} --format newick --tree upgma", FOUR) == (
        "(((w:1.5,x:1.5):1.25,y:2.75):3.41666666667,z:6.16666666667);\n"
    )
    assert output("distance - --format newick", ">x\nAC\n>y\nAG\n") == "(x:0.5,y:0.5);\n"
    assert output("distance - --format newick", ">x\nACA\n>y\nAGA\n>z\nACA\n") == "(x:0,y:1,z:0);\n"


@pytest.mark.parametrize("metric", ["levenshtein", "p", "kimura"])
def test_globins_agree_with_biopython(metric):
    matrix, ids = seqcmp.distance_matrix(GLOBINS, metric=metric), [each.id for each in GLOBINS]
    for method, theirs, form in ("nj", "nj", unrooted), ("wpgma", "upgma", dict):
        written = output(
            f"distance examples/globins.fa --metric {metric} --tree {method} --format newick --no-warnings"
        )
        tree = seqcmp.tree(GLOBINS, method, metric=metric)
        assert tree.newick + "\n" == written
        assert tree.to_biopython().rooted == tree.rooted == (method != "nj")
        for found in read_newick(written), tree.to_biopython():
            assert form(clades_of(found)) == pytest.approx(form(clades_of(biopython_tree(theirs, matrix, ids))))


def test_identity_gives_the_tree_of_its_complement(tmp_path):
    rng = random.Random(1)
    (path := tmp_path / "x.fa").write_text("".join(f">s{at}\n{random_letters(rng, 501)}\n" for at in range(6)))
    theirs = DistanceTreeConstructor(DistanceCalculator("identity"), "nj").build_tree(AlignIO.read(path, "fasta"))
    ours = read_newick(output(f"distance {path} --aligned --metric identity --format newick"))
    assert unrooted(clades_of(ours)) == pytest.approx(unrooted(clades_of(theirs)))
    assert "1 - identity" in output(f"distance {path} --aligned --metric identity --tree nj")


def test_threads_change_nothing():
    rng = random.Random(2)
    many = "".join(f">s{at}\n{random_letters(rng, 12)}\n" for at in range(900))
    one, three = (output(f"distance - --format newick --threads {count}", many) for count in (1, 3))
    assert one == three
    assert one.count(",") == 899


def test_biopython_reads_every_id_back():
    tree = seqcmp.tree(["A" * (at + 1) for at in range(len(AWKWARD))], ids=AWKWARD)
    assert sorted(leaves(tree.newick)) == sorted(AWKWARD)
    assert "'a_b'" in tree.newick


def test_control_characters_are_spelt_out():
    tree = seqcmp.tree(["A", "C", "G"], ids=["a\nb", "\x1b[2J", ""])
    assert tree.newick == r"(a\nb:0.5,'\x1b[2J':0.5,'':0.5);"
    assert str(tree).replace("\n", "").isprintable()


@pytest.mark.parametrize(("name", "label"), [("'a", "'''a'"), ("a_\\", "'a_\\'")])
def test_an_id_that_biopython_misreads_gets_a_warning(name, label):
    with pytest.warns(seqcmp.SeqcmpWarning, match="Biopython misreads"):
        assert output("distance - --format newick", f">{name}\nAC\n>y\nAG\n") == f"({label}:0.5,y:0.5);\n"


def test_duplicate_ids_stay_separate_leaves():
    with pytest.warns(seqcmp.SeqcmpWarning, match="duplicate id"):
        assert output(f"{SNPS} --format newick", FOUR.replace(">z", ">w")) == "((w:1,x:2):3,y:1,w:9);\n"


def test_a_caterpillar_needs_no_recursion():
    tree = seqcmp.tree(["A" * at + "C" * (1200 - at) for at in range(1200)], metric="hamming")
    assert max(accumulate((each == "(") - (each == ")") for each in tree.newick)) > 500
    assert str(tree).count("\n") > 1200
    assert len(tree.to_biopython().root.clades) == 3


def test_the_drawing_is_to_scale():
    assert output(f"{SNPS} --tree nj --width 32 --color never", FOUR).split("\n\n")[1:] == [
        "        ┌───────────┬──── w\n"
        "┌───────┤           └──────── x\n"
        "│       └──── y\n"
        "└──────────────────────────── z",
        "├───┤ 1 SNP\n",
    ]


@pytest.mark.parametrize("width", [20, 41, 200])
@pytest.mark.parametrize("method", ["nj", "upgma"])
def test_the_drawing_fits_the_width(method, width):
    notes, drawing, _ = output(f"{SNPS} --tree {method} --width {width}", FOUR.replace(">z", ">" + "中" * 30)).split(
        "\n\n"
    )
    assert max(map(cell_len, drawing.splitlines())) <= width
    assert ("unrooted" in notes) == (method == "nj")


def test_without_utf_8_the_drawing_is_ascii():
    done = process(f"{SNPS} --tree nj", input=FOUR.encode(), env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.stdout.isascii() and b"+---" in done.stdout


@pytest.mark.parametrize("seed", range(20))
def test_midpoint_rooting_keeps_paths_and_balances_the_longest(seed):
    rng = random.Random(seed)
    built = seqcmp.tree([random_letters(rng, rng.randrange(1, 9), "AC") for _ in range(2 + seed)])._tree
    plain, layout = built.without_negative_branches(), layout_of(built)
    before, after = (seqcmp.Tree(each).to_biopython() for each in (plain, layout.tree))
    paths = {pair: before.distance(*pair) for pair in combinations(built.ids, 2)}
    assert {pair: after.distance(*pair) for pair in paths} == pytest.approx(paths)
    assert max(layout.depths) == pytest.approx(max(paths.values()) / 2)
    assert min(layout.tree.lengths) >= 0


def test_negative_branches_are_written_and_drawn_as_zero():
    tree = seqcmp.tree(["AAAA", "NNAA", "CCAA"], metric="snps", aligned=True, alphabet="dna")
    assert tree.newick == "(a:1,b:-1,c:1);"
    assert "1 below 0 (down to -1), drawn as 0" in str(tree)


def test_identical_sequences():
    tree = seqcmp.tree(["ACGT"] * 3)
    assert str(tree).endswith("\n\n┌ a\n├ b\n└ c\n\nevery distance is 0")
    assert "every distance is 0" in [text.get_text() for text in tree.figure().axes[0].texts]


@pytest.mark.parametrize(
    ("suffix", "start"), [("nwk", b"((w"), ("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")]
)
def test_the_name_of_the_file_picks_the_format(tmp_path, suffix, start):
    output(f"{SNPS} --tree nj -o {tmp_path}/tree.{suffix}", FOUR)
    assert (tmp_path / f"tree.{suffix}").read_bytes().startswith(start)


def test_without_a_tree_the_name_gets_advice(tmp_path):
    with pytest.warns(seqcmp.SeqcmpWarning, match="--format newick"):
        output(f"{SNPS} -o {tmp_path}/tree.nwk", FOUR)


def test_ids_stay_text_in_a_figure():
    svg = output(f"{SNPS} --tree nj --format svg", FOUR.replace(">w", ">$x^$<&>").replace(">z", ">a\x07"))
    assert {"$x^$<&>", "a\\x07", "1 SNP"} <= set(ElementTree.fromstring(svg).itertext())


def test_every_id_lies_within_the_figure():
    figure = seqcmp.tree(ROWS.values(), "upgma", ids=["W" * 70, "b", "c", "d"]).figure()
    figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in [*figure.axes[0].texts, *figure.texts]]
    assert len(boxes) == 6
    assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for box in boxes)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--format newick --shard 1/2", "drop --shard"),
        ("--format newick --paired", "--paired"),
        ("--tree nj --max 3", "--max leaves some out"),
        ("--tree nj examples/hbb_cds.fa", "join them"),
        ("--tree nj --script", "--script"),
        ("--tree nj --algo all", "--algo all"),
        ("--tree nj --format tsv", "tsv cannot hold a tree"),
        ("--tree upgam", "did you mean upgma"),
        ("--format png", "give --tree"),
        ("--format newick -o tree.png", "names a figure"),
        ("--tree nj --format svg --width 50", "--width"),
        ("--tree nj --metric weighted --ins-cost 2", "differ by direction"),
        ("--tree nj --max-memory 100", "a tree of 4 sequences needs about"),
    ],
)
def test_refusals(options, said):
    assert said in refusal(f"distance - {options}", FOUR)


@pytest.mark.parametrize("others", [0, 40])
def test_an_undefined_distance_is_refused_by_its_pair(others):
    rows = FOUR + "".join(f">s{at}\n{ROWS['w']}\n" for at in range(others)) + f">blank\n{'N' * 16}\n"
    assert "snps distance of w and blank is undefined" in refusal(f"{SNPS} --format newick", rows)


@pytest.mark.parametrize(
    ("arguments", "keywords", "error", "said"),
    [
        ([["AC"]], {}, seqcmp.SeqcmpError, "two or more"),
        (["ACGT"], {}, TypeError, "one sequence"),
        ([ROWS], {}, TypeError, "dict"),
        ([["A", "C"], "NJ!"], {}, seqcmp.SeqcmpError, "kind of tree"),
        ([["A", "C"]], {"ids": "xy"}, TypeError, "list of names"),
        ([["A", "C"]], {"ids": ["x"]}, seqcmp.SeqcmpError, "one for each"),
        (
            [["A-", "-C"]],
            {"ids": ["x", "y"], "metric": "p", "aligned": True},
            seqcmp.SeqcmpError,
            "x and y is undefined",
        ),
    ],
)
def test_refusals_in_python(arguments, keywords, error, said):
    with pytest.raises(error, match=said):
        seqcmp.tree(*arguments, **keywords)
