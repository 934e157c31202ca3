"""The order in which to join sequences: rough distances between them, clustered by UPGMA."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.multiple.task import GAP_CODE, MultipleTask, Rows
from seqcmp.model.encoding import CodeArray

Distances: TypeAlias = NDArray[np.float32]
# Each join names two clusters by their first sequences, the earlier first.
Joins: TypeAlias = list[tuple[int, int]]

_LONGEST_WORD = 16
_MIXER = np.uint64(0x9E3779B97F4A7C15)


class Words:
    """The distinct words of each sequence, or about one in `step` of them, chosen by a hash."""

    def __init__(self, task: MultipleTask, step: int = 1) -> None:
        length = _word_length(task.sequences)
        words = [_distinct_words(each, length, task.letters, step) for each in task.sequences]
        self._task, self.sizes = task, np.array([len(each) for each in words])
        vocabulary, numbers = np.unique(np.concatenate(words), return_inverse=True)
        self._count, self._numbers = len(vocabulary), np.split(numbers, np.cumsum(self.sizes)[:-1])

    def shared(self, rows: NDArray[np.intp], columns: NDArray[np.intp]) -> NDArray[np.float32]:
        words, ends = np.concatenate([self._numbers[index] for index in columns]), np.cumsum(self.sizes[columns])
        is_own, counts = np.zeros(self._count, np.bool_), np.empty((len(rows), len(columns)), np.float32)
        is_square = np.array_equal(rows, columns)
        for at, index in enumerate(rows):
            is_own[self._numbers[index]] = True
            stop = at + 1 if is_square else len(columns)
            places = np.flatnonzero(is_own[words[: ends[stop - 1]]])
            counts[at, :stop] = np.diff(np.searchsorted(places, ends[:stop]), prepend=0)
            if is_square:
                counts[:stop, at] = counts[at, :stop]
            is_own[self._numbers[index]] = False
            self._task.report((at + 1) / len(rows))
        return counts

    def distances(self, rows: NDArray[np.intp], columns: NDArray[np.intp]) -> Distances:
        """The share of the words of the poorer sequence that the other lacks."""
        distances, sizes = self.shared(rows, columns), self.sizes[columns]
        for row, index in zip(distances, rows, strict=True):
            row[:] = _unshared(row, sizes, self.sizes[index])
        return distances


def row_distances(rows: Rows, task: MultipleTask) -> Distances:
    """The share of the letters of the shorter sequence that do not lie against the same letter."""
    sizes = np.count_nonzero(rows != GAP_CODE, axis=1)
    compact = rows.astype(np.min_scalar_type(-task.letters - 1))
    distances = np.zeros((len(rows), len(rows)), np.float32)
    for index in range(1, len(rows)):
        own = np.where(compact[index] == GAP_CODE, GAP_CODE - 1, compact[index]).astype(compact.dtype)
        shared = np.count_nonzero(compact[:index] == own, axis=1)
        distances[index, :index] = distances[:index, index] = _unshared(shared, sizes[:index], sizes[index])
        task.report((index / len(rows)) ** 2)
    return distances


def upgma(distances: Distances) -> Joins:
    """Follows a chain of nearest neighbours to a mutual pair, which takes O(k^2) in all. Spoils `distances`."""
    count = len(distances)
    np.fill_diagonal(distances, np.inf)
    sizes = [1] * count
    joins: Joins = []
    chain: list[int] = []
    while len(joins) < count - 1:
        chain = chain or [0]
        row = distances[chain[-1]]
        nearest = int(row.argmin())
        if len(chain) == 1 or row[nearest] < row[chain[-2]]:
            chain.append(nearest)
            continue
        first, second = sorted((chain.pop(), chain.pop()))
        total = sizes[first] + sizes[second]
        mean = (sizes[first] * distances[first].astype(float) + sizes[second] * distances[second].astype(float)) / total
        distances[first] = distances[:, first] = mean
        distances[second] = distances[:, second] = np.inf
        sizes[first] = total
        joins.append((first, second))
    return joins


def _unshared(shared: NDArray[np.number], sizes: NDArray[np.intp], size: int) -> NDArray[np.floating]:
    """A difference in size counts a little, so that a copy is nearer than a fragment."""
    distances: NDArray[np.floating] = 1 - shared / np.maximum(np.minimum(sizes, size) + abs(sizes - size) / 8, 1)
    return distances


def _word_length(sequences: list[CodeArray]) -> int:
    """The least at which a word is unlikely to be in a sequence by chance."""
    frequencies = np.bincount(np.concatenate(sequences)).tolist()
    chance = sum(each * each for each in frequencies) / max(sum(frequencies), 1) ** 2
    expected, length = 8 * sum(frequencies) / len(sequences) * chance, 1
    while expected > 1 and length < _LONGEST_WORD:
        expected, length = expected * chance, length + 1
    return length


def _distinct_words(codes: CodeArray, length: int, letters: int, step: int) -> NDArray[np.uint64]:
    """As numbers, which for long words of a large alphabet wrap round and serve as hashes."""
    words = np.zeros(max(len(codes) - length + 1, 0), np.uint64)
    for offset in range(length):
        words = words * np.uint64(letters | 1) + codes[offset : offset + len(words)].astype(np.uint64)
    if step > 1:
        words = words[words * _MIXER < np.uint64((1 << 64) // step)]
    words.sort()
    return np.append(words[:1], words[1:][words[1:] != words[:-1]])
