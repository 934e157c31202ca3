"""`seqcmp search` beside BLAST+, as whole commands on one thread. BLAST's databases are made beforehand.

Both report hits up to an E-value of 0.001. Recall is the share of BLAST's pairs at 1e-6 that seqcmp reports.
"""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.datasets import PROTEIN, Datasets, mutated, read_fasta, write_fasta
from benchmarks.harness import SEQCMP, argument_parser, print_table, time_in_turns
from benchmarks.placing import pieces

SURE = 1e-6


def pairs(table: bytes, evalue: float = 1) -> set[tuple[str, str]]:
    rows = (line.split("\t") for line in table.decode().splitlines())
    return {(row[0], row[1]) for row in rows if float(row[10]) <= evalue}


def beside(
    label: str, program: str, queries: Path, database: Path, repeats: int, *options: str
) -> Iterator[list[object]]:
    kind = "prot" if program in ("blastp", "blastx") else "nucl"
    subprocess.run(["makeblastdb", "-in", database, "-dbtype", kind], capture_output=True, check=True)
    peer, ours = time_in_turns(
        [
            [*program.split(), "-query", queries, "-db", database, "-evalue", "0.001", "-outfmt", "6"],
            [*SEQCMP, "search", queries, database, "--format", "blast6", "--threads", "1", *options],
        ],
        repeats,
    )
    found, sure = pairs(ours.answer), pairs(peer.answer, SURE)
    counts = [len(found), len(pairs(peer.answer)), f"{len(found & sure):,} of {len(sure):,}"]
    yield [label, program, ours.seconds, peer.seconds, peer.seconds / ours.seconds, *counts, ours.megabytes]


def rows(data: Datasets, repeats: int) -> Iterator[list[object]]:
    queries, proteins, genome = data.path("queries"), data.path("proteins"), data.path("genomes_a")
    if data.folder is None:  # unrelated stand-ins would have no hits
        rng = np.random.default_rng(1)
        write_fasta(queries, [mutated(rng, each, 0.4, PROTEIN) for each in read_fasta(proteins)[:40]])
    yield from beside("40 proteins, 10,000 proteins", "blastp", queries, proteins, repeats)
    yield from beside("40 proteins, a genome", "tblastn", queries, genome, repeats)
    genes = pieces(read_fasta(genome)[0], 500, 1000, 0.15)[0]
    few, many = (write_fasta(data.scratch / f"genes{count}.fa", genes[:count]) for count in (20, 500))
    yield from beside("20 genes, 10,000 proteins", "blastx", few, proteins, repeats)
    yield from beside("20 genes, the genome", "blastn -task blastn", few, genome, repeats)
    yield from beside("500 genes, `--algo seeded`", "blastn -task blastn", many, genome, repeats, "--algo", "seeded")


def main() -> None:
    options = argument_parser(__doc__).parse_args()
    if not shutil.which("makeblastdb"):
        sys.exit("BLAST+ is not on the path")
    headings = ["Search", "Peer", "seqcmp (s)", "Peer (s)", "Ratio", "Pairs", "The peer's", "Recall", "Peak (MB)"]
    print_table(headings, rows(Datasets(options.data), options.repeats))


if __name__ == "__main__":
    main()
