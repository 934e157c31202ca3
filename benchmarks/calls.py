"""Single Python calls in a loop, on two strings that differ by 30%, beside RapidFuzz and parasail."""

import re
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import parasail
from Bio.Align import substitution_matrices
from rapidfuzz.distance import LCSseq, Levenshtein

import seqcmp
from benchmarks.datasets import DNA, PROTEIN, Datasets, mutated, random_letters, read_fasta
from benchmarks.harness import argument_parser, print_table

LENGTHS = 20, 150, 1000
EDIT_RATE = 0.3
LETTERS_IN_A_LOOP = 100_000  # of the first sequences of its pairs

Pairs = list[tuple[str, str]]
Loop = Callable[[Pairs], list[Any]]


def pairs_of(data: Datasets, letters: str, length: int) -> Pairs:
    """Many different ones, so that the processor cannot learn their branches."""
    rng, count = np.random.default_rng(length), LETTERS_IN_A_LOOP // length
    if data.folder is None:
        source = random_letters(rng, LETTERS_IN_A_LOOP, letters)
    else:
        source = "".join(read_fasta(data.path("strains_1m_a" if letters == DNA else "proteins")))
        source = re.sub(f"[^{letters}]", "", source)
    firsts = [source[start : start + length] for start in rng.integers(len(source) - length, size=count)]
    return [(a, mutated(rng, a, EDIT_RATE, letters)) for a in firsts if letters == DNA or not may_be_dna(a)]


def may_be_dna(peptide: str) -> bool:
    """As a piece of silk may. It needs `alphabet`, which these calls leave out."""
    return 10 * sum(map(peptide.count, "ACGTN")) >= 7 * len(peptide)


def scores_under(matrix: Any) -> Loop:
    return lambda pairs: [seqcmp.score(a, b, "local", matrix=matrix, gap_open=11, gap_extend=1) for a, b in pairs]


def parasail_scores(pairs: Pairs) -> list[int]:
    return [parasail.sw_striped_16(a, b, 11, 1, parasail.blosum62).score for a, b in pairs]


def alignments(pairs: Pairs) -> list[float]:
    found = (seqcmp.align(a, b, "local", matrix="BLOSUM62", gap_open=11, gap_extend=1) for a, b in pairs)
    return [(each.score, each.cigar)[0] for each in found]


def parasail_alignments(pairs: Pairs) -> list[int]:
    """Only the scores are compared, since the two break ties differently."""
    found = (parasail.sw_trace_striped_16(a, b, 11, 1, parasail.blosum62) for a, b in pairs)
    return [(each.score, each.cigar.decode)[0] for each in found]


def contests(data: Datasets) -> Iterator[tuple[str, str, Loop, Loop]]:
    yield (
        "`distance`",
        DNA,
        lambda pairs: [seqcmp.distance(a, b) for a, b in pairs],
        lambda pairs: [Levenshtein.distance(a, b) for a, b in pairs],
    )
    yield (
        "`lcs_length`",
        DNA,
        lambda pairs: [seqcmp.lcs_length(a, b) for a, b in pairs],
        lambda pairs: [LCSseq.similarity(a, b) for a, b in pairs],
    )
    yield "`score`", PROTEIN, scores_under("BLOSUM62"), parasail_scores
    yield "`align`", PROTEIN, alignments, parasail_alignments

    aligner = seqcmp.Aligner("local", matrix="BLOSUM62", gap_open=11, gap_extend=1)
    yield "`Aligner.score`", PROTEIN, lambda pairs: [aligner.score(a, b) for a, b in pairs], parasail_scores
    array, path = substitution_matrices.load("BLOSUM62"), data.scratch / "matrix.txt"
    path.write_text(str(array))
    yield "`score`, matrix as an array", PROTEIN, scores_under(array), parasail_scores
    yield "`score`, matrix in a file", PROTEIN, scores_under(path), parasail_scores


def microseconds(loops: list[Loop], pairs: Pairs, repeats: int) -> list[float]:
    """Of processor time, for a call of each loop. They take turns, after a round that checks their answers."""
    ours, theirs = (loop(pairs) for loop in loops)
    if ours != theirs:
        sys.exit(f"seqcmp and its peer differ on pairs of {len(pairs[0][0])} letters")

    def timed(loop: Loop) -> float:
        start = time.process_time()
        loop(pairs)
        return (time.process_time() - start) * 1e6 / len(pairs)

    rounds = [list(map(timed, loops)) for _ in range(repeats)]
    return list(map(min, zip(*rounds, strict=True)))


def measure(data: Datasets, repeats: int) -> Iterator[list[object]]:
    pairs = {(letters, length): pairs_of(data, letters, length) for letters in (DNA, PROTEIN) for length in LENGTHS}
    for name, letters, *loops in contests(data):
        for length in LENGTHS:
            ours, theirs = microseconds(loops, pairs[letters, length], repeats)
            yield [name, length, ours, theirs, theirs / ours]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.set_defaults(repeats=7)
    options = parser.parse_args()
    headings = ["Call", "Letters", "Microseconds", "The peer's", "Speed ratio"]
    print_table(headings, measure(Datasets(options.data), options.repeats))


if __name__ == "__main__":
    main()
