"""Runs blocks on this machine's cores, and gives their results in order."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from math import ceil
from typing import Any, TypeVar

from seqcmp.batch.outcome import Outcome, block_outcome
from seqcmp.compare.comparer import Comparer
from seqcmp.model.block import Block
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.resources import Resources

ItemT = TypeVar("ItemT")
Report = Callable[[float | None], None]
_GROUPS = "/sys/fs/cgroup"
_MEMBERSHIP = "/proc/self/cgroup"


class _Abandoned(Exception):
    """Stops an engine whose result is no longer wanted."""


def allowed_cores() -> int:
    visible = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min([visible, *_core_quotas()])


def ahead(items: Iterable[ItemT], count: Callable[[], int]) -> Iterator[ItemT]:
    """The items, each handed on only once `count()` later ones have been made too.

    A fault in making one is raised in its turn, so that the output up to it is the same at any count.
    """
    waiting: deque[ItemT] = deque()
    try:
        for item in items:
            waiting.append(item)
            while len(waiting) > count():
                yield waiting.popleft()
    except SeqcmpError:
        yield from waiting
        raise
    yield from waiting


class _SharedProgress:
    """Adds up the progress of all unfinished blocks, since by the first alone N threads would look like one."""

    def __init__(self, report: Report, done: float | None) -> None:
        self._report = report
        self._done = self._planned = done
        self._highest = 0.0  # so that rounding never makes a step back
        self._sizes: dict[int, float] = {}  # as shares of the run, by the blocks' ids
        self._shares: dict[int, float] = {}
        self._lock = threading.Lock()

    def added(self, block: Block) -> Block:
        self._sizes[id(block)] = 0 if self._planned is None or block.done is None else block.done - self._planned
        self._planned = block.done
        return block

    def update(self, block: Block, fraction: float) -> None:
        with self._lock:
            self._shares[id(block)] = self._sizes[id(block)] * fraction
            self._send()

    def finish(self, block: Block) -> None:
        with self._lock:
            del self._sizes[id(block)], self._shares[id(block)]
            self._done = block.done
            self._send()

    def _send(self) -> None:
        if self._done is not None:
            self._highest = min(max(self._highest, self._done + sum(self._shares.values())), 1)
        self._report(None if self._done is None else self._highest)


class ThreadRunner:
    def __init__(self, resources: Resources, report: Report = lambda done: None) -> None:
        self._resources = resources
        self._report = report
        self._done: float | None = 0.0

    def run(self, comparer: Comparer, blocks: Iterator[Block]) -> Iterator[Any]:
        first = list(islice(blocks, 1))
        alone = bool(first) and first[0].done == 1
        if self._resources.threads == 1 or alone:
            # No list of results is made, so a listing without end still streams.
            for block in chain(first, blocks):
                resources = replace(self._resources, listener=self._listener(block))
                yield from comparer.compare_block(block.trimmed(), resources)
                self._finish(block)
        else:
            yield from self._run_pooled(comparer, chain(first, blocks))

    def _run_pooled(self, comparer: Comparer, blocks: Iterator[Block]) -> Iterator[Any]:
        from concurrent.futures import ThreadPoolExecutor

        threads = self._resources.threads
        abandoned = False
        progress = _SharedProgress(self._report, self._done)

        def outcome(block: Block) -> Outcome:
            def listen(fraction: float) -> None:
                if abandoned:
                    raise _Abandoned
                progress.update(block, fraction)

            found = block_outcome(comparer, block, replace(self._resources, threads=1, listener=listen))
            progress.update(block, 1)
            return found

        pool = ThreadPoolExecutor(threads)
        submitted = ((block, pool.submit(outcome, progress.added(block))) for block in blocks)
        try:
            for block, future in ahead(submitted, lambda: 2 * threads):
                yield from future.result().unfold()
                self._done = block.done
                progress.finish(block)
        finally:
            abandoned = True
            pool.shutdown(wait=False, cancel_futures=True)

    def _listener(self, block: Block) -> Callable[[float], None]:
        start, end = self._done, block.done
        if start is None or end is None:
            return lambda fraction: self._report(None)
        return lambda fraction: self._report(start + (end - start) * fraction)

    def _finish(self, block: Block) -> None:
        self._done = block.done
        self._report(block.done)


def _core_quotas() -> Iterator[int]:
    """A container often sees every core of its host, and is held to a few by Linux's control groups.

    These are the quotas of ours and of each above it in version 2, and a container's in version 1.
    """
    own = next((line[3:] for line in _words(_MEMBERSHIP) if line.startswith("0::")), "").rstrip("/").split("/")
    settings = [_words("/".join([_GROUPS, *own[1:depth], "cpu.max"])) for depth in range(1, len(own) + 1)]
    settings.append(_words(f"{_GROUPS}/cpu/cpu.cfs_quota_us") + _words(f"{_GROUPS}/cpu/cpu.cfs_period_us"))
    for setting in settings:
        with suppress(ValueError):  # no file, or "max"
            quota, period = map(int, setting)
            if quota > 0:
                yield ceil(quota / period)


def _words(path: str) -> list[str]:
    try:
        with open(path, errors="replace") as file:
            return file.read().split()
    except OSError:
        return []
