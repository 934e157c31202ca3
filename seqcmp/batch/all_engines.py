"""Runs every engine of a problem on each pair, and times it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from importlib import import_module
from time import perf_counter
from typing import Any

from seqcmp.engines.engine import Problem
from seqcmp.model.engine_timing import EngineTiming
from seqcmp.model.errors import EngineRefusal
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources

_PATIENCE_SECONDS = 20

Solve = Callable[[str, Resources], object]  # gives the result of the engine of that name


class _TooSlow(Exception):
    pass


@dataclass(frozen=True)
class AllEngines:
    comparer: Any  # a Comparer with `problem` and `algo`

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[EngineTiming]:
        def solve(algo: str, watched: Resources) -> object:
            return next(replace(self.comparer, algo=algo).compare(a, b, watched))

        return run_trials(self.comparer.problem, solve, {"a": a.id, "b": b.id}, resources)


def run_trials(
    problem: Problem[Any, Any], solve: Solve, ids: dict[str, object], resources: Resources
) -> Iterator[EngineTiming]:
    for engine in problem.engines:
        import_module(engine.module)  # so that loading it is not timed
        trial = EngineTiming(ids, engine.name, engine.exact)
        try:
            trial.result, trial.seconds = _timed(solve, engine.name, resources)
        except EngineRefusal as refusal:
            trial.skipped = refusal.reason
        except _TooSlow:
            trial.skipped = f"would take more than {_PATIENCE_SECONDS} s; --algo {engine.name} runs it to the end"
        yield trial


def _timed(solve: Solve, algo: str, resources: Resources) -> tuple[object, float]:
    def listen(fraction: float) -> None:
        elapsed = perf_counter() - start
        # Early progress is a poor guide, so only a clear overrun is cut short.
        if elapsed > _PATIENCE_SECONDS or (elapsed > 1 and elapsed > 3 * _PATIENCE_SECONDS * fraction > 0):
            raise _TooSlow
        if resources.listener:
            resources.listener(0)

    start = perf_counter()
    result = solve(algo, replace(resources, listener=listen))
    return result, perf_counter() - start
