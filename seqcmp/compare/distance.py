"""Measures the distance between pairs of records."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.compare.comparer import PairComparer, SolvedInBulk
from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.distance.catalog import DISTANCE
from seqcmp.engines.engine import AUTO, Engine, Problem
from seqcmp.engines.many import NO_CODES, ManyAlignments, ManyColumnCounts, ManySolutions, ManyTasks
from seqcmp.engines.task import AlignTask, DistanceTask
from seqcmp.model.block import Block, PairShape
from seqcmp.model.columns import column_distances, count_aligned_columns
from seqcmp.model.distance_model import DistanceModel
from seqcmp.model.distance_table import DistanceTable
from seqcmp.model.edits import Distance, EditScript
from seqcmp.model.encoding import Encoded
from seqcmp.model.ends import FreeEnds
from seqcmp.model.errors import SeqcmpError, listed
from seqcmp.model.numbers import plain_number
from seqcmp.model.packed import PackedBlock
from seqcmp.model.path import DELETE, INSERT, Path
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources

# Those that `--algo` can name.
_ALIGNING = replace(ALIGNMENT, engines=tuple(each for each in ALIGNMENT.engines if each.name in DISTANCE.engine_names))

# Each is the work of a block.
_CELLS_TRACED, _CELLS_WEIGHTED, _CELLS_IN_BITS, _COLUMNS = 2 * 10**8, 10**9, 2 * 10**10, 10**8
_USUAL_PAIRS, _MOST_PAIRS = 300_000, 3_000_000  # in a block, whose results are held in memory
_ROWS_WANTED = 32  # in a block, to pay for packing its targets

_Solved = tuple[Engine[Any], ManySolutions] | None


class PairDistance(NamedTuple):
    engine: str
    value: float  # NaN where the metric is undefined, and infinity beyond the limit
    path: Path | None = None


@dataclass(frozen=True)
class DistanceComparer(PairComparer):
    model: DistanceModel
    algo: str = "auto"
    scripted: bool = False
    drops_far: bool = False  # whether pairs beyond the limit give no result
    # Whether A is B. A pair is then aligned in the order of the input, so that both ways round give one distance.
    is_mirrored: bool = False

    @property
    def problem(self) -> Problem[Any, Any]:
        return _ALIGNING if self.model.scheme else DISTANCE

    def check_engine(self) -> None:
        DISTANCE.check_name(self.algo)
        if self.algo not in (AUTO, *self.problem.engine_names):
            raise SeqcmpError(
                f"{self.algo} cannot make the alignment that {self.model.metric} needs; "
                f"use --algo {listed(self.problem.engine_names)}"
            )

    def block_cells(self, shape: PairShape) -> int:
        model = self.model
        if self.scripted:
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
        first, second = (b, a) if self.is_mirrored and self.model.scheme and a.index > b.index else (a, b)
        encoded = self.model.encoder.encode(first.letters, second.letters)
        found = self.measure(encoded, resources, (first.id, second.id))
        yield Distance(a, b, found.engine, found.value, self.script_of(found, encoded, a.letters, b.letters))

    def compare_many(self, block: Block, resources: Resources) -> SolvedInBulk | None:
        model = self.model
        if self.scripted or (pairs := PackedBlock.of(block, model.encoder)) is None:
            return None
        solved = self._many_columns(block, pairs, resources) if model.counts_columns else self._many(pairs, resources)
        if solved is None:
            return None
        engine, found = solved
        if model.counts_columns:
            values = column_distances(model.metric, found.values, model.normalize)
        else:
            values = found.values / (model.divisor(*pairs.pair_lengths()) if model.normalize else model.scale)
        return SolvedInBulk(
            DistanceTable(*pairs.record_columns(block), engine.name, model.capped(values)), found.is_solved
        )

    def measure(self, encoded: Encoded, resources: Resources, ids: tuple[str, str] = ("a", "b")) -> PairDistance:
        if self.model.counts_columns:
            return self._by_columns(encoded, resources, ids)
        model, ((a, b), symbols) = self.model, encoded
        limit, costs = model.limit(len(a), len(b)), model.costs_of(encoded)
        task = DistanceTask(a, b, len(symbols), self.scripted, resources, model.metric, limit, costs)
        engine, solution = DISTANCE.solve(task, self.algo)
        if solution is None:
            return PairDistance(engine.name, inf)
        return PairDistance(engine.name, solution.value / int(model.divisor(len(a), len(b))), solution.path)

    def script_of(self, found: PairDistance, encoded: Encoded, *items: Any) -> EditScript | None:
        if not self.scripted or found.path is None or found.value == inf:
            return None
        costs = self.model.costs_of(encoded)
        priced = None if costs is None else costs.of_edits(found.path, *encoded.sequences) / self.model.scale
        return EditScript(plain_number(found.value), found.path, items[0], items[1], priced)

    def _many(self, pairs: PackedBlock, resources: Resources) -> _Solved:
        model = self.model
        limit = model.limit(int(pairs.lengths[: pairs.height].max()), int(pairs.lengths[pairs.height :].max()))
        costs = model.costs_of(pairs.encoded())
        settings = DistanceTask(NO_CODES, NO_CODES, len(pairs.symbols), False, resources, model.metric, limit, costs)
        return DISTANCE.solve_many(ManyTasks(pairs, settings), self.algo)

    def _many_columns(self, block: Block, pairs: PackedBlock, resources: Resources) -> _Solved:
        """With a row of values for each kind of column."""
        scheme, letters, kinds = self.model.scheme, len(pairs.symbols), self.model.columns.table(pairs.symbols)
        if scheme is None:
            counting = DistanceTask(NO_CODES, NO_CODES, letters, False, resources, "hamming")
            return DISTANCE.solve_many(ManyColumnCounts(pairs, counting, kinds), self.algo)
        scoring = scheme.scoring_of(pairs.encoded())
        aligning = AlignTask(NO_CODES, NO_CODES, letters, True, resources, scoring, False, FreeEnds())
        a, b = pairs.record_columns(block)
        swapped: NDArray[np.bool_] = self.is_mirrored & (a.index > b.index)
        if (solved := ALIGNMENT.solve_many(ManyAlignments(pairs, aligning, swapped=swapped), self.algo)) is None:
            return None
        engine, found = solved
        assert found.paths is not None and found.runs is not None
        counts = count_aligned_columns(pairs.codes, found.paths, found.runs, found.is_solved, kinds)
        return engine, found._replace(values=counts)

    def _by_columns(self, encoded: Encoded, resources: Resources, ids: tuple[str, str]) -> PairDistance:
        model, ((a, b), symbols) = self.model, encoded
        if model.scheme:
            scoring = model.scheme.scoring_of(encoded)
            aligning = AlignTask(a, b, len(symbols), True, resources, scoring, False, FreeEnds())
            aligner, (_, path) = ALIGNMENT.solve(aligning, self.algo)
            name = aligner.name
            assert path is not None
            operations = path.columns()
            a, b = a[operations[operations != DELETE] != INSERT], b[operations[operations != INSERT] != DELETE]
        else:
            if len(a) != len(b):
                raise self._unequal(ids, len(a), len(b))
            task = DistanceTask(a, b, len(symbols), self.scripted, resources, "hamming")
            engine, solution = DISTANCE.solve(task, self.algo)
            assert solution is not None
            name, path = engine.name, solution.path
            if (model.metric, model.ambiguous, model.normalize) == ("hamming", "literal", False):
                return PairDistance(name, float(model.capped(solution.value)), path)
        counts = np.bincount(model.columns.kinds(a, b, symbols), minlength=4)[:, None]
        return PairDistance(name, float(model.capped(column_distances(model.metric, counts, model.normalize))[0]), path)

    def _unequal(self, ids: tuple[str, str], a_length: int, b_length: int) -> SeqcmpError:
        is_hamming = self.model.metric == "hamming"
        return SeqcmpError(
            f"{'hamming distance' if is_hamming else '--aligned'} needs equal lengths, but {ids[0]} has {a_length:,} "
            f"and {ids[1]} has {b_length:,}; "
            + ("use --metric levenshtein" if is_hamming else "drop it to align each pair first")
        )
