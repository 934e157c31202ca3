"""What an engine is asked of many pairs at once, and what it answers."""

from dataclasses import dataclass, replace
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.task import AlignTask, DistanceTask, Task
from seqcmp.model.packed import PackedBlock

TaskT = TypeVar("TaskT", bound=Task)

NO_CODES = np.zeros(0, np.int32)


@dataclass
class ManyTasks(Generic[TaskT]):
    pairs: PackedBlock
    settings: TaskT  # the task of every pair, with NO_CODES for its sequences

    def largest(self, most_letters: int) -> TaskT | None:
        """The task of the longest A with the longest B within that limit. No pair of those needs more."""
        pairs = self.pairs
        lengths = np.where(pairs.lengths <= most_letters, pairs.lengths, -1)
        longest = lengths[: pairs.height].argmax(), pairs.height + lengths[pairs.height :].argmax()
        if min(lengths[each] for each in longest) < 0:
            return None
        a, b = (pairs.codes[pairs.starts[each] : pairs.starts[each + 1]].astype(np.int32) for each in longest)
        return replace(self.settings, a=a, b=b)


@dataclass
class ManyAlignments(ManyTasks[AlignTask]):
    signs: str = "+"  # the strands of A. The best is answered, and of equals the first
    swapped: NDArray[np.bool_] | None = None  # the pairs to trace with B as the query, on the forward strand


@dataclass
class ManyColumnCounts(ManyTasks[DistanceTask]):
    """Its values have a row for each kind of column."""

    kinds: NDArray[np.uint8]  # of the column that every two codes make


class ManySolutions(NamedTuple):
    """Each array has an entry for each pair, which means nothing unless it `is_solved`."""

    is_solved: NDArray[np.bool_]
    values: NDArray[Any]  # a distance beyond the limit is only some number above it
    reverse: NDArray[np.bool_] | None = None
    paths: NDArray[Any] | None = None  # with `runs`, as in an AlignmentTable
    runs: NDArray[np.uint32] | None = None
