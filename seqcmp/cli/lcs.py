"""`seqcmp lcs`."""

import sys
from dataclasses import replace

import click

from seqcmp.cli.formats import FIELD_FORMATS
from seqcmp.cli.help import GENERAL, Command
from seqcmp.cli.options import (
    ALL_ENGINES,
    BatchOptions,
    Name,
    OutputOptions,
    algo_option,
    batch_options,
    input_options,
    option_group,
    output_options,
    refuse_together,
    section,
)
from seqcmp.cli.run import open_run
from seqcmp.engines.engine import AUTO
from seqcmp.engines.lcs.catalog import LCS
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.lcs_variant import CONTIGUOUS, DEFAULT_LIMIT, UNITS, LcsReport, LcsVariant
from seqcmp.reading.settings import ReadSettings

_option, _variant = section(GENERAL), section("Variants")
_report_options = option_group(
    "report",
    LcsReport,
    _option("--length-only", is_flag=True, help="Give the length without the subsequence, which is quicker."),
    _option("--all", is_flag=True, help="List the distinct longest subsequences."),
    _option("--limit", type=click.IntRange(1), metavar="N", help=f"The most that --all lists ({DEFAULT_LIMIT})."),
    _option("--count", is_flag=True, help="Count the distinct longest subsequences, without listing them."),
    _option("--table", is_flag=True, help="Show the table of lengths, with arrows and the path."),
    _option("--certificate", is_flag=True, help="Print a proof that no common subsequence is longer."),
)
_variant_options = option_group(
    "variant",
    LcsVariant,
    _option(
        "--unit",
        type=Name("unit", UNITS),
        default="char",
        metavar="NAME",
        help="What is compared: char (the default), codon, word or line.",
    ),
    _variant(
        "--cyclic",
        "--circular",
        "cyclic",
        is_flag=True,
        help="A is a circle, and may start anywhere. Reports the rotation.",
    ),
    _variant("--unoriented", is_flag=True, help="A may be read backwards."),
    _variant("--block", type=click.IntRange(1), metavar="K", help="Match blocks of K letters, and count the blocks."),
    _variant(
        "--contiguous",
        type=Name("--contiguous setting", CONTIGUOUS),
        metavar="WHERE",
        help="a: the longest piece of A that is a subsequence of B. both: the longest common substring.",
    ),
    _variant("--any-frame", is_flag=True, help="With --unit codon: find A's codons at any offset in B."),
    _variant("--partial-words", is_flag=True, help="With --unit word: words match if one contains the other."),
)


@click.command(
    cls=Command,
    examples=[
        ("Two words", "seqcmp lcs -s sixung ugsuun"),
        ("Two mitochondria", "seqcmp lcs examples/mt_human.fa examples/mt_orangutan.fa --length-only"),
        ("The same, as circles", "seqcmp lcs examples/mt_human.fa examples/mt_orangutan.fa --cyclic --length-only"),
        ("Every longest subsequence", "seqcmp lcs -s TGCATA ATCTGAT --all"),
        ("Words in common", "seqcmp lcs -s 'the cat sat on the mat' 'a cat on a mat' --unit word"),
        ("Three sequences", "seqcmp lcs -s GGATTCAGCAT CATAGGTACTTA GTCATGCA"),
        ("Race the engines", "seqcmp lcs examples/hbb_gene.fa examples/mt_human.fa --algo all"),
    ],
)
@click.argument("arguments", metavar="A [B ...]", nargs=-1, required=True, type=click.Path(readable=False))
@_report_options
@_variant_options
@_variant("--multiple", is_flag=True, help="Find the LCS of all the records, not of each pair.")
@input_options
@output_options("text", *FIELD_FORMATS, "fasta", "clustal")
@algo_option(LCS)
@batch_options
def lcs(
    arguments: tuple[str, ...],
    report: LcsReport,
    variant: LcsVariant,
    multiple: bool,
    reading: ReadSettings,
    ignore_case: bool,
    output: OutputOptions,
    algo: str,
    batch: BatchOptions,
) -> None:
    """Find a longest common subsequence: the most letters that A and B have in the same order.

    A and B are files, or - for standard input. Each record of A is compared with each of B; with A alone,
    each pair within it. Three or more arguments give the subsequence common to all.
    """
    from seqcmp.compare.lcs import LcsComparer, MultipleLcsComparer
    from seqcmp.model.block import Block
    from seqcmp.model.encoding import Encoder
    from seqcmp.output.lcs.view import lcs_view

    together = "--multiple" if multiple else "three or more sequences" if len(arguments) > 2 else ""
    _check(report, variant, algo, output)
    if together:
        variant.check_plain(together)
        extras = {flag[2:]: True for flag in report.extra_flags}
        refuse_together(together, True, **extras, paired=batch.paired, shard=batch.shard, scheduler=batch.scheduler)
        refuse_together(together, True, **{"algo all": algo == ALL_ENGINES})
    if multiple and len(arguments) == 1 and (reading.a_id or reading.b_id or reading.b_range):
        raise SeqcmpError("--multiple takes every record of a lone input; drop --a-id, --b-id and --b-range")
    if report.count:
        sys.set_int_max_str_digits(0)
    inputs, reading, spans = _text_settings(list(arguments), reading, variant)
    with open_run(output, batch, inputs, reading) as run:
        comparer = LcsComparer(Encoder(run.alphabet, ignore_case), algo, variant, report, spans)
        if not together:
            pairing = run.pair()
            run.write_pairs(comparer, lcs_view(variant, report, pairing.is_one_pair), pairing)
            return
        records = [record for side in run.records() for record in side]
        if len(records) < 2:
            raise SeqcmpError(
                f"--multiple needs at least two sequences, and has only {run.inputs.files[0].name}; give more"
            )
        view = lcs_view(variant, report, one_pair=True, multiple=True)
        run.write_block(MultipleLcsComparer(comparer), view, Block.crossed(records, []))


def _text_settings(
    arguments: list[str], reading: ReadSettings, variant: LcsVariant
) -> tuple[list[str], ReadSettings, list[tuple[int, int] | None]]:
    """Words and lines come from whole files, and ranges count them, so the reader must not cut by letters."""
    from seqcmp.reading.selection import Selection

    if not variant.reads_text:
        return arguments, reading, []
    variant.check_alphabet(reading.alphabet)
    if reading.input_format not in ("auto", "text"):
        raise SeqcmpError(f"--unit {variant.unit} reads text; drop --input-format {reading.input_format}")
    spans = [Selection.parse("a", None, reading.a_range).span, Selection.parse("b", None, reading.b_range).span]
    input_format = reading.input_format if reading.strings else "text"
    whole = replace(reading, alphabet="text", input_format=input_format, a_range=None, b_range=None)
    return arguments * 2 if len(arguments) == 1 and spans[1] else arguments, whole, spans


def _check(report: LcsReport, variant: LcsVariant, algo: str, output: OutputOptions) -> None:
    from seqcmp.compare.lcs_solver import check_algo, unserved

    for flag in report.extra_flags:
        variant.check_plain(flag)
    if algo != ALL_ENGINES:
        check_algo(algo, variant)
    elif flags := variant.exclusive_flags + report.extra_flags:
        raise SeqcmpError(f"--algo all races the engines of the ordinary LCS; drop it or {flags[0]}")
    if report.all and algo != AUTO:
        raise unserved(algo, "--all")
    if report.table and output.format != "text":
        raise SeqcmpError(f"--format {output.format} cannot show --table; use text")
    if report.certificate and output.format not in ("text", "json") and "cover" not in output.fields:
        raise SeqcmpError(f"--format {output.format} cannot show --certificate; use text or json")
