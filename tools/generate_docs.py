"""Writes the docs that follow from the code. Run it as `make docs` after changing an option or an engine."""

from pathlib import Path

from seqcmp.cli.main import main
from tools.engine_table import with_engine_table
from tools.man_pages import man_pages
from tools.screenshot import screenshot

ROOT = Path(__file__).resolve().parents[1]


def generated() -> dict[Path, str]:
    algorithms = ROOT / "docs/algorithms.md"
    pages = {ROOT / "man" / name: text for name, text in man_pages().items()}
    return pages | {algorithms: with_engine_table(algorithms.read_text("utf-8"))}


if __name__ == "__main__":
    for page in ROOT.glob("man/*.1"):
        page.unlink()
    for path, text in generated().items():
        path.write_text(text, "utf-8")
    picture = screenshot("seqcmp align global examples/hba_human.fa examples/hbb_human.fa")
    (ROOT / "docs/images/haemoglobins.svg").write_text(picture, "utf-8")
    family, page = ROOT / "examples/globins.fa", ROOT / "docs/images/globins.svg"
    main(["align", "multiple", str(family), "--width", "90", "-o", str(page)])
