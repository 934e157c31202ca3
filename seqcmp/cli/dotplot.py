"""`seqcmp dotplot`."""

import os
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import click

from seqcmp.cli.destination import lacks_unicode
from seqcmp.cli.formats import FIELD_FORMATS, FIGURE_FORMATS
from seqcmp.cli.help import GENERAL, Command
from seqcmp.cli.options import (
    ALL_ENGINES,
    BatchOptions,
    Name,
    OutputOptions,
    algo_option,
    batch_options,
    input_arguments,
    input_options,
    is_given,
    output_options,
    section,
    suffix_of,
)
from seqcmp.cli.progress import status_line
from seqcmp.cli.run import Run, open_run
from seqcmp.cli.scoring_options import scoring_options
from seqcmp.compare.requests import ScoringRequest
from seqcmp.engines.dotplot.catalog import DOTPLOT
from seqcmp.model.errors import SeqcmpError
from seqcmp.output.stream import OutputStream
from seqcmp.reading.settings import ReadSettings

if TYPE_CHECKING:
    from seqcmp.compare.dot_settings import DotRequest
    from seqcmp.model.dots import Plot
    from seqcmp.output.view import View

_OTHER_IMAGES = ("jpg", "jpeg", "gif", "tif", "tiff", "bmp", "webp", "eps", "ps", "svgz")
_PICTURE_FORMATS = ("text", *FIGURE_FORMATS)
_CLUSTER_BLOCKS = 64  # more would spend their time on indexing the same records

_option = section(GENERAL)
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
@output_options("text", *FIELD_FORMATS, "paf", *FIGURE_FORMATS)
@section("Output")("--ascii", "is_ascii", is_flag=True, help="Draw without braille, as when the locale is not UTF-8.")
@input_options
@scoring_options
@algo_option(DOTPLOT)
@batch_options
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
    from seqcmp.compare.dot_settings import DotRequest, path_aligner, plot_cells, settle
    from seqcmp.compare.dotplot import DotComparer, DotCounter, DotPainter
    from seqcmp.model.dots import Axis
    from seqcmp.model.encoding import Encoder
    from seqcmp.output.dotplot.view import COUNT_VIEW, MATCHES_VIEW

    request = DotRequest(word, window, threshold, strand, scoring, path, algo, batch.paired)
    output = _chosen_format(output, request, is_ascii, batch)
    with open_run(output, batch, arguments, reading, scoring.files) as run:
        if output.format in ("png", "pdf") and run.out.binary.isatty():
            raise SeqcmpError(f"a {output.format.upper()} file cannot be shown here; add -o plot.{output.format}")
        if batch.paired and len(run.inputs.files) == 1:
            raise SeqcmpError("--paired takes the nth record of two inputs; give a second one")
        sides, encoder = run.records(), Encoder(run.alphabet, ignore_case)
        plot = settle(Axis(sides[0]), Axis(sides[-1]), encoder, request)
        if plot.rule.is_chosen and (output.format != "text" or algo == ALL_ENGINES):
            status_line.say(f"seqcmp: using {plot.rule.flags}, chosen for this input")

        matcher, pairing = DotComparer(encoder, plot.rule, plot.strand, algo), run.pair(sides[0], sides[-1])
        if algo == ALL_ENGINES:
            pairing.is_one_pair = True  # the plot is timed as a whole
            run.write_pairs(DotCounter(matcher, algo), COUNT_VIEW, pairing)
        elif output.format in _PICTURE_FORMATS:
            pixels, view = _picture_view(run, plot, is_ascii)
            run.write_pairs(DotPainter(matcher, *pixels, path_aligner(plot, encoder, request)), view, pairing)
        else:
            if batch.scheduler:
                matcher = replace(matcher, most_cells=plot_cells(plot, batch.paired) // _CLUSTER_BLOCKS + 1)
            run.write_pairs(matcher, MATCHES_VIEW, pairing)


def _chosen_format(output: OutputOptions, request: "DotRequest", is_ascii: bool, batch: BatchOptions) -> OutputOptions:
    """A figure's file name sets the format. Options that the format has no use for are refused."""
    suffix = suffix_of(output.output)
    if suffix in _OTHER_IMAGES:
        raise SeqcmpError(f"cannot save a figure as {output.output}; end its name in .png, .svg or .pdf")
    if suffix in FIGURE_FORMATS and is_given("format") and output.format != suffix:
        raise SeqcmpError(f"{output.output} names a figure, but --format is {output.format}; change one of them")
    name = suffix if suffix in FIGURE_FORMATS else output.format
    if name != "text" and is_ascii:
        raise SeqcmpError(f"--ascii is for the picture in text, not for {name}; drop it")
    if name in FIGURE_FORMATS and output.width:
        raise SeqcmpError("--width counts columns of text; drop it, and save SVG or PDF for a figure of any size")
    if request.path and (name not in _PICTURE_FORMATS or request.algo == ALL_ENGINES):
        raise SeqcmpError("--path is drawn on a picture, and has no place in a table; use `seqcmp align global`")
    if request.algo == ALL_ENGINES and name not in ("text", *FIELD_FORMATS):
        raise SeqcmpError(f"--algo all gives a table of times, which {name} cannot show; use text, json, tsv or csv")
    if request.paired and name in _PICTURE_FORMATS and request.algo != ALL_ENGINES:
        raise SeqcmpError("a picture shows each record against each; with --paired, use --format tsv, json or paf")
    if batch.shard and name in _PICTURE_FORMATS and request.algo != ALL_ENGINES:
        raise SeqcmpError("a picture cannot be joined from parts; with --shard, use --format tsv, json or paf")
    return replace(output, format=name)


def _picture_view(run: Run, plot: "Plot", is_ascii: bool) -> tuple[tuple[int, int], "View"]:
    """With the width and height in pixels that it shows."""
    from seqcmp.output.view import View

    if (name := run.output.format) == "text":
        from seqcmp.output.dotplot.text import TextPlot

        text = TextPlot(run.out, plot, is_ascii or lacks_unicode(run.output.output), _terminal_lines(run.out))
        return text.pixels(), View((), {name: lambda out, pictures: text.write(*pictures)})
    from seqcmp.output.dotplot.figure import figure_pixels, write_figures

    return figure_pixels(plot), View((), {name: partial(write_figures, name)})


def _terminal_lines(out: OutputStream) -> int | None:
    with suppress(OSError):
        return os.get_terminal_size(out.binary.fileno()).lines or None
    return None
