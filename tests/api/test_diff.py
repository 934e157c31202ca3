import random
import re
import tracemalloc

import pytest
from rapidfuzz.distance import Indel
from texts import edited_pair, lines_of

import seqcmp
from seqcmp.engines.lcs.catalog import LCS


def applied(changes, old, new):
    result = list(old)
    for change in reversed(changes):
        result[change.old_start : change.old_end] = new[change.new_start : change.new_end]
    return result


def distance(old, new):
    codes = {}
    return Indel.distance(*([codes.setdefault(item, len(codes)) for item in each] for each in (old, new)))


def test_a_diff_of_str():
    found = seqcmp.diff("a\nb\nc\n", "a\né\nc\nd")
    assert (bool(found), found.deleted, found.inserted) == (True, 1, 2)
    assert found.changes == [seqcmp.Change(1, 2, 1, 2), seqcmp.Change(3, 3, 3, 4)]
    assert found.unified(0, old_label="x") == (
        "--- x\n+++ b\n@@ -2 +2 @@\n-b\n+é\n@@ -3,0 +4 @@\n+d\n\\ No newline at end of file\n"
    )
    assert found.unified(10**30) == found.unified(4)


def test_equal_texts_have_an_empty_diff():
    found = seqcmp.diff(b"a\n", b"a\n")
    assert (bool(found), found.changes, found.unified()) == (False, [], b"")


def test_case_is_folded_beyond_ascii():
    assert not seqcmp.diff("ÉTÉ\nΦΩΣ\n".encode() + b"\xe9A", "été\nφως\n".encode() + b"\xe9a", ignore_case=True)


def test_misuse():
    with pytest.raises(TypeError, match="both str or both bytes"):
        seqcmp.diff("a", b"a")
    with pytest.raises(seqcmp.SeqcmpError, match="no lcs engine"):
        seqcmp.diff("a", "a", "patience")
    with pytest.raises(seqcmp.SeqcmpError, match="context"):
        seqcmp.diff("a", "b").unified(-1)


@pytest.mark.parametrize("algo", ["auto", *LCS.engine_names])
@pytest.mark.parametrize("words", [False, True])
def test_every_engine_gives_a_minimal_diff(algo, words):
    for seed in range(150):
        texts = edited_pair(seed)
        old, new = map(bytes.split if words else lines_of, texts)
        found = seqcmp.diff(*texts, algo, words=words)
        assert applied(found.changes, old, new) == new, seed
        assert found.deleted + found.inserted == distance(old, new), seed


@pytest.mark.parametrize(
    ("before", "block", "after"),
    [
        pytest.param("x\n\n", "/*\n * new\n */\nnew();\n\n", "/*\n * old\n */\nold();\n", id="comment"),
        pytest.param("", "@test\ndef f():\n    pass\n\n", "@test\ndef g():\n    pass\n", id="decorator"),
        pytest.param("f() {\n\ta;\n}\n", "\ng() {\n\tb;\n}\n", "", id="last function"),
        pytest.param("f() {\n\ta;\n}\n\n", "g() {\n\ta;\n}\n\n", "h() {\n\ta;\n}\n", id="middle function"),
        pytest.param("[\n  {\n    1\n  },\n", "  {\n    2\n  },\n", "  {\n    3\n  }\n]\n", id="JSON"),
        pytest.param("<a>\n", "<b>\n  2\n</b>\n", "<b>\n  3\n</b>\n</a>\n", id="XML"),
        pytest.param("if a:\n    x\n", "if b:\n    x\n", "if b:\n    y\n", id="no blank lines"),
        pytest.param("a\nb\nb\n", "b\n", "c\n", id="a tie goes last"),
    ],
)
def test_a_block_that_could_slide_is_kept_whole(before, block, after):
    start, end = before.count("\n"), (before + block).count("\n")
    assert seqcmp.diff(before + after, before + block + after).changes == [(start, start, start, end)]
    assert seqcmp.diff(before + block + after, before + after).changes == [(start, end, start, start)]


@pytest.mark.parametrize("algo", LCS.engine_names)
def test_changes_slide_together(algo):
    assert seqcmp.diff("1\nx\ny\nx\n2\n", "3\nx\n2\n", algo).changes == [(0, 3, 0, 1)]
    assert seqcmp.diff("x\nx\nx\n", "x\ny\nx\n", algo).changes == [(1, 2, 1, 2)]


@pytest.mark.parametrize(
    ("old", "new", "marked"),
    [
        ("the quick fox", "the slow fox", "the [-quick-]{+slow+} fox\n"),
        ("a b c", "a c", "a [-b-] c\n"),
        ("a c", "a b c", "a {+b+} c\n"),
        ("a b", "b", "[-a-] b\n"),
        ("a\n  b c\n", "a\n  c\n", "a\n  [-b-] c\n"),
        ("a b\nc\n", "a\nc\n", "a [-b-]\nc\n"),
        ("- a\n- b\n- c\n", "- a\n- c\n", "- a\n[-- b-]\n- c\n"),
        ("a\n", "a b\n  c\n", "a {+b+}\n  {+c+}\n"),
        ("one two\nthree four\n", "one\ntwo three five\n", "one\ntwo three [-four-]{+five+}\n"),
        ("a b\n", "", "[-a b-]\n"),
        ("", "a b\n", "{+a b+}\n"),
    ],
)
def test_words_are_marked_in_place(old, new, marked):
    assert seqcmp.diff(old, new, words=True).unified().split("@@\n")[1] == marked


def test_words_ignore_how_lines_are_broken():
    assert not seqcmp.diff("one two\nthree\n", "one\n  two three", words=True)


def test_words_come_in_hunks_with_context():
    old = "".join(f"line {number}\n" for number in range(1, 21))
    new = "first\n" + old.replace(" 15\n", " fifteen\n")
    assert seqcmp.diff(old, new, words=True).unified(1).splitlines()[2:] == [
        *("@@ -1,2 +1,2 @@", "{+first+}", "line 1"),
        *("@@ -14,3 +15,3 @@", "line 14", "line [-15-]{+fifteen+}", "line 16"),
    ]


def test_marked_words_hold_both_texts():
    for seed in range(300):
        old, new = edited_pair(seed, [b"", b"a", b"a b", b" b c a", b"c ", b"\td\r"])
        found = seqcmp.diff(old, new, words=True)
        assert bool(found) == (old.split() != new.split()), seed
        if found:
            body = found.unified(1000).split(b"@@\n")[1]
            assert re.sub(rb"\[-.*?-]|\{\+|\+}", b" ", body).split() == new.split(), seed
            assert re.sub(rb"\{\+.*?\+}|\[-|-]", b" ", body).split() == old.split(), seed


def test_a_million_lines_take_linear_memory():
    chance = random.Random(1)
    old = b"".join([b"%d\n" % (number % 300_000) for number in range(1_000_000)])
    cuts = sorted(old.index(b"\n", at) + 1 for at in chance.sample(range(len(old) - 20), 1000))
    new = b"7\n".join(old[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True))
    tracemalloc.start()
    try:
        found = seqcmp.diff(old, new, max_memory="100M")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (found.deleted, found.inserted) == (0, 1000)
    assert peak < 250 * 1_000_000
