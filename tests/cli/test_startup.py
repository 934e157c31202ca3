"""A command loads only what it needs, since loading is most of a small run."""

import subprocess
import sys
from importlib.util import find_spec

import pytest
from command import arguments

from seqcmp.cli.main import COMMANDS

RUN_AND_LIST = """
import sys
from seqcmp.cli.main import main
for line in sys.argv[1:]:
    main(line.split("\\n"), standalone_mode=False)
print(*sys.modules, file=sys.stderr)
"""
NEVER = ["matplotlib", "dask", "distributed", "rich.console", "concurrent"]


@pytest.mark.parametrize(
    ("lines", "unwanted"),
    [
        (["--help"], ["numpy", "rich", "Bio", "dataclasses", "seqcmp.engines", "seqcmp.reading"]),
        ([f"{name} --help" for name in [*COMMANDS, "align global"]], ["numpy", "rich", "Bio", "seqcmp.kernels"]),
        (["distance -s ab b", "lcs -s ab b", "diff examples/recipe_old.txt examples/recipe_new.txt"], ["Bio"]),
        (["align local -s MKVL MKL"], ["Bio.SeqIO"]),
        (
            ["align global examples/hba_human.fa examples/hbb_human.fa"],
            [
                "Bio",
                "seqcmp.api.public",
                "seqcmp.engines.lcs",
                "seqcmp.batch.cluster",
                "seqcmp.reading.formats.genbank",
            ],
        ),
    ],
    ids=["help", "help of commands", "text", "strings", "two proteins"],
)
def test_modules_that_are_not_loaded(lines, unwanted):
    # A module that was renamed would never be loaded.
    assert [name for name in [*unwanted, *NEVER] if not find_spec(name)] == []
    command = [sys.executable, "-c", RUN_AND_LIST, *("\n".join(arguments(line)) for line in lines)]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()
    assert "seqcmp.cli.main" in loaded
    assert set(loaded) & {*unwanted, *NEVER} == set()
