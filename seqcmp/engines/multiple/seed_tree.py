"""A guide tree for any number of sequences. Many are first shared out among a few seeds, each to its nearest.

Proteins are measured by their longest common subsequences, as in FAMSA (Deorowicz, Debudaj-Grabysz and Gudys, Sci. Rep.
6 (2016) 33964), and other sequences by the words that they share. O(k log k) pairs are measured.
"""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.distance.many_pairs import distances
from seqcmp.engines.lanes.needs import LONGEST_IN_BITS
from seqcmp.engines.multiple.guide_tree import Distances, Joins, Words, upgma
from seqcmp.engines.multiple.task import MultipleTask
from seqcmp.model.packed import PackedBlock

Members = NDArray[np.intp]
Measure = Callable[[Members, Members], Distances]

_MOST_AT_ONCE, _SEEDS = 512, 64
_LONGEST_MEAN = 1500  # for subsequences; words tell as much of longer ones
_WORDS_OF_A_SEQUENCE = 1000
_FRAGMENT = 0.5  # of the median length
_PART, _LEAST_CONTAINED = 0.7, 0.3  # of another sequence's length, and of its own words
_MOST_SEARCHED, _CONTAINERS = 2000, 32


def guide_tree(task: MultipleTask) -> Joins:
    """Fragments are joined last, longest first, since two of them may have nothing in common."""
    task, lengths = task.phase(0, 0), np.array(list(map(len, task.sequences)))
    words = cache(lambda: Words(task, max(int(np.median(lengths)) // _WORDS_OF_A_SEQUENCE, 1)))
    longest_first = np.argsort(-lengths, kind="stable")
    is_fragment = lengths < _FRAGMENT * np.median(lengths)
    if len(lengths) <= _MOST_SEARCHED and lengths.min() < _PART * lengths.max():  # where fragments may be the most
        containers = longest_first[:_CONTAINERS]
        is_within = words().shared(containers, np.arange(len(lengths))) > _LEAST_CONTAINED * words().sizes
        is_fragment |= (is_within & (lengths < _PART * lengths[containers, None])).any(axis=0)

    by_subsequences = task.is_protein and lengths.mean() <= _LONGEST_MEAN and lengths.max() <= LONGEST_IN_BITS
    members = np.flatnonzero(~is_fragment)
    joins = _clustered(members, partial(_indel_ratios, task) if by_subsequences else words().distances)
    first = int(members[0])
    for index in longest_first[is_fragment[longest_first]].tolist():
        joins.append((min(first, index), max(first, index)))
        first = min(first, index)
    return joins


def _indel_ratios(task: MultipleTask, rows: Members, columns: Members) -> Distances:
    """The letters that are not in a longest common subsequence, over its length."""
    sequences = [task.sequences[index] for index in (*rows, *columns)]
    lengths, codes = np.array(list(map(len, sequences))), np.concatenate([*sequences, [0]]).astype(np.uint8)
    block = PackedBlock(codes, range(task.letters), lengths, [range(len(columns))] * len(rows))
    indels = distances(block, "indel", None, None, task.resources).reshape(len(rows), -1)
    common = np.maximum(np.add.outer(lengths[: len(rows)], lengths[len(rows) :]) - indels, 1) / 2
    return np.asarray(indels / common, np.float32)


def _clustered(members: Members, measure: Measure) -> Joins:
    if len(members) <= _MOST_AT_ONCE:
        return [(int(members[a]), int(members[b])) for a, b in upgma(measure(members, members))]
    seeds = np.arange(_SEEDS) * len(members) // _SEEDS
    apart = measure(members[seeds], members)
    nearest = apart.argmin(axis=0)
    if np.bincount(nearest).max() > 0.9 * len(members):  # as with near copies, whose order matters little
        nearest = np.arange(len(members)) * _SEEDS // len(members)
    nearest[seeds] = np.arange(_SEEDS)
    groups = [np.flatnonzero(nearest == seed) for seed in range(_SEEDS)]
    order = sorted(range(_SEEDS), key=lambda seed: groups[seed][0])
    means = np.array([apart[:, groups[seed]].sum(axis=1, dtype=float)[order] / len(groups[seed]) for seed in order])
    firsts = [int(members[groups[seed][0]]) for seed in order]
    joins = [join for group in groups for join in _clustered(members[group], measure)]
    return joins + [(firsts[a], firsts[b]) for a, b in upgma((means + means.T).astype(np.float32))]
