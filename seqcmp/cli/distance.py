"""`seqcmp distance`."""

import re
from dataclasses import replace
from functools import partial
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
from seqcmp.cli.trees import check_tree_options, chosen_tree, tree_option, write_tree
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
        "costs); or from the gap-free columns of a global alignment: p, identity (a similarity), jc69, k2p and snps "
        "(nucleotides), poisson and kimura (proteins).",
    ),
    _general("--script", is_flag=True, help="List the edits that turn A into B."),
    _general("--normalize", is_flag=True, help="Divide by the greatest distance that the lengths allow."),
    _general("--max", "max_distance", metavar="K", help="Report only the pairs within K."),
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
        "and deletions. For p and its like: the scores of their alignment, as are the options under Scoring.",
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
        ("A tree", "seqcmp distance examples/globins.fa --metric p --tree nj"),
        ("Your own costs", "seqcmp distance -s AGGTCA AGCCA --metric weighted --sub-cost 2 --del-cost 3"),
    ],
)
@input_arguments
@_request_options
@tree_option
@_scoring_options
@input_options
@output_options("text", *FIELD_FORMATS, *_GRID_FORMATS, "newick", "png", "pdf")
@section("Output")("--strict-names", is_flag=True, help="Cut ids to ten characters, as PHYLIP's programs need.")
@algo_option(DISTANCE)
@batch_options
def distance(
    arguments: list[str],
    request: DistanceRequest,
    script: bool,
    tree: str | None,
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
    from seqcmp.compare.advice.twilight import watch_for_chance
    from seqcmp.compare.distance import DistanceComparer
    from seqcmp.compare.distance_models import check_request, model_of
    from seqcmp.model.encoding import Encoder
    from seqcmp.output.distance.view import distance_view

    check_request(request, scoring, script)
    tree, output = chosen_tree(tree, output)
    if tree:
        check_tree_options(len(arguments), request, script, algo, batch)
    _check_format(output.format, strict_names, request, batch)
    with open_run(output, batch, arguments, replace(reading, keep_gaps=request.keeps_gaps), scoring.files) as run:
        pairing, model = run.pair(), model_of(request, scoring, Encoder(run.alphabet, ignore_case))
        if model.is_similarity and output.format == "phylip":
            warn("PHYLIP holds distances, so this matrix is of 1 - identity; for identities, use --format matrix")
        if tree or output.format == "phylip":
            model = model.as_distance()
        comparer = DistanceComparer(model, algo, script, is_mirrored=pairing.a is pairing.b)
        _warn_of_ambiguity(request, model, pairing)
        if not request.aligned:
            advise_on_orientation(
                pairing, "`seqcmp align global --strand both` compares them that way", request.circular
            )
        if algo != ALL_ENGINES:
            comparer.check_engine()
        if tree:
            write_tree(run, tree, comparer, pairing)
            return
        has_every_pair = pairing.kind is not Kind.PAIRED and not pairing.is_sharded and model.most is None
        is_table = output.format == "text" and has_every_pair and not pairing.is_one_pair
        is_grid = (is_table or output.format in _GRID_FORMATS) and not script and algo != ALL_ENGINES
        grid, near = _grid(run, pairing, model) if is_grid else None, None
        if model.most is not None and not pairing.is_one_pair:
            from seqcmp.batch.near_pairs import near_comparer

            near = near_comparer(comparer, pairing, run.max_memory)
        if grid:
            from seqcmp.output.distance.matrices import grid_view

            sorts = grid.is_halved and comparer.gains_by_sorting and not near
            grid = replace(grid, is_sparse=bool(near), ranks=pairing.sort_longest_first() if sorts else None)
            view = grid_view(model, grid, strict_names)
        else:
            comparer = replace(comparer, drops_far=algo != ALL_ENGINES)
            view = distance_view(model, script, pairing.is_one_pair)
        watch = iter if algo == ALL_ENGINES else partial(watch_for_chance, model)
        run.write_pairs(near or comparer, view, pairing, watch=watch)


def _check_format(name: str, strict_names: bool, request: DistanceRequest, batch: BatchOptions) -> None:
    if strict_names and name != "phylip":
        raise SeqcmpError("--strict-names is about the ids in PHYLIP; give --format phylip")
    if batch.paired and name in _GRID_FORMATS:
        raise SeqcmpError(f"--format {name} holds every pair, and --paired measures only some; use --format tsv")
    if request.max_distance is not None and name == "phylip":
        raise SeqcmpError("PHYLIP needs every distance, and --max leaves some out; drop it, or use --format matrix")


def _warn_of_ambiguity(request: DistanceRequest, model: "DistanceModel", pairing: "Pairing") -> None:
    """Unknown bases that count as substitutions would pass unseen into a tree."""
    from seqcmp.model.columns import ambiguity_codes

    is_settled = request.ambiguous or model.ambiguous != "literal"
    if is_settled or request.metric not in SITE_METRICS or not pairing.alphabet.is_nucleic:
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
    return Grid(a_ids, b_ids, is_square, pairing.kind is Kind.WITHIN, pairing.shard_pairs(), not pairing.continues)
