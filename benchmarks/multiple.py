"""`seqcmp align multiple` as whole commands: each engine at two sizes, and MAFFT beside it where installed.

No other tool maximises this score, so no answers can be checked equal. Each alignment is instead scored
as seqcmp scores its own, and checked to hold the input. On generated families the true one is scored too.
"""

import json
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.datasets import DNA, EXAMPLES, PROTEIN, Datasets, random_letters, read_fasta, write_fasta
from benchmarks.harness import SEQCMP, argument_parser, print_table, time_command
from benchmarks.variants import viral_genomes
from seqcmp.compare.requests import ScoringRequest
from seqcmp.compare.schemes import scheme_of
from seqcmp.engines.multiple.sum_of_pairs import sum_of_pairs
from seqcmp.engines.multiple.task import GAP_CODE, MultipleTask
from seqcmp.model.alphabet import GAP, NUCLEOTIDES, Alphabet
from seqcmp.model.encoding import Encoder
from seqcmp.model.resources import Resources

LINEAR_GAP = 8
MOST_FOR_MAFFT = 10**6  # bytes; it takes minutes on more


def family(count: int, length: int, rate: float, letters: str) -> list[str]:
    """The true rows of the leaves of a random tree. Each branch changes `rate` of the letters, and deletes a few."""
    rng = np.random.default_rng([count, length])
    alphabet = np.frombuffer(letters.encode(), np.uint8)
    rows = [np.frombuffer(random_letters(rng, length, letters).encode(), np.uint8)]
    while len(rows) < count:
        parent = rows.pop(rng.integers(len(rows)))
        for _ in range(2):
            changes = (rng.random(length) < rate) & (parent != ord(GAP))
            child = np.where(changes, rng.choice(alphabet, length), parent)
            for start in np.flatnonzero(rng.random(length) < rate / 20):
                child[start : start + rng.geometric(0.3)] = ord(GAP)
            rows.append(child)
    return [row.tobytes().decode() for row in rows]


def workloads(data: Datasets) -> Iterator[tuple[str, str, list[str], bool]]:
    """The name, the engine, the sequences, and whether they are given as their true rows."""
    globins = read_fasta(EXAMPLES / "globins.fa")
    yield "Four close globins", "exact", globins[:4], False
    yield "Four distant globins", "exact", globins[4:], False
    for length in 100, 1000:
        yield "Protein family", "exact", family(4, length, 0.1, PROTEIN), True
    if data.folder is not None:
        yield "Globins", "consistency", read_fasta(data.path("globins630")), False
        yield "SARS-CoV-2", "progressive", viral_genomes(data)[0], False
    for count in 100, 1000, 30_000:
        yield "Protein family", "progressive", family(count, 200, 0.04, PROTEIN), True
    for length in 2000, 20_000:
        yield "DNA family", "progressive", family(10, length, 0.02, DNA), True


def score_of(rows: list[str], gap: int | None) -> float:
    encoder = Encoder(Alphabet.DNA if set(rows[0]) <= {*NUCLEOTIDES, GAP} else Alphabet.PROTEIN)
    scheme = scheme_of(ScoringRequest(gap=gap), encoder)
    sequences, symbols = encoder.encode(*rows)
    codes = np.where(np.array(sequences) == symbols.index(GAP), GAP_CODE, sequences)
    task = MultipleTask([], len(symbols), scheme.scoring_of(encoder.encode(*map(ungapped, rows))), Resources())
    return scheme.score_of(sum_of_pairs(codes, task))


def ungapped(row: str) -> str:
    return row.replace(GAP, "")


def mafft_figures(path: Path, gap: int | None, repeats: int) -> list[object]:
    if not shutil.which("mafft") or path.stat().st_size > MOST_FOR_MAFFT:
        return [None, None]
    timing = time_command(["mafft", "--quiet", "--thread", "1", path], repeats)
    aligned = path.with_suffix(".aligned")
    aligned.write_bytes(timing.answer)
    return [timing.seconds, f"{score_of(read_fasta(aligned), gap):,.0f}"]


def measure(data: Datasets, repeats: int) -> Iterator[list[object]]:
    for name, algo, rows, is_true in workloads(data):
        sequences, gap = list(map(ungapped, rows)), LINEAR_GAP if algo == "exact" else None
        path = write_fasta(data.scratch / "family.fa", sequences)
        options = ["--algo", algo, "--threads", "1", "--format", "json", *(["--gap", str(gap)] if gap else [])]
        ours = time_command([*SEQCMP, "align", "multiple", path, *options], repeats)
        result = json.loads(ours.answer)
        truth = score_of(rows, gap) if is_true else None
        if list(map(ungapped, result["rows"])) != sequences:
            sys.exit(f"{name}: the rows do not hold the input")
        if result["exact"] and truth is not None and truth > result["score"]:
            sys.exit(f"{name}: the true alignment scores more than the optimum")
        size = f"{len(rows):,} x {max(map(len, sequences)):,}"
        scores = [None if score is None else f"{score:,.0f}" for score in (result["score"], truth)]
        yield [name, size, algo, ours.seconds, ours.megabytes, *scores, *mafft_figures(path, gap, repeats)]


def main() -> None:
    options = argument_parser(__doc__).parse_args()
    print_table(
        ["Workload", "Size", "Engine", "Time (s)", "Peak (MB)", "Score", "Of the truth", "MAFFT (s)", "Its score"],
        measure(Datasets(options.data), options.repeats),
    )


if __name__ == "__main__":
    main()
