"""A database search, as whole commands on one thread, beside pyopal; then on two threads, and ten times the size."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.datasets import Datasets, read_fasta, write_fasta
from benchmarks.harness import SEQCMP, Timing, argument_parser, print_table, time_in_turns
from seqcmp.kernels.dispatch import USABLE

PYOPAL = """
import sys, pyopal
from Bio.SeqIO.FastaIO import SimpleFastaParser
queries, targets = (list(SimpleFastaParser(open(path))) for path in sys.argv[1:])
database = pyopal.Database([letters for _, letters in targets])
aligner = pyopal.Aligner("BLOSUM62", gap_open=11, gap_extend=1)
for _, letters in queries:
    best = max(aligner.align(letters, database, mode="score", algorithm="sw"), key=lambda result: result.score)
    print(targets[best.target_index][0].split()[0], best.score)
"""
PEER_SCORING = ("--matrix", "BLOSUM62", "--gap-open", "11", "--gap-extend", "1")


def search(queries: Path, database: Path, *options: str, threads: int = 1, simd: str = "") -> list[str | Path]:
    command = [*SEQCMP, "align", "local", queries, database, "--top", "1", "--format", "tsv", "--threads", str(threads)]
    return ["env", f"SEQCMP_SIMD={simd or os.environ.get('SEQCMP_SIMD', '')}", *command, *options]


def hits(timing: Timing) -> list[str]:
    rows = [line.split("\t") for line in timing.answer.decode().splitlines()[1:]]
    return [f"{row[1]} {row[5]}" for row in rows]


def against_peer(queries: Path, database: Path, repeats: int) -> Iterator[list[object]]:
    runs = {
        f"seqcmp, {name}": search(queries, database, *PEER_SCORING, "--score-only", simd=name)
        for name in USABLE[:0:-1] or USABLE
    }
    runs["seqcmp, with alignments"] = search(queries, database, *PEER_SCORING)
    peer, default, *timings = time_in_turns(
        [[sys.executable, "-c", PYOPAL, queries, database], search(queries, database, "--score-only"), *runs.values()],
        repeats,
    )
    yield ["pyopal", peer.seconds, peer.megabytes, 1.0]
    for label, ours in zip(runs, timings, strict=True):
        if hits(ours) != peer.answer.decode().splitlines():
            sys.exit(f"{label} and pyopal find different hits")
        yield [label, ours.seconds, ours.megabytes, peer.seconds / ours.seconds]
    yield ["seqcmp, default gaps (10/0.5)", default.seconds, default.megabytes, None]


def scaling(queries: Path, database: Path, repeats: int) -> Iterator[list[object]]:
    options = [*PEER_SCORING, "--score-only"]
    one, two = time_in_turns([search(queries, database, *options, threads=threads) for threads in (1, 2)], repeats)
    if one.answer != two.answer:
        sys.exit("one thread and two find different hits")
    yield compared("Two threads, to one", two, one)

    proteins = read_fasta(queries)
    few = write_fasta(queries.with_name("few.fa"), proteins[: max(len(proteins) // 8, 1)])
    larger = write_fasta(queries.with_name("larger.fa"), read_fasta(database) * 10)
    once, tenfold = time_in_turns([search(few, each, *options) for each in (database, larger)], repeats)
    if [hit.split()[1] for hit in hits(once)] != [hit.split()[1] for hit in hits(tenfold)]:
        sys.exit("ten copies of the database give other scores than one")
    yield compared("Ten times the database, to once (an eighth of the queries)", tenfold, once)


def compared(label: str, run: Timing, base: Timing) -> list[object]:
    assert run.megabytes and base.megabytes
    return [label, run.seconds, run.seconds / base.seconds, run.megabytes, run.megabytes / base.megabytes]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--queries", type=int, default=40, help="how many of the queries to take")
    options = parser.parse_args()
    data = Datasets(options.data)
    queries = write_fasta(data.scratch / "first.fa", read_fasta(data.path("queries"))[: options.queries])
    workload = queries, data.path("proteins"), options.repeats
    print_table(["Search", "Seconds", "Peak (MB)", "Speed ratio"], against_peer(*workload))
    print_table(["Search", "Seconds", "Time ratio", "Peak (MB)", "Memory ratio"], scaling(*workload))


if __name__ == "__main__":
    main()
