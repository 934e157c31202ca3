"""The man pages and the table of engines follow the code."""

import subprocess
import sys

import pytest
from command import ROOT
from programs import needs

from seqcmp.cli.main import COMMANDS

MAN_PAGES = sorted(ROOT.glob("man/*.1"))


def test_nothing_has_drifted(monkeypatch):
    monkeypatch.setattr("sys.path", [*sys.path, str(ROOT)])
    from tools.generate_docs import generated

    wanted = dict.fromkeys(MAN_PAGES) | generated()
    stale = [path.name for path, text in wanted.items() if not path.exists() or path.read_text("utf-8") != text]
    assert not stale, "run `make docs`"


@pytest.mark.parametrize("name", ["seqcmp", *(f"seqcmp-{command}" for command in COMMANDS)])
def test_each_command_has_a_whole_page(name):
    page = (ROOT / f"man/{name}.1").read_text("ascii")
    for title in "NAME", "SYNOPSIS", "DESCRIPTION", "OPTIONS", "EXIT STATUS", "EXAMPLES":
        assert f"\n.SH {title}\n" in page


@needs("mandoc")
def test_the_man_pages_are_well_formed():
    assert MAN_PAGES
    done = subprocess.run(["mandoc", "-Tlint", *MAN_PAGES], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout + done.stderr) == (0, "")
