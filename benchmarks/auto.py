"""Looks for cliffs: `auto` beside each of our exact engines, over lengths and kinds of difference, with paths."""

import contextlib
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

import seqcmp
from benchmarks.datasets import DNA, PROTEIN, mutated, random_letters
from benchmarks.harness import argument_parser, print_table, time_call
from seqcmp.api.arguments import records_of
from seqcmp.compare.align import AlignComparer
from seqcmp.compare.requests import ScoringRequest
from seqcmp.compare.schemes import scheme_of
from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.distance.catalog import DISTANCE
from seqcmp.engines.engine import Problem
from seqcmp.engines.lcs.catalog import LCS
from seqcmp.engines.task import DistanceTask, Task
from seqcmp.model.alignment import AlignModel
from seqcmp.model.encoding import Encoder
from seqcmp.model.ends import FreeEnds
from seqcmp.model.errors import EngineRefusal
from seqcmp.model.resources import Resources

LENGTHS = (100, 1000, 10_000, 100_000, 1_000_000)
RATES = (0, 0.0001, 0.001, 0.01, 0.1)


def pairs(length: int, letters: str, longest_unrelated: int) -> Iterator[tuple[str, str, str]]:
    rng = np.random.default_rng(length)
    a = random_letters(rng, length, letters)
    for rate in RATES:
        if rate == 0 or rate * length >= 1:
            yield f"{rate:.2%} apart", a, mutated(rng, a, rate, letters)
    if length <= longest_unrelated:
        yield "unrelated", a, random_letters(rng, length, letters)
    yield "an insertion of 2%", a, a[: length // 3] + random_letters(rng, length // 50, letters) + a[length // 3 :]
    piece = mutated(rng, a[length // 2 :][: max(length // 1000, 10)], 0.05, letters)
    yield "a short piece against all", piece, a
    yield "all against a short piece", a, piece


def aligning(**scoring: float) -> Callable[[str, str], Task]:
    def task(a: str, b: str) -> Task:
        alphabet, records = records_of([a, b], "auto")
        model = AlignModel("global", FreeEnds(), scheme_of(ScoringRequest(**scoring), Encoder(alphabet)))
        return AlignComparer(model).task(*records, "+", Resources())

    return task


def plain(a: str, b: str) -> Task:
    alphabet, _ = records_of([a, b], "auto")
    codes, symbols = Encoder(alphabet).encode(a, b)
    return Task(*codes, len(symbols), True, Resources())


def editing(a: str, b: str) -> Task:
    task = plain(a, b)
    return DistanceTask(task.a, task.b, task.letters, True, task.resources, "levenshtein")


JOBS = {
    "align": (ALIGNMENT, aligning()),
    "align-2-4-6-2": (ALIGNMENT, aligning(match=2, mismatch=-4, gap_open=6, gap_extend=2)),
    "distance": (DISTANCE, editing),
    "lcs": (LCS, plain),
}


def timed(problem: Problem[Any, Any], task: Task, algo: str, patience: float, repeats: int) -> tuple[float, Any]:
    """Raises TimeoutError past `patience` seconds."""

    def run() -> Any:
        deadline = time.perf_counter() + patience

        def listen(_: float) -> None:
            if time.perf_counter() > deadline:
                raise TimeoutError

        return problem.solve(replace(task, resources=Resources(listener=listen, one_pair_call=True)), algo)

    first = time_call(run, 1)
    again = time_call(run, min(int(0.5 / first.seconds), 5 * repeats)) if first.seconds < 0.5 else first
    return min(first.seconds, again.seconds), first.answer


def compare(problem: Problem[Any, Any], task: Task, repeats: int, overhead: float) -> list[Any]:
    seconds, (chosen, solution) = timed(problem, task, "auto", float("inf"), repeats)
    times = {}
    for engine in problem.engines:
        with contextlib.suppress(TimeoutError, EngineRefusal):
            if engine.exact:
                patience = float("inf") if engine is chosen else seconds
                times[engine.name], (_, other) = timed(problem, task, engine.name, patience, repeats)
                assert other.value == solution.value
    best = min(times, key=times.__getitem__)
    return [chosen.name, seconds, best, times[best], (seconds + overhead) / (times[best] + overhead)]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("jobs", nargs="*", help=f"only these of {', '.join(JOBS)}")
    parser.add_argument("--lengths", type=int, nargs="+", default=LENGTHS)
    parser.add_argument(
        "--longest-full",
        type=int,
        default=10_000,
        help="the longest pairs that need most of the table: unrelated ones, and proteins under a matrix",
    )
    options = parser.parse_args()
    overhead = time_call(lambda: seqcmp.distance("A", "C", "hamming"), 100).seconds
    print(f"Each ratio adds to both times what the least call of a public function takes: {overhead * 1e6:.0f} µs.\n")
    print_table(
        ["Job", "Letters", "Length", "Pair", "auto takes", "auto (s)", "Best engine", "Best (s)", "auto / best"],
        (
            [job, name, f"{length:,}", kind, *compare(JOBS[job][0], JOBS[job][1](a, b), options.repeats, overhead)]
            for job in options.jobs or JOBS
            for name, letters in (("DNA", DNA), ("protein", PROTEIN))
            for length in options.lengths
            if length <= options.longest_full or (job, name) != ("align", "protein")
            for kind, a, b in pairs(length, letters, options.longest_full)
        ),
    )


if __name__ == "__main__":
    main()
