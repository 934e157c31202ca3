"""Lists the pairs of queries and targets that may be within K edits. It loses none, and measures none.

Lengths: only targets within K of a query's length are looked at.

Pieces: K edits leave s of a target's K + s pieces whole. So each choice of s pieces is a key in a hash table,
and a query looks up the places where the first s whole pieces could lie in it: pieces that are skipped cost an
edit each, and a shift costs its size. With s = 1 this is Pass-Join (Li, Deng, Wang and Feng, Proc. VLDB Endow. 5
(2011) 253-264), and with a letter to each piece it is a deletion neighbourhood. Targets that are too few or too
short for that to pay are scanned.

Counts: an edit takes away at most q q-grams and adds at most q, or one fewer where it changes the length
(Ukkonen, Theor. Comput. Sci. 92 (1992) 191-211). Sharing a counter, or stopping it at 255, only hides differences.

An ambiguity code may spare a substitution, so a sequence is allowed one more for each. A query with few codes
looks up each way of spelling them out.
"""

from itertools import pairwise
from math import comb
from typing import Any, NamedTuple

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t, uint32_t, uint64_t
from cython.cimports.libc.stdlib import abs as c_abs
from cython.cimports.libc.string import memset
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from numpy.typing import NDArray

from seqcmp.engines.distance.pieces import MOST_KEYS, EditBound, cheapest_cuts
from seqcmp.model.resources import Resources

_LETTER_COUNTERS = cython.declare(cython.int, 32)
_GRAM_COUNTERS = cython.declare(cython.int, 256)
_SHORTEST_FOR_GRAMS = 64
_FEWEST_INDEXED = 32
_KEY_BYTES = 16
_BASE = cython.declare(uint64_t, 0x9E3779B97F4A7C15)

# The targets of one length and number of codes. They have the ranks from `first` to `stop`, in their input's order.
Group = cython.struct(
    length=int64_t,
    codes=int64_t,
    first=int64_t,
    stop=int64_t,
    edits=int64_t,  # that its keys allow for
    pieces=int64_t,  # 0 if it is scanned
    first_piece=int64_t,
)
_GROUP = np.dtype([(name, np.int64) for name in ("length", "codes", "first", "stop", "edits", "pieces", "first_piece")])


class Sequences(NamedTuple):
    codes: NDArray[np.uint8]  # with a spare one at the end
    starts: NDArray[np.int64]  # of each, and of one past the last


@cython.final
@cython.cclass
class NearFilter:
    """It does not change once it is built, so threads share it."""

    edits: Index
    rate: cython.double
    shifts: cython.bint
    substitution: Index  # in edits
    is_code: uint8_t[::1]
    plain: uint8_t[::1]  # the targets' letters that are no codes
    gram: cython.int  # letters in one, or 0 if none are counted
    groups: Group[::1]  # type: ignore[valid-type]
    pieces: uint64_t[:, ::1]  # the start, the end, and the base to the power of the length
    columns: int64_t[::1]  # by rank, as are the counts
    letter_counts: uint8_t[:, ::1]
    gram_counts: uint8_t[:, ::1]
    entries: uint64_t[::1]  # a key's hash above a rank, sorted
    buckets: uint32_t[::1]  # where the entries with each value of the top bits start
    bucket_shift: cython.int

    def __init__(
        self, targets: Sequences, bound: EditBound, is_code: NDArray[np.bool_], queries: int, resources: Resources
    ) -> None:
        """`is_code` has an entry for each byte. About so many `queries` will meet each target."""
        self.edits, self.rate, self.shifts = bound.edits, bound.rate, bound.kind != "hamming"
        self.substitution, self.is_code = 1 + (bound.kind == "indel"), is_code.view(np.uint8)
        lengths = np.diff(targets.starts)
        self.gram = 0
        if lengths.mean() >= _SHORTEST_FOR_GRAMS:
            shares = np.bincount(targets.codes[:100_000]) / len(targets.codes[:100_000])
            self.gram = 4 if shares @ shares > 0.15 else 2
        code_counts = np.zeros(len(lengths), np.int64)
        self.plain = np.zeros(1, np.uint8)
        if is_code.any():
            code_counts = np.diff(np.searchsorted(np.flatnonzero(is_code[targets.codes]), targets.starts))
            is_held = np.zeros(len(is_code), bool)
            is_held[targets.codes] = True
            self.plain = np.flatnonzero(is_held & ~is_code).astype(np.uint8)

        kinds = lengths << 32 | code_counts
        self.columns = columns = np.argsort(kinds, kind="stable")
        edges = np.flatnonzero(np.diff(kinds[columns], prepend=-1, append=-1))
        groups = np.zeros(len(edges) - 1, _GROUP)
        groups["first"], groups["stop"] = edges[:-1], edges[1:]
        groups["length"], groups["codes"] = lengths[columns[edges[:-1]]], code_counts[columns[edges[:-1]]]
        self.groups = groups
        self._enter(targets, self._cut(targets, groups, bound, queries, resources.max_memory), resources)

    def reach(self, queries: Sequences, spans: NDArray[np.int64], resources: Resources) -> NDArray[np.int64]:
        """For each query, at least as many targets as `candidates` will check. It takes far less time.

        `spans` has a row for each query, of the first target that it meets and the one past the last.
        """
        return _Search(self, queries, resources).run(spans, False)

    def candidates(self, queries: Sequences, spans: NDArray[np.int64], resources: Resources) -> tuple[Any, Any]:
        """The query and the target of each pair, in that order."""
        found = _Search(self, queries, resources).run(spans, True)
        found.sort()
        return (found >> 32).astype(np.int32), found.astype(np.int32)

    def _cut(self, targets: Sequences, groups: NDArray[Any], bound: EditBound, queries: int, max_memory: int) -> int:
        """Settles the groups' pieces, and returns the number of keys."""
        columns, sizes = np.asarray(self.columns), groups["stop"] - groups["first"]
        room, pieces, total = min(max_memory // _KEY_BYTES, 1 << 31) / len(columns), [(0, 0, 0)], 0
        for number in np.flatnonzero(sizes >= _FEWEST_INDEXED).tolist():
            length, codes, first, stop, *_ = groups[number].item()
            edits, starts = bound.of_target(length) + codes * self.substitution, targets.starts[columns[first:stop]]
            if cuts := cheapest_cuts(targets.codes, starts, length, edits, self.shifts, queries, room):
                groups[number] = length, codes, first, stop, edits, len(cuts) - 1, len(pieces)
                pieces += [(start, end, pow(int(_BASE), end - start, 1 << 64)) for start, end in pairwise(cuts)]
                total += (stop - first) * comb(len(cuts) - 1, edits)
        self.pieces = np.array(pieces, np.uint64)
        return total

    def _enter(self, targets: Sequences, total: Index, resources: Resources) -> None:
        size = len(self.columns)
        self.letter_counts = np.empty((size, _LETTER_COUNTERS), np.uint8)
        self.gram_counts = np.empty((size if self.gram else 1, _GRAM_COUNTERS), np.uint8)
        self.entries = entries = np.empty(total, np.uint64)
        self.bucket_shift = 64 - max(int(total).bit_length() - 1, 1)
        self.buckets = buckets = np.zeros((1 << 64 - int(self.bucket_shift)) + 1, np.uint32)
        search: _Search = _Search(self, targets, resources)
        used: Index = 0
        number: Index
        rank: Index
        at: Index
        with cython.nogil:
            for number in range(len(self.groups)):
                group: cython.pointer[Group] = cython.address(self.groups[number])  # type: ignore[index]
                for rank in range(group.first, group.stop):
                    search.take(self.columns[rank])
                    search.count(
                        cython.address(self.letter_counts[rank, 0]),
                        cython.address(self.gram_counts[rank if self.gram else 0, 0]),
                    )
                    search.key_count = 0
                    if group.pieces:
                        search.hash_prefixes(-1)
                        search.add_keys(group, group.edits, False)
                    for at in range(search.key_count):
                        self.entries[used] = search.keys[at] | rank
                        used += 1
                    search.progress.tick(4 * search.length + 10 * search.key_count, 0)
        entries.sort()
        with cython.nogil:
            for at in range(total):
                self.buckets[(self.entries[at] >> self.bucket_shift) + 1] += 1
        np.cumsum(buckets, dtype=np.uint32, out=buckets)


@cython.final
@cython.cclass
class _Search:
    """One thread's pass through some sequences, each of which it `take`s in turn."""

    index: NearFilter
    codes: cython.const[uint8_t][::1]  # type: ignore[valid-type]
    starts: int64_t[::1]
    progress: ProgressCheck

    row: Index
    letters: cython.pointer[cython.const[uint8_t]]
    length: Index
    code_count: Index
    letter_counts: uint8_t[32]
    gram_counts: uint8_t[256]
    prefixes: uint64_t[::1]  # the hash of each
    spelling: Index  # that those are of

    group: cython.pointer[Group]
    shifts: cython.bint
    keys: uint64_t[::1]
    key_count: Index

    seen: int32_t[::1]  # by rank: one more than the last row that met it
    found: int64_t[::1]
    found_count: Index

    def __init__(self, index: NearFilter, sequences: Sequences, resources: Resources) -> None:
        self.index, (self.codes, self.starts) = index, sequences
        self.progress = ProgressCheck(resources)
        self.prefixes = np.zeros(np.diff(sequences.starts).max() + 1, np.uint64)
        self.keys = np.empty(MOST_KEYS, np.uint64)

    def run(self, spans: int64_t[:, ::1], lists: cython.bint) -> NDArray[np.int64]:
        """If it `lists`, each candidate as its row above its column; or else each row's reach."""
        size: Index = len(self.index.columns)
        reach: int64_t[::1] = np.zeros(len(spans), np.int64)
        self.seen, self.found, self.found_count = np.zeros(size, np.int32), np.empty(2 * size, np.int64), 0
        row: Index
        with cython.nogil:
            for row in range(len(spans)):
                if self.found_count + size > len(self.found):
                    with cython.gil:
                        self.found = np.concatenate([self.found, np.empty_like(self.found)])
                self.take(row)
                if lists:
                    self.count(self.letter_counts, self.gram_counts)
                reach[row] = self.meet_groups(spans[row, 0], spans[row, 1], lists)
                self.progress.tick(200 + self.length + 4 * reach[row], 0)
        return np.asarray(self.found)[: self.found_count] if lists else np.asarray(reach)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def take(self, row: Index) -> cython.void:
        self.row, self.spelling = row, -2
        self.letters = cython.address(self.codes[self.starts[row]])
        self.length = self.starts[row + 1] - self.starts[row]
        codes: Index = 0
        at: Index
        for at in range(self.length):
            codes += self.index.is_code[self.letters[at]]
        self.code_count = codes

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count(self, of_letters: cython.pointer[uint8_t], of_grams: cython.pointer[uint8_t]) -> cython.void:
        letters: cython.pointer[cython.const[uint8_t]] = self.letters
        length: Index = self.length
        gram: cython.int = self.index.gram
        word: uint8_t = 0
        at: Index
        memset(of_letters, 0, _LETTER_COUNTERS)
        for at in range(length):
            word = letters[at] & 31
            of_letters[word] += of_letters[word] < 255
        if gram:
            shift: cython.int = 8 // gram
            memset(of_grams, 0, _GRAM_COUNTERS)
            for at in range(length):
                word = (word << shift) + letters[at]  # older letters leave at the top
                of_grams[word] += (of_grams[word] < 255) & (at >= gram - 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def meet_groups(self, first: Index, stop: Index, lists: cython.bint) -> Index:
        """Returns the reach."""
        groups: cython.pointer[Group] = cython.address(self.index.groups[0])  # type: ignore[index]
        count: Index = len(self.index.groups)
        shortest: Index = self.length - self.index.shifts * self.edits_to(0)
        number: Index = 0
        reach: Index = 0
        while count:
            count //= 2
            while number + count < len(self.index.groups) and groups[number + count].length < shortest:
                number += count + 1
        while number < len(self.index.groups):
            group: cython.pointer[Group] = groups + number
            if group.length > self.length + self.index.shifts * self.edits_to(group.length):
                break
            low: Index = self.rank_from(group, first)
            high: Index = self.rank_from(group, stop)
            if low < high:
                reach += self.meet(group, low, high, lists)
            number += 1
        return reach

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def edits_to(self, length: Index) -> Index:
        return self.index.edits + cython.cast(Index, self.index.rate * max(self.length, length))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def rank_from(self, group: cython.pointer[Group], column: Index) -> Index:
        """The first in the group whose column is at least that."""
        columns: cython.pointer[int64_t] = cython.address(self.index.columns[0])
        rank: Index = group.first
        count: Index = group.stop - rank
        if column <= columns[rank] or column > columns[group.stop - 1]:
            return rank if column <= columns[rank] else group.stop
        while count > 1:
            rank += count // 2 * (columns[rank + count // 2] < column)
            count -= count // 2
        return rank + 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def meet(self, group: cython.pointer[Group], low: Index, high: Index, lists: cython.bint) -> Index:
        """The targets with ranks from `low` to `high`. Returns the reach."""
        edits: Index = self.edits_to(group.length) + group.codes * self.index.substitution
        slack: Index = edits + self.code_count * self.index.substitution
        surplus: Index = max(self.length - group.length, group.length - self.length)
        most_letters: Index = slack if self.index.substitution == 2 else 2 * slack - surplus
        most_grams: Index = 2 * self.index.gram * slack - surplus
        rank: Index
        if not (group.pieces and edits <= group.edits and self.spell_keys(group, edits, high - low)):
            for rank in range(low, high if lists else low):
                self.check(rank, most_letters, most_grams)
            return high - low

        entries: cython.pointer[uint64_t] = cython.address(self.index.entries[0])
        buckets: cython.pointer[uint32_t] = cython.address(self.index.buckets[0])
        reach: Index = 0
        number: Index
        at: Index
        # In a loop of its own, the cache misses overlap.
        for number in range(self.key_count):
            at = self.keys[number] >> self.index.bucket_shift
            reach += buckets[at + 1] - buckets[at]
        for number in range(self.key_count if lists else 0):
            least: uint64_t = self.keys[number] | low
            beyond: uint64_t = self.keys[number] | high
            bucket: Index = least >> self.index.bucket_shift
            at = buckets[bucket + 1]
            while at > buckets[bucket] and entries[at - 1] >= least:
                at -= 1
                rank = cython.cast(uint32_t, entries[at])
                if entries[at] < beyond and self.seen[rank] <= self.row:
                    self.seen[rank] = self.row + 1
                    self.check(rank, most_letters, most_grams)
        return min(reach, high - low)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def check(self, rank: Index, most_letters: Index, most_grams: Index) -> cython.void:
        if _difference(self.letter_counts, cython.address(self.index.letter_counts[rank, 0]), 32) > most_letters:
            return
        if (
            self.index.gram
            and _difference(self.gram_counts, cython.address(self.index.gram_counts[rank, 0]), 256) > most_grams
        ):
            return
        self.found[self.found_count] = self.row << 32 | self.index.columns[rank]
        self.found_count += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def spell_keys(self, group: cython.pointer[Group], edits: Index, targets: Index) -> cython.bint:
        """Gathers the keys of each spelling of the codes. False if they are too many to pay."""
        spellings: Index = 1
        spelling: Index
        for _ in range(self.code_count):
            spellings *= len(self.index.plain)
            if spellings > min(targets, len(self.keys)):
                return False
        self.key_count = 0
        for spelling in range(spellings):
            self.hash_prefixes(spelling)
            self.add_keys(group, edits, self.index.shifts)
            if self.key_count == len(self.keys):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def hash_prefixes(self, spelling: Index) -> cython.void:
        """The digits of `spelling` give the plain letter for each code. With -1, codes stay."""
        if spelling == self.spelling:
            return
        self.spelling = spelling
        spells: cython.bint = self.code_count and spelling >= 0
        value: uint64_t = 0
        at: Index
        for at in range(self.length):
            letter: uint8_t = self.letters[at]
            if spells and self.index.is_code[letter]:
                letter = self.index.plain[spelling % len(self.index.plain)]
                spelling //= len(self.index.plain)
            value = value * _BASE + letter
            self.prefixes[at + 1] = value

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def add_keys(self, group: cython.pointer[Group], edits: Index, shifts: cython.bint) -> cython.void:
        self.group, self.shifts = group, shifts
        self.extend(0, group.pieces - group.edits, 0, edits, group.first_piece)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def extend(self, piece: Index, left: Index, shift: Index, edits: Index, key: uint64_t) -> cython.void:
        """Adds to a key each choice of `left` more whole pieces from `piece` on, with so many edits to spend."""
        surplus: Index = self.length - self.group.length
        skipped: Index
        moved: Index
        for skipped in range(min(edits, self.group.pieces - piece - left) + 1):
            cut: cython.pointer[uint64_t] = cython.address(
                self.index.pieces[self.group.first_piece + piece + skipped, 0]
            )
            start: Index = cut[0]
            end: Index = cut[1]
            leeway: Index = edits if skipped and self.shifts else 0
            # The edits that remain must make up the rest of the difference in length.
            lowest: Index = max(shift - leeway, surplus - edits + skipped, -start)
            for moved in range(lowest, min(shift + leeway, surplus + edits - skipped, self.length - end) + 1):
                spent: Index = max(skipped, moved - shift, shift - moved)
                if self.shifts and self.index.substitution == 2:
                    spent += (spent + moved - shift) & 1
                if edits - spent < max(surplus - moved, moved - surplus) or self.key_count == len(self.keys):
                    continue
                longer: uint64_t = (key + piece + skipped) * _BASE
                longer = (longer ^ longer >> 29) + self.prefixes[end + moved] - self.prefixes[start + moved] * cut[2]
                longer = (longer ^ longer >> 31) * _BASE
                if left > 1:
                    self.extend(piece + skipped + 1, left - 1, moved, edits - spent, longer)
                elif moved == surplus or piece + skipped + 1 < self.group.pieces:
                    self.keys[self.key_count] = longer >> 32 << 32
                    self.key_count += 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _difference(a: cython.pointer[uint8_t], b: cython.pointer[uint8_t], count: cython.int) -> cython.int:
    total: cython.int = 0
    at: cython.int
    for at in range(count):
        total += c_abs(a[at] - b[at])
    return total
