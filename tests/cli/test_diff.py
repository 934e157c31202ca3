import gzip
import os
import re
import subprocess
import sys

import pytest
from command import process, refusal
from texts import diff_command, edited_pair, write_pair

from seqcmp.engines.lcs.catalog import LCS


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_pair(tmp_path, b"a\nb\nc\nd\n", b"a\nc\nb\nd\ne\n")
    return tmp_path


def shown(*arguments):
    return diff_command(*arguments)[1].decode()


def stressed(old, new, *flags):
    return re.findall(r"\x1b\[7;3[12]m(.*?)\x1b\[0m", shown("--color=always", *flags, "-s", old, new))


def test_exit_statuses():
    statuses = [process(f"diff old {other}").returncode for other in ("old", "new", "missing")]
    assert statuses == [0, 1, 2]


def test_either_file_may_be_standard_input(folder):
    assert diff_command("--normal", "-", "old", stdin="a\nb\nc\n") == (1, b"3a4\n> d\n")
    assert diff_command("--normal", "old", "-", stdin="a\nb\nc\n") == (1, b"4d3\n< d\n")
    assert diff_command("-", "-", stdin="a\n") == (0, b"")
    assert process("diff - /dev/stdin", input=b"a\n").returncode == 0


def test_a_directory_stands_for_its_file_of_the_same_name(folder):
    (folder / "copy").mkdir()
    (folder / "copy/old").write_text("x\n")
    assert shown("-q", "copy", "old") == "Files copy/old and old differ\n"
    assert shown("-q", "old", "copy") == "Files old and copy/old differ\n"


def test_compressed_files_are_binary(folder):
    write_pair(folder, gzip.compress(b"a\n"), gzip.compress(b"b\n"))
    assert diff_command("old", "new") == (1, b"Binary files old and new differ\n")


def test_stat():
    assert shown("--stat", "old", "new") == " old => new | 3 ++-\n 1 file changed, 2 insertions(+), 1 deletion(-)\n"
    assert shown("--stat", "--words", "-s", "x y z", "y").startswith(" a => b | 2 --\n")
    assert f"| 401 {'+' * 40}-\n" in shown("--stat", "-s", "y", "x\n" * 400)
    assert diff_command("--stat", "old", "old") == (0, b"")


def test_algo_all_tabulates_every_engine():
    status, table = diff_command("--algo", "all", "old", "new")
    rows = [line.split()[:2] for line in table.decode().splitlines()]
    assert (status, rows) == (1, [["engine", "changed"], *([name, "3"] for name in LCS.engine_names)])


def test_output_goes_to_a_file_but_never_over_an_input(folder):
    assert diff_command("old", "new", "-o", "patch") == (1, b"")
    assert (folder / "patch").read_bytes() == diff_command("old", "new")[1]
    assert "same file" in refusal("diff old new -o old")


@pytest.mark.parametrize(
    ("flags", "word"),
    [
        ("-u -y", "together"),
        ("-U0 --normal", "together"),
        ("--words -y", "together"),
        ("--words -w", "together"),
        ("--stat -q", "together"),
        ("--suppress-common-lines", "add -y"),
        ("-L a -L b -L c", "twice"),
        ("--algo all -y", "table"),
        ("--algo meyers", "no lcs engine"),
        ("--format json", "no format"),
        ("--algo wagner-fischer --max-memory 1", "--max-memory"),
    ],
)
def test_refusals(flags, word):
    assert word in refusal(f"diff old new {flags}")


@pytest.mark.parametrize(
    ("old", "new", "flags", "expected"),
    [
        ("run at 100 V for now", "run at 80 V for now", [], ["100", "80"]),
        ("keep all of this one two", "keep all of this three four", [], ["one two", "three four"]),
        ("max_size = 3", "min_size = 3", [], ["max", "min"]),
        ("ACGT" * 10 + "A" + "CGT" * 9, "ACGT" * 10 + "G" + "CGT" * 9, [], ["A", "G"]),
        ("nothing alike", "wholly other", [], []),
        ("a long line 1", "a long line 2\n  and another", [], ["1", "2"]),
        ("Some words here 1", "some words here 2", ["-i"], ["1", "2"]),
        ("some  words here 1", "some words here 2", ["-b"], ["1", "2"]),
        ("some words, here 1", "some words,here 2", ["-w"], ["1", "2"]),
        ("run at 100 V for now", "run at 80 V for now", ["-y"], ["100", "80"]),
    ],
)
def test_changed_words_are_stressed(old, new, flags, expected):
    assert stressed(old, new, *flags) == expected


@pytest.mark.parametrize("form", ["-u", "--normal", "-y", "--words", "--stat"])
def test_colour_changes_nothing_else(folder, form):
    lines = [b"", b" ", b"one two", b"one\ttwo three", b"  one too", b"[bold]two :100:", "两个 two".encode()]
    for seed in range(30):
        write_pair(folder, *edited_pair(seed, lines))
        plain, coloured = (shown(form, f"--color={when}", "old", "new") for when in ("auto", "always"))
        assert re.sub(r"\x1b\[[\d;]*m", "", coloured) == plain, seed
    assert "\x1b[" in shown(form, "--color", "always", "-s", "a", "b")


@pytest.mark.parametrize("form", ["-u", "--normal", "-y", "--words"])
def test_control_characters_cannot_reach_a_terminal(folder, form):
    write_pair(folder, b"\x1b]0;kept\x07\nold\x1b[2J\x9b\n", b"\x1b]0;kept\x07\nnew\x1b[2J\r.\n")
    coloured = shown(form, "--color=always", "-L", "\x1b[2J", "old", "new")
    assert re.sub(r"\x1b\[[\d;]*m|[\t\n]", "", coloured).isprintable()
    assert "\N{SYMBOL FOR ESCAPE}[2J" in coloured


def test_a_terminal_gets_colour_unless_it_is_declined():
    for declined in "", "1":
        reading, writing = os.openpty()
        environment = {**os.environ, "NO_COLOR": declined, "TERM": "xterm"}
        subprocess.run([sys.executable, "-m", "seqcmp", "diff", "old", "new"], stdout=writing, env=environment)
        assert (b"\x1b[32m+e" in os.read(reading, 4096)) == (not declined)
        os.close(reading)
        os.close(writing)


def test_carriage_returns_show_only_where_line_ends_vary(folder):
    mark = "\N{SYMBOL FOR CARRIAGE RETURN}"
    write_pair(folder, b"a\r\nb\r\n", b"a\r\nc\r\n")
    assert mark not in shown("--color=always", "old", "new")
    write_pair(folder, b"a\r\n", b"a\n")
    assert mark in shown("--color=always", "old", "new")


def test_bytes_of_another_encoding_stay_distinct(folder):
    write_pair(folder, b"un caf\xe9\n", b"un caf\xe8\n")
    assert diff_command("-y", "-W", "30", "old", "new")[1] == b"un caf\xe9\t      |\tun caf\xe8\n"
    assert re.findall(r"E[89]", shown("--color=always", "old", "new")) == ["E9", "E8"]


def test_wide_characters_keep_the_columns_in_line():
    accented = "e\u0301"
    assert shown("-y", "-W", "21", "-s", "两个两个", accented * 9) == f"两个\t  |\t{accented * 5}\n"


@pytest.mark.parametrize(("other", "unloaded"), [("new", "Bio rich"), ("old", "Bio rich numpy")])
def test_loads_no_more_than_it_needs(other, unloaded):
    done = process(f"diff old {other}", env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})
    assert done.returncode == (other == "new")
    imports = done.stderr.decode()
    packages = set(re.findall(r"\| +(\w+)", imports))
    assert "click" in packages
    assert not packages & set(unloaded.split())
