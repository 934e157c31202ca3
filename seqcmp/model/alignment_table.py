"""The scores or alignments of many pairs, as arrays."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alignment import Alignment, AlignModel, Scored
from seqcmp.model.path import Path
from seqcmp.model.table import Categories, PackedTexts, Table

Integers = NDArray[np.int64]


@dataclass
class ScoreTable(Table):
    """Stands for Scored results."""

    model: AlignModel
    algorithm: str
    exact: bool
    score: NDArray[np.float64]
    reverse: NDArray[np.bool_]  # whether A was reverse-complemented

    columns: ClassVar[tuple[str, ...]] = ("score", "reverse")

    def __iter__(self) -> Iterator[Scored]:
        return (Scored(*each) for each in self._scored())

    @property
    def strand(self) -> Categories:
        return Categories("+-", self.reverse)

    def _scored(self) -> Iterator[tuple[Any, ...]]:
        for a, b, score, reverse in zip(self.a, self.b, self.score.tolist(), self.reverse.tolist(), strict=True):
            yield a, b, self.model, self.algorithm, self.exact, score, "+-"[reverse]


@dataclass
class AlignmentTable(ScoreTable):
    # With the numbers of a Path, `similarities`, A's length as `rows`, and the path's `first_run` and `end_run`.
    paths: NDArray[Any]
    runs: NDArray[np.uint32]

    columns = (*ScoreTable.columns, "paths")

    def __iter__(self) -> Iterator[Alignment]:
        places = self.paths[["first_run", "end_run", "a_start", "b_start", "similarities"]].tolist()
        for each, (first, end, a_start, b_start, similarities) in zip(self._scored(), places, strict=True):
            alignment = Alignment(*each, Path(self.runs[first:end].tobytes(), a_start, b_start))  # type: ignore[call-arg]
            alignment.similarities = similarities  # which costs more to count than the pair did to align
            yield alignment

    @cached_property
    def a_span(self) -> tuple[Integers, Integers]:
        paths = self.paths
        start = self.a.before + np.where(self.reverse, paths["rows"] - paths["a_end"], paths["a_start"])
        return start, start + paths["a_end"] - paths["a_start"]

    @cached_property
    def b_span(self) -> tuple[Integers, Integers]:
        before = self.b.before
        return before + self.paths["b_start"], before + self.paths["b_end"]

    @property
    def length(self) -> Integers:
        return self.paths["length"]

    @property
    def identities(self) -> Integers:
        return self.paths["identities"]

    @property
    def similarities(self) -> Integers:
        return self.paths["similarities"]

    @property
    def gaps(self) -> Integers:
        return self.paths["gaps"]

    @property
    def cigar(self) -> PackedTexts:
        """Spells all the paths as one, and cuts it after the letter of each one's last run."""
        counts = self.paths["end_run"] - self.paths["first_run"]
        totals = np.cumsum(counts)
        in_order = self.runs[np.repeat(self.paths["end_run"] - totals, counts) + np.arange(totals[-1])]
        text = Path(in_order.tobytes(), 0, 0).cigar.encode()
        run_ends = np.append(0, np.flatnonzero(np.frombuffer(text, np.uint8) > ord("9")) + 1)
        return PackedTexts(text, run_ends[totals])
