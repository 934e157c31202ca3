"""Measures the distance between pairs of records."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import inf
from typing import Any, NamedTuple

import numpy as np

from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.distance.catalog import DISTANCE
from seqcmp.engines.engine import AUTO, Problem
from seqcmp.engines.task import AlignTask, DistanceTask
from seqcmp.model.columns import column_distances
from seqcmp.model.distance_model import DistanceModel
from seqcmp.model.edits import Distance, EditScript
from seqcmp.model.encoding import Encoded
from seqcmp.model.ends import FreeEnds
from seqcmp.model.errors import SeqcmpError, listed
from seqcmp.model.numbers import plain_number
from seqcmp.model.path import DELETE, INSERT, Path
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources

# Those that `--algo` can name.
_ALIGNING = replace(ALIGNMENT, engines=tuple(each for each in ALIGNMENT.engines if each.name in DISTANCE.engine_names))


class PairDistance(NamedTuple):
    engine: str
    value: float  # NaN where the metric is undefined, and infinity beyond the limit
    path: Path | None = None


@dataclass(frozen=True)
class DistanceComparer:
    model: DistanceModel
    algo: str = "auto"
    scripted: bool = False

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

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[Distance]:
        encoded = self.model.encoder.encode(a.letters, b.letters)
        found = self.measure(encoded, resources, (a.id, b.id))
        yield Distance(a, b, found.engine, found.value, self.script_of(found, encoded, a.letters, b.letters))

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
