"""Every LCS engine: the experiment of Amer El Khedoud's thesis, growth against each bound, and `auto` against the best.

The thesis compares random DNA with an independent sequence, and with copies that have a share of their
positions redrawn. Engines are timed on encoded input, and find the subsequence, not the length alone.
"""

import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from importlib import import_module
from math import log2
from time import perf_counter

import numpy as np
from rapidfuzz.distance import LCSseq

from benchmarks.datasets import Datasets
from benchmarks.harness import argument_parser, print_table, time_call
from seqcmp.engines.lcs.catalog import LCS
from seqcmp.engines.lcs.choice import matching_pairs
from seqcmp.engines.task import Task
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.encoding import CodeArray, Encoder
from seqcmp.model.errors import EngineRefusal
from seqcmp.model.resources import Resources

# For each share of positions redrawn, the thesis's length at 10,000 letters. None is an independent sequence.
THESIS_LENGTHS = {None: 6520, 0.05: 9650, 0.1: 9310, 0.2: 8760}
THESIS_SPEEDUP = 1.56  # of Guo-Hwang over the full table, at every size

# Steps for n letters each, an LCS of p, and r matching pairs. Myers's is the expected bound.
BOUNDS: dict[str, tuple[str, Callable[[int, int, int], float]]] = {
    "wagner-fischer": ("n^2", lambda n, p, r: n * n),
    "hirschberg": ("n^2", lambda n, p, r: n * n),
    "hunt-szymanski": ("(r+n) log n", lambda n, p, r: (r + n) * log2(n)),
    "hirschberg-77": ("pn", lambda n, p, r: p * n),
    "nakatsu": ("n(n-p)", lambda n, p, r: n * (n - p + 1)),
    "myers": ("n + D^2", lambda n, p, r: n + (2 * (n - p)) ** 2),
    "pevzner-waterman": ("r + pn", lambda n, p, r: r + p * n),
    "guo-hwang": ("pn", lambda n, p, r: p * n),
    "bit-parallel": ("nD", lambda n, p, r: n * 2 * (n - p)),
}
# The quick engines need longer input to outgrow their fixed costs.
GROWTH_SIZES = {"bit-parallel": (40_000, 160_000)}
USUAL_GROWTH_SIZES = (2000, 8000)

rng = np.random.default_rng(1)


def drawn(length: int, letters: int = 4) -> CodeArray:
    return rng.integers(0, letters, length, np.int32)


def redrawn(codes: CodeArray, count: int, letters: int = 4) -> CodeArray:
    """A position may be picked twice, and may get its old letter back. That is what gives the thesis's lengths."""
    copy = codes.copy()
    copy[rng.integers(0, len(codes), count)] = drawn(count, letters)
    return copy


def task_of(a: CodeArray, b: CodeArray) -> Task:
    return Task(a, b, int(max(a.max(), b.max())) + 1, True, Resources())


def related(length: int, count: int | None, letters: int = 4) -> Task:
    a = drawn(length, letters)
    return task_of(a, drawn(length, letters) if count is None else redrawn(a, count, letters))


def peer_length(task: Task) -> int:
    return LCSseq.similarity(task.a.tolist(), task.b.tolist())


def milliseconds(task: Task, algo: str, length: int, repeats: int) -> float:
    """Small tasks are repeated more, since they are cheap and noisy."""
    timing = time_call(lambda: LCS.solve(task, algo)[1].value, repeats * (10 if task.cells < 2e6 else 1))
    if timing.answer != length:
        sys.exit(f"{algo} found {timing.answer}, and RapidFuzz {length}")
    return 1000 * timing.seconds


def thesis_rows(repeats: int) -> Iterator[list[object]]:
    for size in 100, 200, 500, 1000, 5000, 10_000:
        for share, reported in THESIS_LENGTHS.items():
            task = related(size, share and round(share * size))
            length = peer_length(task)
            times = {algo: milliseconds(task, algo, length, repeats) for algo in [*LCS.engine_names, "auto"]}
            lengths = length, reported if size == 10_000 else None
            speedups = times["wagner-fischer"] / times["guo-hwang"], THESIS_SPEEDUP
            yield [size, f"{share:.0%} redrawn" if share else "independent", *lengths, *times.values(), *speedups]


def growth_rows(repeats: int) -> Iterator[list[object]]:
    families: dict[str, Callable[[int], Task]] = {
        "independent DNA": lambda size: related(size, None),
        "100 positions redrawn": lambda size: related(size, 100),
        "n different letters": lambda size: related(size, None, size),
    }
    for algo, (formula, steps) in BOUNDS.items():
        sizes = GROWTH_SIZES.get(algo, USUAL_GROWTH_SIZES)
        for family, make in families.items():
            tasks = list(map(make, sizes))
            lengths = list(map(peer_length, tasks))
            times = [milliseconds(task, algo, length, repeats) for task, length in zip(tasks, lengths, strict=True)]
            small, large = map(steps, sizes, lengths, map(matching_pairs, tasks))
            yield [algo, formula, family, f"{sizes[0]:,} to {sizes[1]:,}", *times, times[1] / times[0], large / small]


class TooSlow(Exception):
    pass


def is_contender(task: Task, algo: str, seconds: float) -> bool:
    def listen(fraction: float) -> None:
        if perf_counter() > deadline:
            raise TooSlow

    deadline = perf_counter() + seconds
    try:
        LCS.solve(replace(task, resources=Resources(listener=listen)), algo)
    except (TooSlow, EngineRefusal):
        return False
    return True


def auto_rows(datasets: Datasets, repeats: int) -> Iterator[list[object]]:
    tasks = {
        "Near-identical, 300,000": related(300_000, 200),
        "Unrelated, 100,000": related(100_000, None),
        "Large alphabet, unrelated, 100,000": related(100_000, None, 20_000),
        "Large alphabet, near-identical, 100,000": related(100_000, 100, 20_000),
        "2,000 against 1,000,000": task_of(drawn(2000), drawn(1_000_000)),
        "1,000,000 against 2,000": task_of(drawn(1_000_000), drawn(2000)),
        "30,000 against 90,000": task_of(drawn(30_000), drawn(90_000)),
    }
    for name in "mitochondria", "strains_100k":
        tasks[name] = task_of(*Encoder(Alphabet.DNA).encode(*datasets.pair(name)).sequences)
    for name, task in tasks.items():
        length = peer_length(task)
        auto = milliseconds(task, "auto", length, repeats)
        contenders = [algo for algo in LCS.engine_names if is_contender(task, algo, 3 * auto / 1000)]
        best, algo = min((milliseconds(task, algo, length, repeats), algo) for algo in contenders)
        yield [name, LCS.solve(task)[0].name, auto, algo, best, auto / best]


def main() -> None:
    options = argument_parser(__doc__).parse_args()
    for engine in LCS.engines:
        import_module(engine.module)
    times = [f"{algo} (ms)" for algo in [*LCS.engine_names, "auto"]]
    print_table(
        ["Letters", "B", "LCS", "In the thesis", *times, "Guo-Hwang's speed-up", "In the thesis"],
        thesis_rows(options.repeats),
    )
    print_table(
        ["Engine", "Bound", "Input", "n", "Short (ms)", "Long (ms)", "Time grows by", "Bound grows by"],
        growth_rows(options.repeats),
    )
    print_table(
        ["Input", "auto takes", "auto (ms)", "Best engine", "Best (ms)", "Ratio"],
        auto_rows(Datasets(options.data), options.repeats),
    )


if __name__ == "__main__":
    main()
