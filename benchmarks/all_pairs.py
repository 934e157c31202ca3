"""The Levenshtein matrix of 2,000 proteins on one thread: beside RapidFuzz's `cdist`, both as whole commands."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.datasets import Datasets, read_fasta, write_fasta
from benchmarks.harness import SEQCMP, argument_parser, print_table, time_command
from seqcmp.kernels.dispatch import USABLE

# Given one list twice, cdist too measures each pair once. It writes its array unformatted, which spares it some work.
RAPIDFUZZ = """
import sys
from Bio.SeqIO.FastaIO import SimpleFastaParser
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist
proteins = [letters for _, letters in SimpleFastaParser(open(sys.argv[1]))]
sys.stdout.buffer.write(cdist(proteins, proteins, scorer=Levenshtein.distance, workers=1, dtype="int32").tobytes())
"""


def measure(proteins: list[str], path: Path, repeats: int) -> Iterator[list[object]]:
    lengths = np.array(list(map(len, proteins)))
    cells = (lengths.sum() ** 2 - (lengths**2).sum()) / 2
    peer = time_command([sys.executable, "-c", RAPIDFUZZ, path], repeats)
    for instruction_set in reversed(USABLE):
        os.environ["SEQCMP_SIMD"] = instruction_set
        ours = time_command([*SEQCMP, "distance", path, "--format", "matrix", "--threads", "1"], repeats)
        matrix = np.array([row.split(b"\t")[1:] for row in ours.answer.splitlines()[1:]], np.int64)
        if not np.array_equal(matrix.ravel(), np.frombuffer(peer.answer, np.int32)):
            sys.exit(f"with {instruction_set}, seqcmp and RapidFuzz differ")
        figures = ours.seconds, cells / ours.seconds / 1e9, ours.megabytes, peer.seconds, peer.seconds / ours.seconds
        yield [instruction_set, *figures]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--count", type=int, default=2000, help="how many of the proteins to take")
    options = parser.parse_args()
    datasets = Datasets(options.data)
    proteins = read_fasta(datasets.path("proteins"))[: options.count]
    print_table(
        ["Instruction set", "seqcmp (s)", "Billion cells/s", "Peak (MB)", "RapidFuzz (s)", "Speed ratio"],
        measure(proteins, write_fasta(datasets.scratch / "first.fa", proteins), options.repeats),
    )


if __name__ == "__main__":
    main()
