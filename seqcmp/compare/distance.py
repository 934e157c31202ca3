"""Measures the distance between pairs of records."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.compare.comparer import PairComparer, SolvedInBulk
from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.distance.catalog import DISTANCE
from seqcmp.engines.engine import AUTO, Problem
from seqcmp.engines.many import NO_CODES, ManyAlignments, ManyColumnCounts, ManyTasks
from seqcmp.engines.task import AlignTask, DistanceTask
from seqcmp.model.block import Block, PairShape
from seqcmp.model.columns import (
    ALIKE,
    TRANSITION,
    TRANSVERSION,
    column_distances,
    count_aligned_columns,
    paired_letters,
    site_counts,
)
from seqcmp.model.distance_model import DistanceModel
from seqcmp.model.distance_table import DistanceTable
from seqcmp.model.edits import Distance, EditScript
from seqcmp.model.encoding import Encoded
from seqcmp.model.ends import FreeEnds
from seqcmp.model.errors import SeqcmpError, advise, listed
from seqcmp.model.evidence import are_related, may_be_related_proteins
from seqcmp.model.numbers import plain_number
from seqcmp.model.packed import PackedBlock
from seqcmp.model.path import INSERT, Path
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources

# Those that `--algo` can name.
_ALIGNING = replace(ALIGNMENT, engines=tuple(each for each in ALIGNMENT.engines if each.name in DISTANCE.engine_names))

# Each is the work of a block.
_CELLS_TRACED, _CELLS_WEIGHTED, _CELLS_IN_BITS, _COLUMNS = 2 * 10**8, 10**9, 2 * 10**10, 10**8
_USUAL_PAIRS, _MOST_PAIRS = 300_000, 3_000_000  # in a block, whose results are held in memory
_ROWS_WANTED = 32  # in a block, to pay for packing its targets

Integers = NDArray[np.int64]


class PairDistance(NamedTuple):
    engine: str
    value: float  # NaN where the metric is undefined, and infinity beyond the limit
    path: Path | None = None  # through A as it was rotated
    sites: int | None = None
    rotation: int = 0
    exact: bool = True


class _ManyDistances(NamedTuple):
    engine: str
    is_solved: NDArray[np.bool_]
    values: NDArray[np.float64]
    sites: Integers | None = None


@dataclass(frozen=True)
class DistanceComparer(PairComparer):
    model: DistanceModel
    algo: str = "auto"
    scripted: bool = False
    drops_far: bool = False  # whether pairs beyond the limit give no result
    # Whether A is B. A pair is then aligned or rotated in the order of the input, whichever way round it comes.
    is_mirrored: bool = False

    @property
    def problem(self) -> Problem[Any, Any]:
        return _ALIGNING if self.model.scheme else DISTANCE

    @property
    def gains_by_sorting(self) -> bool:
        """Whether a triangle of its pairs is quicker longest first. None of them then fails in its turn."""
        return self.model.metric in ("levenshtein", "indel") and not self.model.circular and self.algo == AUTO

    def check_engine(self) -> None:
        DISTANCE.check_name(self.algo)
        if self.algo not in (AUTO, *self.problem.engine_names):
            raise SeqcmpError(
                f"{self.algo} cannot make the alignment that {self.model.metric} needs; "
                f"use --algo {listed(self.problem.engine_names)}"
            )

    def block_cells(self, shape: PairShape) -> int:
        model = self.model
        if self.scripted or model.circular:
            return super().block_cells(shape)
        if model.scheme or self.algo not in (AUTO, "simd" if model.weights else "bit-parallel", "hamming"):
            return _CELLS_TRACED
        usual: float = _CELLS_WEIGHTED if model.weights else _CELLS_IN_BITS
        if model.counts_columns:
            usual = _COLUMNS * shape.pair_cells**0.5
        wanted = min(_ROWS_WANTED * shape.row_pairs * shape.pair_cells, 10 * usual, _MOST_PAIRS * shape.pair_cells)
        return int(max(min(usual, _USUAL_PAIRS * shape.pair_cells), wanted))

    def compare_block(self, block: Block, resources: Resources) -> Iterator[Distance | DistanceTable]:
        keeps_all = not self.drops_far or self.model.most is None
        for result in super().compare_block(block, resources):
            if isinstance(result, DistanceTable):
                yield result if keeps_all else result.part(result.value != inf)
            elif keeps_all or result.value != inf:
                yield result

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[Distance]:
        model = self.model
        is_swapped = self.is_mirrored and a.index > b.index and (model.scheme or model.circular) and model.is_symmetric
        first, second = (b, a) if is_swapped else (a, b)
        encoded = model.encoder.encode(first.letters, second.letters)
        found = self.measure(encoded, resources, (first.id, second.id))
        script = self.script_of(found, encoded, a.letters, b.letters)
        yield Distance(a, b, found.engine, found.value, found.sites, script, found.rotation, found.exact)

    def compare_many(self, block: Block, resources: Resources) -> SolvedInBulk | None:
        model = self.model
        if self.scripted or model.circular or (pairs := PackedBlock.of(block, model.encoder)) is None:
            return None
        if model.scheme:
            solved = self._many_aligned(block, pairs, resources)
        else:
            solved = (
                self._many_columns(pairs, resources) if model.counts_columns else self._many_edits(pairs, resources)
            )
        if solved is None:
            return None
        table = DistanceTable(*pairs.record_columns(block), solved.engine, model.capped(solved.values), solved.sites)
        return SolvedInBulk(table, solved.is_solved)

    def measure(self, encoded: Encoded, resources: Resources, ids: tuple[str, str] = ("a", "b")) -> PairDistance:
        model, ((a, b), symbols) = self.model, encoded
        task: AlignTask | DistanceTask
        if model.scheme:
            task = AlignTask(a, b, len(symbols), True, resources, model.scheme.scoring_of(encoded), False, FreeEnds())
        elif not model.counts_columns:
            limit, costs = model.limit(len(a), len(b)), model.costs_of(encoded)
            task = DistanceTask(a, b, len(symbols), self.scripted, resources, model.metric, limit, costs)
        elif len(a) == len(b):
            task = DistanceTask(a, b, len(symbols), self.scripted, resources, "hamming")
        else:
            raise self._unequal(ids, len(a), len(b))
        if not model.circular:
            return self._solve(task, symbols)

        from seqcmp.compare.circular import best_rotation_of_a, rotated_a

        # Under an ambiguity rule, hamming's engine does not count what the metric does.
        def minus_hamming(rotated: DistanceTask) -> int:
            return -int(np.isin(model.columns.kinds(rotated.a, b, symbols), (TRANSITION, TRANSVERSION)).sum())

        rotation = best_rotation_of_a(task, value_of=minus_hamming if model.metric == "hamming" else None)
        if not rotation.is_proved:
            advise(
                "rotation", f"the rotation of {ids[0]} is a heuristic's: it would take too long to prove it the best"
            )
        found = self._solve(rotated_a(task, rotation.letters), symbols)
        return found._replace(rotation=rotation.letters, exact=rotation.is_proved)

    def script_of(self, found: PairDistance, encoded: Encoded, a_items: Any, b_items: Any) -> EditScript | None:
        if not self.scripted or found.path is None or found.value == inf:
            return None
        a, b = encoded.sequences
        if found.rotation:
            a, a_items = np.roll(a, -found.rotation), a_items[found.rotation :] + a_items[: found.rotation]
        costs = self.model.costs_of(encoded)
        priced = None if costs is None else costs.of_edits(found.path, a, b) / self.model.scale
        return EditScript(plain_number(found.value), found.path, a_items, b_items, priced)

    def _solve(self, task: AlignTask | DistanceTask, symbols: Sequence[Hashable]) -> PairDistance:
        model = self.model
        if isinstance(task, AlignTask):
            aligner, (_, path) = ALIGNMENT.solve(task, self.algo)
            assert path is not None
            counts = _kind_counts(model.columns.kinds(*paired_letters(path.columns(), task.a, task.b), symbols))
            gaps = np.array([[sum(run[0] >= INSERT for run in path.runs())], [path.gaps]])
            bases = [np.bincount(each, minlength=4)[None, :4] for each in (task.a, task.b)]
            values, sites = self._site_distances(counts, gaps, *bases)
            return PairDistance(aligner.name, float(model.capped(values)[0]), path, int(sites[0]))
        engine, solution = DISTANCE.solve(task, self.algo)
        if solution is None:
            return PairDistance(engine.name, inf)
        if not model.counts_columns:
            return PairDistance(
                engine.name, solution.value / int(model.divisor(len(task.a), len(task.b))), solution.path
            )
        if (model.metric, model.ambiguous, model.normalize) == ("hamming", "literal", False):
            return PairDistance(engine.name, float(model.capped(solution.value)), solution.path)
        counts = _kind_counts(model.columns.kinds(task.a, task.b, symbols))
        value = float(model.capped(column_distances(model.metric, counts, model.normalize))[0])
        return PairDistance(engine.name, value, solution.path, int(site_counts(counts)[0]))

    def _many_edits(self, pairs: PackedBlock, resources: Resources) -> _ManyDistances | None:
        model = self.model
        limit = model.limit(int(pairs.lengths[: pairs.height].max()), int(pairs.lengths[pairs.height :].max()))
        costs = model.costs_of(pairs.encoded())
        settings = DistanceTask(NO_CODES, NO_CODES, len(pairs.symbols), False, resources, model.metric, limit, costs)
        if (solved := DISTANCE.solve_many(ManyTasks(pairs, settings), self.algo)) is None:
            return None
        engine, found = solved
        divisor = model.divisor(*pairs.pair_lengths()) if model.normalize else model.scale
        return _ManyDistances(engine.name, found.is_solved, found.values / divisor)

    def _many_columns(self, pairs: PackedBlock, resources: Resources) -> _ManyDistances | None:
        model = self.model
        settings = DistanceTask(NO_CODES, NO_CODES, len(pairs.symbols), False, resources, "hamming")
        tasks = ManyColumnCounts(pairs, settings, model.columns.table(pairs.symbols))
        if (solved := DISTANCE.solve_many(tasks, self.algo)) is None:
            return None
        engine, (is_solved, counts, *_) = solved
        values = column_distances(model.metric, counts, model.normalize)
        return _ManyDistances(engine.name, is_solved, values, site_counts(counts))

    def _many_aligned(self, block: Block, pairs: PackedBlock, resources: Resources) -> _ManyDistances | None:
        assert self.model.scheme is not None
        scoring = self.model.scheme.scoring_of(pairs.encoded())
        settings = AlignTask(NO_CODES, NO_CODES, len(pairs.symbols), True, resources, scoring, False, FreeEnds())
        a, b = pairs.record_columns(block)
        swapped: NDArray[np.bool_] = self.is_mirrored & (a.index > b.index)
        if (solved := ALIGNMENT.solve_many(ManyAlignments(pairs, settings, swapped=swapped), self.algo)) is None:
            return None
        engine, (is_solved, _, _, paths, runs, _) = solved
        assert paths is not None and runs is not None
        paths[~is_solved] = 0
        counts, gap_runs = count_aligned_columns(pairs.codes, paths, runs, self.model.columns.table(pairs.symbols))
        bases = np.array([np.bincount(each, minlength=4)[:4] for each in np.split(pairs.codes, pairs.starts[1:])[:-1]])
        gaps = np.array([gap_runs, paths["gaps"]])
        found = self._site_distances(counts, gaps, bases[pairs.rows], bases[pairs.height + pairs.columns])
        return _ManyDistances(engine.name, is_solved, *found)

    def _site_distances(
        self, counts: Integers, gaps: Integers, a_bases: Integers, b_bases: Integers
    ) -> tuple[NDArray[np.float64], Integers]:
        """With the sites. `gaps` counts runs and letters of gaps, and the last two count A, C, G and T."""
        values, sites = column_distances(self.model.metric, counts), site_counts(counts)
        if self.model.needs_evidence and not self.model.encoder.alphabet.is_nucleic:
            kept = map(may_be_related_proteins, counts[ALIKE].tolist(), sites.tolist(), *gaps.tolist())
            values[~np.fromiter(kept, bool)] = np.nan
        elif self.model.needs_evidence:
            chances = (a_bases * b_bases).sum(axis=1) / np.maximum(a_bases.sum(axis=1) * b_bases.sum(axis=1), 1)
            facts = counts[ALIKE], sites, gaps[0], gaps[1], chances
            values[~np.array(list(map(are_related, *(each.tolist() for each in facts))), bool)] = np.nan
        return values, sites

    def _unequal(self, ids: tuple[str, str], a_length: int, b_length: int) -> SeqcmpError:
        is_hamming = self.model.metric == "hamming"
        return SeqcmpError(
            f"{'hamming distance' if is_hamming else '--aligned'} needs equal lengths, but {ids[0]} has {a_length:,} "
            f"and {ids[1]} has {b_length:,}; "
            + ("use --metric levenshtein" if is_hamming else "drop it to align each pair first")
        )


def _kind_counts(kinds: NDArray[np.uint8]) -> Integers:
    return np.bincount(kinds, minlength=4)[:, None]
