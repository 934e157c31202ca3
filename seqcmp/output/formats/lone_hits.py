"""Lets SAM and PAF write the queries that have one alignment each, as reads have, without an object for each."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alignment import Alignment
from seqcmp.model.alignment_table import AlignmentTable
from seqcmp.model.path import INSERT
from seqcmp.model.table import Categories, Table, one_by_one
from seqcmp.output.formats.hits import Placement, Role, placements

_FEWEST = 16  # fewer are written sooner one by one


@dataclass
class LoneHits(Table):
    """Stands for Placements, each the only one of its query."""

    alignment: AlignmentTable
    quality: NDArray[np.int64]
    tags: Categories

    role: ClassVar[Role] = Role.PRIMARY

    def __iter__(self) -> Iterator[Placement]:
        return (Placement(each, self.role, at) for each, at in zip(self.alignment, self.quality.tolist(), strict=True))


def by_query(results: Iterable[Any]) -> Iterator[list[Any] | LoneHits]:
    """Each query's results, or LoneHits for several queries.

    Queries are told apart by their place in the input, since ids may repeat.
    """
    pieces = (piece for result in results for piece in _pieces(result))
    for _, group in groupby(pieces, lambda piece: object() if isinstance(piece, LoneHits) else piece.a.index):
        found = list(group)
        yield found[0] if isinstance(found[0], LoneHits) else found


def _pieces(result: Any) -> Iterator[Any]:
    if not isinstance(result, AlignmentTable) or len(result) < _FEWEST:
        yield from one_by_one([result])
        return
    # The first query and the last may have more results elsewhere.
    is_alone = np.diff(result.a.index, prepend=-1).astype(bool) & np.diff(result.a.index, append=-1).astype(bool)
    is_alone[[0, -1]] = False
    is_alone &= result.length > result.gaps
    start = 0
    for first, stop in np.flatnonzero(np.diff(is_alone, prepend=False, append=False)).reshape(-1, 2).tolist():
        if stop - first >= _FEWEST:
            yield from result.part(slice(start, first))
            yield _lone_hits(result.part(slice(first, stop)))
            start = stop
    yield from result.part(slice(start, None))


def _lone_hits(table: AlignmentTable) -> LoneHits:
    """Quality and tags follow from a few numbers that many alignments share, so one of each kind is judged."""
    paths, gap_runs = table.paths, np.append(0, np.cumsum(table.runs & 3 >= INSERT))
    numbers = [table.score, table.identities, table.length, table.gaps, paths["rows"], table.b.index]
    numbers.append(gap_runs[paths["end_run"]] - gap_runs[paths["first_run"]])
    if table.runner_up is not None:
        numbers.append(np.nan_to_num(table.runner_up, nan=-np.inf))
    # With ambiguity codes or codons, the letters count too.
    is_literal = table.model.scheme.ambiguous == "literal" and table.result_type is Alignment
    is_plain = [is_literal and not a.letters.encode().translate(None, b"ACGTUacgtu") for a in table.a]
    numbers.append(np.where(is_plain, -1, np.arange(len(table))))

    order = np.lexsort(numbers)
    ordered = np.column_stack(numbers)[order]
    is_first = np.append(True, (ordered[1:] != ordered[:-1]).any(axis=1))
    kinds = np.empty(len(table), np.intp)
    kinds[order] = np.cumsum(is_first) - 1
    judged = [placements([each])[0] for each in table.part(order[is_first])]
    qualities = np.array([each.quality for each in judged])[kinds]
    return LoneHits(table.a, table.b, table, qualities, Categories([each.tags for each in judged], kinds))
