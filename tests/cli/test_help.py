"""Help and completion, for every command there is."""

import shutil
import subprocess

import click
import pytest
from click.testing import CliRunner
from command import EXAMPLES, output
from programs import needs
from transcripts import Terminal

from seqcmp.cli.completion import register_shells
from seqcmp.cli.main import main
from seqcmp.reading.matrices import matrix_names


def commands(command=main, path=()):
    yield " ".join(path), command
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from commands(command.get_command(context, name), (*path, name))


COMMANDS = dict(commands())


@pytest.mark.parametrize("path", COMMANDS)
def test_help_explains_every_option_and_ends_with_examples(path):
    listed, _, examples = output(f"{path} --help").partition("\nExamples:\n")
    assert f"\n  seqcmp {path}" in examples
    for option in COMMANDS[path].params:
        if isinstance(option, click.Option) and not option.hidden:
            assert option.help.endswith("."), option.name
            assert all(name in listed for name in option.opts)
            assert " ".join(option.help.split()) in " ".join(listed.split())


def test_the_examples_of_help_work(tmp_path, tmp_path_factory, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    terminal = Terminal(tmp_path_factory.mktemp("tools"))
    for line in dict.fromkeys(line for command in COMMANDS.values() for _, line in command.examples):
        printed = terminal.run(line)
        assert terminal.status == line.startswith("seqcmp diff"), f"{line}\n{printed}"


def completions(shell, line):
    """Each as its kind and its value. Bash makes a word of an equals sign."""
    words = (line.replace("=", " = ") if shell == "bash" else line).split(" ")
    environment = {
        "_SEQCMP_COMPLETE": f"{shell}_complete",
        "COMP_WORDS": " ".join(["seqcmp", *words]),
        "COMP_CWORD": words[-1] if shell == "fish" else str(len(words)),
    }
    register_shells()
    lines = CliRunner().invoke(main, env=environment, prog_name="seqcmp", catch_exceptions=False).stdout.splitlines()
    if shell == "zsh":
        return list(zip(lines[::3], lines[1::3], strict=False))
    return [tuple(line.split("\t")[0].split(",", 1)) for line in lines if line]


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
def test_completion(shell):
    def names(line):
        return [value for kind, value in completions(shell, line) if kind == "plain"]

    assert names("di") == ["diff", "distance"]
    assert names("--v") == ["--version"]
    assert names("align semi") == ["semiglobal"]
    assert names("align local --gap-o") == ["--gap-open"]
    assert names("lcs --algo hi") == ["hirschberg", "hirschberg-77"]
    assert names("align global a.fa --algo got") == ["gotoh"]
    assert names("diff --color al") == ["always"]
    assert names("diff --algo=guo") == ["guo-hwang" if shell == "bash" else "--algo=guo-hwang"]
    assert names("align local --matrix blosum6") == names("matrices BLOSUM6") == ["BLOSUM62"]
    assert set(matrix_names()) <= set(names("align local --matrix "))
    for line in "align local --matrix ./my", "align local a.fa ./my", "diff --color=never ./my", "lcs -o ./my":
        assert completions(shell, line) == [("file", "./my")]


@pytest.mark.parametrize("path", [path for path, command in COMMANDS.items() if not isinstance(command, click.Group)])
def test_every_argument_and_file_option_completes(path):
    for parameter in COMMANDS[path].params:
        if isinstance(parameter, click.Argument) or "FILE" in (parameter.metavar or ""):
            assert parameter.shell_complete(click.Context(COMMANDS[path]), "./my")[0].type == "file", parameter.name


@pytest.mark.parametrize(
    ("shell", "script"),
    [
        pytest.param(
            ["bash", "--norc"],
            'eval "$(_SEQCMP_COMPLETE=bash_source seqcmp)"; COMP_WORDS=(seqcmp lcs --algo guo) COMP_CWORD=3; '
            "_seqcmp_completion seqcmp; echo $COMPREPLY",
            marks=needs("bash", "version 5"),
        ),
        pytest.param(
            ["fish", "--no-config"],
            "_SEQCMP_COMPLETE=fish_source seqcmp | source; complete -C 'seqcmp lcs --algo guo'",
            marks=needs("fish"),
        ),
    ],
    ids=["bash", "fish"],
)
def test_completion_in_a_real_shell(shell, script, tmp_path):
    environment = Terminal(tmp_path).environment | {"XDG_CONFIG_HOME": tmp_path, "XDG_DATA_HOME": tmp_path}
    assert subprocess.check_output([*shell, "-c", script], env=environment, text=True) == "guo-hwang\n"
