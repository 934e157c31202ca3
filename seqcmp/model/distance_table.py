"""The distances of many pairs, as arrays."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import repeat

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.edits import Distance
from seqcmp.model.table import Table


@dataclass
class DistanceTable(Table):
    algorithm: str
    value: NDArray[np.float64]  # as in a Distance

    columns = ("value",)

    def __iter__(self) -> Iterator[Distance]:
        return map(Distance, self.a, self.b, repeat(self.algorithm), self.value.tolist())
