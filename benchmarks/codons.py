"""What `--codons` adds to aligning the proteins, on one thread; and `multiple` beside the same, then pal2nal.pl."""

import random
import shlex
import shutil
import sys
from collections.abc import Iterator

from Bio.Data.CodonTable import standard_dna_table

from benchmarks.datasets import Datasets, read_fasta, write_fasta
from benchmarks.harness import SEQCMP, argument_parser, print_table, time_in_turns

RUNS = ["global --format tsv", "local --format tsv", "local --score-only --format tsv", "local --top 5 --format tsv"]
FAMILY = 30


def genes_of(proteins: list[str]) -> list[str]:
    rng, codons = random.Random(1), dict[str, list[str]]()
    for codon, residue in standard_dna_table.forward_table.items():
        codons.setdefault(residue, []).append(codon)
    return ["".join(rng.choice(codons[residue]) for residue in protein) + "TAA" for protein in proteins]


def measure(datasets: Datasets, proteins: list[str], repeats: int) -> Iterator[list[object]]:
    def files(chosen: list[str]) -> tuple[str, str]:
        paths = datasets.scratch / "genes.fa", datasets.scratch / "translations.fa"
        return str(write_fasta(paths[0], genes_of(chosen))), str(write_fasta(paths[1], chosen))

    genes, translations = files(proteins)
    for run in RUNS:
        command = [*SEQCMP, "align", *run.split(), "--threads", "1", "--fields", "a,b,score"]
        ours, plain = time_in_turns([[*command, genes, "--codons"], [*command, translations]], repeats)
        if ours.answer != plain.answer:
            sys.exit(f"{run}: the scores are not those of the proteins")
        yield [run, ours.seconds, ours.megabytes, "the proteins", plain.seconds, ours.seconds / plain.seconds]

    if shutil.which("pal2nal.pl"):
        genes, translations = files(proteins[:FAMILY])
        command = [*SEQCMP, "align", "multiple", "--threads", "1", "--format", "fasta"]
        rows = str(datasets.scratch / "rows.fa")
        steps = [*command, translations, "-o", rows], ["pal2nal.pl", rows, genes, "-output", "fasta"]
        both = ["sh", "-c", " && ".join(map(shlex.join, steps))]
        ours, peer = time_in_turns([[*command, genes, "--codons"], both], repeats)
        # pal2nal.pl drops the final stops.
        found, wanted = (["".join(row.split()[1:]) for row in each.answer.decode().split(">")] for each in (ours, peer))
        if [row[:-3] for row in found] != wanted:
            sys.exit("seqcmp and pal2nal.pl differ")
        yield ["multiple", ours.seconds, ours.megabytes, "then pal2nal.pl", peer.seconds, ours.seconds / peer.seconds]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--count", type=int, default=300, help="how many of the proteins to take")
    options = parser.parse_args()
    datasets, plain = Datasets(options.data), set(standard_dna_table.forward_table.values())
    proteins = [each for each in read_fasta(datasets.path("proteins")) if set(each) <= plain and len(each) < 1000]
    print_table(
        ["Run", "--codons (s)", "Peak (MB)", "Beside", "Its time (s)", "Time ratio"],
        measure(datasets, proteins[: options.count], options.repeats),
    )


if __name__ == "__main__":
    main()
