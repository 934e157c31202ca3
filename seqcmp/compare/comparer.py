"""What every command gives the batch layer: settings that turn a block of records into results."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.block import Block, PairShape
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.model.table import Table

_BLOCK_CELLS = 30_000_000
_FEWEST_IN_A_TABLE = 32  # fewer results are written sooner one by one


class Comparer(ABC):
    """A frozen dataclass of settings. It is shared by threads, and pickled for a cluster.

    To serve `--algo all`, it also has a field `algo`, and the `problem` whose engines that names.
    """

    def block_cells(self, shape: PairShape) -> int:
        """The work that takes it about a tenth of a second."""
        return _BLOCK_CELLS

    @abstractmethod
    def compare_block(self, block: Block, resources: Resources) -> Iterator[Any]:
        """The results in order. A Table may stand for several."""


class SparseComparer(Comparer):
    """One that skips most pairs, so that a row's work does not follow from lengths. Its blocks have all of B."""

    @abstractmethod
    def row_cells(self, block: Block) -> NDArray[np.int64]:
        """The work of each row, in the units of `block_cells`."""


class SolvedInBulk(NamedTuple):
    table: Table  # with an entry for every pair of the block
    is_solved: NDArray[np.bool_]  # which of those mean anything


class PairComparer(Comparer):
    """One whose pairs are independent. No result shows how they were cut into blocks."""

    @abstractmethod
    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[Any]:
        """By `Problem.solve`."""

    def compare_many(self, block: Block, resources: Resources) -> SolvedInBulk | None:
        """By `Problem.solve_many`. The pairs that it leaves go to `compare`."""
        return None

    def compare_block(self, block: Block, resources: Resources) -> Iterator[Any]:
        count, solved = block.pair_count, None
        if count > 1:
            with suppress(SeqcmpError):  # it is raised again in its pair's turn
                solved = self.compare_many(block, resources)
        if solved is None:
            yield from self._one_by_one(block.pairs(), 0, count, resources)
            return
        start = 0
        for stop in [*np.flatnonzero(~solved.is_solved).tolist(), count]:
            if stop - start >= _FEWEST_IN_A_TABLE:
                yield solved.table.part(slice(start, stop))
            elif stop > start:
                yield from solved.table.part(slice(start, stop))
            if stop < count:
                pair = zip(solved.table.a[stop : stop + 1], solved.table.b[stop : stop + 1], strict=True)
                yield from self._one_by_one(pair, stop, count, resources)
            start = stop + 1

    def _one_by_one(
        self, pairs: Iterable[tuple[Record, Record]], done: int, count: int, resources: Resources
    ) -> Iterator[Any]:
        """`done` of the block's `count` pairs come before these."""
        listener = resources.listener or (lambda fraction: None)
        watched = replace(resources, listener=lambda fraction: listener((done + fraction) / count))
        for a, b in pairs:
            listener(done / count)  # an engine never reports on a short pair
            yield from self.compare(a, b, watched)
            done += 1
