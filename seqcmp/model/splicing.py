"""What an intron costs, and which letters of a transcript are a poly-A tail."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alphabet import NUCLEOTIDES, Alphabet, reverse_complement
from seqcmp.model.encoding import CodeArray
from seqcmp.model.numbers import plain_number
from seqcmp.model.scheme import Scheme

Span = tuple[int, int]  # as a slice

UNKNOWN = NUCLEOTIDES.index("N")  # the one code that engines see for every ambiguous letter
KNOWN_SIGNALS = ("GT-AG", "GC-AG", "AT-AC")

# The share of the cost of a missing signal that an intron pays for its first two letters, and for its last two.
_DONORS = {"GT": Fraction(0), "GC": Fraction(1, 3), "AT": Fraction(1, 3)}
_ACCEPTORS = {"AG": Fraction(0), "AC": Fraction(1, 3)}

_SHORTEST_TAIL, _PURE_RUN = 12, 8
_LONGEST_ADAPTER = 100


@dataclass(frozen=True, eq=False)
class IntronCosts:
    """In whole numbers, by the codes of an intron's first two letters and of its last two, as B has them."""

    opening: NDArray[np.int64]
    closing: NDArray[np.int64]

    @classmethod
    def cheapest(cls, choices: Sequence["IntronCosts"]) -> "IntronCosts":
        openings, closings = [each.opening for each in choices], [each.closing for each in choices]
        return cls(np.minimum.reduce(openings), np.minimum.reduce(closings))

    @cached_property
    def dearest(self) -> int:
        return int(self.opening.max() + self.closing.max())

    def of(self, b: CodeArray, start: int, end: int) -> int:
        return int(self.opening[b[start], b[start + 1]] + self.closing[b[end - 2], b[end - 1]])

    def total(self, b: CodeArray, introns: Iterable[Span]) -> int:
        return sum(self.of(b, *intron) for intron in introns)


@dataclass(eq=False, kw_only=True)
class SplicedScheme(Scheme):
    intron: Fraction  # the cost of one between GT and AG
    no_signal: Fraction  # what each of its ends adds if it has no signal
    shortest_intron: int

    @property
    def description(self) -> str:
        numbers = self.gap_open, self.gap_extend, self.intron, self.intron + 2 * self.no_signal
        opening, extending, cheapest, dearest = map(plain_number, numbers)
        return f"{self.pair_description}, gap open {opening}, extend {extending}, intron {cheapest} to {dearest}"

    @cached_property
    def directions(self) -> tuple[IntronCosts, IntronCosts]:
        """For a gene on B's forward strand, and for one on its reverse."""
        self.check_size(1)
        turned = [
            {reverse_complement(letters, Alphabet.DNA): share for letters, share in signals.items()}
            for signals in (_ACCEPTORS, _DONORS)
        ]
        return self._intron_costs(_DONORS, _ACCEPTORS), self._intron_costs(*turned)

    def _intron_costs(self, first: dict[str, Fraction], last: dict[str, Fraction]) -> IntronCosts:
        opening, closing = tables = np.full((2, UNKNOWN + 1, UNKNOWN + 1), self._whole(self.no_signal), np.int64)
        for table, signals in zip(tables, (first, last), strict=True):
            for letters, share in signals.items():
                table[tuple(map(NUCLEOTIDES.index, letters))] = self._whole(share * self.no_signal)
        return IntronCosts(opening + self._whole(self.intron), closing)

    @cached_property
    def _scores(self) -> set[Fraction]:
        gaps = self.gap_open, self.gap_extend
        return {self.match, self.mismatch, *gaps, self.intron, self.no_signal, self.no_signal / 3}


def tail_letters(transcript: str) -> NDArray[np.bool_]:
    """Each A of a run near the end, and each T of one near the start, as the reverse complement has it.

    A run may hold single errors, and an adapter may lie beyond it.
    """
    letters = transcript.upper().replace("U", "T")
    in_tail = np.zeros(len(letters), np.bool_)
    for base, step in ("A", -1), ("T", 1):
        inwards = letters[::step]
        for run in re.finditer(f"{base}{{3,}}(?:.{base}{{3,}})*", inwards):
            if run.start() > _LONGEST_ADAPTER:
                break
            if len(run[0]) >= _SHORTEST_TAIL and base * _PURE_RUN in run[0]:
                in_tail[::step][run.start() : run.end()] |= np.frombuffer(run[0].encode(), np.uint8) == ord(base)
    return in_tail
