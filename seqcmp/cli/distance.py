"""`seqcmp distance`."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING

import click

from seqcmp.cli.formats import FIELD_FORMATS, PAGE_FORMATS
from seqcmp.cli.help import GENERAL, Command
from seqcmp.cli.options import (
    ALL_ENGINES,
    BatchOptions,
    Name,
    OutputOptions,
    algo_option,
    ambiguous_option,
    batch_options,
    input_arguments,
    input_options,
    option_group,
    output_options,
    section,
)
from seqcmp.cli.run import Run, open_run
from seqcmp.cli.scoring_options import GAP_OPTIONS, PAIR_OPTIONS, complete_matrix
from seqcmp.compare.requests import DistanceRequest, ScoringRequest
from seqcmp.engines.distance.catalog import DISTANCE
from seqcmp.model.errors import SeqcmpError, warn
from seqcmp.model.metrics import METRICS, SITE_METRICS
from seqcmp.model.sizes import shown_size
from seqcmp.reading.settings import ReadSettings

if TYPE_CHECKING:
    from seqcmp.batch.pairing import Pairing
    from seqcmp.model.distance_model import DistanceModel
    from seqcmp.output.distance.grid import Grid

_GRID_FORMATS = ("matrix", "phylip", *PAGE_FORMATS)
_VALUE_BYTES = 8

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
    ambiguous_option("equals what it may stand for (match), or is not compared (skip)"),
    _general("--circular", is_flag=True, help="A is a circle, and may start anywhere."),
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
        ("Two mitochondria", "seqcmp distance examples/mt_human.fa examples/mt_orangutan.fa --circular"),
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
@output_options("text", *FIELD_FORMATS, *_GRID_FORMATS)
@section("Output")("--strict-names", is_flag=True, help="Cut ids to ten characters, as PHYLIP's programs need.")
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
    from seqcmp.batch.pairing import Kind
    from seqcmp.cli.advice import advise_on_orientation
    from seqcmp.compare.distance import DistanceComparer
    from seqcmp.compare.distance_models import check_request, model_of
    from seqcmp.model.encoding import Encoder
    from seqcmp.output.distance.view import distance_view

    check_request(request, scoring, script)
    _check_format(output.format, strict_names, request, batch)
    with open_run(output, batch, arguments, replace(reading, keep_gaps=request.keeps_gaps), scoring.files) as run:
        pairing, model = run.pair(), model_of(request, scoring, Encoder(run.alphabet, ignore_case))
        comparer = DistanceComparer(model, algo, script, is_mirrored=pairing.a is pairing.b)
        _warn_of_ambiguity(request, pairing)
        if not request.aligned:
            advise_on_orientation(
                pairing, "`seqcmp align global --strand both` compares them that way", request.circular
            )
        if algo != ALL_ENGINES:
            comparer.check_engine()
        has_every_pair = pairing.kind is not Kind.PAIRED and not pairing.is_sharded and model.most is None
        is_table = output.format == "text" and has_every_pair and not pairing.is_one_pair
        if (is_table or output.format in _GRID_FORMATS) and not script and algo != ALL_ENGINES:
            from seqcmp.output.distance.matrices import grid_view

            view = grid_view(model, _grid(run, pairing, model), strict_names)
        else:
            comparer = replace(comparer, drops_far=algo != ALL_ENGINES)
            view = distance_view(model, script, pairing.is_one_pair)
        run.write_pairs(comparer, view, pairing)


def _check_format(name: str, strict_names: bool, request: DistanceRequest, batch: BatchOptions) -> None:
    if strict_names and name != "phylip":
        raise SeqcmpError("--strict-names is about the ids in PHYLIP; give --format phylip")
    if batch.paired and name in _GRID_FORMATS:
        raise SeqcmpError(f"--format {name} holds every pair, and --paired measures only some; use --format tsv")
    if request.max_distance is not None and name == "phylip":
        raise SeqcmpError("PHYLIP needs every distance, and --max leaves some out; drop it, or use --format matrix")


def _warn_of_ambiguity(request: DistanceRequest, pairing: "Pairing") -> None:
    """Unknown bases that count as substitutions would pass unseen into a tree."""
    from seqcmp.model.columns import ambiguity_codes

    if request.ambiguous or request.metric not in SITE_METRICS or not pairing.alphabet.is_nucleic:
        return
    code = re.compile(f"[{''.join(ambiguity_codes(pairing.alphabet))}]", re.IGNORECASE)
    for record in pairing.a.first.records + pairing.b.first.records:
        if found := code.search(record.letters):
            warn(
                f"{record.id} holds the ambiguity code {found[0]}, which counts as a letter of its own; "
                "give --ambiguous skip or match, or literal to keep that"
            )
            return


def _grid(run: Run, pairing: "Pairing", model: "DistanceModel") -> "Grid":
    """Where the triangle of one input cannot be held, each pair is measured both ways round."""
    from seqcmp.batch.pairing import Kind
    from seqcmp.output.distance.grid import Grid

    a_ids, b_ids = ([name for name, _ in side] for side in (pairing.queries(), pairing.targets()))
    is_square, cells = pairing.kind is Kind.WITHIN, len(a_ids) * len(b_ids)
    if run.output.format == "phylip":
        if not is_square:
            raise SeqcmpError(
                "PHYLIP holds a square matrix of one set of sequences; join the two inputs into one, "
                "or use --format matrix"
            )
        if not model.is_symmetric:
            warn("these costs differ by direction, so the matrix is not symmetric as tree builders expect")
    elif run.output.format in ("text", *PAGE_FORMATS) and cells * _VALUE_BYTES > run.max_memory:
        raise SeqcmpError(
            f"a table of {cells:,} distances needs more than --max-memory, {shown_size(run.max_memory)}; "
            "use --format matrix or tsv, which are written as they come"
        )
    holds_triangle = model.is_symmetric and not pairing.is_sharded and pairing.count() * _VALUE_BYTES <= run.max_memory
    if is_square and not holds_triangle:
        pairing.kind = Kind.CROSS
    start = pairing.shard_pairs().start
    return Grid(a_ids, b_ids, is_square, pairing.kind is Kind.WITHIN, start, not pairing.continues)
