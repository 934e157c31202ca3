"""Imports point one way. This reads the source, since a tool that follows `import` would miss Cython's cimports."""

import re

import pytest
from command import ROOT

MAY_IMPORT = {
    "model": set(),
    "kernels": {"model"},
    "reading": {"model"},
    "stats": {"model"},
    "engines": {"kernels", "model"},
    "output": {"model"},
    "compare": {"engines", "stats", "reading", "model"},
    "batch": {"compare", "engines", "stats", "reading", "model"},
    "api": {"batch", "compare", "output", "engines", "reading", "model"},
    "cli": {"batch", "compare", "output", "engines", "reading", "kernels", "model"},
}
IMPORTED_LAYER = re.compile(r"^\s*(?:from|c?import) (?:cython\.cimports\.)?seqcmp\.(\w+)", re.MULTILINE)


def test_every_folder_is_a_layer():
    assert {path.parent.name for path in ROOT.glob("seqcmp/*/__init__.py")} == set(MAY_IMPORT)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(layer):
    sources = [path for kind in ("py", "pxd") for path in (ROOT / "seqcmp" / layer).rglob(f"*.{kind}")]
    imports = {(path.name, other) for path in sources for other in IMPORTED_LAYER.findall(path.read_text("utf-8"))}
    assert imports
    assert [(name, other) for name, other in imports if other not in {layer, *MAY_IMPORT[layer]}] == []
