"""Looks among the first results of `align` for a score that chance would give, or runs of N that became gaps."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from seqcmp.compare.advice.chance import is_by_chance
from seqcmp.model.alignment import Alignment, Scored
from seqcmp.model.codon_alignment import as_scored
from seqcmp.model.errors import advise
from seqcmp.model.numbers import plain_number
from seqcmp.model.path import DELETE, INSERT
from seqcmp.model.table import Table

SAMPLED_QUERIES = 64

_MOST_SEARCHED_FOR_N = 200  # results
_SHORTEST_RUN = 5
_NEAR = 30  # columns between an insertion and the deletion that makes up for it


class ResultAdvisor:
    def __init__(self, targets: int, queries: int, finds_runs: bool, is_one_pair: bool) -> None:
        """The first `queries` are judged against chance, each by its best of about so many `targets`."""
        self._targets, self._most_queries, self._is_one_pair = targets, queries, is_one_pair
        self._unsearched = _MOST_SEARCHED_FOR_N if finds_runs else 0
        self._best: dict[int, Scored] = {}  # by query
        self._has_run: dict[tuple[int, int], bool] = {}  # by side and index, since one genome may be in every result

    def watch(self, results: Iterable[Any]) -> Iterator[Any]:
        for result in results:
            if isinstance(result, Scored | Table):
                self._note_best(result)
                self._search_for_runs(result)
            if self._is_one_pair:  # now, since the reader may not wait for the end of a long alignment
                self._judge()
            yield result
        self._judge()

    def _note_best(self, found: Any) -> None:
        if isinstance(found, Scored):
            self._note(found)
        elif len(found) and (
            len(self._best) < self._most_queries or found.a.records[found.a.chosen[0]].index in self._best
        ):
            edges = np.flatnonzero(np.diff(found.a.chosen, prepend=-1, append=-1))[: self._most_queries + 1].tolist()
            rows = np.array([start + found.score[start:stop].argmax() for start, stop in pairwise(edges)])
            for result in found.part(rows):
                self._note(result)

    def _note(self, result: Scored) -> None:
        if (query := result.a.index) in self._best or len(self._best) < self._most_queries:
            self._best[query] = max(self._best.get(query, result), result, key=lambda each: each.score)

    def _judge(self) -> None:
        """Only the query that did worst for its length is tested."""
        judged, self._best, self._most_queries = list(self._best.values()), {}, 0
        if not judged:
            return
        result = min(judged, key=lambda each: each.score / max(min(len(each.a.letters), len(each.b.letters)), 1))
        if is_by_chance(as_scored(result), self._targets):
            partner = f"its best target, {result.b.id}," if self._targets > 1 else result.b.id
            advise(
                "chance",
                f"{result.a.id} and {partner} score {plain_number(result.score)}, which unrelated sequences reach by "
                "chance under this scoring; the alignment does not show that they are related",
            )

    def _search_for_runs(self, found: Any) -> None:
        if self._unsearched <= 0:
            return
        results = [found] if isinstance(found, Scored) else found.part(slice(self._unsearched))
        self._unsearched -= len(results)
        for result in results:
            unknown = _unknown_letter(result)
            for side, record in enumerate((result.a, result.b)):
                if (key := (side, record.index)) not in self._has_run:
                    runs = unknown * _SHORTEST_RUN, unknown.lower() * _SHORTEST_RUN
                    self._has_run[key] = any(run[0] in record.letters and run in record.letters for run in runs)
                if self._has_run[key] and _becomes_gaps(as_scored(result), side):
                    self._unsearched = 0
                    advise(
                        "ambiguous",
                        f"a run of {unknown} in {record.id} was aligned as an insertion and a deletion; "
                        "give --ambiguous skip to take it as missing data",
                    )
                    return


def _unknown_letter(result: Scored) -> str:
    return "N" if result.model.scheme.encoder.alphabet.is_nucleic else "X"


def _becomes_gaps(result: Scored, side: int) -> bool:
    unknown = _unknown_letter(result)
    runs = re.compile(f"{unknown}{{{_SHORTEST_RUN},}}", re.IGNORECASE)
    if not isinstance(result, Alignment):
        # With no path to look at: whether a run within what must be aligned costs more than two gaps.
        scheme, record = result.model.scheme, (result.a, result.b)[side]
        if not scheme.is_affine or any(result.model.free[2 * side : 2 * side + 2]):
            return False
        longest = max(map(len, runs.findall(record.letters)), default=0)
        codes, _ = encoded = scheme.encoder.encode(unknown, "A")
        as_pairs = longest * scheme.score_of(int(scheme.scoring_of(encoded).of_pairs(*codes)[0]))
        return as_pairs < -2 * (scheme.gap_open + (longest - 1) * scheme.gap_extend)
    operations = result.path.columns()
    alone, opposite = (DELETE, INSERT) if side else (INSERT, DELETE)
    for run in runs.finditer((result.aligned_a, result.aligned_b)[side]):
        if (unpaired := int(np.count_nonzero(operations[run.start() : run.end()] == alone))) >= _SHORTEST_RUN:
            # Unknown letters that the other sequence truly lacks have no gap of their size beside them.
            near = operations[max(run.start() - unpaired - _NEAR, 0) : run.end() + unpaired + _NEAR]
            if np.count_nonzero(near == opposite) >= max(unpaired / 2, _SHORTEST_RUN):
                return True
    return False
