"""The graph whose paths are the common subsequences of any number of sequences, each subsequence once.

A point says how many letters of each sequence remain. Its child for a letter follows the next occurrence
of that letter in all of them. For some pairs of the sequences, a table gives the LCS of any two suffixes,
which bounds how far a path can go on. Those tables are filled 32 cells at a time, take two bits a cell,
and keep to the band that a common subsequence of a given length cannot leave.
"""

from collections.abc import Sequence
from typing import Any

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t, uint32_t, uint64_t
from cython.cimports.seqcmp.engines.lcs.inline import ConstNumbers, Numbers, bisect, ones_in
from cython.cimports.seqcmp.engines.lcs.lattice import Band
from cython.cimports.seqcmp.engines.lcs.matches import MatchLists
from cython.cimports.seqcmp.engines.native import Codes, Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.engine import memory_objection, out_of_memory
from seqcmp.engines.lcs.matches import match_lists
from seqcmp.model.errors import EngineRefusal
from seqcmp.model.resources import Resources

# With more letters than this it is quicker to try those that come next in the first sequence than all.
_FEW_LETTERS = cython.declare(Index, 64)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _first_word(band: cython.pointer[Band], row: Index) -> Index:
    return min(max(row - band.row_skips, 0) >> 5, band.last_start)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _length_at(band: cython.pointer[Band], row: Index, column: Index) -> Index:
    """Exact on every path of the length that the band was made for; no more than the truth elsewhere."""
    word: Index = (column >> 5) - _first_word(band, row)
    if word < 0 or word >= band.words:
        return 0
    cell: uint64_t = band.cells[row * band.words + word]
    return (cell >> 32) + ones_in(cell & ((cython.cast(uint64_t, 1) << (column & 31)) - 1))


@cython.final
@cython.cclass
class Lattice:
    """A point is a row of numbers: the letters that remain of each sequence, its parent's row, and its bound."""

    count: Index
    letters: Index
    text: Codes  # the sequences, each backwards and with codes of its own
    offsets: int64_t[::1]
    lists: MatchLists
    last_seen: int64_t[::1]
    visits: int64_t
    bands: cython.pointer[Band]
    band_count: Index
    tables: list[Any]
    resources: Resources
    progress: ProgressCheck
    spare_memory = cython.declare(int64_t, visibility="public")
    fraction = cython.declare(cython.double, visibility="public")

    def __init__(self, sequences: Sequence[Any], letters: int, resources: Resources) -> None:
        self.count, self.letters = len(sequences), letters
        self.text = np.concatenate([each[::-1] + index * letters for index, each in enumerate(sequences)])
        self.offsets = np.cumsum([0, *map(len, sequences)], dtype=np.int64)
        self.lists = match_lists(self.text, self.count * self.letters)
        self.last_seen = np.zeros(letters, np.int64)
        self.resources = resources
        self.progress = ProgressCheck(resources)
        self.spare_memory = resources.max_memory - 8 * (len(self.text) + self.count * self.letters)

    def origin(self) -> Any:
        return np.array([[*np.diff(self.offsets), 0, 0]], np.int32)

    def bound_by(self, pairs: Sequence[tuple[int, int]], at_least: Index) -> None:
        """Makes the tables. From now on only paths of `at_least` letters are sure to be found."""
        sizes = np.diff(self.offsets).tolist()
        widths = [min((sizes[x] + sizes[y] - 2 * at_least) // 32 + 2, sizes[y] // 32 + 1) for x, y in pairs]
        needed = sum([8 * (sizes[x] + 1) * words for (x, _), words in zip(pairs, widths, strict=True)])
        if objection := memory_objection(needed + self.resources.max_memory - self.spare_memory, self.resources):
            raise EngineRefusal(objection)
        self.spare_memory -= needed
        self.tables = [bytearray(len(pairs) * cython.sizeof(Band))]
        self.bands = cython.cast(cython.pointer[Band], cython.cast(cython.p_char, self.tables[0]))
        for (x, y), words in zip(pairs, widths, strict=True):
            cells: uint64_t[::1] = np.zeros((sizes[x] + 1) * words, np.uint64)
            self.tables.append(cells)
            last_start = sizes[y] // 32 + 1 - words
            self.bands[self.band_count] = Band(x, y, words, sizes[x] - at_least, last_start, cython.address(cells[0]))
            with cython.nogil:
                self.fill(self.bands + self.band_count)
            self.band_count += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def fill(self, band: cython.pointer[Band]) -> cython.int:
        """A cell holds a bit for each column where the length grows, under the length before them."""
        row: Index
        word: Index
        for row in range(1, self.offsets[band.x + 1] - self.offsets[band.x] + 1):
            cells: cython.pointer[uint64_t] = band.cells + row * band.words
            shift: Index = _first_word(band, row) - _first_word(band, row - 1)
            above: cython.pointer[uint64_t] = cells - band.words + shift
            letter: Index = self.text[self.offsets[band.x] + row - 1] + (band.y - band.x) * self.letters
            start: Index = self.offsets[band.y] + 32 * _first_word(band, row)
            end: Index = self.lists.starts[letter + 1]
            match: Index = bisect(self.lists.positions, self.lists.starts[letter], end, start)
            while match < end and self.lists.positions[match] < start + 32 * band.words:
                column: Index = self.lists.positions[match] - start
                cells[column >> 5] |= cython.cast(uint64_t, 1) << (column & 31)
                match += 1
            length: uint64_t = above[0] >> 32
            carry: uint64_t = 0
            for word in range(band.words):
                flat: uint32_t = ~(above[word] if word + shift < band.words else 0)
                carry = (carry >> 32) + flat + (flat & cells[word])
                grows: uint32_t = ~(carry | (flat & ~cells[word]))
                cells[word] = length << 32 | grows
                length += ones_in(grows)
            self.progress.tick(16 * band.words, self.fraction)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def follow(self, point: ConstNumbers, letter: Index, needed: Index, child: Numbers) -> cython.bint:
        """Writes the child, and says if a path through it may take `needed` letters from `point`."""
        index: Index
        bound: Index = len(self.text)
        for index in range(self.count):
            first: Index = self.lists.starts[index * self.letters + letter]
            end: Index = self.lists.starts[index * self.letters + letter + 1]
            match: Index = bisect(self.lists.positions, first, end, self.offsets[index] + point[index])
            if match == first:
                return False
            child[index] = self.lists.positions[match - 1] - self.offsets[index]
            bound = min(bound, child[index])
        for index in range(self.band_count):
            if bound + 1 < needed:
                break
            bound = min(bound, _length_at(self.bands + index, child[self.bands[index].x], child[self.bands[index].y]))
        child[self.count + 1] = bound
        return bound + 1 >= needed

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def expand(self, point: ConstNumbers, needed: Index, nearby: cython.bint, children: Numbers) -> Index:
        made: Index = 0
        letter: Index
        remaining: Index
        if self.letters <= _FEW_LETTERS:
            for letter in range(self.letters):
                made += self.follow(point, letter, needed, children + made * (self.count + 2))
            return made
        self.visits += 1
        for remaining in range(point[0], max(point[0] - _FEW_LETTERS, 0) * nearby, -1):
            if self.band_count and _length_at(self.bands, remaining, point[self.bands[0].y]) < needed:
                break
            letter = self.text[remaining - 1]
            if self.last_seen[letter] != self.visits:
                self.last_seen[letter] = self.visits
                made += self.follow(point, letter, needed, children + made * (self.count + 2))
        return made

    def children(self, points: int32_t[:, ::1], needed: Index, nearby: cython.bint = False) -> Any:
        """Those on paths that may take `needed` more letters. With `nearby`, far ones may be left out.

        The first pair with a table must start with the first sequence.
        """
        found = np.empty((2 * len(points) + self.letters + 1, self.count + 2), np.int32)
        rows: int32_t[:, ::1] = found
        used: Index = 0
        parent: Index
        child: Index
        with cython.nogil:
            for parent in range(len(points)):
                if used + self.letters >= len(rows):
                    with cython.gil:
                        # The caller sorts and sifts them, which takes twice their memory again.
                        if 6 * found.nbytes > self.spare_memory:
                            raise out_of_memory(self.resources.max_memory)
                        rows = found = np.concatenate([found, np.empty_like(found)])
                made: Index = self.expand(
                    cython.address(points[parent, 0]), needed, nearby, cython.address(rows[used, 0])
                )
                for child in range(used, used + made):
                    rows[child, self.count] = parent
                used += made
                self.progress.tick(200 * self.count + 2000 // len(points), self.fraction)
        return found[:used]

    def undominated(self, points: int32_t[:, ::1]) -> Any:
        """Marks the points for which no earlier one has as much left of every sequence.

        The marked ones form a k-d tree, whose nodes hold the greatest coordinates beneath them.
        """
        marks = np.zeros(len(points), np.int32)
        kept: int32_t[::1] = marks
        count: Index = self.count
        # A node is its greatest coordinates, its own, and its lower and upper branch.
        nodes: int32_t[:, ::1] = np.empty((len(points), 2 * count + 2), np.int32)
        stack: int32_t[::1] = np.empty(len(points) + 1, np.int32)
        used: Index = 0
        index: Index
        axis: Index
        with cython.nogil:
            for index in range(len(points)):
                point: ConstNumbers = cython.address(points[index, 0])
                stack[0] = 0
                depth: Index = used > 0
                visited: Index = 0
                while depth:
                    node: Numbers = cython.address(nodes[stack[depth - 1], 0])
                    visited += 1
                    if not _covers(node, point, count):
                        depth -= 1
                    elif _covers(node + count, point, count):
                        break
                    else:
                        stack[depth - 1] = node[2 * count]
                        depth -= node[2 * count] == 0
                        stack[depth] = node[2 * count + 1]
                        depth += node[2 * count + 1] != 0
                self.progress.tick(visited * count + 20, self.fraction)
                if depth:
                    continue
                kept[index] = 1
                for axis in range(count):
                    nodes[used, axis] = nodes[used, count + axis] = point[axis]
                nodes[used, 2 * count] = nodes[used, 2 * count + 1] = 0
                at: Index = 0
                while at != used:
                    node = cython.address(nodes[at, 0])
                    for axis in range(count):
                        node[axis] = max(node[axis], point[axis])
                    branch: Numbers = node + 2 * count + (point[depth % count] >= node[count + depth % count])
                    at = branch[0] = branch[0] or used
                    depth += 1
                used += 1
        return marks.astype(bool)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _covers(greater: ConstNumbers, point: ConstNumbers, count: Index) -> cython.bint:
    signs: int32_t = 0
    axis: Index
    for axis in range(count):
        signs |= greater[axis] - point[axis]
    return signs >= 0
