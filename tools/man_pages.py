"""The man pages, from the click definitions: seqcmp.1, and one for each command."""

import inspect
from collections.abc import Iterable, Iterator

import click

import seqcmp
from seqcmp.cli.help import Command, Entry, Group
from seqcmp.cli.main import COMMANDS, main
from tools.roff import bold, command_line, escaped, italic, paragraphs, prose, tagged

_RELEASED = "2026-12-24"

_CONVENTIONS = [
    """An argument is a file, or - for standard input; with --strings it is the sequence itself. Files may hold
    FASTA, FASTQ, GenBank, EMBL, Swiss-Prot, Clustal, Stockholm or bare letters, compressed or not, and are
    recognised by their content. `seqcmp diff` alone takes its files as the bytes that they are.""",
    """A is the query and B the target. Positions count from 1, include both ends, and are those of the whole
    record on its forward strand. A gap of k letters costs open + (k-1) x extend.""",
    """Results go to standard output in input order; warnings and progress go to standard error. They are the
    same bytes on any number of threads and any instruction set.""",
]
_COMPLETION = [
    ("For bash, in ~/.bashrc", 'eval "$(_SEQCMP_COMPLETE=bash_source seqcmp)"'),
    ("For zsh, in ~/.zshrc after compinit", 'eval "$(_SEQCMP_COMPLETE=zsh_source seqcmp)"'),
    ("For fish, in ~/.config/fish/completions/seqcmp.fish", "_SEQCMP_COMPLETE=fish_source seqcmp | source"),
]
_ENVIRONMENT = {
    "NO_COLOR": "If it is not empty, a terminal gets no colour without `--color always`.",
    "SEQCMP_SIMD": "portable, avx2 or avx512: forces an instruction set. --version names the one in use.",
}
_FAILURES = {
    "2": "An error, which is described on standard error.",
    "130": "Stopped by Ctrl-C.",
    "141": "The reader closed the pipe, as head does. Nothing is said.",
}
_SUCCESSES = {
    "seqcmp": {"0": "Success.", "1": "`seqcmp diff` found a difference. No other command exits with 1."},
    "diff": {"0": "The files are the same.", "1": "The files differ."},
}


def man_pages() -> dict[str, str]:
    """The text of each, by the name of its file."""
    root = click.Context(main, info_name="seqcmp", **main.context_settings)
    pages = {"seqcmp.1": _page(root, "Compare DNA, RNA, protein and text.", _overview(root))}
    for name, summary in COMMANDS.items():
        context = _child(root, name)
        pages[f"seqcmp-{name}.1"] = _page(context, summary, _reference(context))
    return pages


def _child(parent: click.Context, name: str) -> click.Context:
    return click.Context(parent.command.get_command(parent, name), parent, name)


def _page(context: click.Context, summary: str, sections: Iterable[tuple[str, Iterable[str]]]) -> str:
    name = context.command_path.replace(" ", "-")
    lines = [
        r".\" Written by `make docs` from the definitions in seqcmp/cli. Do not edit.",
        f'.TH {name.upper()} 1 {_RELEASED} "seqcmp {seqcmp.__version__}" "User Commands"',
        *(".nh", ".ad l", ".SH NAME"),
        escaped(f"{name} - {summary[0].lower()}{summary[1:].rstrip('.')}"),
    ]
    for title, body in sections:
        lines += [f".SH {title}", *body]
    return "\n".join(lines) + "\n"


def _overview(root: click.Context) -> Iterator[tuple[str, Iterable[str]]]:
    yield "SYNOPSIS", _synopsis([root])
    yield "DESCRIPTION", paragraphs([*_described(main), *_CONVENTIONS])
    yield "COMMANDS", _terms(COMMANDS)
    yield "OPTIONS", _options([root])
    yield "COMPLETION", _examples(_COMPLETION)
    yield "ENVIRONMENT", _terms(_ENVIRONMENT)
    yield "EXIT STATUS", _terms(_SUCCESSES["seqcmp"] | _FAILURES)
    yield "EXAMPLES", _examples(main.examples)
    yield "SEE ALSO", _see_also([f"seqcmp-{name}" for name in COMMANDS])


def _reference(context: click.Context) -> Iterator[tuple[str, Iterable[str]]]:
    """The modes of a command share its page."""
    command, name = context.command, context.info_name
    modes = [_child(context, mode) for mode in command.list_commands(context)] if isinstance(command, Group) else []
    forms = modes or [context]
    yield "SYNOPSIS", _synopsis(forms)
    yield "DESCRIPTION", paragraphs(_described(command))
    if modes:
        yield "MODES", _modes(modes)
    yield "OPTIONS", _options(forms)
    yield "EXIT STATUS", _terms(_SUCCESSES.get(name, {"0": "Success."}) | _FAILURES)
    yield "EXAMPLES", _examples([example for form in forms for example in form.command.examples])
    yield "SEE ALSO", _see_also(["seqcmp", *(["diff", "patch"] if name == "diff" else [])])


def _described(command: Command) -> list[str]:
    return inspect.cleandoc(command.help).split("\n\n")


def _synopsis(forms: list[click.Context]) -> Iterator[str]:
    for at, form in enumerate(forms):
        yield from [".br"] * bool(at)
        yield f"{bold(form.command_path)} {escaped(' '.join(form.command.collect_usage_pieces(form)))}"


def _modes(modes: list[click.Context]) -> Iterator[str]:
    """What several modes say alike is said once, after the last of them."""
    texts = [_described(mode.command) for mode in modes]
    for at, (mode, own) in enumerate(zip(modes, texts, strict=True)):
        shared = [text for text in own if sum(text in each for each in texts) > 1]
        yield from tagged(bold(mode.info_name), " ".join(text for text in own if text not in shared))
        for text in shared:
            if not any(text in later for later in texts[at + 1 :]):
                yield from [".PP", *prose(text)]


def _options(forms: list[click.Context]) -> Iterator[str]:
    """An option that only some modes have names them."""
    sections: dict[str, dict[Entry, list[str]]] = {}
    for form in forms:
        for title, entries in form.command.option_sections(form).items():
            for entry in entries:
                sections.setdefault(title, {}).setdefault(entry, []).append(form.info_name)
    names = [form.info_name for form in forms]
    for title, owners in sections.items():
        if len(sections) > 1:
            yield f".SS {'General' if title == 'Options' else title}"
        order = [entry.names for entry in owners]
        for entry in sorted(owners, key=lambda entry: order.index(entry.names)):
            tag = ", ".join(map(bold, entry.names)) + (f" {italic(entry.value)}" if entry.value else "")
            yield from tagged(tag + _scope(owners[entry], names), entry.meaning)


def _scope(owners: list[str], modes: list[str]) -> str:
    others = [mode for mode in modes if mode not in owners]
    if not others:
        return ""
    return f" (not {', '.join(others)})" if len(others) < len(owners) else f" ({', '.join(owners)} only)"


def _terms(meanings: dict[str, str]) -> Iterator[str]:
    for term, meaning in meanings.items():
        yield from tagged(bold(term), meaning)


def _examples(examples: Iterable[tuple[str, str]]) -> Iterator[str]:
    for at, (purpose, line) in enumerate(examples):
        yield from [*[".PP"] * bool(at), *prose(f"{purpose}:"), *command_line(line)]


def _see_also(names: list[str]) -> Iterator[str]:
    for name in names:
        yield rf".BR \%{escaped(name)} (1)" + "," * (name != names[-1])
    yield from [".PP", *prose("The manual is in docs/ of the source, and the files of the examples are in examples/.")]
