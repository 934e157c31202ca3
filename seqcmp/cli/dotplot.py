"""`seqcmp dotplot`."""

import click

from seqcmp.cli.help import GENERAL, Command
from seqcmp.cli.options import (
    BatchOptions,
    Name,
    OutputOptions,
    algo_option,
    input_arguments,
    input_options,
    max_memory_option,
    option_group,
    output_options,
    section,
    threads_option,
)
from seqcmp.cli.scoring_options import scoring_options
from seqcmp.compare.requests import ScoringRequest
from seqcmp.engines.dotplot.catalog import DOTPLOT
from seqcmp.reading.settings import ReadSettings

_option = section(GENERAL)
_paired_option = section("Input")(
    "--paired", is_flag=True, help="In a table, match the nth record of A with the nth of B only."
)
_HAEMOGLOBINS = "examples/hba_human.fa examples/hbb_human.fa"


@click.command(
    cls=Command,
    examples=[
        ("Two words, letter by letter", "seqcmp dotplot -s kitten sitting"),
        ("Two proteins, with their alignment", f"seqcmp dotplot {_HAEMOGLOBINS} --window 10 --threshold 23 --path"),
        ("The repeats of a locus, as a figure", "seqcmp dotplot examples/hbb_region.fa.gz -o locus.png"),
        ("Exons, as a table", "seqcmp dotplot examples/hbb_gene.fa examples/hbb_cds.fa --word 20 --format tsv"),
    ],
)
@input_arguments
@_option("--word", type=int, metavar="K", help="Find maximal exact matches of K or more letters.")
@_option("--window", type=int, metavar="W", help="Find runs of windows of W letters that reach --threshold.")
@_option("--threshold", metavar="T", help="The least score of a window. By default, one that chance seldom gives.")
@_option(
    "--strand",
    type=Name("strand", ["forward", "reverse", "both"]),
    metavar="WHICH",
    help="Of A: forward, reverse, or both (the default for nucleotides).",
)
@_option("--path", is_flag=True, help="Draw the optimal global alignment over the plot.")
@output_options("text", "json", "tsv", "paf", "png", "svg", "pdf")
@section("Output")("--ascii", "is_ascii", is_flag=True, help="Draw without braille, as when the locale is not UTF-8.")
@input_options
@scoring_options
@algo_option(DOTPLOT)
@option_group("batch", BatchOptions, _paired_option, threads_option, max_memory_option)
def dotplot(
    arguments: list[str],
    word: int | None,
    window: int | None,
    threshold: str | None,
    strand: str | None,
    path: bool,
    output: OutputOptions,
    is_ascii: bool,
    reading: ReadSettings,
    ignore_case: bool,
    scoring: ScoringRequest,
    algo: str,
    batch: BatchOptions,
) -> None:
    """Draw or list the matches between A, across, and B, down; with A alone, within it.

    A and B are files, or - for standard input; the records of a file lie end to end on its axis. With
    neither --word nor --window, settings are chosen for the input, and shown. -o FILE.png, .svg or .pdf
    saves a figure. Scoring applies to windows and to --path.
    """
    from seqcmp.cli.dotplot_run import chosen_format, run_dotplot
    from seqcmp.compare.dot_settings import DotRequest

    request = DotRequest(word, window, threshold, strand, scoring, path, algo, batch.paired)
    is_given = click.get_current_context().get_parameter_source("format") is not click.core.ParameterSource.DEFAULT
    output = chosen_format(output, is_given, request, is_ascii)
    run_dotplot(arguments, reading, ignore_case, request, output, is_ascii, batch)
