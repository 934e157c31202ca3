"""The ways in which `seqcmp lcs` reads that other commands do not: as words or lines, and all records at once."""

from collections.abc import Callable
from dataclasses import replace

from seqcmp.cli.options import BatchOptions, OutputOptions
from seqcmp.cli.pages import open_page
from seqcmp.cli.progress import progress_reporter
from seqcmp.compare.lcs import LcsComparer
from seqcmp.compare.lcs_units import Span
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.lcs_variant import LcsVariant
from seqcmp.model.resources import Resources
from seqcmp.model.sizes import parse_size
from seqcmp.output.lcs.view import lcs_view
from seqcmp.reading.inputs import open_inputs
from seqcmp.reading.selection import Selection
from seqcmp.reading.settings import ReadSettings


def text_settings(
    arguments: list[str], reading: ReadSettings, variant: LcsVariant
) -> tuple[list[str], ReadSettings, list[Span]]:
    """Words and lines come from whole files, and ranges count them, so the reader must not cut by letters."""
    if not variant.reads_text:
        return arguments, reading, []
    variant.check_alphabet(reading.alphabet)
    if reading.input_format not in ("auto", "text"):
        raise SeqcmpError(f"--unit {variant.unit} reads text; drop --input-format {reading.input_format}")
    spans = [Selection.parse("a", None, reading.a_range).span, Selection.parse("b", None, reading.b_range).span]
    input_format = reading.input_format if reading.strings else "text"
    whole = replace(reading, alphabet="text", input_format=input_format, a_range=None, b_range=None)
    return arguments * 2 if len(arguments) == 1 and spans[1] else arguments, whole, spans


def compare_all(
    arguments: list[str],
    reading: ReadSettings,
    batch: BatchOptions,
    output: OutputOptions,
    finder_for: Callable[[Alphabet], LcsComparer],
) -> None:
    if len(arguments) == 1 and (reading.a_id or reading.b_id or reading.b_range):
        raise SeqcmpError("--multiple takes every record of a lone input; drop --a-id, --b-id and --b-range")
    max_memory = parse_size(batch.max_memory)
    inputs = open_inputs(arguments, reading)
    records = [record for file in inputs.files for record in file]
    if len(records) < 2:
        raise SeqcmpError(f"--multiple needs at least two sequences, and has only {inputs.files[0].name}; give more")
    finder = finder_for(inputs.alphabet)
    view = lcs_view(finder.variant, finder.report, one_pair=True, multiple=True)
    view.check_format(output.format)
    with open_page(output, [] if reading.strings else arguments) as out:
        with progress_reporter() as progress:
            results = list(finder.compare_all(records, Resources(max_memory, listener=progress.update)))
        view.write(out, results, output.format)
