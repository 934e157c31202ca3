"""The score of a multiple alignment: the sum, over each pair of rows, of the pairwise alignment that they make.

Columns in which both rows of a pair have a gap are left out of that pair. So a run of gaps in one row
opens a gap against exactly those other rows that have a letter somewhere within it.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.multiple.task import GAP_CODE, MultipleTask, Rows

_CELLS_AT_ONCE = 1 << 18


def letter_counts(rows: Rows, letters: int) -> NDArray[np.int64]:
    """For each column, how many rows have each letter."""
    width = letters + 1
    firsts, counts = np.arange(-GAP_CODE, rows.shape[1] * width, width), np.zeros(rows.shape[1] * width, np.int64)
    for part in _parts(rows, width):
        counts += np.bincount((part + firsts).ravel(), minlength=len(counts))
    return counts.reshape(-1, width)[:, 1:]


def sum_of_pairs(rows: Rows, task: MultipleTask) -> int:
    table, (in_a, in_b) = task.scoring.table, task.letter_gaps
    is_symmetric = table is None or (np.array_equal(table, table.T) and np.array_equal(in_a, in_b))
    columns = _by_counts(rows, task) if is_symmetric else _row_by_row(rows, task)
    return columns - (task.surcharge and task.surcharge * _gaps(rows))


def _by_counts(rows: Rows, task: MultipleTask) -> int:
    counts, scoring = letter_counts(rows, task.letters), task.scoring
    if scoring.table is None:
        against = scoring.mismatch * counts.sum(axis=1, keepdims=True) + (scoring.match - scoring.mismatch) * counts
    else:
        against = counts @ scoring.table
    codes = np.arange(task.letters, dtype=np.int32)
    pairs = int((counts * (against - scoring.of_pairs(codes, codes))).sum()) // 2
    return pairs - int((len(rows) - counts.sum(axis=1)) @ (counts @ task.letter_gaps[0]))


def _row_by_row(rows: Rows, task: MultipleTask) -> int:
    # GAP_CODE indexes the last row and column.
    assert task.scoring.table is not None
    table = np.pad(task.scoring.table, (0, 1))
    table[:-1, -1], table[-1, :-1] = np.negative(task.letter_gaps)
    columns = np.arange(rows.shape[1])
    total, against_earlier = 0, np.zeros((len(columns), len(table)), np.int64)
    for row in rows:
        total += int(against_earlier[columns, row].sum())
        against_earlier += table[row]
    return total


def _gaps(rows: Rows) -> int:
    """The number of gaps in all the pairwise alignments: for each run, the rows that have no run round it."""
    width = rows.shape[1] + 1
    borders = np.concatenate(
        [np.flatnonzero(np.diff(part == GAP_CODE, prepend=False, append=False)) % width for part in _parts(rows)]
    )
    runs, repeats = np.unique(borders[::2] * width + borders[1::2], return_counts=True)
    starts, ends = np.divmod(runs, width)
    all_ends, ranks = np.unique(ends, return_inverse=True)
    begun = np.zeros(len(all_ends), np.int64)  # the runs that start here or earlier, by their ends
    total = len(rows) * int(repeats.sum())
    for first, stop in pairwise([*np.flatnonzero(np.diff(starts, prepend=-1)).tolist(), len(runs)]):
        begun[ranks[first:stop]] += repeats[first:stop]
        total -= int(repeats[first:stop] @ np.cumsum(begun[::-1])[::-1][ranks[first:stop]])
    return total


def _parts(rows: Rows, fewest: int = 1) -> Iterator[Rows]:
    step = _CELLS_AT_ONCE // (rows.shape[1] + 1) + fewest
    return (rows[at : at + step] for at in range(0, len(rows), step))
