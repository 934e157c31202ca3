"""The run of `seqcmp dotplot`: read, find the matches, and draw or list them."""

import locale
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from seqcmp.batch.threads import allowed_cores
from seqcmp.cli.options import ALL_ENGINES, BatchOptions, OutputOptions
from seqcmp.cli.pages import open_page
from seqcmp.cli.progress import Progress, progress_reporter, status_line
from seqcmp.compare.dot_settings import DotRequest
from seqcmp.compare.dotplot import DotPlotter
from seqcmp.engines.dotplot.catalog import DOTPLOT
from seqcmp.model.dots import Matches
from seqcmp.model.encoding import Encoder
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.model.sizes import parse_size
from seqcmp.output.stream import OutputStream
from seqcmp.reading.inputs import open_inputs
from seqcmp.reading.settings import ReadSettings

_FIGURES = ("png", "svg", "pdf")
_OTHER_IMAGES = ("jpg", "jpeg", "gif", "tif", "tiff", "bmp", "webp", "eps", "ps", "svgz")


def chosen_format(output: OutputOptions, is_given: bool, request: DotRequest, is_ascii: bool) -> OutputOptions:
    """A figure's file name sets the format. Options that the format has no use for are refused."""
    suffix = os.path.splitext(output.output or "")[1][1:].lower()
    if suffix in _OTHER_IMAGES:
        raise SeqcmpError(f"cannot save a figure as {output.output}; end its name in .png, .svg or .pdf")
    if suffix in _FIGURES and is_given and output.format != suffix:
        raise SeqcmpError(f"{output.output} names a figure, but --format is {output.format}; change one of them")
    name = suffix if suffix in _FIGURES else output.format
    if name != "text" and is_ascii:
        raise SeqcmpError(f"--ascii is for the picture in text, not for {name}; drop it")
    if name in _FIGURES and output.width:
        raise SeqcmpError("--width counts columns of text; drop it, and save SVG or PDF for a figure of any size")
    if request.path and (name not in ("text", *_FIGURES) or request.algo == ALL_ENGINES):
        raise SeqcmpError("--path is drawn on a picture, and has no place in a table; use `seqcmp align global`")
    if request.algo == ALL_ENGINES and name not in ("text", "json", "tsv"):
        raise SeqcmpError(f"--algo all gives a table of times, which {name} cannot show; use text, json or tsv")
    if request.paired and name in ("text", *_FIGURES) and request.algo != ALL_ENGINES:
        raise SeqcmpError("a picture shows each record against each; with --paired, use --format tsv, json or paf")
    return replace(output, format=name)


def run_dotplot(
    arguments: Sequence[str],
    reading: ReadSettings,
    ignore_case: bool,
    request: DotRequest,
    output: OutputOptions,
    is_ascii: bool,
    batch: BatchOptions,
) -> None:
    max_memory = parse_size(batch.max_memory)
    inputs = open_inputs(arguments, reading)
    if request.paired and len(inputs.files) == 1:
        raise SeqcmpError("--paired takes the nth record of two inputs; give a second one")
    files = [*([] if reading.strings else arguments), *request.scoring.files]
    with open_page(output, files) as out, progress_reporter() as progress:
        if output.format in ("png", "pdf") and out.binary.isatty():
            raise SeqcmpError(f"a {output.format.upper()} file cannot be shown here; add -o plot.{output.format}")
        sides = [list(stream) for stream in inputs.files]
        resources = Resources(max_memory, batch.threads or allowed_cores(), progress.update)
        plotter = DotPlotter(sides[0], sides[-1], Encoder(inputs.alphabet, ignore_case), request, resources)
        plot = plotter.plot
        if plot.rule.is_chosen and (output.format != "text" or request.algo == ALL_ENGINES):
            status_line.say(f"seqcmp: using {plot.rule.flags}, chosen for this input")

        if request.algo == ALL_ENGINES:
            _write_trials(out, plotter, output.format, progress)
        elif output.format == "text":
            from seqcmp.output.dotplot.text import TextPlot

            text = TextPlot(out, plot, is_ascii or _lacks_unicode(output), _terminal_lines(out))
            picture = plotter.picture(*text.pixels())
            progress.clear()
            text.write(picture)
        elif output.format in _FIGURES:
            from seqcmp.output.dotplot.figure import figure_bytes, figure_pixels

            out.binary.write(figure_bytes(plotter.picture(*figure_pixels(plot)), output.format))
        else:
            from seqcmp.output.dotplot.view import write_matches

            write_matches(out, plot, _clear_of_bar(plotter.table(), out, progress), output.format)


def _clear_of_bar(blocks: Iterable[Matches], out: OutputStream, progress: Progress) -> Iterator[Matches]:
    for block in blocks:
        if out.binary.isatty():
            progress.clear()
        yield block
        out.binary.flush()


def _lacks_unicode(output: OutputOptions) -> bool:
    """A file is always written in UTF-8."""
    encodings = (locale.getencoding(), sys.stdout.encoding or "") if output.output in (None, "-") else ()
    return any(not each.lower().replace("-", "").startswith("utf8") for each in encodings)


def _terminal_lines(out: OutputStream) -> int | None:
    with suppress(OSError):
        return os.get_terminal_size(out.binary.fileno()).lines or None
    return None


@dataclass(frozen=True)
class _Counter:
    """A whole plot as the one pair that `--algo all` times."""

    plotter: DotPlotter
    algo: str = ALL_ENGINES

    problem = DOTPLOT

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[dict[str, object]]:
        yield {"a": a.id, "b": b.id, "algorithm": self.algo, "matches": self.plotter.count(self.algo, resources)}


def _write_trials(out: OutputStream, plotter: DotPlotter, format_name: str, progress: Progress) -> None:
    from seqcmp.batch.all_engines import AllEngines
    from seqcmp.output.dotplot.axes import axis_name
    from seqcmp.output.timings import trials_view
    from seqcmp.output.view import View

    a, b = (Record(axis_name(axis), "") for axis in (plotter.plot.a, plotter.plot.b))
    trials = list(AllEngines(_Counter(plotter)).compare(a, b, plotter.task.resources))
    progress.clear()
    view: View[dict[str, object]] = View(("a", "b", "algorithm", "matches"), dict, lambda result: {}, {})
    trials_view(view, "matches", one_pair=True).write(out, trials, format_name)
