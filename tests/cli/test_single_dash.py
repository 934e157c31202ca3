import os

import pytest
from command import output, refusal

COMMANDS = ["align global", "align local", "align multiple", "lcs", "distance", "dotplot", "diff"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("option", ["-outfile=y.txt", "-outfile y.txt", "-out y.txt", "-output y.txt", "-OUTFILE=y"])
def test_output_in_another_programs_spelling_writes_nothing(command, option):
    assert "write --output" in refusal(f"{command} -s ACGT ACGA {option}")
    assert os.listdir() == []


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("align global -gapopen 10", "write --gap-open"),
        ("align global -gapextend=0.5", "write --gap-extend"),
        ("align global -asequence", "name the inputs"),
        ("align local -query", "name the inputs"),
        ("align local -outfmt 6", "write --format"),
        ("align local -aformat3 pair", "write --format"),
        ("align local -num_threads 2", "write --threads"),
        ("align local -top 2", "write --top"),
        ("align local -stdout", "drop it"),
        ("align local -outzzz", "--help"),
        ("align local -o=y.txt", "write -o y.txt"),
        ("dotplot -wordsize 4", "write --word"),
        ("diff -words", "write --words"),
        ("diff -auto", "drop it"),
    ],
)
def test_remedies(line, remedy):
    assert remedy in refusal(f"{line} -s ACGT ACGA")


@pytest.mark.parametrize("option", ["-oout.txt", "-oresult", "-io out", "-t2 -o -outfile", "-ok.txt"])
def test_short_options_still_join_and_take_values(option):
    assert output(f"distance -s ab b {option}") == ""
    assert len(os.listdir()) == 1


def test_words_after_two_dashes_are_no_options():
    assert output("distance -s -- -out -outfile") == "4\n"
