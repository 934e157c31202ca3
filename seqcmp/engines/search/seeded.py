"""A heuristic for nucleotides: only the surroundings of good ungapped matches are aligned.

Every word of 11 bases that a query shares with a target is extended both ways without gaps, until its score has
fallen well below its best. A match that comes near the score wanted gets a window, with a margin of 1,000 letters of
the query. Windows that meet become one. So a similarity with no such word, or with many gaps, is missed.

O(n) time and memory for the index, then about mn / 4^11 extensions, and the cells of the windows. Altschul et al.,
"Basic local alignment search tool", J. Mol. Biol. 215 (1990) 403-410.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int64_t, uint8_t, uint32_t
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.engines.seeds.index import Entries, Letters, WordIndex, entries_of, position_of, words_of

from seqcmp.engines.lanes.task import Integers
from seqcmp.engines.search.regions import scored
from seqcmp.engines.search.task import NO_WINDOWS, SearchTask, Windows, windows_of
from seqcmp.engines.seeds.needs import index_stride

_WORD = cython.declare(Index, 11)
_DIAGONALS = cython.declare(Index, 1 << 16)  # that are remembered, by their lowest bits
_DROP = 12  # times the best score of a pair
_TRIGGER_SHARE, _HIGHEST_TRIGGER = 0.75, 24  # of the score wanted; times the best score of a pair
_QUERY_MARGIN, _DIAGONAL_MARGIN = 1000, 100


def run(task: SearchTask) -> Windows:
    extender = _Extender(task)
    found = [NO_WINDOWS]
    for query, rows in enumerate(task.a.lengths.tolist()):
        if matches := extender.matches(query):
            found.append(_windows_round(task, query, rows, np.array(matches)))
    return scored(task, np.concatenate(found))


def _windows_round(task: SearchTask, query: int, rows: int, matches: Integers) -> Windows:
    starts, ends, diagonals = matches.T
    tops, bottoms = np.maximum(starts - _QUERY_MARGIN, 0), np.minimum(ends + _QUERY_MARGIN, rows)
    b = task.b
    targets = np.searchsorted(b.starts, (starts + ends) // 2 + diagonals, "right") - 1
    diagonals = diagonals - b.starts[targets]
    lefts = np.maximum(tops + diagonals - _DIAGONAL_MARGIN, 0)
    rights = np.minimum(bottoms + diagonals + _DIAGONAL_MARGIN, b.lengths[targets])
    boxes = _merged(np.column_stack([targets, lefts, rights, tops, bottoms]).tolist())
    targets, lefts, rights, tops, bottoms = np.array(boxes).T
    return windows_of(query, targets, tops, bottoms, lefts, rights)


def _merged(boxes: list[list[int]]) -> list[list[int]]:
    """Rectangles that share a cell give way to the one that bounds them, until none do."""
    while True:
        done: list[list[int]] = []
        reaching: list[list[int]] = []  # those that reach the column in hand
        for box in sorted(boxes):
            target, left, right, top, bottom = box
            done += [each for each in reaching if each[0] != target or each[2] <= left]
            reaching = [each for each in reaching if each[0] == target and each[2] > left]
            if met := next((each for each in reaching if each[3] < bottom and top < each[4]), None):
                met[2:] = max(met[2], right), min(met[3], top), max(met[4], bottom)
            else:
                reaching.append(box)
        if len(done) + len(reaching) == len(boxes):
            return boxes
        boxes = done + reaching


@cython.final
@cython.cclass
class _Extender:
    task: SearchTask
    index: WordIndex
    progress: ProgressCheck
    table: int64_t[:, ::1]
    edges: int64_t[::1]  # where each target starts, and the last ends
    reached: int64_t[:, ::1]  # a diagonal, and how far along all the queries it has been extended
    drop: int64_t

    def __init__(self, task: SearchTask) -> None:
        scoring, codes = task.settings.scoring, np.arange(task.settings.letters, dtype=np.int32)
        self.task = task
        stride = index_stride(len(task.b.codes), task.resources.max_memory)
        self.index = WordIndex(task.b.codes, stride, task.resources)
        self.progress = ProgressCheck(task.resources)
        self.table = np.ascontiguousarray(scoring.of_pairs(codes[:, None], codes), np.int64)
        self.edges = np.append(task.b.starts, len(task.b.codes) - 1)
        self.reached = np.zeros((_DIAGONALS, 2), np.int64)
        self.drop = _DROP * scoring.best

    def matches(self, query: int) -> list[tuple[int, int, int]]:
        """Each one's start and end in the query, and its diagonal among all the targets."""
        task, found = self.task, []
        offset: Index = task.a.starts[query]
        rows: Index = task.a.lengths[query]
        trigger: int64_t = int(min(_TRIGGER_SHARE * task.least[query], _HIGHEST_TRIGGER * task.settings.scoring.best))
        codes = cython.declare(cython.const[uint8_t][::1], task.a.codes)
        a: Letters = cython.address(codes[offset])
        span = cython.declare(Index[2])
        bases: Index = 0  # in a row, up to the word's end
        end: Index
        at: uint32_t
        with cython.nogil:
            for end in range(1, rows + 1):
                bases = bases + 1 if a[end - 1] < 4 else 0
                if bases < _WORD:
                    continue
                start: Index = end - _WORD
                entries: Entries = entries_of(self.index, words_of(self.index, a + start, _WORD))
                for at in range(entries.first, entries.stop):
                    if self.index.entries[at] & entries.mask != entries.tail:
                        continue
                    diagonal: Index = position_of(self.index, self.index.entries[at]) - start
                    memo: cython.pointer[int64_t] = cython.address(self.reached[diagonal & (_DIAGONALS - 1), 0])
                    if memo[0] == diagonal and offset + start < memo[1] <= offset + rows:
                        continue
                    score: int64_t = self._extended(a, rows, start, diagonal, span)
                    if score:
                        memo[0], memo[1] = diagonal, offset + span[1]
                    if score >= trigger and score:
                        with cython.gil:
                            found.append((span[0], span[1], diagonal))
                self.progress.tick(20 + 40 * (entries.stop - entries.first), 0)
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _extended(self, a: Letters, rows: Index, start: Index, diagonal: Index, span: cython.pointer[Index]) -> int64_t:
        """The score of the best stretch through a word, within its target; 0 if the index's candidate is no copy."""
        b: Letters = self.index.codes + diagonal
        low: Index = 0
        high: Index = self.edges.shape[0] - 1
        while high - low > 1:
            middle: Index = (low + high) // 2
            if self.edges[middle] <= start + diagonal:
                low = middle
            else:
                high = middle
        first: Index = max(self.edges[low] - diagonal, 0)
        stop: Index = min(self.edges[high] - diagonal, rows)
        if start + _WORD > stop:
            return 0
        best: int64_t = 0
        i: Index
        for i in range(start, start + _WORD):
            if a[i] != b[i]:
                return 0
            best += self.table[a[i], b[i]]
        span[0], span[1] = start, start + _WORD
        score: int64_t = best
        for i in range(start + _WORD, stop):
            score += self.table[a[i], b[i]]
            if score > best:
                best, span[1] = score, i + 1
            elif score < best - self.drop:
                break
        score = best
        for i in range(start - 1, first - 1, -1):
            score += self.table[a[i], b[i]]
            if score > best:
                best, span[0] = score, i
            elif score < best - self.drop:
                break
        return best
