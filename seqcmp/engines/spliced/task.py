"""What the engines of `align spliced` are asked, and what they answer."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.task import Task
from seqcmp.model.encoding import CodeArray
from seqcmp.model.path import Path
from seqcmp.model.scoring import Scoring
from seqcmp.model.splicing import UNKNOWN, IntronCosts, Span


class Transcript(NamedTuple):
    """A on one strand, with what each of its letters scores against a known base."""

    sign: str
    codes: CodeArray  # -1 for an unknown letter
    gains: NDArray[np.int64]  # against an equal one
    losses: NDArray[np.int64]  # against another

    def part(self, rows: slice) -> "Transcript":
        return Transcript(self.sign, self.codes[rows], self.gains[rows], self.losses[rows])


@dataclass(slots=True)
class SplicedTask(Task):
    """The best local alignment in which each gap and each intron lies between two pairs, and all introns run one way.

    Codes are 0 to 3 for ACGT, or UNKNOWN, which scores 0. A match scores above 0, and a mismatch does not.
    """

    scoring: Scoring
    directions: tuple[IntronCosts, ...]  # for a gene on each strand of B
    shortest_intron: int  # at least 4, so that its two signals do not overlap
    in_tail: NDArray[np.bool_]  # the letters of A that score 0, and no more, where they match
    signs: str  # the strands of A. Of two that score the same, the forward one is wanted
    least: int = 1  # positive. An optimum below this may be given as 0

    def transcript(self, sign: str) -> Transcript:
        step = -1 if sign == "-" else 1
        a, is_known = self.a[::step], self.a[::step] != UNKNOWN
        codes = np.where(is_known, 3 - a if sign == "-" else a, -1).astype(np.int32)
        gains = np.int64(self.scoring.match) * (is_known & ~self.in_tail[::step])
        return Transcript(sign, codes, gains, np.int64(self.scoring.mismatch) * is_known)


class SplicedSolution(NamedTuple):
    value: int
    sign: str
    # Through A on that strand, with a run of DELETE for each intron. None if it was not asked for, or the value is 0.
    path: Path | None = None
    introns: tuple[Span, ...] = ()
