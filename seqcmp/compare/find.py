"""Finds the sites of all the patterns in a block of targets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from seqcmp.compare.comparer import Comparer
from seqcmp.compare.find_settings import chance_sites, letter_chance, wildcard
from seqcmp.engines.engine import AUTO, Problem
from seqcmp.engines.find.catalog import FIND
from seqcmp.engines.find.task import FindTask, Found, Integers, Patterns
from seqcmp.model.alphabet import Alphabet, reverse_complement
from seqcmp.model.block import Block
from seqcmp.model.columns import ambiguity_codes
from seqcmp.model.encoding import Encoder
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.model.sites import SiteRule, SiteTable, TargetPart
from seqcmp.model.table import RecordColumn

_BLOCK_LETTERS = 1 << 20
_BLOCK_SITES = 1 << 17


@dataclass(frozen=True)
class SiteFinder(Comparer):
    """A block's `a` are the patterns. Its one result is a table of its sites, by target, place, pattern and strand."""

    rule: SiteRule
    ignore_case: bool = False
    algo: str = AUTO

    problem: ClassVar[Problem[FindTask, Found]] = FIND

    def margin(self, patterns: Sequence[Record]) -> int:
        """The letters on each side of a TargetPart. With edits, a site's ends depend on its neighbours too."""
        longest = max(len(each.letters) for each in patterns)
        return 3 * (longest + self.rule.limit) if self.rule.edits else longest

    def block_letters(self, patterns: Sequence[Record]) -> int:
        """Fewer where chance gives many sites, so that a block's results stay small."""
        letters = _BLOCK_SITES / max(chance_sites(patterns, self.rule), _BLOCK_SITES / _BLOCK_LETTERS)
        return max(int(letters), 8 * self.margin(patterns))

    def compare_block(self, block: Block, resources: Resources) -> Iterator[SiteTable]:
        text = "".join([record.letters for record in block.b])
        task = self._task(block, text, resources)
        engine, found = FIND.solve(task, self.algo)

        # The task has every pattern on the first strand, and then every pattern on the second.
        pattern, reverse = found.pattern % len(block.a), task.patterns.mirrored[found.pattern].astype(bool)
        order = np.lexsort((reverse, pattern, found.end, found.start))
        shifts = RecordColumn(block.b, found.target).before - task.starts[found.target]
        starts, ends = found.start + shifts, found.end + shifts
        order = order[_is_own(block.b, found.target, starts)[order]]
        yield SiteTable(
            RecordColumn(block.a, pattern[order]),
            RecordColumn(block.b, found.target[order]),
            engine.name,
            reverse[order],
            starts[order],
            ends[order],
            found.distance[order],
            np.array(found.cigar, object)[order],
            self._matched(text, found.start[order], found.end[order], reverse[order]),
        )

    def _task(self, block: Block, text: str, resources: Resources) -> FindTask:
        rule, forward = self.rule, [record.letters for record in block.a]
        oriented = [each for sign in rule.signs for each in (forward if sign == "+" else self._reversed(forward))]
        (codes, text_codes), symbols = Encoder(rule.alphabet, self.ignore_case).encode("".join(oriented), text)
        mirrored = np.repeat(np.array([sign == "-" for sign in rule.signs], np.uint8), len(forward))
        matches, chance = _matches(rule.alphabet), letter_chance(rule.alphabet)
        patterns = Patterns(codes, _starts(oriented), mirrored, rule.limit, rule.edits, matches, chance)
        starts = _starts([record.letters for record in block.b])
        longest = np.diff(starts)
        for number, part in _parts(block.b):
            longest[number] = part.whole_length
        return FindTask(patterns, text_codes, starts, longest, len(symbols), resources)

    def _matched(self, text: str, starts: Integers, ends: Integers, reverse: NDArray[np.bool_]) -> NDArray[np.object_]:
        letters = np.array([text[start:end] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)], object)
        if reverse.any():
            letters[reverse] = self._reversed(letters[reverse].tolist())
        return letters

    def _reversed(self, texts: list[str]) -> list[str]:
        """The reverse complement of each, in one call."""
        return reverse_complement(" ".join(texts), self.rule.alphabet).split(" ")[::-1]


@cache
def _matches(alphabet: Alphabet) -> NDArray[np.uint32] | None:
    """A pattern's code matches itself and the plain letters that it stands for. N, or X, matches anything."""
    if alphabet is Alphabet.TEXT:
        return None
    symbols = "".join(map(str, Encoder(alphabet).encode().symbols))
    meanings = ambiguity_codes(alphabet) | {wildcard(alphabet): symbols}
    matched = [{symbol, *meanings.get(symbol, "")} for symbol in symbols]
    return np.array([sum(1 << symbols.index(letter) for letter in letters) for letters in matched], np.uint32)


def _starts(texts: list[str]) -> Integers:
    return np.append(0, np.cumsum(np.fromiter(map(len, texts), np.int64, len(texts))))


def _parts(targets: list[Record]) -> list[tuple[int, TargetPart]]:
    return [(number, each) for number, each in enumerate(targets) if type(each) is TargetPart]


def _is_own(targets: list[Record], chosen: Integers, starts: Integers) -> NDArray[np.bool_]:
    """Whether each site is not one of a part's margins, which are another part's to report."""
    firsts, stops = np.zeros(len(targets), np.int64), np.full(len(targets), np.iinfo(np.int64).max)
    for number, part in _parts(targets):
        firsts[number], stops[number] = part.own.start, part.own.stop
    return (firsts[chosen] <= starts) & (starts < stops[chosen])
