"""`seqcmp diff`."""

import os
import re
import shlex
from contextlib import suppress
from dataclasses import replace

import click

from seqcmp.cli.boundary import FAILED, report_error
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
from seqcmp.cli.single_dash import after_flags, option_places
from seqcmp.engines.lcs.catalog import LCS
from seqcmp.model.diff_rules import DiffRules
from seqcmp.model.errors import SeqcmpError, advise
from seqcmp.reading.diff_files import are_folders, read_arguments, read_files
from seqcmp.reading.diff_folders import FilePair, Finding, FolderRules, Remark
from seqcmp.reading.literal_arguments import advise_of_file_names

_TYPED = "seqcmp.diff.typed"


class _DiffCommand(Command):
    """Takes GNU diff's -u0, and its `--unified` and `--color` both with a value and without."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[_TYPED] = list(args)
        options = self.options_by_name(ctx)
        for at, word in enumerate(args[: args.index("--") if "--" in args else None]):
            if word == "--color" and args[at + 1 : at + 2] not in (["auto"], ["always"], ["never"]):
                args[at] = "--color=auto"
        for at in reversed(list(option_places(args, options))):
            word, rest = args[at], after_flags(args[at], options)
            if word.startswith("--unified=") and word != "--unified=":
                args[at] = word.replace("--unified=", "-U")
            elif (lines := re.match(r"\d+", rest)) and "u" in (flags := word.replace(lines[0], "", 1)):
                args[at : at + 1] = f"-U{lines[0]}", flags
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
    _form("--report-identical-files", is_flag=True, help="Say so too if the files are the same."),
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
    _comparison("-B", "--ignore-blank-lines", is_flag=True, help="Ignore changes that only add or remove blank lines."),
)

_folders = section("Folders")
_folder_options = option_group(
    "folders",
    FolderRules,
    _folders("-r", "--recursive", is_flag=True, help="Compare the folders within two folders too."),
    _folders("-N", "--new-file", is_flag=True, help="Take a file that one side lacks as empty."),
    _folders(
        "-x", "--exclude", multiple=True, metavar="PATTERN", help="Leave out the names that match, such as '*.o'."
    ),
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
@_folder_options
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
    folders: FolderRules,
    output: OutputOptions,
    gnu_width: int | None,
    algo: str,
    batch: BatchOptions,
) -> int:
    """Show the fewest lines to delete and insert that turn the file OLD into NEW.

    Either may be - for standard input, and both may be folders. The exit status is 0 if they are the same, 1 if they
    differ, and 2 on an error.
    """
    output = replace(output, width=gnu_width or output.width)
    _check(form, rules, algo)
    settings = form, rules, algo, text, strip_trailing_cr, _typed_command(old, new)
    if strings:
        remedy = "drop -s, write a text as asis:TEXT, or for GNU diff's -s give --report-identical-files"
        advise_of_file_names((old, new), remedy)
        if are_folders(old, new, False):
            advise("file name", f"{old} and {new} are folders, but -s compares their names; {remedy}")
    elif are_folders(old, new, folders.new_file):
        if algo == ALL_ENGINES:
            raise SeqcmpError("--algo all times the engines on two files, not on folders; name a file in each")
        # Listed first, so that the output's own file is not among them.
        findings = [each for each in folders.walk(old, new) if not _is_standard_output(each)]
        paths = [path for each in findings if isinstance(each, FilePair) for path in (each.old, each.new)]
        with open_run(output, batch, files=paths) as run:
            return _write_folders(DiffWriter(run, *settings), findings)
    files = read_arguments(old, new, strings, folders.new_file)
    with open_run(output, batch, files=[file.name for file in files if file.modified is not None]) as run:
        writer = DiffWriter(run, *settings)
        differ = writer.write(*files)
        writer.finish()
        return int(differ)


def _write_folders(writer: DiffWriter, findings: list[Finding]) -> int:
    differ = has_failed = False
    for finding in findings:
        try:
            differ |= _write_finding(writer, finding)
        except SeqcmpError as error:
            writer.run.out.binary.flush()
            report_error(error)
            has_failed = True
    writer.finish()
    if has_failed:
        raise click.exceptions.Exit(FAILED)  # so that -o leaves no patch that lacks a file
    return int(differ)


def _write_finding(writer: DiffWriter, finding: Finding) -> bool:
    """Returns whether it is a difference."""
    if isinstance(finding, SeqcmpError):
        raise finding
    if isinstance(finding, Remark):
        writer.write_line(os.fsencode(finding.text))
        return finding.is_difference
    old, new = read_files(finding.old, finding.new, finding.absent)
    if finding.absent and not old.content and not new.content:
        advise(
            "empty file",
            f"{finding.name} is empty and in only one folder, which -N takes for no difference, so a patch will not "
            "create or delete it; drop -N to list such files",
        )
    return writer.write(old, new, finding.name)


def _is_standard_output(finding: Finding) -> bool:
    """As in `diff -Nr old . > change.patch`, where the shell has made a file that only one side has."""
    with suppress(OSError):
        if isinstance(finding, FilePair) and finding.absent:
            present = finding.old if finding.absent == finding.new else finding.new
            return os.path.samestat(os.stat(present), os.fstat(1))
    return False


def _typed_command(*operands: str) -> str:
    words = click.get_current_context().meta[_TYPED][::-1]
    for operand in operands:
        words.remove(operand)
    # GNU diff quotes a word that holds = too.
    return " ".join(
        [
            "diff",
            *(f"'{word}'" if shlex.quote(word) == word and "=" in word else shlex.quote(word) for word in words[::-1]),
        ]
    )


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
