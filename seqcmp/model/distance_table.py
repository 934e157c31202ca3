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
    sites: NDArray[np.int64] | None = None

    columns = ("value", "sites")

    def __iter__(self) -> Iterator[Distance]:
        sites = repeat(None) if self.sites is None else self.sites.tolist()
        return map(Distance, self.a, self.b, repeat(self.algorithm), self.value.tolist(), sites)
