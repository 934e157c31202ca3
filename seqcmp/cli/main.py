"""The `seqcmp` command. It loads a subcommand only to run it, so that help comes at once."""

import gc
import os
from importlib import import_module
from typing import Any, NoReturn

import click

import seqcmp
from seqcmp.cli.boundary import run_guarded
from seqcmp.cli.help import Group

# Each command is the function of that name in the module of that name.
_BY_QUESTION = {
    "What changed?": {
        "variants": "List how samples differ from a reference.",
        "align": "Align two sequences, a transcript with its gene, or a family.",
        "diff": "Show the lines or words that differ between two files.",
    },
    "Where is it?": {
        "find": "Find every site of a primer, guide or motif.",
        "dotplot": "Draw or list the matches between sequences.",
    },
    "Is it related?": {
        "search": "Find the relatives of sequences in a database, with E-values.",
        "distance": "Measure edits, identity or SNPs, and build a tree.",
        "lcs": "Find a longest common subsequence.",
    },
    "How is it done?": {
        "algorithms": "List the engines that --algo takes.",
        "matrices": "List the scoring matrices, or print one.",
    },
}
COMMANDS = {name: summary for commands in _BY_QUESTION.values() for name, summary in commands.items()}


class _Main(Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return getattr(import_module(f"seqcmp.cli.{cmd_name}"), cmd_name) if cmd_name in COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, COMMANDS))
        for question, commands in _BY_QUESTION.items():
            formatter.write(f"\n{question}\n")
            with formatter.indentation():
                formatter.write_dl([(name.ljust(width), summary) for name, summary in commands.items()])

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list[Any]:
        from click.shell_completion import CompletionItem

        commands = [CompletionItem(name, help=text) for name, text in COMMANDS.items() if name.startswith(incomplete)]
        return commands + click.Command.shell_complete(self, ctx, incomplete)


def _show_version(context: click.Context, option: click.Parameter, wanted: bool) -> None:
    if wanted and not context.resilient_parsing:
        from seqcmp.kernels.dispatch import instruction_set

        click.echo(f"seqcmp {seqcmp.__version__} ({instruction_set()} kernels)")
        context.exit()


@click.group(
    "seqcmp",
    cls=_Main,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    examples=[
        ("Align two proteins", "seqcmp align global examples/hba_human.fa examples/hbb_human.fa"),
        (
            "Place a gene in a genome",
            "seqcmp align semiglobal examples/hbb_gene.fa examples/hbb_region.fa.gz --strand both",
        ),
        ("Count the edits between two words", "seqcmp distance -s kitten sitting"),
        ("See the options of a command", "seqcmp align local --help"),
        ("Turn on completion in bash", 'eval "$(_SEQCMP_COMPLETE=bash_source seqcmp)"'),
    ],
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and the instruction set in use.",
)
def main() -> None:
    """Compare DNA, RNA, protein and text, exactly and fast."""


def run() -> NoReturn:
    # Nothing here multiplies matrices, and starting BLAS threads slows the import of NumPy.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if "_SEQCMP_COMPLETE" in os.environ:
        import_module("seqcmp.cli.completion").register_shells()
    # Imports and records make many objects and few cycles, so collecting often, or on exit, only costs time.
    gc.set_threshold(100_000)
    try:
        run_guarded(lambda: main(prog_name="seqcmp", standalone_mode=False))
    finally:
        gc.freeze()
