"""`seqcmp diff`."""

from dataclasses import replace

import click

from seqcmp.cli.diff_forms import DiffForm, DiffWriter
from seqcmp.cli.help import Command
from seqcmp.cli.options import (
    ALL_ENGINES,
    BatchOptions,
    OutputOptions,
    algo_option,
    option_group,
    output_options,
    refuse_together,
    resource_options,
    section,
)
from seqcmp.cli.run import open_run
from seqcmp.engines.lcs.catalog import LCS
from seqcmp.model.diff_rules import DiffRules
from seqcmp.model.errors import SeqcmpError
from seqcmp.reading.diff_files import of_strings, read_files


class _DiffCommand(Command):
    """Takes `--unified` and `--color` both with a value and without, as GNU diff does."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        end = args.index("--") if "--" in args else len(args)
        for at, word in enumerate(args[:end]):
            if word.startswith("--unified=") and word != "--unified=":
                args[at] = word.replace("--unified=", "-U")
            elif word == "--color" and args[at + 1 : at + 2] not in (["auto"], ["always"], ["never"]):
                args[at] = "--color=auto"
        return super().parse_args(ctx, args)


_form = section("Form")
_form_options = option_group(
    "form",
    DiffForm,
    _form("-u", "--unified", is_flag=True, help="A unified diff, which is the default."),
    _form("-U", "context", type=click.IntRange(0), metavar="N", help="N lines of context, not 3. Also --unified=N."),
    _form("--normal", is_flag=True, help="The format of plain `diff`."),
    _form("-y", "--side-by-side", is_flag=True, help="Two columns."),
    _form("--suppress-common-lines", is_flag=True, help="With -y, leave out the lines that are the same."),
    _form("--stat", is_flag=True, help="Only count the insertions and deletions."),
    _form("-q", "--brief", is_flag=True, help="Only say whether the files differ."),
    _form(
        "-L", "--label", "labels", multiple=True, metavar="NAME", help="The name shown for OLD; a second -L names NEW."
    ),
)

_comparison = section("Comparison")
_rule_options = option_group(
    "rules",
    DiffRules,
    _comparison("--words", is_flag=True, help="Compare words, not lines, and mark [-old-]{+new+} ones in the text."),
    _comparison("-i", "--ignore-case", is_flag=True, help="Take upper and lower case as the same."),
    _comparison("-b", "--ignore-space-change", is_flag=True, help="Ignore changes in the amount of white space."),
    _comparison("-w", "--ignore-all-space", is_flag=True, help="Ignore all white space within lines."),
)


@click.command(
    cls=_DiffCommand,
    examples=[
        ("Two files", "seqcmp diff examples/recipe_old.txt examples/recipe_new.txt"),
        ("Side by side", "seqcmp diff -y examples/recipe_old.txt examples/recipe_new.txt"),
        ("The words of two sentences", "seqcmp diff --words -s 'the quick fox' 'the slow fox'"),
    ],
)
@click.argument("old", type=click.Path(readable=False))
@click.argument("new", type=click.Path(readable=False))
@_form_options
@_rule_options
@_comparison("--strip-trailing-cr", is_flag=True, help="Read CRLF as LF.")
@_comparison("-a", "--text", is_flag=True, help="Take binary files as text too.")
@_comparison("-s", "--strings", is_flag=True, help="The arguments are the texts themselves, not files.")
@_comparison("-d", "--minimal", is_flag=True, expose_value=False, help="Accepted for GNU diff; always on.")
@output_options("text")
@section("Output")(
    "-W", "gnu_width", type=click.IntRange(20, 10**6), metavar="N", help="The width of -y; the same as --width."
)
@algo_option(LCS)
@resource_options
def diff(
    old: str,
    new: str,
    form: DiffForm,
    rules: DiffRules,
    strip_trailing_cr: bool,
    text: bool,
    strings: bool,
    output: OutputOptions,
    gnu_width: int | None,
    algo: str,
    batch: BatchOptions,
) -> int:
    """Show the fewest lines to delete and insert that turn the file OLD into NEW.

    Either may be - for standard input. The exit status is 0 if they are the same, 1 if they differ, and 2 on an error.
    """
    output = replace(output, width=gnu_width or output.width)
    _check(form, rules, algo)
    files = of_strings(old, new) if strings else read_files(old, new)
    with open_run(output, batch, files=[] if strings else [file.name for file in files]) as run:
        return int(DiffWriter(run, form, rules, algo).write(*files, text, strip_trailing_cr))


def _check(form: DiffForm, rules: DiffRules, algo: str) -> None:
    is_unified = form.unified or form.context is not None
    refuse_together("-u or -U", is_unified, normal=form.normal, side_by_side=form.side_by_side, stat=form.stat)
    refuse_together("--normal", form.normal, side_by_side=form.side_by_side, stat=form.stat, words=rules.words)
    refuse_together("--side-by-side", form.side_by_side, stat=form.stat, words=rules.words)
    refuse_together("--words", rules.words, ignore_all_space=rules.ignore_all_space)
    refuse_together("--stat", form.stat, brief=form.brief)
    if algo == ALL_ENGINES and (is_unified or form.normal or form.side_by_side or form.stat or form.brief):
        raise SeqcmpError("--algo all prints a table of engines, not a diff; drop it, or the option for the form")
    if form.suppress_common_lines and not form.side_by_side:
        raise SeqcmpError("--suppress-common-lines applies only to two columns; add -y")
    if len(form.labels) > 2:
        raise SeqcmpError("--label is given more than twice; give it once for OLD, and once more for NEW")
