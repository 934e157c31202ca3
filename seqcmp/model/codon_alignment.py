"""Turns an alignment of two proteins into one of their codons, and back.

A final stop is no part of a protein, and is not scored. Two stops are paired if the alignment reaches both.
Otherwise a stop stands against a gap, or at a free end is an overhang.
"""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from seqcmp.model.alignment import Alignment, AlignModel, Scored
from seqcmp.model.alignment_table import AlignmentTable, ScoreTable
from seqcmp.model.codons import CODON, CodonScheme
from seqcmp.model.columns import index_ranges
from seqcmp.model.ends import FreeEnds
from seqcmp.model.path import DELETE, INSERT, SAME, Path, path_of_columns
from seqcmp.model.record import Record
from seqcmp.model.table import RecordColumn


class CodonAlignment(Alignment):
    """Its model has a CodonScheme."""

    @cached_property
    def proteins(self) -> Alignment:
        """The alignment that was scored."""
        scored, path = _scored_proteins(self), self.path
        has_stop = path.a_end > CODON * len(scored.a.letters) or path.b_end > CODON * len(scored.b.letters)
        columns = path.columns()[: path.length - CODON * has_stop : CODON]
        shrunk = path_of_columns(columns, path.a_start // CODON, path.b_start // CODON)
        return Alignment(**vars(scored), path=shrunk).recounted()

    @cached_property
    def similarities(self) -> int:
        """Bases have no scores."""
        return self.identities

    @property
    def evidence(self) -> float:
        """Codons that chance has paired share far more than a quarter of their bases."""
        return self.proteins.evidence


class CodonTable(AlignmentTable):
    result_type = CodonAlignment


def as_scored(result: Scored) -> Scored:
    """With the letters that its score is of: the proteins, if codons were aligned."""
    if isinstance(result, CodonAlignment):
        return result.proteins
    return _scored_proteins(result) if isinstance(result.model.scheme, CodonScheme) else result


def _scored_proteins(result: Scored) -> Scored:
    scheme = result.model.scheme
    assert isinstance(scheme, CodonScheme)
    (a, b), model = scheme.translated([result.a, result.b]), replace(result.model, scheme=scheme.proteins)
    return Scored(a, b, model, result.algorithm, result.exact, result.score, result.strand)


def in_codons(proteins: Scored, a: Record, b: Record, model: AlignModel) -> Scored:
    """`a` and `b` are the coding sequences."""
    scored = replace(proteins, a=a, b=b, model=model)
    if not isinstance(scored, Alignment):
        return scored
    path = scored.path
    a_is_next = path.a_end == len(proteins.a.letters) and CODON * path.a_end < len(a.letters)
    b_is_next = path.b_end == len(proteins.b.letters) and CODON * path.b_end < len(b.letters)
    takes_a, takes_b = _stops_taken(a_is_next, b_is_next, path.length, model.free)
    runs = np.append(_tripled(np.frombuffer(path.packed, np.uint32)), _stop_run(takes_a, takes_b))
    tripled = Path(runs.tobytes(), CODON * path.a_start, CODON * path.b_start)
    return CodonAlignment(**vars(replace(scored, path=tripled))).recounted()


def table_in_codons(proteins: ScoreTable, a: list[Record], b: list[Record], model: AlignModel) -> ScoreTable:
    """As `in_codons`, with the coding sequences of the table's whole block."""
    scored = replace(proteins, a=replace(proteins.a, records=a), b=replace(proteins.b, records=b), model=model)
    if not isinstance(scored, AlignmentTable):
        return scored
    paths, a_sizes, b_sizes = scored.paths.copy(), _sizes(scored.a), _sizes(scored.b)
    a_is_next = (paths["a_end"] == _sizes(proteins.a)) & (CODON * paths["a_end"] < a_sizes)
    b_is_next = (paths["b_end"] == _sizes(proteins.b)) & (CODON * paths["b_end"] < b_sizes)
    takes_a, takes_b = _stops_taken(a_is_next, b_is_next, paths["length"], model.free)

    counts = paths["end_run"] - paths["first_run"]
    runs = _tripled(scored.runs[index_ranges(paths["first_run"], counts)])
    runs = np.insert(runs, np.cumsum(counts), _stop_run(takes_a, takes_b))
    paths["end_run"] = np.cumsum(counts + 1)
    paths["first_run"] = paths["end_run"] - counts - 1
    paths["rows"], paths["columns"] = a_sizes, b_sizes
    added = {"a_end": takes_a, "b_end": takes_b, "length": takes_a | takes_b, "gaps": takes_a ^ takes_b}
    for name in "a_start", "b_start", *added:
        paths[name] = CODON * (paths[name] + added.get(name, 0))
    return CodonTable(**vars(replace(scored, paths=paths, runs=runs))).recounted()


def _sizes(column: RecordColumn) -> Any:
    return np.array([len(record.letters) for record in column.records])[column.chosen]


def _tripled(runs: Any) -> Any:
    return (runs >> 2) * (4 * CODON) + (runs & 3)


def _stops_taken(a_is_next: Any, b_is_next: Any, length: Any, free: FreeEnds) -> tuple[Any, Any]:
    """Whether each stop joins a path that has it next. For one path, or for arrays of them."""
    are_paired = a_is_next & b_is_next & ((length > 0) | (not (free.a_end and free.b_end)))
    return are_paired | (a_is_next & (not free.a_end)), are_paired | (b_is_next & (not free.b_end))


def _stop_run(takes_a: Any, takes_b: Any) -> Any:
    """It is empty if neither is taken."""
    operation = np.where(takes_a & takes_b, SAME, np.where(takes_a, INSERT, DELETE))
    return np.asarray(4 * CODON * (takes_a | takes_b) + operation, np.uint32)
