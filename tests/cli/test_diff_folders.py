"""Holds `seqcmp diff` on folders, and the options that GNU diff's users type, to that program and to `patch`."""

import os
import random
import shlex
import shutil
import subprocess

import pytest
from command import SEQCMP, process, refusal
from programs import needs
from texts import diff_command, write_pair

from seqcmp import SeqcmpWarning

gnu_diff = needs("diff", "GNU")

ODD = ["with space", 'quo"te', "tab\there", "new\nline", "é", os.fsdecode(b"\xff"), "-dash", "back\\slash", ".hidden"]
OLD = {"same": "a\n", "changed": "a\nb\nc\n", "gone": "x\n", "emptied": "x\n", "filled": "", "sub/deep/f": "1\n2\n"}
NEW = {"same": "a\n", "changed": "a\nB\nc", "Added": "y\n", "emptied": "", "filled": "x\n", "sub/deep/f": "1\n3\n"}
OLD |= {"lost/in/here": "z\n", "x.o": "1\n", **dict.fromkeys(ODD, "old\n")}
NEW |= {"made/in/here": "z\n", "x.o": "2\n", "new file": "n\n", **dict.fromkeys(ODD, "new\n")}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for root, files in ("a", OLD), ("b", NEW):
        for name, text in files.items():
            (path := tmp_path / root / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
    return tmp_path


def gnu(*arguments):
    done = subprocess.run(["diff", *arguments], capture_output=True, env={**os.environ, "LC_ALL": "C"})
    return done.returncode, done.stdout


def files_in(root):
    return {path.relative_to(root): path.read_bytes() for path in root.rglob("*") if path.is_file()}


@gnu_diff
@pytest.mark.parametrize(
    "line",
    [
        "-u a b",
        "-ru a/ b/",
        "-Naur a b",
        "-uN a b",
        "a b -ruN",
        "-ru0 a b",
        "-u1r a b",
        "-r -U0 a b",
        "-r --unified=1 --exclude=sub a b",
        "-r --normal a b",
        "-rq a b",
        "-rqN --report-identical-files a b",
        "-ru -x '*.o' -x sub -x '[^a-z]*' -x 'back\\\\*' a b",
        "-rux '*' a b",
        "-ru -L one -L two a/sub b/sub",
        "-ry -W 40 a b",
        "-ry --suppress-common-lines a b",
        "-ru a a",
        "-ruN a/sub missing",
        "-uN missing b/same",
        "-u --report-identical-files a b/same",
    ],
)
def test_same_bytes_and_status_as_gnu_diff(folder, line):
    (folder / "a/binary").write_bytes(b"\0a"), (folder / "b/binary").write_bytes(b"\0b")
    (folder / "a/kind").mkdir(), (folder / "b/kind").touch()
    os.mkfifo("a/pipe"), os.mkfifo("b/pipe")
    (folder / "a/link").symlink_to("changed"), (folder / "b/link").symlink_to("same")
    assert diff_command(*shlex.split(line)) == gnu(*shlex.split(line))


@needs("patch", "GNU")
@pytest.mark.parametrize("flags", ["-Naur", "-rN", "-rNu0"])
def test_patch_rebuilds_the_new_folder(folder, flags):
    shutil.copytree("a", "copy")
    patch = diff_command(flags, "a", "b")[1]
    subprocess.run(["patch", "-p1", "--quiet", "--batch"], input=patch, cwd="copy", check=True)
    assert files_in(folder / "copy") == files_in(folder / "b")


def test_an_empty_file_that_no_patch_can_make_is_named(folder):
    (folder / "b/sub/__init__.py").touch()
    with pytest.warns(SeqcmpWarning, match="sub/__init__.py is empty"):
        diff_command("-rN", "a", "b")


def test_faults_are_named_and_the_rest_is_compared(folder):
    for root in "ab":
        (folder / root / "sub/loop").symlink_to("..")
        (folder / root / "dangling").symlink_to("nowhere")
        (folder / root / "itself").symlink_to("itself")
    done = process("diff -rq a b")
    assert [line.split()[2:5] for line in done.stderr.decode().splitlines()] == [
        ["cannot", "read", "a/dangling:"],
        ["cannot", "read", "a/itself:"],
        ["a/sub/loop", "is", "a"],
    ]
    assert (done.returncode, b"Files a/x.o and b/x.o differ" in done.stdout) == (2, True)
    assert (process("diff -r a b -o out").returncode, os.path.exists("out")) == (2, False)


def test_what_may_not_be_read_is_no_missing_file(monkeypatch, capsys):
    def refusing(call, name):
        def guarded(path, *rest):
            if path == name:
                raise PermissionError(13, "Permission denied", path)
            return call(path, *rest)

        return guarded

    # Permissions do not bind root, as whom tests may run.
    monkeypatch.setattr("os.listdir", refusing(os.listdir, "a/sub"))
    monkeypatch.setattr("seqcmp.reading.source.open", refusing(open, "b/changed"), raising=False)
    status, shown = diff_command("-rqN", "a", "b")
    assert (status, b"sub" in shown, b"changed" in shown, b"x.o" in shown) == (2, False, False, True)


def test_output_within_a_folder_is_not_compared(folder):
    wanted = diff_command("-rN", "a", "b")[1]
    with open("b/patch", "wb") as out:
        subprocess.run([*SEQCMP, "diff", "-rN", "a", "b"], stdout=out, check=False)
    assert (folder / "b/patch").read_bytes() == wanted
    assert "same file" in refusal("diff -r a b -o b/changed")


def test_stat_of_folders(folder):
    (folder / "b/sub/picture").write_bytes(b"\0")
    assert diff_command("-rN", "--stat", "a/sub", "b/sub") == (
        1,
        b" deep/f  |   2 +-\n picture | Bin\n 2 files changed, 1 insertion(+), 1 deletion(-)\n",
    )


@gnu_diff
@pytest.mark.parametrize("flags", ["-uB", "-BU0", "-BU1", "-B --normal", "-qB", "-yB", "-uBb", "-uBw"])
def test_blank_lines_are_ignored_as_by_gnu_diff(folder, flags):
    for seed in range(25):
        chance = random.Random(seed)
        # Only one side has blank lines, so only one diff is minimal.
        old = [f"{number}\n" for number in range(25)]
        new = [f"{line}changed\n" if chance.random() < 0.04 else line for line in old]
        for _ in range(4):
            new.insert(chance.randint(0, len(new)), chance.choice(["\n", "\n", "\n\n", " \n"]))
        write_pair(folder, *("".join(each).encode() for each in (old, new)[:: chance.choice([1, -1])]))
        assert diff_command(*flags.split(), "old", "new") == gnu(*flags.split(), "old", "new"), seed


def test_text_that_moves_among_blank_lines_is_no_change(folder):
    write_pair(folder, b"a\n\n\n", b"\n\na\n")
    assert diff_command("-B", "old", "new") == (0, b"")


@pytest.mark.parametrize("names", [("a/same", "b/same"), ("a", "b")])
def test_strings_that_name_files(names):
    with pytest.warns(SeqcmpWarning, match="asis:.*--report-identical-files"):
        assert diff_command("-qs", *names)[0] == 1


def test_a_literal_stands_in_a_files_place(folder):
    assert diff_command("--normal", "asis:b", "a/same") == (1, b"1c1\n< b\n---\n> a\n")
    (folder / "asis:b").write_text("a\n")
    assert diff_command("asis:b", "a/same") == (0, b"")


def test_a_file_past_the_limit_is_not_held(folder, monkeypatch):
    monkeypatch.setattr("seqcmp.reading.diff_files._LARGEST", 1 << 20)
    for name, last in ("old", b"a"), ("copy", b"a"), ("new", b"b"):
        with open(name, "wb") as file:
            file.seek(1 << 24)
            file.write(last)
    assert diff_command("-a", "old", "copy") == (0, b"")
    assert diff_command("old", "new") == (1, b"Binary files old and new differ\n")
    assert diff_command("-aq", "old", "new") == (1, b"Files old and new differ\n")
    assert "old is past the limit" in refusal("diff -a old new")
    assert "old is past the limit" in refusal("diff -aqi old new")
