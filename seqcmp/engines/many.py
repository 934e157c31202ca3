"""What an engine is asked of many pairs at once, and what it answers."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.engine import TaskKind
from seqcmp.engines.task import AlignTask, DistanceTask, Task
from seqcmp.model.packed import PackedBlock

if TYPE_CHECKING:
    from seqcmp.engines.seeds.target import Target

TaskT = TypeVar("TaskT", bound=Task)

NO_CODES = np.zeros(0, np.int32)


@dataclass
class ManyTasks(Generic[TaskT]):
    pairs: PackedBlock
    settings: TaskT  # the task of every pair, with NO_CODES for its sequences

    kind: ClassVar[TaskKind] = TaskKind.PAIRS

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
    top: int | None = None  # a pair that is more than `margin` below that many of its A's may get any lower value
    margin: int = 0


@dataclass(kw_only=True)
class ManyPlacements(ManyAlignments):
    """Those pairs of a block that have a short A and a long B. A B to be indexed is held apart, and packed empty.

    A path comes with the score of any other place that is less than `margin` behind.
    """

    is_wanted: NDArray[np.bool_]
    lengths: NDArray[np.int64]  # of each pair's B
    targets: list["Target"]  # those held apart
    chosen: NDArray[np.intp]  # for each pair an index into those, or -1 if its B is packed or it is not wanted

    kind = TaskKind.PLACEMENTS

    @property
    def is_held_apart(self) -> NDArray[np.bool_]:
        return self.chosen >= 0

    def by_target(self) -> Iterator[tuple["Target", NDArray[np.intp]]]:
        """With the numbers of its pairs."""
        order = np.argsort(self.chosen, kind="stable")
        starts = np.searchsorted(self.chosen[order], np.arange(len(self.targets)))
        return zip(self.targets, np.split(order, starts)[1:], strict=True)

    def columns_wholly_wanted(self) -> list[int]:
        """Those that no other pair needs."""
        columns = len(self.pairs.lengths) - self.pairs.height
        return np.flatnonzero(np.bincount(self.pairs.columns[~self.is_wanted], minlength=columns) == 0).tolist()

    def largest(self, most_letters: int) -> AlignTask:
        """Its sequences have only their lengths, and take no memory."""
        sides = self.pairs.lengths[self.pairs.rows], self.lengths
        a, b = (np.broadcast_to(np.int32(0), int(lengths[self.is_wanted].max())) for lengths in sides)
        return replace(self.settings, a=a, b=b)


@dataclass
class ManyColumnCounts(ManyTasks[DistanceTask]):
    """Its values have a row for each kind of column."""

    kinds: NDArray[np.uint8]  # of the column that every two codes make

    kind = TaskKind.COLUMN_COUNTS


class ManySolutions(NamedTuple):
    """Each array has an entry for each pair, which means nothing unless it `is_solved`."""

    is_solved: NDArray[np.bool_]
    values: NDArray[Any]  # a distance beyond the limit is only some number above it
    reverse: NDArray[np.bool_] | None = None
    paths: NDArray[Any] | None = None  # with `runs`, as in an AlignmentTable
    runs: NDArray[np.uint32] | None = None
    runners_up: NDArray[np.float64] | None = None  # the score of another place that comes close, or NaN

    def joined(self, others: "ManySolutions") -> "ManySolutions":
        """With the alignments of the same block that only `others` has solved."""
        own = self.is_solved
        assert self.reverse is not None and others.reverse is not None
        values, reverse = np.where(own, self.values, others.values), np.where(own, self.reverse, others.reverse)
        joined = self._replace(is_solved=own | others.is_solved, values=values, reverse=reverse)
        if self.paths is None or self.runs is None or others.paths is None or others.runs is None:
            return joined
        paths = others.paths.copy()
        paths["first_run"] += len(self.runs)
        paths["end_run"] += len(self.runs)
        paths[own] = self.paths[own]
        return joined._replace(paths=paths, runs=np.append(self.runs, others.runs))
