"""The scores or alignments of many pairs, as arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import isnan, nan
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alignment import Alignment, AlignModel, Scored
from seqcmp.model.alphabet import reverse_complement
from seqcmp.model.columns import ALIKE, SKIPPED, index_ranges, paired_letters
from seqcmp.model.path import INSERT, Path
from seqcmp.model.table import Categories, PackedTexts, Table

Integers = NDArray[np.int64]


@dataclass
class ScoreTable(Table):
    """Stands for Scored results."""

    model: AlignModel
    algorithms: Sequence[str]  # one or two
    exact: bool
    score: NDArray[np.float64]
    reverse: NDArray[np.bool_]  # whether A was reverse-complemented
    by_second: NDArray[np.bool_]  # whether it is the second algorithm's, if there are two

    columns: ClassVar[tuple[str, ...]] = ("score", "reverse", "by_second")

    def __iter__(self) -> Iterator[Scored]:
        return (Scored(*each) for each in self._scored())

    @property
    def algorithm(self) -> str | Categories:
        return self.algorithms[0] if len(self.algorithms) == 1 else Categories(self.algorithms, self.by_second)

    @property
    def strand(self) -> Categories:
        return Categories("+-", self.reverse)

    @property
    def a_length(self) -> Integers:
        return self.a.whole_length

    @property
    def b_length(self) -> Integers:
        return self.b.whole_length

    def _scored(self) -> Iterator[tuple[Any, ...]]:
        columns = self.score.tolist(), self.reverse.tolist(), self.by_second.tolist()
        for a, b, score, reverse, by_second in zip(self.a, self.b, *columns, strict=True):
            yield a, b, self.model, self.algorithms[-by_second], self.exact, score, "+-"[reverse]


@dataclass
class AlignmentTable(ScoreTable):
    # With the numbers of a Path, `similarities`, A's length as `rows`, and the path's `first_run` and `end_run`.
    paths: NDArray[Any]
    runs: NDArray[np.uint32]
    runner_up: NDArray[np.float64] | None = None  # NaN for none
    skipped: Integers | None = None

    columns = (*ScoreTable.columns, "paths", "runner_up", "skipped")
    result_type: ClassVar[type[Alignment]] = Alignment

    def __iter__(self) -> Iterator[Alignment]:
        places = self.paths[["first_run", "end_run", "a_start", "b_start", "similarities"]].tolist()
        rivals = [nan] * len(self) if self.runner_up is None else self.runner_up.tolist()
        for each, (first, end, a_start, b_start, similarities), rival in zip(
            self._scored(), places, rivals, strict=True
        ):
            alignment = self.result_type(*each, path=Path(self.runs[first:end].tobytes(), a_start, b_start))  # type: ignore[misc]
            alignment.similarities = similarities  # which costs more to count than the pair did to align
            alignment.runner_up = None if isnan(rival) else rival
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
    def identity(self) -> NDArray[np.float64]:
        return _shares(self.identities, self.length - (0 if self.skipped is None else self.skipped))

    @property
    def a_coverage(self) -> NDArray[np.float64]:
        return _shares(self.paths["a_end"] - self.paths["a_start"], self.a_length)

    @property
    def b_coverage(self) -> NDArray[np.float64]:
        return _shares(self.paths["b_end"] - self.paths["b_start"], self.b_length)

    @property
    def cigar(self) -> PackedTexts:
        """Spells all the paths as one, and cuts it after the letter of each one's last run."""
        text = self._joined_path().cigar.encode()
        run_ends = np.append(0, np.flatnonzero(np.frombuffer(text, np.uint8) > ord("9")) + 1)
        return PackedTexts(text, run_ends[np.cumsum(self.paths["end_run"] - self.paths["first_run"])])

    def with_ambiguity_rule(self) -> "AlignmentTable":
        return self if self.model.scheme.ambiguous == "literal" else self.recounted()

    def recounted(self) -> "AlignmentTable":
        """As an Alignment's, with all the paths taken as one."""
        scheme, paths = self.model.scheme, self.paths.copy()
        sides = zip(
            self.a, self.b, self.reverse.tolist(), paths[["a_start", "a_end", "b_start", "b_end"]].tolist(), strict=True
        )
        a_parts, b_parts = [], []
        for a, b, reverse, (a_start, a_end, b_start, b_end) in sides:
            letters = reverse_complement(a.letters, scheme.encoder.alphabet) if reverse else a.letters
            a_parts.append(letters[a_start:a_end])
            b_parts.append(b.letters[b_start:b_end])
        codes, symbols = encoded = scheme.encoder.encode("".join(a_parts), "".join(b_parts))
        operations, every = self._joined_path().columns(), np.arange(len(symbols), dtype=np.int32)
        kinds = scheme.column_rules.table(symbols)
        is_similar = (kinds == ALIKE) | (scheme.scoring_of(encoded).of_pairs(every[:, None], every) > 0)
        in_a, in_b = paired_letters(operations, *(each.astype(np.uint16) for each in codes))
        pairs = (in_a * np.uint16(len(symbols)) + in_b).astype(np.intp)
        operations[operations < INSERT] = (kinds != ALIKE).take(pairs)
        pair_edges, column_edges = (np.append(0, np.cumsum(each)) for each in (self.length - self.gaps, self.length))

        def counts(is_counted: NDArray[np.bool_]) -> Integers:
            return np.diff(np.searchsorted(np.flatnonzero(is_counted.take(pairs)), pair_edges))

        paths["identities"], paths["similarities"] = counts(kinds == ALIKE), counts(is_similar)
        is_start = np.append(True, operations[1:] != operations[:-1])[: len(operations)]
        is_start[column_edges[column_edges < len(operations)]] = True
        starts = np.flatnonzero(is_start)
        runs = (4 * np.diff(starts, append=len(operations)) + operations[starts]).astype(np.uint32)
        run_edges = np.searchsorted(starts, column_edges)
        paths["first_run"], paths["end_run"] = run_edges[:-1], run_edges[1:]
        return replace(self, paths=paths, runs=runs, skipped=counts(kinds == SKIPPED))

    def _joined_path(self) -> Path:
        firsts = self.paths["first_run"]
        return Path(self.runs[index_ranges(firsts, self.paths["end_run"] - firsts)].tobytes(), 0, 0)


def _shares(parts: Integers, wholes: Integers) -> NDArray[np.float64]:
    return np.where(wholes > 0, parts / np.maximum(wholes, 1), np.nan)
