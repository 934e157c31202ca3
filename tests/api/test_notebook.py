"""Results show themselves in notebooks, and alignments print their blocks."""

import pickle
import random
import re
import subprocess
import sys

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from command import EXAMPLES, output
from pages import blocks, facts, parsed, tables, text_of, words

import seqcmp

A, B = "ACGTACGTTGCATGGA", "ACGTTCGTTGCTGGA"
LONG = "".join(random.Random(1).choices("ACGT", k=20_000))
CHANGED = "".join("ACGT"["CGTA".index(base)] if at % 40 == 20 else base for at, base in enumerate(LONG))
HOSTILE = "<script>\x1b\u202e\ud800&"


def view(result):
    return parsed(result._repr_html_())


def test_print_gives_the_blocks():
    pair, family = seqcmp.align(A, B), seqcmp.align_multiple([A, B, A])
    assert f"{pair}\n" == output(f"align global -s {A} {B}").partition("\n\n")[2]
    assert [line.split()[2] for line in str(family).splitlines()[:3]] == family.rows
    assert (repr(pair)[:17], repr(family)[:19]) == ("<Alignment score=", "<MultipleAlignment ")
    assert str(seqcmp.align("AAA", "CCC", "local")) == "Nothing aligns."
    assert str(seqcmp.align(LONG, CHANGED)).endswith(" 20000")


def test_views_hold_their_results():
    pair = seqcmp.align(A, B)
    assert [line[2] for line in next(blocks(view(pair)))[1:4:2]] == [pair.aligned_a, pair.aligned_b]
    assert "heuristic" in facts(view(seqcmp.align_multiple([A, B, A], algo="progressive")))["Engine"]
    assert tables(view(seqcmp.edit_script("kitten", "sitting")))[0][1:] == [
        ["substitute", "0", "0", "'k'", "'s'", "1"],
        ["substitute", "4", "4", "'e'", "'i'", "1"],
        ["insert", "6", "6", "", "'g'", "1"],
    ]
    assert facts(view(seqcmp.lcs("kitten", "sitting")))["Letters"] == "ittn"
    assert tables(view(seqcmp.lcs([3, 1, 4], [1, 4, 9])))[0][1:] == [["1", "0", "1"], ["2", "1", "4"]]
    for words_wanted, old, new in (False, "-b x", "+b y"), (True, "[-x-]", "{+y+}"):
        root = view(seqcmp.diff("a\nb x\n", "a\nb y\n", words=words_wanted))
        assert (root.find(".//del").text, root.find(".//ins").text) == (old, new)
    assert facts(view(seqcmp.diff(b"a", b"a"))) == {"Changes": "none"}
    assert view(seqcmp.dotplot(A, B)).find("img").get("src").startswith("data:image/png;base64,iVBOR")
    clones, plasmid = SeqIO.parse(EXAMPLES / "clones.fa", "fasta"), SeqIO.read(EXAMPLES / "plasmid.gb", "genbank")
    assert ["clone2", "220", "A>T", "HBB:E7V"] in tables(view(seqcmp.variants(clones, plasmid)))[1]


@pytest.mark.parametrize(
    ("call", "note"),
    [
        (lambda: seqcmp.align(LONG, CHANGED), "The first 480 of 20,000 columns"),
        (lambda: seqcmp.align_multiple([LONG[:300], CHANGED[:300]] * 20), "20 of 40 rows and 240 of 300 columns"),
        (lambda: seqcmp.variants([CHANGED] * 25, LONG), "The first 2 of 25 samples have a line"),
        (lambda: seqcmp.variants(CHANGED, LONG), "The list of 500 variants"),
        (lambda: seqcmp.edit_script(LONG, CHANGED), "The first 20 of 500 edits"),
        (lambda: seqcmp.lcs(LONG, LONG), "The first 20 of 20,000 items"),
        (lambda: seqcmp.lcs([LONG * 9], [LONG * 9]), "..."),
        (lambda: seqcmp.diff(f"{LONG}\n" * 99, ""), "The first 60 of 100 lines"),
        (lambda: seqcmp.align(SeqRecord(Seq(A), LONG * 9, description=LONG * 9), B), "..."),
    ],
)
def test_a_large_result_is_cut_short_and_says_so(call, note):
    markup = call()._repr_html_()
    assert len(markup) < 150_000
    assert note in words(parsed(markup))


def test_users_text_stays_text():
    named = SeqRecord(Seq(A), HOSTILE, description=HOSTILE)
    for result in (
        *(seqcmp.align(named, B), seqcmp.align_multiple([named, B]), seqcmp.variants(named, A)),
        *(seqcmp.align(HOSTILE, HOSTILE), seqcmp.lcs(HOSTILE, HOSTILE), seqcmp.edit_script([HOSTILE], [])),
        seqcmp.diff(HOSTILE[:9].encode() + b"\xff", b""),
    ):
        text = text_of(view(result))
        assert "<script>" in text
        assert text.replace("\n", "").isprintable()


def test_no_style_reaches_outside_a_view():
    root = view(seqcmp.align(A, B))
    rules = re.sub(r"@media[^{]*\{", "", root.find("style").text)
    selectors = [each for group in re.findall(r"([^{}]+)\{", rules) for each in group.split(",")]
    assert len(selectors) > 40
    assert [each for each in selectors if "div.seqcmp" not in each] == []
    assert [each for each in root.iter() if each.get("id")] == []


def test_a_result_shows_itself_where_it_was_only_unpickled():
    found = [seqcmp.align(A, B), seqcmp.align_multiple([A, B]), seqcmp.edit_script(A, B), seqcmp.lcs(A, B)]
    found += [seqcmp.variants(CHANGED[:200], LONG[:200]), seqcmp.diff("a", "b")]
    script = """
import pickle, sys
found = pickle.load(sys.stdin.buffer)
assert not any(name.startswith("seqcmp.output.html") for name in sys.modules)
pickle.dump([str(found[0]), *(each._repr_html_() for each in found)], sys.stdout.buffer)
"""
    done = subprocess.run([sys.executable, "-c", script], input=pickle.dumps(found), capture_output=True, check=True)
    assert pickle.loads(done.stdout) == [str(found[0]), *(each._repr_html_() for each in found)]


def test_a_call_loads_no_view():
    script = "import seqcmp, sys; seqcmp.align('ACGT', 'AGT'); seqcmp.variants('ACGT', 'AGT'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "seqcmp.model.alignment" in loaded
    assert [name for name in loaded if name.startswith(("seqcmp.output.html", "seqcmp.output.printing"))] == []
