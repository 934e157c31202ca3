"""Runs blocks on the workers of a Dask cluster, and gives their results in order.

Blocks travel in bundles. What many bundles need, the comparer and chunks of targets, is sent once as a task
of its own: unlike scattered data, the scheduler can run that again when the worker that held it is lost.
"""

import hashlib
import operator
import pickle
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple
from uuid import uuid4

from seqcmp.batch.bundle import Job, Reply, Targets, pack_blocks, unpack_replies
from seqcmp.batch.connection import Connection, WorkersDied
from seqcmp.batch.threads import Report, ahead
from seqcmp.compare.comparer import Comparer
from seqcmp.model.block import Block
from seqcmp.model.errors import SeqcmpError, warn
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources

_BUNDLE_BLOCKS = 10  # full ones, which make about a second of work
_BUNDLE_LETTERS = 1 << 23  # that a bundle carries, or keeps alive here until it is answered
_BUNDLES_PER_THREAD = 3  # in flight
_KEPT_BYTES = 1 << 29  # of what is sent once and then left on the cluster
_SUBMISSIONS = 3  # of one bundle; with Dask's defaults, each outlasts the deaths of three workers


class _Kept(NamedTuple):
    future: Any
    size: int


class ClusterRunner:
    def __init__(self, connection: Connection, resources: Resources, report: Report) -> None:
        self._connection = connection
        self._resources = replace(resources, threads=1, listener=None)
        self._report = report
        self._kept: dict[bytes, _Kept] = {}  # by the digest of what they hold
        self._last_job: tuple[Job | None, Any] = None, None
        self._last_targets: tuple[list[Record] | None, Any] = None, None
        self._running: dict[Any, str] = {}  # the worker that each future was meant for
        self._submitted = 0
        self._warned: set[str] = set()

    def run(self, comparer: Comparer, blocks: Iterator[Block]) -> Iterator[Any]:
        job = Job(comparer, self._resources)
        submitted = ((bundle, self._submit(job, bundle)) for bundle in self._bundles(blocks))
        for bundle, future in ahead(submitted, lambda: _BUNDLES_PER_THREAD * self._threads):
            replies = self._replies(job, bundle, future)
            for block, (outcome, warnings) in zip(bundle, replies, strict=False):
                for message in warnings:
                    if message not in self._warned:
                        self._warned.add(message)
                        warn(message)
                yield from outcome.unfold()
                self._report(block.done)

    def _replies(self, job: Job, bundle: list[Block], future: Any) -> list[Reply]:
        for submission in range(_SUBMISSIONS):
            if submission:
                self._forget_failed()
                future = self._submit(job, bundle)
            with suppress(WorkersDied), self._connection.blaming_versions():
                return unpack_replies(self._connection.result(future), bundle)
        raise SeqcmpError(
            f"workers died on the same pairs in each of {_SUBMISSIONS} attempts, most likely out of memory; "
            "give the workers more, or lower --max-memory"
        )

    def _forget_failed(self) -> None:
        """Dask may have given up what the bundle needs, so that is sent again too."""
        self._kept = {digest: kept for digest, kept in self._kept.items() if kept.future.status != "error"}
        self._last_job = self._last_targets = None, None

    @property
    def _threads(self) -> int:
        return sum(self._connection.threads.values())

    def _bundles(self, blocks: Iterator[Block]) -> Iterator[list[Block]]:
        """Bundles grow from one full block each, so that a short run too is spread over all workers."""
        bundle: list[Block] = []
        cells = letters = 0
        try:
            for block in blocks:
                letters += _letters(block.a) + (0 if not bundle or block.b is bundle[-1].b else _letters(block.b))
                cells += block.cells
                bundle.append(block)
                size = min(_BUNDLE_BLOCKS, 1 + self._submitted // (2 * self._threads))
                # A full block is a little short of its limit.
                if cells >= (size - 0.5) * block.full_cells or letters >= _BUNDLE_LETTERS:
                    yield bundle
                    bundle, cells, letters = [], 0, 0
        except SeqcmpError:
            # The pairs before a fault in the input are written, as on threads.
            yield from filter(None, [bundle])
            raise
        yield from filter(None, [bundle])

    def _submit(self, job: Job, bundle: list[Block]) -> Any:
        if job is not self._last_job[0]:
            self._last_job = job, self._shared(job)
        needed = [None if _is_paired(block) else self._targets(block.b) for block in bundle]
        targets = list(dict.fromkeys(filter(None, needed)))
        packed = pack_blocks(bundle, [each and targets.index(each) for each in needed])
        # Left to itself, Dask would queue every bundle on the one worker that holds the targets.
        self._running = {future: worker for future, worker in self._running.items() if not future.done()}
        loads, threads = Counter(self._running.values()), self._connection.threads
        worker = min(threads, key=lambda each: loads[each] / threads[each])
        call = operator.call, self._last_job[1], packed, *targets
        future = self._call("bundle", *call, workers=[worker], allow_other_workers=True)
        self._running[future] = worker
        self._submitted += 1
        return future

    def _targets(self, records: list[Record]) -> Any:
        if records is not self._last_targets[0]:
            self._last_targets = records, self._shared(Targets(records))
        return self._last_targets[1]

    def _shared(self, value: Job | Targets) -> Any:
        """A future of the value. Targets are gone through in rounds, so the first ones stay and not the latest."""
        packed = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        digest = hashlib.sha256(packed).digest()
        if digest in self._kept:
            return self._kept[digest].future
        future = self._call(type(value).__name__.lower(), pickle.loads, packed)
        if sum(kept.size for kept in self._kept.values()) + len(packed) <= _KEPT_BYTES:
            self._kept[digest] = _Kept(future, len(packed))
        return future

    def _call(self, name: str, *call: Any, **placement: Any) -> Any:
        with self._connection.blaming_versions(), self._connection.guarded():
            return self._connection.client.submit(*call, key=f"seqcmp-{name}-{uuid4().hex}", **placement)


def _is_paired(block: Block) -> bool:
    """Whether each target meets the query beside it alone, and so is not worth keeping."""
    return len(block.a) == len(block.b) > 1 and all(span == range(at, at + 1) for at, span in enumerate(block.spans))


def _letters(records: list[Record]) -> int:
    return sum(len(record.letters) for record in records)
