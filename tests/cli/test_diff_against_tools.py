"""Holds `seqcmp diff` to GNU diff's output, and to what `patch` and `git apply` make of it."""

import os
import random
import subprocess

import pytest
from programs import needs
from rapidfuzz.distance import Indel
from texts import diff_command, edited_pair, lines_of, write_pair

gnu_diff = needs("diff", "GNU")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    return tmp_path


def gnu(*arguments):
    done = subprocess.run(["diff", *arguments], capture_output=True, env={**os.environ, "LC_ALL": "C"})
    return done.returncode, done.stdout


def changed_lines(normal_diff):
    return sum(line[:1] in b"<>" for line in lines_of(normal_diff))


@needs("patch", "GNU")
@pytest.mark.parametrize("form", ["-u", "-U0", "-U1", "--normal"])
def test_patch_rebuilds_the_new_file(folder, form):
    for seed in range(100):
        old, new = edited_pair(f"{form}{seed}")
        write_pair(folder, old, new)
        status, patch = diff_command(form, "old", "new")
        assert status == bool(patch) == (old != new), seed
        if patch:
            subprocess.run(["patch", "--binary", "--quiet", "--force", "--fuzz=0", "old"], input=patch, check=True)
        assert (folder / "old").read_bytes() == new, seed


@needs("git")
@pytest.mark.parametrize("context", [1, 3])
def test_git_apply_rebuilds_the_new_file(folder, context):
    patches, wanted = [], {}
    for seed in range(200):
        old, new = edited_pair(f"git{context}{seed}")
        write_pair(folder, old, new)
        (folder / str(seed)).write_bytes(old)
        wanted[folder / str(seed)] = new
        patches.append(diff_command(f"-U{context}", "-L", f"a/{seed}", "-L", f"b/{seed}", "old", "new")[1])
    subprocess.run(["git", "apply", "--whitespace=nowarn"], input=b"".join(patches), check=True)
    assert {path: path.read_bytes() for path in wanted} == wanted


def test_every_diff_is_minimal(folder):
    for seed in range(300):
        old, new = edited_pair(seed)
        write_pair(folder, old, new)
        codes = {}
        numbered = [[codes.setdefault(line, len(codes)) for line in lines_of(each)] for each in (old, new)]
        assert changed_lines(diff_command("--normal", "old", "new")[1]) == Indel.distance(*numbered), seed


def pair_with_one_minimal_diff(seed):
    """No line repeats or moves, but some change in case or spacing alone."""
    chance = random.Random(seed)
    sides = [], []
    for number in range(chance.choice([1, 3, 40])):
        line = f"{number} a\tb c{'.' * chance.choice([0, 0, 8, 52, 80])}\tend"
        variants = [line.upper(), f" {line}", f"{line} ", line.replace(" ", " \t"), line.replace(" ", ""), f"{line}!"]
        for side in sides:
            side.extend(chance.choices([[line], [chance.choice(variants)], []], [14, 2, 1])[0])
    return [("\n".join(side) + "\n" * (bool(side) and chance.random() < 0.7)).encode() for side in sides]


@gnu_diff
@pytest.mark.parametrize(
    "flags",
    [
        *("-u", "--unified", "-U0", "-U 1", "--unified=7", "-u -L one", "-u --label one -L two", "--normal"),
        *("-y", "-y -W 41", "-y --width=80", "-y -W 20", "-y --suppress-common-lines", "-y -w", "-yi"),
        *("-q", "-qw", "-q -L one", "-ui", "-ub", "-uw", "-uib", "--normal -w", "-u --minimal", "-u --color"),
    ],
)
def test_output_is_gnu_diffs(folder, flags):
    for seed in range(15):
        write_pair(folder, *pair_with_one_minimal_diff(flags + str(seed)))
        arguments = [*flags.split(), "old", "new"]
        assert diff_command(*arguments) == gnu(*arguments), seed


@gnu_diff
@pytest.mark.parametrize("flag", ["-i", "-b", "-w", "-ib", "--strip-trailing-cr"])
def test_ignores_what_gnu_diff_ignores(folder, flag):
    lines = [b"a b", b"A b", b"ab", b"a  b", b"a\tb", b" a b", b"a b ", b"a b\r", b"a\fb", b"a\v\rb", b"", b" ", b"\r"]
    for seed in range(60):
        old, new = edited_pair(flag + str(seed), lines)
        write_pair(folder, old.rstrip(b"\r"), new.rstrip(b"\r"))
        ours, theirs = (run("--normal", "--minimal", flag, "old", "new") for run in (diff_command, gnu))
        assert (ours[0], changed_lines(ours[1])) == (theirs[0], changed_lines(theirs[1])), seed


@gnu_diff
@pytest.mark.parametrize("flags", ["-u", "-q", "-ua", "-uw", "-u -L one", "-y", "-u --strip-trailing-cr"])
@pytest.mark.parametrize(
    ("old", "new"),
    [(b"a\0\n", b"b\0\n"), (b"a\0 \n", b"a\0\n"), (b"a\n", "a\n".encode("utf-16")), (b"\0", b"\0"), (b"", b"")],
)
def test_binary_files_are_answered_as_by_gnu_diff(folder, flags, old, new):
    write_pair(folder, old, new)
    assert diff_command(*flags.split(), "old", "new") == gnu(*flags.split(), "old", "new")


@needs("patch", "GNU")
@pytest.mark.parametrize("name", ["with space", "café", 'quote"', "back\\slash", "tab\tand\nnewline"])
def test_patch_finds_a_file_by_its_quoted_name(folder, name):
    (folder / name).write_text("a\n")
    patch = diff_command(name, "-", stdin="b\n")[1]
    subprocess.run(["patch", "--quiet", "--force", "-p0"], input=patch, check=True)
    assert (folder / name).read_text() == "b\n"
