"""HTML pages and SVG pictures hold what the text and the fields hold."""

import random
import re
from base64 import b64decode
from io import BytesIO
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from command import EXAMPLES, output, process, refusal, results
from matplotlib.image import imread
from pages import blocks, cell_colours, contrast, facts, of_class, page, parsed, tables, text_of, words

from seqcmp.output.html import alignments, distances
from seqcmp.output.html.theme import COLOURS, MARKS, TINTS

pytestmark = pytest.mark.filterwarnings("ignore::seqcmp.SeqcmpWarning")

HAEMOGLOBINS = "examples/hba_human.fa examples/hbb_human.fa"
CLONES = "variants examples/clones.fa examples/plasmid.gb"
RUNS = [f"align global {HAEMOGLOBINS}", "align multiple examples/globins.fa", CLONES, "distance examples/globins.fa"]
each_format = pytest.mark.parametrize("name", ["html", "svg"])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def dna(length, seed=0):
    return "".join(random.Random(seed).choices("ACGT", k=length))


def write_fasta(path, records):
    Path(path).write_text("".join(f">{name}\n{letters}\n" for name, letters in records), "utf-8")


GENE = dna(150)
PAIRS = [
    f"align global {HAEMOGLOBINS}",
    f"align local {HAEMOGLOBINS} --a-range 20-120 --b-range 30-140",
    f"align local -s {GENE[::-1].translate(str.maketrans('ACGT', 'TGCA'))} TTT{GENE[:70]}{GENE[74:]} --strand both",
    f"align global -s {GENE[40:]}{GENE[:40]} {GENE} --circular",
    f"align local -s {GENE[-50:]}{GENE[:45]} {GENE} --circular",
    f"align global -s {GENE[:30]}NNNN{GENE[34:]} {GENE} --ambiguous skip",
    f"align semiglobal -s {GENE[20:120]} {GENE} --algo seeded",
    f"align global -s {GENE[:10]}{GENE[-10:]} {GENE}",
]


@pytest.mark.parametrize("line", [*PAIRS, RUNS[1]])
def test_an_alignment_says_what_its_text_says(line):
    header, _, body = output(line).partition("\n\n")
    root, picture = page(line), words(page(line, "svg"))
    assert list(facts(root)) == [each[:12].strip() for each in header.splitlines()]
    for (label, value), shown in zip(facts(root).items(), header.splitlines(), strict=True):
        assert value
        assert shown[12:].strip() == value or (value.endswith(("%)", "more")) and value in shown), label
        assert " ".join(value.split()) in picture
    rows = [tuple(each.split()) for each in body.splitlines() if each[:1].strip()]
    assert [each for block in blocks(root) for each in block if each[1]] == rows
    assert all(" ".join(row[:2]) in picture and row[2] in picture for row in rows)


@pytest.mark.parametrize("line", PAIRS)
def test_a_ruler_s_number_ends_at_its_letter(line):
    (found,), root, checked = results(line), page(line), 0
    for side, ruler_line, row_line in ("a", 0, 1), ("b", 4, 3):
        step = -1 if (side, found["strand"]) == ("a", "-") else 1
        for block in blocks(root):
            _, start, letters, _ = block[row_line]
            for number in re.finditer(r"\d+", block[ruler_line][2]):
                assert letters[number.end() - 1] != "-"
                before = len(letters[: number.end() - 1].replace("-", ""))
                assert (int(start) + step * before - int(number[0])) % found[f"{side}_length"] == 0
                checked += 1
    assert checked >= 8


def test_colours_lie_under_their_letters():
    bases = cell_colours(of_class(page("align global -s ACGTNAC ACCTNA"), "sq-block")[0])
    top = ["pale-green", "pale-blue", "yellow", "pale-red", "pale-grey", "pale-green", "blue"]
    assert [bases[1, column] for column in range(7)] == top
    assert [bases.get((3, column)) for column in (2, 6)] == ["blue", None]
    residues = cell_colours(of_class(page("align multiple -s WKDGP WRDHP WKSLP"), "sq-block")[0])
    assert [residues[1, column] for column in range(5)] == ["blue", "red", "magenta", "pale-orange", "yellow"]
    assert residues[3, 2] == "pale-green"


def test_conservation_is_the_share_of_rows_with_the_commonest_letter():
    (block,) = of_class(page("align multiple -s WWKWW WWKWW WWRWW WWHWW"), "sq-block")
    heights = [float(each) for each in re.findall(r"v([\d.]+)", of_class(block, "f-accent")[0].get("d"))]
    assert [each / heights[0] for each in heights] == [1, 1, 0.5, 1, 1]


def test_whole_rows_follow_the_blocks():
    (found,) = results(PAIRS[2])
    lines = text_of(of_class(page(PAIRS[2]), "sq-letters")[0]).split("\n")
    assert lines[:2] == [f">a {found['a_end']}-{found['a_start']}", found["aligned_a"].replace("-", "")]
    assert lines[3] == found["aligned_b"].replace("-", "")


def test_width_sets_the_letters_of_a_block():
    assert [len(block[1][2]) for block in blocks(page(f"{RUNS[0]} --width 100"))] == [100, 49]


def test_many_pairs_have_an_index():
    line = "align local examples/hbb_human.fa examples/globins.fa --top 3"
    root = page(line)
    assert [(row[3], float(row[5])) for row in tables(root)[0][1:]] == [(x["b"], x["score"]) for x in results(line)]
    targets = [each.get("id") for each in root.iter("a") if each.get("id")]
    assert [each.get("href") for each in root.iter("a") if each.get("href")] == [f"#{each}" for each in targets]
    assert len(set(targets)) == 3


@each_format
def test_no_result_is_said_in_words(name):
    assert "Nothing aligns" in words(page("align local -s AAAA CCCC", name))
    assert "Nothing aligns" in words(page("align multiple -s '' ''", name))
    assert "No alignments" in words(page("align local -s AAAA CCCC --min-score 9", name))


@each_format
@pytest.mark.parametrize("line", RUNS)
def test_a_file_stands_alone_and_never_varies(line, name):
    markup = output(f"{line} --format {name}")
    assert markup == output(f"{line} --format {name} --threads 1 --color always")
    assert not re.search(r"url\(|@import|<(script|link|iframe|object|foreignObject)", markup)
    for element in parsed(markup).iter():
        for key, value in element.attrib.items():
            assert not key.startswith("on")
            assert not key.endswith(("href", "src")) or value.startswith(("#", "data:image/png"))


@each_format
@pytest.mark.parametrize("command", ["align global", "align multiple", "distance", "variants in.fa"])
def test_ids_stay_text(command, name):
    ids = {"</title><script>alert(1)</script>": None, "\"'><img/src=x>]]>&amp;{0}": None}
    ids |= {"a\x01\u200f\u202e\uffff": r"a\x01\u200f\u202e\uffff"}
    write_fasta("in.fa", [(f"{each} <b>&\x0b", dna(80, seed)) for seed, each in enumerate(ids)])
    root = page(f"{command} in.fa", name)
    assert not {"script", "img", "b"} & {each.tag for each in root.iter()}
    assert all((shown or whole)[:25] in words(root) for whole, shown in ids.items())
    assert text_of(root).replace("\n", "").isprintable()


def test_the_letters_of_a_text_keep_their_columns():
    line = ["align", "global", "-s", "<b>&\u202e\t漢x", "<i>&\u200f\t漢y", "--format"]
    ((_, a, _, b, _),) = blocks(parsed(output([*line, "html"])))
    assert (a[2], b[2]) == ("<b>&\ufffd␉漢x", "<i>&\ufffd␉漢y")
    places = {each.text: each.get("x") for each in parsed(output([*line, "svg"])).iter("text")}
    assert places["x"] == places["y"] != places["漢"]


@pytest.mark.parametrize("theme", [0, 1])
def test_contrast(theme):
    colours = {name: pair[theme] for name, pair in COLOURS.items()}
    assert min(contrast(colours["ink"], colours[name]) for name in ["paper", *TINTS]) >= 4.5
    assert min(contrast(colours[name], colours["paper"]) for name in ("quiet", "accent", "alert")) >= 4.5
    assert min(contrast(colours[name], colours["paper"]) for name in MARKS) >= 3


def test_a_long_alignment_takes_few_elements():
    write_fasta("in.fa", [(f"s{seed}", GENE[:seed] + dna(5, seed) + GENE[seed + 5 :]) for seed in range(100)])
    assert len(list(page("align multiple in.fa").iter())) < 200


def test_what_is_too_large_is_refused(monkeypatch):
    write_fasta("in.fa", [("a", dna(70_000)), ("b", dna(70_000))])
    assert "at most 5,000 lines, and these results need more; use --format html" in refusal(
        "align global in.fa -o a.svg"
    )
    monkeypatch.setattr(alignments, "_MOST_ALIGNMENTS", 27)
    assert "at most 27 alignments" in refusal("align global examples/globins.fa -o a.html")
    assert "--max-memory" in refusal("distance examples/globins.fa --max-memory 100 -o a.html")
    assert [each.name for each in Path().iterdir()] == ["in.fa"]


def test_variants_say_what_their_text_says():
    shown = words(page(CLONES))
    assert [line for line in output(CLONES).splitlines() if " ".join(line.split()) not in shown] == []
    summary = [" ".join(line.split()) for line in output(f"{CLONES} --summary").splitlines()]
    assert "rearranged, 444 letters not aligned" in words(page(CLONES, "svg"))
    assert [" ".join(filter(None, row)) for row in tables(page(f"{CLONES} --summary"))[0]] == summary


@pytest.mark.parametrize("part", ["", "--b-range 101-1100"])
def test_a_variant_lies_at_its_place_on_the_map(part):
    root = page(f"{CLONES} {part}", "svg")
    ticks = {each.text: float(each.get("x")) for each in root.iter("text") if each.get("text-anchor") == "middle"}
    starts = {text_of(each): float(re.match(r"M([\d.]+)", each.get("d"))[1]) for each in root.iter("path") if len(each)}

    def position(tip):
        return 200 + 200 * (starts[tip] - ticks["200"]) / (ticks["400"] - ticks["200"])

    assert position("220 A>T HBB:E7V") == pytest.approx(220, abs=2)
    assert position("324-327 del 4 TTCT HBB:frameshift") == pytest.approx(323.5, abs=2)
    assert position("1,001-1,025 missing 25") == pytest.approx(1001, abs=2)
    assert position("HBB") == pytest.approx(201, abs=2)


def test_each_kind_of_variant_has_its_own_shape():
    gene = dna(400, 3)
    changed = gene[:50] + "ACGT"["CGTA".index(gene[50])] + gene[51:150] + "GATTA" + gene[150:250] + gene[256:]
    write_fasta("in.fa", [("s", changed[:330] + "N" * 20 + changed[350:])])
    (legend,) = of_class(page(f"variants in.fa asis:{gene}"), "sq-legend")
    assert [text_of(key) for key in legend] == ["called", "missing data", "SNP", "insertion", "deletion"]
    assert len({each.get("d") for each in legend.iter("path")}) == 5


@each_format
def test_an_unaligned_sample_does_not_pass_for_an_identical_one(name):
    write_fasta("in.fa", [("stranger", dna(900, 5)), ("unknown", "N" * 900)])
    shown = words(page("variants in.fa examples/plasmid.gb", name))
    assert "stranger unaligned: no variant is called unknown unaligned: no variant is called" in shown
    assert "2 unaligned" in shown
    assert "identical" not in shown


def test_a_heat_map_has_the_numbers_and_darkens_with_them():
    line = "distance examples/globins.fa"
    matrix = [row.split("\t") for row in output(f"{line} --format matrix").splitlines()]
    assert tables(page(line)) == [matrix]
    root = page(line, "svg")
    cells, numbers = cell_colours(root), list(root.iter("text"))[-64:]
    assert [each.text for each in numbers] == [cell for row in matrix[1:] for cell in row[1:]]
    ranked = sorted((int(each.text), contrast("#ffffff", cells[divmod(at, 8)])) for at, each in enumerate(numbers))
    assert all(a[1] <= b[1] for a, b in pairwise(ranked))
    assert ranked[-1][1] > 10


def test_a_number_can_be_read_on_every_shade():
    write_fasta("in.fa", [(f"s{size}", "A" * size) for size in range(1, 60)])
    root = page("distance in.fa asis:A", "svg")
    cells = cell_colours(root)
    assert len(set(cells.values())) > 40
    assert min(contrast(each.get("fill"), cells[at, 0]) for at, each in enumerate(list(root.iter("text"))[-59:])) >= 4.5


@each_format
def test_a_distance_that_is_missing_says_why(name):
    write_fasta("in.fa", [("a", GENE), ("b", GENE[:-3] + "AAA"), ("c", "N" * 150)])
    undefined = words(page("distance in.fa --metric p --aligned --ambiguous skip", name))
    assert ("NA undefined: no site" in undefined, "NA (4 cells)" in undefined) == (True, True)
    limited = words(page("distance in.fa --max 5", name))
    assert ("beyond 5 (4 cells)" in limited, ">5" in limited, "NA" in limited.split()) == (True, True, False)


@pytest.mark.parametrize("pixels", [1500, 50])
def test_a_large_heat_map_is_one_image(pixels, monkeypatch):
    monkeypatch.setattr(distances, "_MOST_PIXELS", pixels)
    write_fasta("in.fa", [(f"s{at}", "A" * 9 if at < 60 else "C" * 9) for at in range(240)])
    root = page("distance in.fa")
    (source,) = (value for key, value in next(root.iter("image")).attrib.items() if key.endswith("href"))
    is_dark = imread(BytesIO(b64decode(source.partition(",")[2])))[..., :3].mean(axis=2) < 0.5
    is_first = np.arange(len(is_dark)) < len(is_dark) / 4
    assert np.array_equal(is_dark, is_first[:, None] != is_first)
    assert len(list(root.iter())) < 150
    assert "240 s239" in words(root)
    assert ("mean" in words(root)) == (pixels == 50)


@pytest.mark.parametrize("line", RUNS)
def test_the_name_of_the_output_picks_the_format(line):
    for path, name in ("a.html", "html"), ("b.SVG", "svg"), ("c.htm", "html"):
        output(f"{line} -o {path}")
        assert Path(path).read_text("utf-8") == output(f"{line} --format {name}")
    output(f"{line} -o d.svg --format tsv")
    assert Path("d.svg").read_text() == output(f"{line} --format tsv")


@pytest.mark.parametrize(
    ("line", "path", "message"),
    [
        (RUNS[0], "old.png", "no PNG; end the name in .html or .svg, or give --format text, json"),
        (CLONES, "old.pdf", "no PDF; end the name in .html or .svg"),
        ("lcs -s AC A", "old.html", "no HTML; choose another name, or give --format text, json"),
        ("find -s AC ACC", "old.svg", "no SVG"),
        ("diff -s a b", "old.html", "no HTML"),
        ("algorithms", "old.pdf", "no PDF"),
        ("matrices", "old.png", "no PNG"),
        ("dotplot -s AC A", "old.html", "no HTML; end the name in .png, .svg or .pdf"),
        *((f"{line} --shard 1/2", "old.html", "HTML cannot be joined") for line in (RUNS[0], *RUNS[2:])),
        *((f"{line} --algo all", "old.svg", "svg cannot show") for line in ("align local -s AC A", RUNS[3], CLONES)),
        *((f"{RUNS[0]} {flag}", "old.html", "html cannot show") for flag in ("--score-only", "--count", "--table")),
        (f"{RUNS[0]} --fields score", "old.html", "not of html"),
        (f"{RUNS[1]} --score-only", "old.svg", "svg cannot show"),
        ("distance -s AC A --script", "old.html", "html cannot show"),
        ("distance -s AC A --paired", "old.html", "--paired"),
    ],
)
def test_a_refusal_leaves_the_file_alone(line, path, message):
    Path(path).write_text("kept")
    assert message in refusal(f"{line} -o {path}")
    assert [each.read_text() for each in Path().iterdir()] == ["kept"]


def test_a_page_s_name_earns_no_warning():
    done = process(["align", "global", EXAMPLES / "hba_human.fa", EXAMPLES / "hbb_human.fa", "-o", "a.html"])
    assert (done.returncode, done.stderr) == (0, b"")
