"""What an engine declares about itself, and how one is chosen for a task."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from importlib import import_module
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar

from seqcmp.model.errors import EngineRefusal, check_choice, listed
from seqcmp.model.resources import Resources
from seqcmp.model.sizes import shown_size

if TYPE_CHECKING:
    from seqcmp.engines.many import ManySolutions, ManyTasks

AUTO = "auto"
_NO_LIMIT = 1 << 62


class HasResources(Protocol):
    @property
    def resources(self) -> Resources: ...


TaskT = TypeVar("TaskT", bound=HasResources)
AnswerT = TypeVar("AnswerT")


class TaskKind(Enum):
    """Of many tasks at once. The classes are in many.py."""

    PAIRS = auto()  # every sequence is packed
    PLACEMENTS = auto()  # long targets are held apart
    COLUMN_COUNTS = auto()


@dataclass(frozen=True)
class Bulk(Generic[TaskT]):
    """Says that an engine's module has `run_many(tasks, most_cells)`, and which pairs that may take."""

    memory: int = 0  # bytes, however many the pairs
    serves: Callable[[TaskT], bool] = lambda task: True
    most_letters: int = _NO_LIMIT  # of a sequence
    # Of a pair, given whether `auto` chose the engine. Past this, `auto` might give the pair alone to another.
    most_cells: Callable[[TaskT, bool], int] = lambda task, is_auto: _NO_LIMIT
    takes: TaskKind = TaskKind.PAIRS


@dataclass(frozen=True)
class Engine(Generic[TaskT]):
    name: str
    module: str  # holds `run(task)`, and is imported only to run it
    time: str
    memory: str
    citation: str
    estimate: Callable[[TaskT], float]  # bytes of tables
    # Why it cannot serve a task, as the rest of a sentence that starts with its name; None if it can.
    declines: Callable[[TaskT], str | None] = lambda task: None
    exact: bool = True
    vectorised: bool = False  # whether it runs on the kernels, and so on several instruction sets
    # Whether `auto` calls the module's `attempt(task)`, which refuses once the next engine looks quicker.
    tentative: bool = False
    bulk: Bulk[TaskT] | None = None

    def objection(self, task: TaskT) -> str | None:
        return self.declines(task) or memory_objection(self.estimate(task), task.resources)


def memory_objection(needed: float, resources: Resources) -> str | None:
    if needed <= resources.max_memory:
        return None
    return f"needs about {shown_size(needed)} of memory, and --max-memory is {shown_size(resources.max_memory)}"


def out_of_memory(max_memory: int) -> EngineRefusal:
    """For an engine whose needs show only as it runs."""
    reason = f"needs more memory for this input than --max-memory, which is {shown_size(max_memory)}"
    return EngineRefusal(reason, reason)


@dataclass(frozen=True)
class Problem(Generic[TaskT, AnswerT]):
    name: str  # of the command
    engines: tuple[Engine[TaskT], ...]
    # The engines that `auto` may take, fastest first. It must not depend on the instruction set or
    # the threads, since the engine's name is part of the output.
    preference: Callable[[TaskT], Iterable[str]]
    entry: str = "run"  # the function of an engine's module that gives the answer

    @property
    def engine_names(self) -> list[str]:
        return [engine.name for engine in self.engines]

    def engine(self, name: str) -> Engine[TaskT]:
        for engine in self.engines:
            if engine.name == name:
                return engine
        self.check_name(name)
        raise AssertionError(f"{name} stands for no one engine")

    def check_name(self, algo: str) -> None:
        check_choice(f"{self.name} engine", algo, [AUTO, *self.engine_names])

    def solve(self, task: TaskT, algo: str = AUTO) -> tuple[Engine[TaskT], AnswerT]:
        """An engine whose needs depend on the data may raise EngineRefusal as it runs; `auto` then goes on."""
        refusals = []
        for name in self.preference(task) if algo == AUTO else [algo]:
            engine = self.engine(name)
            reason = engine.objection(task)
            on_trial = engine.tentative and algo == AUTO
            if reason is None:
                module = import_module(engine.module)
                try:
                    return engine, getattr(module, "attempt" if on_trial else self.entry)(task)
                except EngineRefusal as refusal:
                    reason = refusal.reason
            if not on_trial:
                refusals.append((engine, reason))
        raise self._refusal(task, refusals)

    def solve_many(self, tasks: "ManyTasks[Any]", algo: str = AUTO) -> tuple[Engine[TaskT], "ManySolutions"] | None:
        """Solves in one call those pairs that `solve` would give to one engine, if that can take many.

        It refuses nothing. A pair that it leaves goes to `solve`, which may.
        """
        for engine in self.engines:
            bulk = engine.bulk
            if bulk is None or bulk.takes is not tasks.kind or algo not in (AUTO, engine.name):
                continue
            task = tasks.largest(bulk.most_letters)
            if task is None or (algo == AUTO and not self._is_auto_choice(engine, task, tasks.kind)):
                continue
            if bulk.serves(task) and not (engine.objection(task) or memory_objection(bulk.memory, task.resources)):
                return engine, import_module(engine.module).run_many(tasks, bulk.most_cells(task, algo == AUTO))
        return None

    def _is_auto_choice(self, engine: Engine[TaskT], task: TaskT, kind: TaskKind) -> bool:
        if kind is not TaskKind.PAIRS:  # these were picked out for the engines that take them
            return engine.exact
        return engine is next(each for each in map(self.engine, self.preference(task)) if not each.tentative)

    def _refusal(self, task: TaskT, refusals: list[tuple[Engine[TaskT], str]]) -> EngineRefusal:
        # The engine that came nearest says most: one that serves the task, with the least memory.
        engine, reason = min(refusals, key=lambda each: (bool(each[0].declines(task)), each[0].estimate(task)))
        tried = [each for each, _ in refusals]
        others = [
            other.name if other.exact else f"{other.name} (a heuristic)"
            for other in self.engines
            if other not in tried and other.objection(task) is None
        ]
        remedies = [f"use --algo {listed(others)}"] if others else []
        if "--max-memory" in reason:
            remedies.append("raise --max-memory")
        remedy = ", or ".join(remedies) or "no engine serves these settings together"
        return EngineRefusal(f"{engine.name} {reason}; {remedy}", reason)
