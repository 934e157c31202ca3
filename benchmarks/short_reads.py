"""Global alignments of many pairs of short reads, with CIGARs, as whole commands on one thread, beside pywfa."""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.datasets import Datasets, mutated, read_fasta, write_fasta
from benchmarks.harness import SEQCMP, argument_parser, print_table, time_in_turns
from seqcmp.kernels.dispatch import USABLE

READ_LENGTH = 250
EDIT_RATE = 0.05
SCORING = ("--match", "2", "--mismatch", "-4", "--gap-open", "6", "--gap-extend", "2")
# Those scores are WFA's penalties 12, 8 and 6, with score = (2 (m + n) - cost) / 2.
PYWFA = """
import sys
from Bio.SeqIO.FastaIO import SimpleFastaParser
from pywfa import WavefrontAligner
aligner = WavefrontAligner(mismatch=12, gap_opening=8, gap_extension=6, span="end-to-end", heuristic=None)
for (a_id, a), (b_id, b) in zip(*(SimpleFastaParser(open(path)) for path in sys.argv[1:])):
    score = len(a) + len(b) + aligner.wavefront_align(a, b) // 2
    sys.stdout.write(f"{a_id}\\t{b_id}\\t{score}\\t{aligner.cigarstring}\\n")
"""


def write_reads(data: Datasets, count: int) -> list[Path]:
    rng = np.random.default_rng(7)
    genome = read_fasta(data.path("strains_1m_a"))[0]
    reads = [genome[start : start + READ_LENGTH] for start in rng.integers(len(genome) - READ_LENGTH, size=count)]
    copies = (mutated(rng, read, EDIT_RATE) for read in reads)
    return [write_fasta(data.scratch / "a.fa", reads, "a"), write_fasta(data.scratch / "b.fa", copies, "b")]


def column(output: bytes, index: int) -> list[bytes]:
    return [line.split(b"\t")[index] for line in output.splitlines()]


def measure(files: list[Path], repeats: int) -> Iterator[list[object]]:
    command = [*SEQCMP, "align", "global", *files, "--paired", "--format", "tsv", "--threads", "1"]
    sets = USABLE[:0:-1] or USABLE
    scored = [["env", f"SEQCMP_SIMD={simd}", *command, *SCORING] for simd in sets]
    peer, default, *runs = time_in_turns([[sys.executable, "-c", PYWFA, *files], command, *scored], repeats)
    yield ["pywfa", peer.seconds, peer.megabytes, 1.0]
    for simd, ours in zip(sets, runs, strict=True):
        if column(ours.answer, 5)[1:] != column(peer.answer, 2):
            sys.exit(f"seqcmp on {simd} and pywfa find different scores")
        yield [f"seqcmp, {simd}", ours.seconds, ours.megabytes, peer.seconds / ours.seconds]
    yield ["seqcmp, default scoring", default.seconds, default.megabytes, None]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--pairs", type=int, default=200_000, help="how many pairs of reads")
    options = parser.parse_args()
    files = write_reads(Datasets(options.data), options.pairs)
    print_table(["Short reads", "Seconds", "Peak (MB)", "Speed ratio"], measure(files, options.repeats))


if __name__ == "__main__":
    main()
