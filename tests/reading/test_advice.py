"""Advice that arises in reading is given where it is due, and nowhere else."""

import pytest
from input_files import ONE, PROTEIN, TWO

from seqcmp.model.errors import collected_warnings, giving_advice
from seqcmp.reading.inputs import open_inputs
from seqcmp.reading.settings import ReadSettings

LINE = ONE * 3 + "\n"
STOPPED = f">p\n{PROTEIN[:20]}.{PROTEIN[20:]}.\n"


def advice(*arguments, **settings):
    with giving_advice(), collected_warnings() as said:
        for stream in open_inputs(arguments, ReadSettings(**settings)).files:
            list(stream)
    return list(said)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (f"{ONE}\n{ONE}\n", "--input-format lines"),
        (f"{ONE}\n{TWO}\n", "--input-format lines"),
        (LINE * 3, "--input-format lines"),
        (f"{LINE * 2}{ONE}\n{LINE * 2}{TWO}\n", "most lines have 60 letters"),
        (STOPPED, "stop"),
        (f"{STOPPED}>q\n{PROTEIN[:30]}\n", "stop"),
        (f"{STOPPED}>q\n{PROTEIN}A.\n", "stop"),
        (PROTEIN + ".\n", "stop"),
    ],
)
def test_given_once_and_only_by_commands(files, content, words):
    (said,) = advice(*files.paths(content, content))
    assert words in said
    assert files.records(content)  # any warning would be an error


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        (ONE + "\n", {}),
        (LINE * 3 + TWO, {}),
        (f"1 {ONE}\n21 {ONE}\n", {}),
        (f"{TWO}\n{ONE}\n{ONE}\n", {}),
        (f">r\n{ONE}\n{ONE}\n", {}),
        (f"{ONE}\n{ONE}\n", {"input_format": "raw"}),
        (f"{ONE}\n{ONE}\n", {"input_format": "lines"}),
        (STOPPED, {"keep_gaps": True}),
        (STOPPED, {"alphabet": "text"}),
        (STOPPED.replace(".", "*"), {}),
        (f">r\n{ONE}.{ONE}\n", {}),
        (">p\nMKV.LAAG\n>q\nMKVQLAAG\n", {}),
        (">p\nMKV.LA--AG\n", {}),
        (">p\nMKV....LAAG\n", {}),
        ("# STOCKHOLM 1.0\np MKV.LAAG\n//\n", {}),
    ],
)
def test_not_given(files, content, settings):
    assert advice(*files.paths(content), **settings) == []


def test_stop_in_a_literal():
    assert "stop" in advice(PROTEIN + ".", PROTEIN, strings=True)[0]


def test_literal_that_names_a_file(files, tmp_path):
    (path,) = files.paths(">r\nACGT\n")
    (said,) = advice(path, path, strings=True)
    assert "asis:" in said
    assert advice(ONE, path, strings=True, alphabet="text") == []
    assert advice(str(tmp_path), "", "A" * 5000, "a\0b", strings=True) == []
    assert advice(f"asis:{path}", "asis:x") == []
