"""The rules for input, output files and users' text hold in each command, and in each format that it offers."""

import gzip
import json
import os
from contextlib import suppress
from xml.etree import ElementTree

import click
import pytest
from command import output, refusal
from input_files import ONE, TWO

from seqcmp import SeqcmpError
from seqcmp.cli.main import main

pytestmark = pytest.mark.filterwarnings("ignore::seqcmp.SeqcmpWarning")

FIELDS = {"text", "json", "tsv", "csv"}
ROWS = FIELDS | {"fasta", "clustal"}
ALIGNMENTS = ROWS | {"emboss", "sam", "paf"}
# Each run, and the formats that can show it.
RUNS = {
    "align global": ALIGNMENTS,
    "align global --score-only": FIELDS,
    "align global --all --limit 2": ALIGNMENTS,
    "align global --table": {"text"},
    "align global --algo all": FIELDS,
    "align local --top 1": ALIGNMENTS,
    "align local --hits 2": ALIGNMENTS,
    "align multiple": ROWS,
    "lcs": ROWS,
    "lcs --all": ROWS,
    "lcs --length-only": FIELDS,
    "lcs --multiple": ROWS,
    "distance": FIELDS | {"matrix", "phylip"},
    "distance --script": FIELDS,
    "distance --metric p": FIELDS | {"matrix", "phylip"},
    "find asis:CGGAT": FIELDS | {"bed", "sam"},
    f"search asis:{ONE} --evalue 10": FIELDS | {"blast6", "sam", "paf"},
    "dotplot --word 4": FIELDS | {"paf", "svg"},
}
MARKUP = "[b]:100:<a>&$x$"
CONTROLS = "\x1b[2J\x07\x9b\u202e"
PICTURES = ("png", "pdf")
# The formats that may refuse such an id.
CANNOT_HOLD = {MARKUP: {"sam"}, CONTROLS: {"sam", "paf", "emboss", "clustal", "phylip", "bed"}}


def fasta(first, description="[organism=Homo sapiens]"):
    return f">{first} {description}\n{ONE}\n>two\n{TWO}\n>three\n{TWO[::-1]}\n"


def formats(run):
    command = main
    for word in run.split(" --")[0].split(" asis:")[0].split():
        command = command.get_command(click.Context(command), word)
    (option,) = (each for each in command.params if each.name == "format")
    return [name for name in option.type.choices if name not in PICTURES]


def outputs(run, record_id):
    """In each format that can show the run, and hold its ids."""
    found = {}
    for name in formats(run):
        with suppress(SeqcmpError):
            found[name] = output(f"{run} in.fa --format {name}")
    assert RUNS[run] - CANNOT_HOLD[record_id] <= set(found)
    return found


@pytest.fixture(autouse=True)
def source(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "in.fa").write_text(fasta("one"))
    return path


@pytest.mark.parametrize("run", RUNS)
def test_ids_and_descriptions_stay_text(source, run):
    for record_id, description in (MARKUP, f"a\tb{CONTROLS}\u2028c"), (CONTROLS, ""):
        source.write_text(fasta(record_id, description), "utf-8")
        for name, text in outputs(run, record_id).items():
            assert text.replace("\n", "").replace("\t", "").isprintable(), name
            lines = text.splitlines()
            if name == "json":
                first = json.loads(lines[0])
                assert record_id in (first.get("a"), first.get("b"), *first.get("ids", ()))
            elif name in ("tsv", "matrix", "paf"):
                assert len({line.count("\t") for line in lines}) == 1, name
            elif name == "svg":
                ElementTree.fromstring(text)
            # These change a colon, clip a name, or have none.
            is_excused = (
                name == "emboss" or run.startswith("dotplot") or (run == "align multiple" and name in ("tsv", "csv"))
            )
            if record_id == MARKUP and not is_excused:
                assert MARKUP in text, name


@pytest.mark.parametrize("run", [run for run in RUNS if "--algo all" not in run])
def test_untidy_compressed_standard_input(run):
    untidy = "A title\n" + fasta("one").replace("\n", "\r\n\r\n").replace("GG", "g g")
    assert output(f"{run} -", gzip.compress(untidy.encode("utf-16"))) == output(f"{run} in.fa")


@pytest.mark.parametrize("run", RUNS)
def test_output_file(source, run):
    assert "same file as the input" in refusal(f"{run} in.fa -o ./in.fa")
    assert source.read_text() == fasta("one")
    assert output(f"{run} in.fa -o out") == ""
    written = source.with_name("out").read_bytes()
    source.write_text(fasta("one") + "AC$T\n")
    assert "in.fa, line 7" in refusal(f"{run} in.fa -o out")
    assert source.with_name("out").read_bytes() == written != b""
    assert sorted(os.listdir()) == ["in.fa", "out"]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
@pytest.mark.parametrize("run", RUNS)
def test_a_full_disk(run):
    assert "no space left" in refusal(f"{run} in.fa -o /dev/full")
