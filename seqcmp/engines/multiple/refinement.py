"""A progressive alignment that aims at the sum of pairs, and is refined while that rises. A heuristic.

1. A guide tree is built from the words that sequences share, and profiles are joined up it.
2. A second tree is built from the identities of that draft, and the better alignment is kept.
3. For each branch of the tree, the rows on its two sides are aligned afresh, and the result is kept
   if the sum of pairs rises. This goes on in rounds of fixed work, while they gain enough.

O(k^2 n) time for the trees and O(k n^2) for the joins, of k sequences of n letters; O(k^2 + kn) memory.
The three stages are those of Edgar, Nucleic Acids Res. 32 (2004) 1792.
"""

from itertools import cycle, islice

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.multiple.guide_tree import Joins, Words, row_distances, upgma
from seqcmp.engines.multiple.profiles import GUIDE_RADIUS, Profile, in_input_order, joined
from seqcmp.engines.multiple.sum_of_pairs import sum_of_pairs
from seqcmp.engines.multiple.task import GAP_CODE, MultipleSolution, MultipleTask, Rows
from seqcmp.model.path import DELETE, INSERT, SAME

# In cells, and not in seconds, so that every machine gives the same rows.
_WORK_OF_A_ROUND, _WORK_OF_A_CALL = 10_000_000, 15_000
_MOST_ROUNDS = 10
_LEAST_GAIN = 1000  # a round must add one part in this many to earn another


def run(task: MultipleTask) -> MultipleSolution:
    leaves = {index: Profile(np.array([index]), np.array([codes])) for index, codes in enumerate(task.sequences)}
    if len(leaves) <= 2:
        return _along([(0, 1)][: len(leaves) - 1], leaves, task)
    everything = np.arange(len(leaves))
    joins = upgma(Words(task.phase(0, 0.1)).distances(everything, everything))
    best = _along(joins, leaves, task.phase(0.1, 0.4))
    second_joins = upgma(row_distances(best.rows, task.phase(0.4, 0.5)))
    best = max(best, _redrafted(best.rows, joins, second_joins, task.phase(0.5, 0.8)), key=lambda each: each.value)
    return _refined(best, second_joins, task.phase(0.8, 1))


def _along(joins: Joins, profiles: dict[int, Profile], task: MultipleTask) -> MultipleSolution:
    for done, (first, second) in enumerate(joins):
        step = task.phase(done / len(joins), (done + 1) / len(joins))
        profiles[first] = joined(profiles[first], profiles.pop(second), step)
        step.report(1)
    rows = in_input_order(profiles[0])
    return MultipleSolution(sum_of_pairs(rows, task), rows)


def _redrafted(draft: Rows, old_joins: Joins, joins: Joins, task: MultipleTask) -> MultipleSolution:
    """A subtree that the draft's tree had too would give the same rows again, so they are taken from it."""
    numbers: dict[frozenset[int], int] = {}
    _subtrees(old_joins, numbers)
    old_count = len(numbers)
    owners, changed = np.arange(len(draft)), []
    for (first, second), number in zip(joins, _subtrees(joins, numbers), strict=True):
        if number < old_count:
            owners[owners == second] = first
        else:
            changed.append((first, second))
    return _along(changed, {first: _part(draft, owners == first)[0] for first in set(owners.tolist())}, task)


def _subtrees(joins: Joins, numbers: dict[frozenset[int], int]) -> list[int]:
    """A number for what each join makes, by the numbers of its two parts. Those of sequences are negative."""
    latest = [~index for index in range(len(joins) + 1)]
    made = []
    for first, second in joins:
        latest[first] = numbers.setdefault(frozenset((latest[first], latest[second])), len(numbers))
        made.append(latest[first])
    return made


def _refined(best: MultipleSolution, joins: Joins, task: MultipleTask) -> MultipleSolution:
    count, columns = best.rows.shape
    tries = max(_WORK_OF_A_ROUND // ((4 * GUIDE_RADIUS + count) * columns + _WORK_OF_A_CALL), 1)
    branches = _branches(joins)
    coming, fruitless = cycle(branches), 0
    for done in range(_MOST_ROUNDS):
        before = best.value
        step = task.phase(done / _MOST_ROUNDS, (done + 1) / _MOST_ROUNDS)
        for members in islice(coming, tries):
            rows = _realigned(best.rows, members, step.phase(0, 0))
            if not np.array_equal(rows, best.rows) and (value := sum_of_pairs(rows, task)) > best.value:
                best, fruitless = MultipleSolution(value, rows), 0
            elif (fruitless := fruitless + 1) == len(branches):
                return best
        step.report(1)
        if _LEAST_GAIN * (best.value - before) <= abs(before):
            break
    return best


def _branches(joins: Joins) -> list[list[int]]:
    """The sequences below each branch. Those that part the most pairs come first."""
    count = len(joins) + 1
    clusters = {index: [index] for index in range(count)}
    branches = []
    for first, second in joins:
        branches += [clusters[first], clusters[second]]
        clusters[first] = clusters[first] + clusters.pop(second)
    # The root's two branches part the rows alike.
    return sorted(branches[:-1], key=lambda members: -len(members) * (count - len(members)))


def _realigned(rows: Rows, members: list[int], task: MultipleTask) -> Rows:
    is_member = np.zeros(len(rows), np.bool_)
    is_member[members] = True
    (a, in_a), (b, in_b) = _part(rows, is_member == is_member[0]), _part(rows, is_member != is_member[0])
    present_moves = np.where(in_a, np.where(in_b, SAME, INSERT), DELETE).astype(np.uint8)
    return in_input_order(joined(a, b, task, present_moves))


def _part(rows: Rows, is_chosen: NDArray[np.bool_]) -> tuple[Profile, NDArray[np.bool_]]:
    """Some rows without the columns that they leave empty, and which columns those are not."""
    chosen = rows[is_chosen]
    is_used = np.any(chosen != GAP_CODE, axis=0)
    return Profile(np.flatnonzero(is_chosen), chosen.compress(is_used, axis=1)), is_used
