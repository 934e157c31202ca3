"""One long pair as a whole command: peak memory, a second thread, alike megabases, and the time to print."""

import io
import sys
from collections.abc import Iterator

import numpy as np

import seqcmp
from benchmarks.datasets import Datasets, mutated, random_letters
from benchmarks.harness import SEQCMP, argument_parser, print_table, time_call, time_in_turns
from seqcmp.output.align.text import write_alignments
from seqcmp.output.stream import OutputStream

MAPPER = "--match 2 --mismatch -4 --gap-open 6 --gap-extend 2"
COMMANDS = [
    ("strains_100k", f"align global {MAPPER}"),
    ("strains_100k", "align global"),
    ("strains_100k", f"align local {MAPPER}"),
    ("strains_1m", "lcs"),
    ("strains_1m", "distance --script"),
    ("unrelated_500k", "lcs --length-only"),
]


def commands(datasets: Datasets, repeats: int) -> Iterator[list[object]]:
    for pair, line in COMMANDS:
        command = [*SEQCMP, *line.split(), datasets.path(f"{pair}_a"), datasets.path(f"{pair}_b"), "--format", "json"]
        one, two = time_in_turns([[*command, "--threads", threads] for threads in "12"], repeats)
        if one.answer != two.answer:
            sys.exit(f"{line} on {pair}: the output depends on the threads")
        yield [
            pair,
            f"`{line}`",
            one.seconds,
            two.seconds,
            one.seconds / two.seconds,
            max(one.megabytes, two.megabytes),
        ]


def megabases(repeats: int) -> Iterator[list[object]]:
    rng = np.random.default_rng(1)
    a = random_letters(rng, 1_000_000)
    alike = mutated(rng, a, 0.001)
    for name, scoring in ("2, -4, 6, 2", {"match": 2, "mismatch": -4, "gap_open": 6, "gap_extend": 2}), ("default", {}):
        timing = time_call(lambda scoring=scoring: seqcmp.align(a, alike, **scoring), repeats)
        yield [f"Align with the path, 0.1% apart, {name} scoring ({timing.answer.algorithm})", timing.seconds]
    # Printed once each, since an alignment keeps its rows.
    alignment = seqcmp.align(a, mutated(rng, a, 0.05))
    out = OutputStream(io.BytesIO(), color=True, width=120)
    yield ["Print in colour, 5% apart", time_call(lambda: write_alignments(out, [alignment]), 1).seconds]


def main() -> None:
    options = argument_parser(__doc__).parse_args()
    print_table(
        ["Pair", "Command", "One thread (s)", "Two threads (s)", "Ratio", "Peak (MB)"],
        commands(Datasets(options.data), options.repeats),
    )
    print_table(["Two sequences of 1 Mb", "Seconds"], megabases(options.repeats))


if __name__ == "__main__":
    main()
