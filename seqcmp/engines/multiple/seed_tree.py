"""A guide tree for any number of sequences. Many are first shared out among a few seeds, each to its nearest.

Proteins are measured by their longest common subsequences, as in FAMSA (Deorowicz, Debudaj-Grabysz and Gudys, Sci. Rep.
6 (2016) 33964), and other sequences by the words that they share. O(k log k) pairs are measured.
"""

from collections.abc import Callable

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
_PART, _LEAST_CONTAINED = 0.7, 0.5  # of another sequence's length, and of its own words


def guide_tree(task: MultipleTask) -> Joins:
    """Fragments are joined last, longest first, since two of them may have nothing in common."""
    lengths = np.array(list(map(len, task.sequences)))
    is_whole = lengths >= _FRAGMENT * np.median(lengths)
    members, task = np.flatnonzero(is_whole), task.phase(0, 0)
    joins, first = _clustered(members, _measure(task, lengths)), int(members[0])
    for index in sorted(np.flatnonzero(~is_whole).tolist(), key=lambda each: -lengths[each]):
        joins.append((min(first, index), max(first, index)))
        first = min(first, index)
    return joins


def _measure(task: MultipleTask, lengths: NDArray[np.int64]) -> Measure:
    suits_subsequences = task.is_protein and lengths.mean() <= _LONGEST_MEAN and lengths.max() <= LONGEST_IN_BITS
    if suits_subsequences and len(lengths) > _MOST_AT_ONCE:
        return lambda rows, columns: _indel_ratios(task, rows, columns)
    words = Words(task, max(int(np.median(lengths)) // _WORDS_OF_A_SEQUENCE, 1))
    if not suits_subsequences:
        return words.distances

    def measure(rows: Members, columns: Members) -> Distances:
        # By subsequences, a part of a sequence may be farther from that than from a part of the other end.
        ratios = _indel_ratios(task, rows, columns)
        is_part = np.minimum.outer(lengths[rows], lengths[columns]) < _PART * np.maximum.outer(
            lengths[rows], lengths[columns]
        )
        if is_part.any():
            unshared = words.distances(rows, columns)
            np.minimum(ratios, 0.5 + unshared, out=ratios, where=is_part & (unshared < 1 - _LEAST_CONTAINED))
        return ratios

    return measure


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
