"""`seqcmp align multiple`."""

import click

from seqcmp.cli.formats import MULTIPLE_FORMATS
from seqcmp.cli.help import GENERAL, Command
from seqcmp.cli.options import (
    ALL_ENGINES,
    OutputOptions,
    algo_option,
    max_memory_option,
    option_group,
    output_options,
    section,
    threads_option,
    whole_input_options,
)
from seqcmp.cli.scoring_options import GAP_OPTIONS, PAIR_OPTIONS
from seqcmp.compare.requests import ScoringRequest
from seqcmp.engines.multiple.catalog import MULTIPLE
from seqcmp.reading.settings import ReadSettings


@click.command(
    cls=Command,
    short_help="Align three or more sequences with each other.",
    examples=[
        ("A protein family", "seqcmp align multiple examples/globins.fa"),
        ("For a tree builder", "seqcmp align multiple examples/globins.fa --format fasta"),
        ("A proved optimum", "seqcmp align multiple -s GATTACA GCATGCT GATCA --match 2 --mismatch -1 --gap 2"),
    ],
)
@click.argument("arguments", metavar="FILE...", nargs=-1, required=True, type=click.Path(readable=False))
@section(GENERAL)("--score-only", is_flag=True, help="Give the score without the rows.")
@option_group("scoring", ScoringRequest, *PAIR_OPTIONS, *GAP_OPTIONS)
@whole_input_options
@output_options(*MULTIPLE_FORMATS)
@algo_option(MULTIPLE, auto="exact if gaps are linear and it takes only seconds, and else progressive, a heuristic")
@threads_option
@max_memory_option
def multiple(
    arguments: tuple[str, ...],
    score_only: bool,
    scoring: ScoringRequest,
    reading: ReadSettings,
    ignore_case: bool,
    output: OutputOptions,
    algo: str,
    threads: int | None,
    max_memory: str,
) -> None:
    """Align all the records of the files with each other, from end to end.

    A FILE may be - for standard input. The score is the sum, over every pair of rows, of the global
    alignment that the two make. A gap of k letters costs open + (k-1) x extend.
    """
    from functools import partial

    from seqcmp.api.multiple import align_records
    from seqcmp.batch.all_engines import run_trials
    from seqcmp.batch.threads import allowed_cores
    from seqcmp.cli.pages import open_page
    from seqcmp.cli.progress import progress_reporter
    from seqcmp.compare.schemes import scheme_of
    from seqcmp.model.encoding import Encoder
    from seqcmp.model.resources import Resources
    from seqcmp.model.sizes import parse_size
    from seqcmp.output.multiple.view import multiple_view
    from seqcmp.output.timings import trials_view
    from seqcmp.reading.inputs import open_inputs

    view = multiple_view(score_only)
    if algo == ALL_ENGINES:
        view = trials_view(view, "score", one_pair=True)
    view.check_format(output.format)
    inputs = open_inputs(arguments, reading)
    records = [record for file in inputs.files for record in file]
    solve = partial(align_records, records, scheme_of(scoring, Encoder(inputs.alphabet, ignore_case)))
    with open_page(output, [*(() if reading.strings else arguments), *scoring.files]) as out:
        with progress_reporter() as progress:
            # An engine that cannot tell how far it is says 0.
            resources = Resources(
                parse_size(max_memory), threads or allowed_cores(), lambda done: progress.update(done or None)
            )
            ids: dict[str, object] = {"ids": [record.id for record in records]}
            results = (
                list(run_trials(MULTIPLE, solve, ids, resources)) if algo == ALL_ENGINES else [solve(algo, resources)]
            )
        view.write(out, results, output.format)
