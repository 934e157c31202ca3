"""The scoring, search or distance that a caller or a command line asks for. Loading this does not load NumPy."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from seqcmp.model.errors import SeqcmpError
from seqcmp.model.metrics import SITE_METRICS

if TYPE_CHECKING:
    from Bio.Align.substitution_matrices import Array

    from seqcmp.model.numbers import Number

MatrixSource: TypeAlias = "str | os.PathLike[str] | Array"
GapTableSource: TypeAlias = "str | os.PathLike[str] | Iterable[Number]"
GapRegionsSource: TypeAlias = "str | os.PathLike[str] | Iterable[tuple[str, int, int, Number]]"

DEFAULT_EVALUE, DEFAULT_TOP = 0.001, 500


class _DefaultRule(str):
    """Lets a function tell its default from the same word given by a caller."""


DEFAULT_AMBIGUOUS: str = _DefaultRule("literal")


@dataclass(frozen=True)
class ScoringRequest:
    """None stands for a value that was not given."""

    matrix: "MatrixSource | None" = None
    match: "Number | None" = None
    mismatch: "Number | None" = None
    gap_open: "Number | None" = None
    gap_extend: "Number | None" = None
    gap: "Number | None" = None
    gap_log: "Number | None" = None
    gap_table: "GapTableSource | None" = None
    gap_regions: "GapRegionsSource | None" = None

    @property
    def names_gap_costs(self) -> bool:
        return not (self.gap is self.gap_open is self.gap_extend is None)

    @property
    def files(self) -> list[str]:
        """The paths that it may read."""
        return [each for each in (self.matrix, self.gap_table, self.gap_regions) if isinstance(each, str)]


def check_genetic_code_is_used(codons: bool, genetic_code: int | None) -> None:
    if genetic_code is not None and not codons:
        raise SeqcmpError("--genetic-code says how --codons translates; add --codons, or drop it")


@dataclass(frozen=True)
class SearchRequest:
    evalue: float = DEFAULT_EVALUE
    top: int | None = DEFAULT_TOP  # targets of each query
    strand: str | None = None
    genetic_code: int | None = None
    bias_correction: bool = True


SHORTEST_INTRON = 30


@dataclass(frozen=True)
class SpliceRequest:
    """None stands for a value that was not given."""

    match: "Number | None" = None
    mismatch: "Number | None" = None
    gap_open: "Number | None" = None
    gap_extend: "Number | None" = None
    gap: "Number | None" = None
    intron: "Number | None" = None
    no_signal: "Number | None" = None
    min_intron: int = SHORTEST_INTRON


@dataclass(frozen=True)
class DistanceRequest:
    """None stands for a value that was not given. A matrix of costs comes with the scoring."""

    metric: str = "levenshtein"
    normalize: bool = False
    max_distance: "Number | None" = None
    ambiguous: str | None = None
    aligned: bool = False
    sub_cost: "Number | None" = None
    ins_cost: "Number | None" = None
    del_cost: "Number | None" = None
    circular: bool = False

    @property
    def given_ambiguous(self) -> str | None:
        return None if self.ambiguous is DEFAULT_AMBIGUOUS else self.ambiguous

    @property
    def keeps_gaps(self) -> bool:
        return self.aligned or self.metric == "hamming"

    @property
    def aligns(self) -> bool:
        return self.metric in SITE_METRICS and not self.aligned
