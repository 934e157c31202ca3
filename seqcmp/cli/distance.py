"""`seqcmp distance`."""

from dataclasses import replace

import click

from seqcmp.cli.help import GENERAL, Command
from seqcmp.cli.options import (
    BatchOptions,
    Name,
    OutputOptions,
    algo_option,
    batch_options,
    input_arguments,
    input_options,
    option_group,
    output_options,
    section,
)
from seqcmp.cli.scoring_options import GAP_OPTIONS, PAIR_OPTIONS, complete_matrix
from seqcmp.compare.requests import DistanceRequest, ScoringRequest
from seqcmp.engines.distance.catalog import DISTANCE
from seqcmp.model.metrics import AMBIGUITY_RULES, METRICS
from seqcmp.reading.settings import ReadSettings

_general, _costs = section(GENERAL), section("Costs of --metric weighted")
_request_options = option_group(
    "request",
    DistanceRequest,
    _general(
        "--metric",
        type=Name("metric", METRICS),
        default=METRICS[0],
        metavar="NAME",
        help="levenshtein (the default), indel (no substitutions), hamming (substitutions alone), weighted (your "
        "costs); or p, jc69 or k2p, for each gap-free column of a global alignment.",
    ),
    _general("--script", is_flag=True, help="List the edits that turn A into B."),
    _general("--normalize", is_flag=True, help="Divide by the greatest distance that the lengths allow."),
    _general("--max", "max_distance", metavar="K", help="Report only pairs within K, and stop early on the others."),
    _general(
        "--ambiguous",
        type=Name("rule for ambiguity codes", AMBIGUITY_RULES),
        metavar="RULE",
        help="An IUPAC code such as N is a letter of its own (literal, the default), equals what it may stand "
        "for (match), or is not compared (skip).",
    ),
    _general("--aligned", is_flag=True, help="The input is an alignment: count its columns as they are."),
    _costs("--sub-cost", metavar="N", help="The cost of replacing a letter (1)."),
    _costs("--ins-cost", metavar="N", help="The cost of inserting a letter of B (1)."),
    _costs("--del-cost", metavar="N", help="The cost of deleting a letter of A (1)."),
)
_scoring_options = option_group(
    "scoring",
    ScoringRequest,
    _costs(
        "--matrix",
        metavar="NAME|FILE",
        shell_complete=complete_matrix,
        help="The cost of replacing each letter of A, a row, with each of B; a - row and column price insertions "
        "and deletions. For p, jc69 and k2p: the scores of their alignment, as are the options under Scoring.",
    ),
    *PAIR_OPTIONS[1:],
    *GAP_OPTIONS,
)


@click.command(
    cls=Command,
    examples=[
        ("The edits between two words", "seqcmp distance -s kitten sitting --script"),
        ("Two mitochondria", "seqcmp distance examples/mt_human.fa examples/mt_orangutan.fa"),
        ("Every pair in a file, as a table", "seqcmp distance examples/globins.fa --normalize"),
        ("Only the close pairs", "seqcmp distance examples/globins.fa --max 30 --format tsv"),
        ("A matrix for a tree builder", "seqcmp distance examples/globins.fa --metric p --format phylip"),
        ("Your own costs", "seqcmp distance -s AGGTCA AGCCA --metric weighted --sub-cost 2 --del-cost 3"),
    ],
)
@input_arguments
@_request_options
@_scoring_options
@input_options
@output_options("text", "json", "tsv", "matrix", "phylip")
@section("Output")("--strict-names", is_flag=True, help="In PHYLIP, cut ids to the ten characters of its own programs.")
@algo_option(DISTANCE)
@batch_options
def distance(
    arguments: list[str],
    request: DistanceRequest,
    script: bool,
    scoring: ScoringRequest,
    reading: ReadSettings,
    ignore_case: bool,
    output: OutputOptions,
    strict_names: bool,
    algo: str,
    batch: BatchOptions,
) -> None:
    """Measure the distance from each record of A to each of B, or of each pair within A.

    A and B are files, or - for standard input. One pair prints the bare number, and more print a table.
    """
    from seqcmp.cli.distance_run import check_format, warn_of_ambiguity, write_distances
    from seqcmp.cli.pairwise import PairwiseRun
    from seqcmp.compare.distance import DistanceComparer
    from seqcmp.compare.distance_models import check_request, model_of
    from seqcmp.model.encoding import Encoder

    check_request(request, scoring, script)
    check_format(output.format, strict_names, request, batch)
    run = PairwiseRun(arguments, replace(reading, keep_gaps=request.keeps_gaps), batch, output)
    run.files += scoring.files
    meter = DistanceComparer(model_of(request, scoring, Encoder(run.alphabet, ignore_case)), algo, script)
    warn_of_ambiguity(request, run)
    write_distances(run, meter, strict_names)
