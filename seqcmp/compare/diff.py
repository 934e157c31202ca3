"""Finds the changes between two texts, and within lines that replace each other."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from seqcmp.compare.comparer import PairComparer
from seqcmp.engines.diff.interning import intern
from seqcmp.engines.diff.minimal import changes_of, mark_changes
from seqcmp.engines.diff.sliding import slide
from seqcmp.engines.lcs.catalog import LCS
from seqcmp.model.diff_rules import DiffRules
from seqcmp.model.difference import Difference, Offsets, Pieces, Spans, split_lines, split_words
from seqcmp.model.encoding import encode_items
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources

# A word; but a very long one, such as a line of DNA, goes letter by letter.
_WORD = r"(?<![^\W_])[^\W_]{1,30}(?![^\W_])"
_WITH_SPACE = re.compile(rf"{_WORD}|[ \t]+|.", re.DOTALL)
_WITHOUT_SPACE = re.compile(rf"{_WORD}|\S")
_LONGEST = 100_000  # characters; what is replaced by more than this is not read word by word
_CHANCE = 3  # so few common characters between two changes are taken as part of them
_LEAST_COMMON = 0.3  # share of the shorter text, below which the two are simply different


@dataclass(frozen=True)
class DiffComparer(PairComparer):
    rules: DiffRules
    algo: str = "auto"

    problem = LCS

    def difference(self, old_text: bytes, new_text: bytes, resources: Resources) -> Difference:
        old, new = self._split(old_text), self._split(new_text)
        old_codes, new_codes, letters = intern(self._keys(old), self._keys(new))
        deleted, inserted, algorithm = mark_changes(old_codes, new_codes, letters, self.algo, resources)
        slide(old, old_codes, deleted, inserted)
        slide(new, new_codes, inserted, deleted)
        changes, ignored = changes_of(deleted, inserted), None
        if self.rules.ignore_blank_lines and not self.rules.words:
            ignored = _are_blank(self._keys(old), changes[:, :2]) & _are_blank(self._keys(new), changes[:, 2:])
            # A minimal diff may keep blank lines and move the text round them.
            ignored |= self.rules.same(old_text, new_text)
        return Difference(old, new, changes, algorithm, ignored)

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[Difference]:
        """For records that hold a letter for each byte."""
        yield self.difference(a.letters.encode("latin-1"), b.letters.encode("latin-1"), resources)

    def _split(self, text: bytes) -> Pieces:
        return split_words(text) if self.rules.words else split_lines(text)

    def _keys(self, pieces: Pieces) -> Pieces:
        key = self.rules.key(pieces.text)
        return pieces if key is pieces.text else self._split(key)


def _are_blank(lines: Pieces, spans: Offsets) -> NDArray[np.bool_]:
    """For each span of lines, whether all are empty."""
    has_text = np.frombuffer(lines.text, np.uint8)[np.asarray(lines.starts)] != ord("\n")
    before = np.concatenate([[0], np.cumsum(has_text)])
    are_blank: NDArray[np.bool_] = before[spans[:, 0]] == before[spans[:, 1]]
    return are_blank


def changed_spans(old: str, new: str, rules: DiffRules) -> tuple[Spans, Spans]:
    """The parts of each text to stress. There are none if the texts have little in common."""
    if not old or not new or len(old) + len(new) > _LONGEST:
        return [], []
    pattern = _WITHOUT_SPACE if rules.ignore_all_space else _WITH_SPACE
    tokens = [list(pattern.finditer(text)) for text in (old, new)]
    (old_codes, new_codes), symbols = encode_items(*([_key(token[0], rules) for token in each] for each in tokens))
    deleted, inserted, _ = mark_changes(old_codes, new_codes, len(symbols), "auto", Resources())

    before = [0, *accumulate(len(token[0]) for token in tokens[0])]
    joined: list[list[int]] = []
    for change in changes_of(deleted, inserted).tolist():
        if joined and before[change[0]] - before[joined[-1][1]] <= _CHANCE:
            joined[-1][1::2] = change[1::2]
        else:
            joined.append(change)
    old_spans, new_spans = (
        [(each[row[at]].start(), each[row[at + 1] - 1].end()) for row in joined if row[at] < row[at + 1]]
        for each, at in zip(tokens, (0, 2), strict=True)
    )
    common = _ink(old) - sum(_ink(old[start:end]) for start, end in old_spans)
    return (old_spans, new_spans) if common >= _LEAST_COMMON * min(_ink(old), _ink(new)) else ([], [])


def _key(token: str, rules: DiffRules) -> str:
    if rules.ignore_space_change and token[0] in " \t":
        return " "
    return token.casefold() if rules.ignore_case else token


def _ink(text: str) -> int:
    """How many characters show."""
    return sum(map(len, text.split()))
