"""Gives a site its alignment, and its final ends.

A mismatch at a primer's last letter costs the same as leaving that letter out, and the tight occurrence
(sites.py) leaves it out. So the ends may move outwards, to the alignment with the same edits and the fewest gaps.
Other ties are broken along the pattern, so the sites on a reversed target mirror those on the target.

O(km) time and memory, in a band of diagonals.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int64_t, uint8_t
from cython.cimports.libcpp.string import string
from cython.cimports.seqcmp.engines.find.pattern_set import CodePointer, is_match, pattern_set
from cython.cimports.seqcmp.engines.find.site_alignment import Span
from cython.cimports.seqcmp.engines.native import Index, first_code

from seqcmp.engines.find.task import FindTask

# The operations are their letters in a CIGAR.
_SAME = cython.declare(uint8_t, ord("="))
_DIFFERENT = cython.declare(uint8_t, ord("X"))
_INSERT = cython.declare(uint8_t, ord("I"))
_DELETE = cython.declare(uint8_t, ord("D"))
_START = cython.declare(uint8_t, 0)


class SiteAligner:
    """It borrows from the task. `cigars` gains a line for each site."""

    def __init__(self, task: FindTask) -> None:
        self.patterns, self.text = pattern_set(task.patterns), first_code(task.text)
        longest, slack = task.patterns.longest, task.patterns.limit * task.patterns.edits
        self.moves = np.empty((longest + 1) * (3 * slack + 1), np.uint8)
        self.costs = np.empty(3 * slack + 2, np.int64)
        self.columns = np.empty(longest + slack, np.uint8)
        self.cigars = string()

    def align(
        self, number: Index, mirrored: cython.bint, distance: Index, tight: Span, widest: Span, longest: Index
    ) -> Span:
        self.pattern = self.patterns.codes + self.patterns.starts[number]
        self.length = self.patterns.starts[number + 1] - self.patterns.starts[number]
        span: Span = tight
        if not self._is_gapless(tight, distance):
            span = self._banded(mirrored, distance, tight, widest)
            if not 0 < span.end - span.start <= longest:
                span = self._banded(mirrored, distance, tight, tight)
        self._spell()
        return span

    def _is_gapless(self, span: Span, distance: Index) -> cython.bint:
        if span.end - span.start != self.length:
            return False
        i: Index
        for i in range(self.length):
            is_same: cython.bint = is_match(self.patterns.matches, self.pattern[i], self.text[span.start + i])
            self.columns[i] = _SAME if is_same else _DIFFERENT
            distance -= not is_same
        self.column_count = self.length
        return distance == 0

    def _banded(self, mirrored: cython.bint, distance: Index, tight: Span, widest: Span) -> Span:
        """The best alignment that covers `tight` within `widest`. Empty if it has fewer edits: it is another site's.

        Cell (i, j) pairs i letters of the pattern with those up to j of `widest`, at place j - i + distance of row i.
        """
        m: Index = self.length
        n: Index = widest.end - widest.start
        step: Index = -1 if mirrored else 1
        pattern: CodePointer = self.pattern + (m - 1 if mirrored else 0)
        text: CodePointer = self.text + (widest.end - 1 if mirrored else widest.start)
        last_start: Index = widest.end - tight.end if mirrored else tight.start - widest.start
        width: Index = last_start + 2 * distance + 1
        # A gap costs a little more than a mismatch, but all gaps together add less than one edit.
        edit: int64_t = m + n + 1
        never: int64_t = edit * (distance + 1)
        i: Index
        j: Index
        at: Index
        self.costs[: width + 1] = never
        for i in range(m + 1):
            left: int64_t = never
            for at in range(width):
                j = i + at - distance
                cost: int64_t = never
                move: uint8_t = _START
                if i == 0 and 0 <= j <= last_start:
                    cost = 0
                elif 0 <= j <= n:
                    if i and j:
                        is_same: cython.bint = is_match(
                            self.patterns.matches, pattern[step * (i - 1)], text[step * (j - 1)]
                        )
                        cost, move = self.costs[at] + (0 if is_same else edit), _SAME if is_same else _DIFFERENT
                    if self.costs[at + 1] + edit + 1 < cost:
                        cost, move = self.costs[at + 1] + edit + 1, _INSERT
                    if left + edit + 1 < cost:
                        cost, move = left + edit + 1, _DELETE
                self.costs[at] = left = cost
                self.moves[i * width + at] = move

        first_end: Index = last_start + tight.end - tight.start - m + distance
        best: Index = first_end
        for at in range(first_end + 1, width):
            if self.costs[at] < self.costs[best]:
                best = at
        if self.costs[best] // edit < distance:
            return Span(0, 0)

        i, at, self.column_count = m, best, 0
        while self.moves[i * width + at] != _START:
            self.columns[self.column_count] = move = self.moves[i * width + at]
            self.column_count += 1
            i -= move != _DELETE
            at += (move == _INSERT) - (move == _DELETE)
        start: Index = at - distance
        end: Index = m + best - distance
        if mirrored:
            return Span(widest.end - end, widest.end - start)
        for i in range(self.column_count // 2):
            j = self.column_count - 1 - i
            self.columns[i], self.columns[j] = self.columns[j], self.columns[i]
        return Span(widest.start + start, widest.start + end)

    def _spell(self) -> cython.int:
        start: Index = 0
        end: Index
        for end in range(1, self.column_count + 1):
            if end == self.column_count or self.columns[end] != self.columns[start]:
                power: Index = 1
                while 10 * power <= end - start:
                    power *= 10
                while power:
                    self.cigars.push_back(ord("0") + (end - start) // power % 10)
                    power //= 10
                self.cigars.push_back(self.columns[start])
                start = end
        self.cigars.push_back(ord("\n"))
        return 0
