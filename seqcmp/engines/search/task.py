"""What the search engines are asked, and what they answer."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.lanes.needs import MOST_LANE_CELLS
from seqcmp.engines.lanes.task import Integers, LaneTask, Sequences
from seqcmp.engines.task import AlignTask
from seqcmp.model.resources import Resources

# A rectangle of the table of the `a`th query and the `b`th target, and the best local score within it.
WINDOW = np.dtype([(name, np.int64) for name in ("a", "b", "a_start", "a_end", "b_start", "b_end", "score")])
Windows = NDArray[Any]


@dataclass(frozen=True)
class SearchTask:
    """Each query against each target. An exact engine answers with windows that share no cell, such that every
    alignment that scores its query's `least` lies within one, and each holds such an alignment.
    """

    a: Sequences
    b: Sequences  # they lie in order, one after another
    least: Integers  # for each query; positive
    settings: AlignTask  # local, affine, and with NO_CODES for its sequences

    @property
    def resources(self) -> Resources:
        return self.settings.resources

    def lanes(self, a: Sequences, b: Sequences) -> LaneTask:
        settings = self.settings
        return LaneTask(a, b, settings.letters, settings.scoring, True, settings.free, MOST_LANE_CELLS, self.resources)


def windows_of(a: Any, b: Any, a_start: Any, a_end: Any, b_start: Any, b_end: Any, score: Any = 0) -> Windows:
    """From columns, or numbers that all share."""
    columns = np.broadcast_arrays(a, b, a_start, a_end, b_start, b_end, score)
    return np.column_stack(columns).astype(np.int64).view(WINDOW).ravel()


NO_WINDOWS = np.zeros(0, WINDOW)
