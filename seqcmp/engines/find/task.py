"""What a `find` engine is asked, and what it answers."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.encoding import CodeArray
from seqcmp.model.resources import Resources

Integers = NDArray[np.int64]


@dataclass
class Patterns:
    """Patterns end to end, each longer than `limit`. The two strands of one are two patterns here."""

    codes: CodeArray
    starts: Integers  # of each in `codes`, and of one past the last
    mirrored: NDArray[np.uint8]  # whether each is a reverse complement, and so breaks ties from its other end
    limit: int
    edits: bool  # or mismatches alone
    # For each code, a bit for each code of the text that it matches. Without it, a code matches only itself.
    matches: NDArray[np.uint32] | None
    letter_chance: float  # about how often a plain letter matches one of the text

    def __len__(self) -> int:
        return len(self.starts) - 1

    @cached_property
    def lengths(self) -> Integers:
        return np.diff(self.starts)

    @cached_property
    def longest(self) -> int:
        return int(self.lengths.max())

    @property
    def code_bits(self) -> int:
        """Of a code in a piece's key. Those of text are cut to a byte, which can only add candidates."""
        return 8 if self.matches is None else (len(self.matches) - 1).bit_length()

    @cached_property
    def piece_length(self) -> int:
        """The most letters that fit a key, and of which every pattern has `limit` + 1 disjoint pieces."""
        return min(int(self.lengths.min()) // (self.limit + 1), 64 // self.code_bits)

    @cached_property
    def piece_starts(self) -> Integers:
        """In `codes`, with a row for each pattern."""
        steps = self.lengths // (self.limit + 1)
        return self.starts[:-1, None] + steps[:, None] * np.arange(self.limit + 1)

    @cached_property
    def spellings(self) -> float:
        """How many words of the text match a piece, summed over the pieces."""
        if self.matches is None:
            return self.piece_starts.size
        choices = np.array([each.bit_count() for each in self.matches.tolist()], float)
        words = np.ones(self.piece_starts.shape)
        for offset in range(self.piece_length):
            words *= choices[self.codes[self.piece_starts + offset]]
        return float(words.sum())


@dataclass
class FindTask:
    patterns: Patterns
    text: CodeArray  # the targets end to end
    starts: Integers  # of each target in `text`, and of one past the last
    longest: Integers  # for each target, the most letters of a site, since none goes twice round a circle
    letters: int  # codes are below this
    resources: Resources


class Found(NamedTuple):
    """An entry for each site, by pattern and then by place. Positions are those of the task's `text`."""

    pattern: Integers
    target: Integers
    start: Integers
    end: Integers
    distance: Integers
    cigar: list[str]
