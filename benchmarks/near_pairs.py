"""`distance --max` on one thread: 10,000 proteins beside RapidFuzz's `cdist`, both as whole commands; and barcodes."""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.datasets import Datasets, mutated, random_letters, write_fasta
from benchmarks.harness import SEQCMP, argument_parser, print_table, time_command, time_in_turns

RAPIDFUZZ = """
import sys
import numpy as np
from Bio.SeqIO.FastaIO import SimpleFastaParser
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist
ids, proteins = zip(*((title.split()[0], letters.upper()) for title, letters in SimpleFastaParser(open(sys.argv[1]))))
most = int(sys.argv[2])
found = cdist(proteins, proteins, scorer=Levenshtein.distance, score_cutoff=most, workers=1, dtype="uint8")
print("a\\tb\\tdistance")
for i, j in zip(*np.nonzero(found <= most)):
    if i < j:
        print(ids[i], ids[j], found[i, j], sep="\\t")
"""
MOST_FOR_PROTEINS = 25
BARCODE_LENGTH, MISREAD_SHARE = 16, 0.1


def near(path: Path, most: int, metric: str = "levenshtein") -> list[str | Path]:
    options = f"--max {most} --metric {metric} --format tsv --fields a,b,distance --threads 1"
    return [*SEQCMP, "distance", path, *options.split()]


def proteins(path: Path, repeats: int) -> Iterator[list[object]]:
    commands = [near(path, MOST_FOR_PROTEINS), [sys.executable, "-c", RAPIDFUZZ, path, str(MOST_FOR_PROTEINS)]]
    ours, peer = time_in_turns(commands, repeats)
    if ours.answer != peer.answer:
        sys.exit("seqcmp and RapidFuzz differ")
    yield [ours.answer.count(b"\n") - 1, ours.seconds, ours.megabytes, peer.seconds, peer.seconds / ours.seconds]


def barcodes(folder: Path, repeats: int) -> Iterator[list[object]]:
    """Random ones, of which some are misread copies of earlier ones."""
    rng, made = np.random.default_rng(1), list[str]()
    for count in 25_000, 50_000, 100_000:
        while len(made) < count:
            is_copy = made and rng.random() < MISREAD_SHARE
            longer = mutated(rng, made[rng.integers(len(made))], 0.08) if is_copy else ""
            made.append((longer + random_letters(rng, BARCODE_LENGTH))[:BARCODE_LENGTH])
        path = write_fasta(folder / "barcodes.fa", made)
        for metric, most in ("levenshtein", 1), ("levenshtein", 2), ("hamming", 2):
            ours = time_command(near(path, most, metric), repeats)
            yield [count, metric, most, ours.answer.count(b"\n") - 1, ours.seconds, ours.megabytes]


def main() -> None:
    options = argument_parser(__doc__).parse_args()
    datasets = Datasets(options.data)
    figures = ["Pairs found", "seqcmp (s)", "Peak (MB)"]
    print_table([*figures, "RapidFuzz (s)", "Speed ratio"], proteins(datasets.path("proteins"), options.repeats))
    print_table(["Barcodes", "Metric", "--max", *figures], barcodes(datasets.scratch, options.repeats))


if __name__ == "__main__":
    main()
