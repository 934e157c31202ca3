"""Fits a run of `seqcmp distance` to its format: pair by pair, as a list, or as a grid."""

import re

from seqcmp.batch.pairing import Kind, Pairing
from seqcmp.cli.options import ALL_ENGINES, BatchOptions
from seqcmp.cli.pairwise import PairwiseRun
from seqcmp.compare.distance import DistanceComparer
from seqcmp.compare.requests import DistanceRequest
from seqcmp.model.columns import ambiguity_codes
from seqcmp.model.errors import SeqcmpError, warn
from seqcmp.model.metrics import SITE_METRICS
from seqcmp.model.sizes import shown_size
from seqcmp.output.distance.view import pair_view

_GRID_FORMATS = ("matrix", "phylip")
_VALUE_BYTES = 8


def check_format(name: str, strict_names: bool, request: DistanceRequest, batch: BatchOptions) -> None:
    if strict_names and name != "phylip":
        raise SeqcmpError("--strict-names is about the ids in PHYLIP; give --format phylip")
    if batch.paired and name in _GRID_FORMATS:
        raise SeqcmpError(f"--format {name} holds every pair, and --paired measures only some; use --format tsv")
    if request.max_distance is not None and name == "phylip":
        raise SeqcmpError("PHYLIP needs every distance, and --max leaves some out; drop it, or use --format matrix")


def warn_of_ambiguity(request: DistanceRequest, run: PairwiseRun) -> None:
    """Unknown bases that count as substitutions would pass unseen into a tree."""
    if request.ambiguous or request.metric not in SITE_METRICS or not run.alphabet.is_nucleic:
        return
    code = re.compile(f"[{''.join(ambiguity_codes(run.alphabet))}]", re.IGNORECASE)
    for record in run.pairing.a.first.records + run.pairing.b.first.records:
        if found := code.search(record.letters):
            warn(
                f"{record.id} holds the ambiguity code {found[0]}, which counts as a letter of its own; "
                "give --ambiguous skip or match, or literal to keep that"
            )
            return


def write_distances(run: PairwiseRun, meter: DistanceComparer, strict_names: bool) -> None:
    name, pairing, model = run.output.format, run.pairing, meter.model
    if meter.algo != ALL_ENGINES:
        meter.check_engine()
    if meter.scripted or meter.algo == ALL_ENGINES or (run.is_one_pair and name not in _GRID_FORMATS):
        run.write(meter, pair_view(model, meter.scripted), "distance")
        return

    from seqcmp.batch.block_meter import BlockMeter
    from seqcmp.output.distance.grid import Grid
    from seqcmp.output.distance.lists import list_view
    from seqcmp.output.distance.matrices import grid_view

    is_within, is_paired = pairing.kind is Kind.WITHIN, pairing.kind is Kind.PAIRED
    has_every_pair = not is_paired and not pairing.is_sharded and model.most is None
    if name not in _GRID_FORMATS and not (name == "text" and has_every_pair):
        run.write(BlockMeter.for_pairing(meter, pairing, drops_far=True), list_view(model), "distance")
        return

    a_ids, b_ids = ([name for name, _ in side] for side in (pairing.queries(), pairing.targets()))
    _check_grid(run, len(a_ids) * len(b_ids), model.is_symmetric)
    if is_within and not (model.is_symmetric and _holds_triangle(pairing, run.resources.max_memory)):
        pairing.kind = Kind.CROSS
    start = pairing.shard_pairs().start
    grid = Grid(a_ids, b_ids, is_within, pairing.kind is Kind.WITHIN, start, not pairing.continues)
    run.write(BlockMeter.for_pairing(meter, pairing, drops_far=False), grid_view(model, grid, strict_names), "")


def _holds_triangle(pairing: Pairing, max_memory: int) -> bool:
    """If not, each pair is measured both ways round, so that a row needs no earlier one."""
    return not pairing.is_sharded and pairing.count() * _VALUE_BYTES <= max_memory


def _check_grid(run: PairwiseRun, cells: int, is_symmetric: bool) -> None:
    if run.output.format == "phylip":
        if run.pairing.kind is not Kind.WITHIN:
            raise SeqcmpError(
                "PHYLIP holds a square matrix of one set of sequences; join the two inputs into one, "
                "or use --format matrix"
            )
        if not is_symmetric:
            warn("these costs differ by direction, so the matrix is not symmetric as tree builders expect")
    elif run.output.format == "text" and cells * _VALUE_BYTES > run.resources.max_memory:
        raise SeqcmpError(
            f"a table of {cells:,} distances needs more than --max-memory, {shown_size(run.resources.max_memory)}; "
            "use --format matrix or tsv, which are written as they come"
        )
