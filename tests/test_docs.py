"""The docs are true: their `console` and `pycon` blocks print what they show, and their links lead somewhere."""

import difflib
import doctest
import re
import shutil
from urllib.parse import unquote

import pytest
from command import EXAMPLES, ROOT
from programs import REQUIRED, is_installed, require
from transcripts import Terminal, matches, steps, tidied

PAGES = [ROOT / "README.md", EXAMPLES / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
FENCED = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
PROGRAMS = ["bedtools", "git", "patch", "samtools"]
# The sequences of this one are too large to keep among the examples.
NOT_RUN = "$ seqcmp dotplot NC_011333.fa NC_017371.fa"

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def blocks(page):
    """The language, first line and text of each."""
    text = page.read_text("utf-8")
    for found in FENCED.finditer(text):
        indent, language, body = found.groups()
        yield language, text.count("\n", 0, found.start(3)), re.sub(f"(?m)^{indent}", "", body)


def programs_of(block):
    commands = "\n".join(step.command for step in steps(block))
    return [program for program in PROGRAMS if re.search(rf"(?<![\w.]){program} ", commands)]


def console_faults(block, terminal):
    for command, shown in steps(block):
        printed = terminal.run(command)
        if not matches(shown, printed):
            sides = (tidied(each).splitlines()[:200] for each in (shown, printed))
            yield "\n".join([f"$ {command}", *difflib.unified_diff(*sides, "shown", "printed", lineterm="")])


def pycon_faults(block, names):
    test = doctest.DocTestParser().get_doctest(block, names, "pycon", None, 0)
    faults = []
    doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS).run(test, out=faults.append, clear_globs=False)
    names.update(test.globs)
    return faults


@each_page
def test_examples_print_what_is_shown(page, tmp_path, tmp_path_factory, monkeypatch):
    """The blocks of a page run in order, and share their files and Python names."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    terminal, names, faults, missing = Terminal(tmp_path_factory.mktemp("tools")), {}, [], []
    for language, line, block in blocks(page):
        if language == "console" and (absent := [each for each in programs_of(block) if not is_installed(each)]):
            missing += absent
        elif language in ("console", "pycon"):
            found = console_faults(block, terminal) if language == "console" else pycon_faults(block, names)
            faults += [f"{page.name}:{line}: {fault}" for fault in found]
    if faults:
        pytest.fail("\n\n".join(faults), pytrace=False)
    for program in missing:
        require(program)


@each_page
def test_every_example_with_a_prompt_is_run(page):
    found = list(blocks(page))
    assert 2 * len(found) == len(re.findall(r"(?m)^ *```", page.read_text("utf-8")))
    for language, line, block in found:
        if not block.startswith(NOT_RUN):
            assert (language == "console", language == "pycon") == (block[:2] == "$ ", block[:4] == ">>> "), line


@pytest.mark.parametrize(("required", "outcome"), [("", pytest.skip.Exception), ("1", pytest.fail.Exception)])
def test_a_missing_program_is_never_passed_over(required, outcome, tmp_path, tmp_path_factory, monkeypatch):
    (page := tmp_path / "page.md").write_text("```console\n$ samtools view x.bam\n```\n")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv(REQUIRED, required)
    with pytest.raises((pytest.skip.Exception, pytest.fail.Exception), match="needs samtools") as caught:
        test_examples_print_what_is_shown(page, tmp_path, tmp_path_factory, monkeypatch)
    assert caught.type is outcome


def prose(page):
    return FENCED.sub("", page.read_text("utf-8"))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    links = re.findall(r"""(?:\]\(|src="|href=")([^\s")]+)""", re.sub(r"`[^`\n]*`", "", prose(page)))
    broken = []
    for link in links:
        if not re.match(r"\w+:", link):
            name, _, anchor = unquote(link).partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(link)
    assert not broken


def test_a_false_example_is_caught(tmp_path):
    true = "$ seqcmp distance -s kitten \\\n  sitting\n3\n$ seqcmp diff -qs a b\nFiles ... differ\n$ echo $?\n1\n"
    false = "$ cat <<EOF\nx\nEOF\ny\n$ seqcmp distance -s a b\n$ seqcmp nothing\n...\n"
    faults = console_faults(true + false, Terminal(tmp_path))
    assert [fault.split()[1:3] for fault in faults] == [["cat", "<<EOF"], ["seqcmp", "distance"], ["seqcmp", "nothing"]]
    assert len(pycon_faults(">>> 1 + 1\n2\n>>> 2 + 2\n5\n", {})) == 1
