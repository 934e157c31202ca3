"""Counts the hits of queries that have no relatives. With true E-values, each query has E hits at E or less.

Shuffling keeps a query's composition. Reversing it, without complementing, keeps its repeats too.
"""

import warnings
from collections.abc import Iterator

import numpy as np

import seqcmp
from benchmarks.datasets import Datasets, read_fasta
from benchmarks.harness import argument_parser, print_table
from benchmarks.placing import pieces

EVALUES = (0.001, 0.1, 1, 10)


def counts(queries: list[str], database: list[str], corrected: bool) -> list[int]:
    hits = seqcmp.search_database(queries, database, evalue=max(EVALUES), bias_correction=corrected, threads=2)
    return [sum(hit.evalue <= evalue for hit in hits) for evalue in EVALUES]


def rows(data: Datasets, seed: int) -> Iterator[list[object]]:
    rng = np.random.default_rng(seed)
    queries, proteins, genome = (read_fasta(data.path(name)) for name in ("queries", "proteins", "genomes_a"))
    genes = pieces(genome[0], len(queries), 500, 0)[0]
    yield ["Expected", "", *(f"{len(queries) * evalue:g}" for evalue in EVALUES), ""]
    for label, originals, database in (
        ("Proteins against proteins", queries, proteins),
        ("DNA against a genome", genes, genome),
        ("Proteins against a genome", queries, genome),
    ):
        shuffled = ["".join(rng.permutation(list(each))) for each in originals]
        for kind, decoys in ("Shuffled", shuffled), ("Reversed", [each[::-1] for each in originals]):
            yield [label, kind, *counts(decoys, database, True), counts(decoys, database, False)[EVALUES.index(1)]]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--seed", type=int, default=1, help="of the shuffles")
    options = parser.parse_args()
    warnings.simplefilter("ignore", seqcmp.SeqcmpWarning)
    headings = ["Search", "Queries", *(f"E <= {evalue}" for evalue in EVALUES), "E <= 1, uncorrected"]
    print_table(headings, rows(Datasets(options.data), options.seed))


if __name__ == "__main__":
    main()
