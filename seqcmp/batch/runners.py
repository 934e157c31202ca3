"""Chooses where blocks are run: on this machine's threads, or on a cluster."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Protocol

from seqcmp.batch.pairing import Pairing
from seqcmp.batch.planning import plan, plan_sparse
from seqcmp.batch.threads import Report, ThreadRunner
from seqcmp.compare.comparer import Comparer, SparseComparer
from seqcmp.model.block import Block
from seqcmp.model.resources import Resources


class Runner(Protocol):
    def run(self, comparer: Comparer, blocks: Iterator[Block]) -> Iterator[Any]:
        """The results in the order of the blocks. A run may call this many times."""


def pair_results(runner: Runner, comparer: Comparer, pairing: Pairing) -> Iterator[Any]:
    if isinstance(comparer, SparseComparer):
        return runner.run(comparer, plan_sparse(pairing, comparer))
    return runner.run(comparer, plan(pairing, comparer.block_cells(pairing.shape)))


@contextmanager
def open_runner(scheduler: str | None, resources: Resources, report: Report) -> Iterator[Runner]:
    if scheduler is None:
        yield ThreadRunner(resources, report)
        return
    from seqcmp.batch.cluster import ClusterRunner
    from seqcmp.batch.connection import connect

    with connect(scheduler) as connection:
        yield ClusterRunner(connection, resources, report)
