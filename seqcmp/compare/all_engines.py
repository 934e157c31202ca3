"""`--algo all`: runs every engine of a problem, and times it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from importlib import import_module
from time import perf_counter
from typing import Any

from seqcmp.compare.comparer import Comparer, PairComparer
from seqcmp.model.block import Block, PairShape
from seqcmp.model.engine_timing import EngineTiming
from seqcmp.model.errors import EngineRefusal
from seqcmp.model.resources import Resources

_MOST_SECONDS = 20


class _TooSlow(Exception):
    pass


@dataclass(frozen=True)
class AllEngines(Comparer):
    """Times each pair, or for a comparer that has no pairs, each block."""

    comparer: Any  # a Comparer with `problem` and `algo`

    def block_cells(self, shape: PairShape) -> int:
        return super().block_cells(shape) if self._is_by_pair else int(self.comparer.block_cells(shape))

    def compare_block(self, block: Block, resources: Resources) -> Iterator[EngineTiming]:
        for part in (Block.crossed([a], [b]) for a, b in block.pairs()) if self._is_by_pair else [block]:
            for engine in self.comparer.problem.engines:
                import_module(engine.module)  # so that loading it is not timed
                timing = EngineTiming(part, engine.name, engine.exact)
                try:
                    timing.result, timing.seconds = self._timed(engine.name, part, resources)
                except EngineRefusal as refusal:
                    timing.skipped = refusal.reason
                except _TooSlow:
                    timing.skipped = f"would take more than {_MOST_SECONDS} s; --algo {engine.name} runs it to the end"
                yield timing

    @property
    def _is_by_pair(self) -> bool:
        return isinstance(self.comparer, PairComparer)

    def _timed(self, algo: str, block: Block, resources: Resources) -> tuple[object, float]:
        def listen(fraction: float) -> None:
            elapsed = perf_counter() - start
            # Early progress is a poor guide, so only a clear overrun is cut short.
            if elapsed > _MOST_SECONDS or (elapsed > 1 and elapsed > 3 * _MOST_SECONDS * fraction > 0):
                raise _TooSlow
            if resources.listener:
                resources.listener(0)

        results = replace(self.comparer, algo=algo).compare_block(block, replace(resources, listener=listen))
        start = perf_counter()
        return next(results), perf_counter() - start
