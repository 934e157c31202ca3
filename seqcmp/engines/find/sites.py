"""Checks the places where an engine says that a pattern may end, and chooses the sites. Every engine ends here.

An occurrence is a stretch of one target within k of a pattern. With mismatches, each is a site. With edits, one
place gives many, which differ only in their ends. Call an occurrence tight if every stretch inside it is worse.
The sites are the tight occurrences that lie inside no other tight one. So:

- Any occurrence holds a tight one that is no worse, which lies in a site that is no worse again.
- No site lies inside another, and no two share a start or an end.
- Whether a stretch is a site depends only on the m + k letters on either side, so a target may be cut in parts.

An end is checked backwards by furthest-reaching diagonals, in O(k^2 + m) expected time (Ukkonen, "Algorithms for
approximate string matching", Inf. Control 64 (1985) 100-118).
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int64_t, uint8_t
from cython.cimports.libc.string import memcpy
from cython.cimports.seqcmp.engines.find.pattern_set import CodePointer, MatchRule, is_match, pattern_set
from cython.cimports.seqcmp.engines.find.site_alignment import SiteAligner, Span
from cython.cimports.seqcmp.engines.find.sites import EndList, Integers, Marks, Occurrence, OccurrenceList
from cython.cimports.seqcmp.engines.native import Index, first_code
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.find.task import FindTask, Found


class SiteCollector:
    def __init__(self, task: FindTask) -> None:
        self.task = task  # which keeps alive what the pointers borrow
        self.patterns = pattern_set(task.patterns)
        self.text = first_code(task.text)
        self.stride = len(task.text) + 1  # `ends` holds the pattern's number times this, plus the end
        self.starts, self.longest = task.starts, task.longest
        limit = task.patterns.limit
        self.rows = np.zeros(2 * limit + 2, np.int64)  # the letters of the pattern passed on each diagonal
        self.shortest = np.zeros(limit + 1, np.int64)  # for each distance, the fewest letters within it, or 0
        self.latest = np.zeros(limit + 1, np.int64)  # for each distance, the last start so far within it
        self.progress = ProgressCheck(task.resources)
        self.done = 0.0
        self.ends = EndList()
        self.sites = OccurrenceList()

    def tick(self, work: int64_t, done: cython.double) -> cython.int:
        self.done = done
        return self.progress.tick(work, done)

    def check(self, number: Index, end: Index) -> cython.int:
        """Ends may come in any order, and more than once. The bounds of the targets are heeded later."""
        limit: Index = self.patterns.limit
        if (
            self._edits(number, end, end, False) if self.patterns.edits else self._mismatches(number, end, end)
        ) <= limit:
            self.ends.push_back(number * self.stride + end)
        return self.progress.tick(20 + 4 * limit * (limit if self.patterns.edits else 1), self.done)

    def found(self) -> Found:
        ends: int64_t[::1] = np.empty(self.ends.size(), np.int64)
        if len(ends):
            memcpy(cython.address(ends[0]), self.ends.data(), 8 * len(ends))
        in_order = np.sort(ends)
        ends = in_order = in_order[np.diff(in_order, prepend=-1) > 0]
        targets: int64_t[::1] = np.searchsorted(self.starts, in_order % self.stride) - 1
        aligner: SiteAligner = SiteAligner(self.task)
        mirrored: uint8_t[::1] = self.task.patterns.mirrored
        with cython.nogil:
            self._choose(ends, targets)
            self._align(aligner, mirrored)
        size: Index = self.sites.size() * cython.sizeof(Occurrence)
        packed = cython.cast(cython.p_char, self.sites.data())[:size] if size else b""
        pattern, target, start, end, distance = np.frombuffer(packed, np.int64).reshape(-1, 5).T
        return Found(pattern, target, start, end, distance, aligner.cigars.decode("ascii").split())

    def _choose(self, ends: Integers, targets: Integers) -> cython.int:
        site: Occurrence = Occurrence(-1, 0, 0, 0, 0)
        each: Index
        for each in range(ends.shape[0]):
            if ends[each] // self.stride != site.pattern:
                self.latest[:] = -1
            site.pattern, site.end, site.target = ends[each] // self.stride, ends[each] % self.stride, targets[each]
            m: Index = self.patterns.starts[site.pattern + 1] - self.patterns.starts[site.pattern]
            room: Index = min(site.end - self.starts[site.target], self.longest[site.target])
            if self.patterns.edits:
                self._choose_at(site, room)
            else:
                site.start, site.distance = site.end - m, self._mismatches(site.pattern, site.end, room)
                if site.distance <= self.patterns.limit:
                    self.sites.push_back(site)
            self.progress.tick(m + 4 * self.patterns.limit * self.patterns.limit, self.done)
        return 0

    def _choose_at(self, site: Occurrence, room: Index) -> cython.int:
        """Takes the longest tight occurrence with this end, if any, in place of the sites inside it."""
        self._edits(site.pattern, site.end, room, True)
        site.distance = -1
        distance: Index
        for distance in range(self.patterns.limit + 1):
            start: Index = site.end - self.shortest[distance]
            if start < site.end and start > self.latest[distance]:
                self.latest[distance] = start
                if site.distance < 0:
                    site.start, site.distance = start, distance
        if site.distance < 0:
            return 0
        while self.sites.size() and self.sites.back().pattern == site.pattern and self.sites.back().start >= site.start:
            self.sites.pop_back()
        self.sites.push_back(site)
        return 0

    def _mismatches(self, number: Index, end: Index, room: Index) -> Index:
        """Of the window with this end, or some number above the limit. `room` letters before the end may be read."""
        pattern: CodePointer = self.patterns.codes + self.patterns.starts[number]
        m: Index = self.patterns.starts[number + 1] - self.patterns.starts[number]
        if m > room:
            return self.patterns.limit + 1
        count: Index = 0
        i: Index = 0
        while i < m and count <= self.patterns.limit:
            count += not is_match(self.patterns.matches, pattern[i], self.text[end - m + i])
            i += 1
        return count

    def _edits(self, number: Index, end: Index, room: Index, every: cython.bint) -> Index:
        """The fewest of any occurrence with this end, or one above the limit. With `every`, it fills `shortest`.

        On diagonal d, i letters of the pattern lie against i + d of the text, both counted from their ends.
        """
        pattern: CodePointer = self.patterns.codes + self.patterns.starts[number + 1] - 1
        text: CodePointer = self.text + end - 1
        rule: MatchRule = self.patterns.matches
        m: Index = self.patterns.starts[number + 1] - self.patterns.starts[number]
        limit: Index = self.patterns.limit
        rows: cython.pointer[int64_t] = cython.address(self.rows[limit])
        fewest: Index = limit + 1
        distance: Index
        d: Index
        for distance in range(limit + 1):
            self.shortest[distance] = 0
            # These are new, or lie outside the wave. Any real neighbour beats them.
            rows[-distance] = rows[distance] = rows[distance + 1] = below = cython.cast(Index, -1)
            for d in range(-distance, min(distance, room) + 1):
                last: Index = min(m, room - d)
                i: Index = min(max(below, max(rows[d], rows[d + 1]) + 1), last)
                while i < last and is_match(rule, pattern[-i], text[-i - d]):
                    i += 1
                below, rows[d] = rows[d], i
                if i == m:
                    if not every:
                        return distance
                    fewest, self.shortest[distance] = min(fewest, distance), m + d
                    break  # a higher diagonal now leads only to longer occurrences
        return fewest

    def _align(self, aligner: SiteAligner, mirrored: Marks) -> cython.int:
        """A site may grow by its distance at each end, but not as far as its neighbour's start or end."""
        count: Index = self.sites.size()
        before: Occurrence = Occurrence(-1, 0, 0, 0, 0)
        each: Index
        for each in range(count):
            site: Occurrence = self.sites[each]
            tight: Span = Span(site.start, site.end)
            widest: Span = Span(site.start - site.distance, site.end + site.distance)
            widest.start = max(widest.start, self.starts[site.target])
            widest.end = min(widest.end, self.starts[site.target + 1])
            if before.pattern == site.pattern:
                widest.start = max(widest.start, before.start + 1)
            if each + 1 < count and self.sites[each + 1].pattern == site.pattern:
                widest.end = min(widest.end, self.sites[each + 1].end - 1)
            span: Span = aligner.align(
                site.pattern, mirrored[site.pattern], site.distance, tight, widest, self.longest[site.target]
            )
            before, self.sites[each].start, self.sites[each].end = site, span.start, span.end
            self.progress.tick((site.end - site.start) * (1 + 6 * site.distance), self.done)
        return 0
