"""The functions for many pairs on one thread: distances beside RapidFuzz, and scores beside parasail in a loop."""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import parasail
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist, cpdist

import seqcmp
from benchmarks.datasets import DNA, PROTEIN, mutated, random_letters
from benchmarks.harness import argument_parser, print_table, time_call

# For each length: the sequences on a side of a matrix, and the pairs of a vector.
SIZES = {20: (2000, 200_000), 150: (1000, 50_000), 1000: (300, 4000)}


def related(count: int, length: int, letters: str) -> tuple[list[str], list[str]]:
    rng = np.random.default_rng(length)
    a = [random_letters(rng, length, letters) for _ in range(count)]
    return a, [mutated(rng, each, 0.3, letters) for each in a]


def striped(a: list[str], b: list[str], paired: bool) -> list[Any]:
    if paired:
        return [parasail.sw_striped_16(x, y, 11, 1, parasail.blosum62).score for x, y in zip(a, b, strict=True)]
    profiles = (parasail.profile_create_16(x, parasail.blosum62) for x in a)
    return [[parasail.sw_striped_profile_16(profile, y, 11, 1).score for y in b] for profile in profiles]


def contests(length: int) -> Iterator[tuple[str, str, Callable[[], Any], Callable[[], Any]]]:
    side, count = SIZES[length]
    a, b = related(count, length, DNA)
    rows, columns, measure = a[:side], b[:side], {"scorer": Levenshtein.distance}
    ours = seqcmp.distance_matrix
    yield "distance_matrix(a)", "cdist", partial(ours, rows), partial(cdist, rows, rows, **measure)
    yield "distance_matrix(a, b)", "cdist", partial(ours, rows, columns), partial(cdist, rows, columns, **measure)
    yield "distance_matrix, paired", "cpdist", partial(ours, a, b, paired=True), partial(cpdist, a, b, **measure)
    a, b = related(count // 4, length, PROTEIN)
    local = partial(seqcmp.scores, mode="local", matrix="BLOSUM62", gap_open=11, gap_extend=1)
    rows, columns = a[: side // 10], b[: side // 2]
    yield "scores(a, b)", "parasail", partial(local, rows, columns), partial(striped, rows, columns, False)
    yield "scores, paired", "parasail", partial(local, a, b, paired=True), partial(striped, a, b, True)


def measure(repeats: int) -> Iterator[list[object]]:
    for length in SIZES:
        for call, peer, *functions in contests(length):
            ours, theirs = (time_call(function, repeats) for function in functions)
            if not np.array_equal(ours.answer, theirs.answer):
                sys.exit(f"{call} and {peer} differ on {length} letters")
            each = [1e9 * timing.seconds / ours.answer.size for timing in (ours, theirs)]
            yield [length, call, each[0], peer, each[1], theirs.seconds / ours.seconds]


def main() -> None:
    headings = ["Letters", "Call", "seqcmp (ns a value)", "Peer", "Peer (ns a value)", "Speed ratio"]
    print_table(headings, measure(argument_parser(__doc__).parse_args().repeats))


if __name__ == "__main__":
    main()
