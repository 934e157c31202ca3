"""What the engines for several sequences are asked, and what they answer."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alphabet import AMINO_ACIDS
from seqcmp.model.encoding import CodeArray
from seqcmp.model.gaps import Costs
from seqcmp.model.resources import Resources
from seqcmp.model.scoring import Scoring

# Aligned sequences, one to a row, with GAP_CODE where a row has no letter.
Rows: TypeAlias = NDArray[np.int32]
GAP_CODE = -1


@dataclass(frozen=True)
class MultipleTask:
    sequences: list[CodeArray]
    letters: int  # codes are below this
    scoring: Scoring  # of each pair of sequences, with the earlier one as A
    resources: Resources
    unknown: int | None = None  # the code of N or X. Those below it are the plain letters, and text has none
    chooses_gaps: bool = False  # whether the heuristics may use gap costs of their own, since none were given

    @property
    def is_protein(self) -> bool:
        return self.unknown == AMINO_ACIDS.index("X")

    def table_cells(self, size: int) -> int:
        """The cells in the tables of all sets of that many sequences."""
        totals = [1] + [0] * size
        for each in self.sequences:
            totals[1:] = [without + fewer * (len(each) + 1) for fewer, without in pairwise(totals)]
        return totals[size]

    @cached_property
    def letter_gaps(self) -> tuple[Costs, Costs]:
        """What each code costs against a gap, in A and in B."""
        return self.scoring.letter_gaps or (np.full(self.letters, self.scoring.extend, np.int64),) * 2

    @property
    def surcharge(self) -> int:
        """What a gap costs beyond its letters."""
        return self.scoring.open - self.scoring.extend

    def phase(self, start: float, end: float) -> "MultipleTask":
        """The same task, whose progress is told as that part of the whole."""
        resources = replace(self.resources, listener=lambda fraction: self.report(start + (end - start) * fraction))
        return replace(self, resources=resources)

    def report(self, fraction: float) -> None:
        if self.resources.listener:
            self.resources.listener(fraction)


class Tables(NamedTuple):
    """One table for each pair of sequences, or for each triple."""

    starts: NDArray[np.int64]  # in `cells`, by the sequences in rising order
    cells: NDArray[np.integer]


class MultipleSolution(NamedTuple):
    value: int  # the sum of pairs
    rows: Rows
