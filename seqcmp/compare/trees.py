"""Gathers the distances within one input, and builds their tree."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from seqcmp.engines.trees.catalog import ROOTED_METHODS, TREES
from seqcmp.engines.trees.task import TreeTask, row_start
from seqcmp.model.distance_model import DistanceModel
from seqcmp.model.distance_table import DistanceTable
from seqcmp.model.edits import Distance
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.resources import Resources
from seqcmp.model.trees import Phylogeny


@dataclass(frozen=True)
class TreeBuilder:
    """Making one refuses all that can be known before the distances are."""

    model: DistanceModel
    method: str
    ids: list[str]
    resources: Resources

    def __post_init__(self) -> None:
        assert not self.model.is_similarity
        if not self.model.is_symmetric:
            raise SeqcmpError(
                "these costs differ by direction, and a tree needs one distance for each pair; "
                "make each edit cost as much as its reverse"
            )
        if reason := TREES.engine(self.method).objection(self._empty_task):
            raise SeqcmpError(f"a tree of {len(self.ids):,} sequences {reason}; raise --max-memory")

    def build(self, results: Iterable[Distance | DistanceTable]) -> Phylogeny:
        """`results` has each pair once, with the earlier record as A."""
        distances = np.empty(row_start(len(self.ids)))
        for result in results:
            if np.isnan(result.value).any():
                pair = result if isinstance(result, Distance) else next(iter(result.part(np.isnan(result.value))))
                raise self.model.undefined(pair.a.id, pair.b.id, "a tree needs every distance", self._other_way)
            distances[row_start(result.b.index) + result.a.index] = result.value
        _, (parents, lengths) = TREES.solve(replace(self._empty_task, distances=distances))
        is_rooted = self.method in ROOTED_METHODS
        return Phylogeny(self.ids, parents.tolist(), lengths.tolist(), self.method, is_rooted, self.model)

    @property
    def _empty_task(self) -> TreeTask:
        return TreeTask(self.method, len(self.ids), np.empty(0), self.resources)

    @property
    def _other_way(self) -> str:
        if self.model.needs_evidence:
            return "align them with `seqcmp align multiple` and give --aligned"
        return "use --metric p" if self.model.saturates else "see every such pair, as NA, with --format matrix"
