"""The results of many alignments as arrays, so that none need become an object."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alignment import Alignment, AlignModel, Scored
from seqcmp.model.path import Path
from seqcmp.model.record import Record


@dataclass
class AlignmentTable:
    """Exact results of one engine. Each array has an entry for each result."""

    a: list[Record]
    b: list[Record]
    model: AlignModel
    algorithm: str
    in_a: NDArray[np.int32]  # indexes into `a`, in order
    in_b: NDArray[np.int32]
    scores: NDArray[np.float64]
    reverse: NDArray[np.bool_]  # whether A was reverse-complemented
    # With the numbers of a Path, `similarities`, and the path's slice of `runs`: `first_run` and `end_run`.
    paths: NDArray[Any] | None = None
    runs: NDArray[np.uint32] | None = None

    def __len__(self) -> int:
        return len(self.scores)

    def __iter__(self) -> Iterator[Scored]:
        columns = (self.in_a.tolist(), self.in_b.tolist(), self.scores.tolist(), self.reverse.tolist())
        found = (
            (self.a[row], self.b[column], self.model, self.algorithm, True, score, "+-"[reverse])
            for row, column, score, reverse in zip(*columns, strict=True)
        )
        if self.paths is None or self.runs is None:
            yield from (Scored(*each) for each in found)
            return
        places = self.paths[["first_run", "end_run", "a_start", "b_start", "similarities"]].tolist()
        for each, (first, end, a_start, b_start, similarities) in zip(found, places, strict=True):
            alignment = Alignment(*each, Path(self.runs[first:end].tobytes(), a_start, b_start))
            alignment.similarities = similarities  # which costs more to count than the pair did to align
            yield alignment

    def part(self, chosen: slice | NDArray[Any]) -> Self:
        return replace(
            self,
            in_a=self.in_a[chosen],
            in_b=self.in_b[chosen],
            scores=self.scores[chosen],
            reverse=self.reverse[chosen],
            paths=None if self.paths is None else self.paths[chosen],
        )
