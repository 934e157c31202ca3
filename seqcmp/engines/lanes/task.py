"""What the lane kernels are asked."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.ends import FreeEnds
from seqcmp.model.resources import Resources
from seqcmp.model.scoring import Scoring

Integers = NDArray[np.int64]


class Sequences(NamedTuple):
    """Stretches of one array, which has a spare code at its end."""

    codes: NDArray[np.uint8]
    starts: Integers
    lengths: Integers

    def only(self, numbers: Integers) -> "Sequences":
        return Sequences(self.codes, self.starts[numbers], self.lengths[numbers])

    def codes_of(self, number: int | np.integer) -> NDArray[np.int32]:
        return self.codes[self.starts[number] :][: self.lengths[number]].astype(np.int32)

    def all_below(self, code: int) -> NDArray[np.bool_]:
        """For each sequence, whether all its codes are."""
        others = np.flatnonzero(self.codes >= code)
        return np.asarray(np.searchsorted(others, self.starts) == np.searchsorted(others, self.starts + self.lengths))


@dataclass(frozen=True)
class LaneTask:
    a: Sequences
    b: Sequences
    letters: int  # codes are below this
    scoring: Scoring  # affine
    local: bool
    free: FreeEnds
    most_cells: int  # a larger pair is left unscored
    resources: Resources

    def transposed(self) -> Self:
        """With A and B changed over, which changes no score."""
        table = self.scoring.table
        scoring = self.scoring if table is None else replace(self.scoring, table=table.T)
        free = FreeEnds(self.free.b_start, self.free.b_end, self.free.a_start, self.free.a_end)
        return replace(self, a=self.b, b=self.a, scoring=scoring, free=free)
