"""Genes, reads and a contig placed in a genome, as whole commands on one thread, beside blastn and minimap2.

Each peer's alignments are rescored under seqcmp's scoring, and the run fails if one beats seqcmp's.
"""

import re
import shutil
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.datasets import Datasets, mutated, random_letters, read_fasta, write_fasta
from benchmarks.harness import SEQCMP, argument_parser, print_table, time_command, time_in_turns

MATCH, MISMATCH, OPEN, EXTEND = 5, -4, 10, 0.5  # the defaults, on A, C, G and T
COMPLEMENTS = str.maketrans("ACGT", "TGCA")


class Place(NamedTuple):
    strand: str
    start: int  # in the genome, from 0
    end: int
    score: float = 0


def pieces(genome: str, count: int, length: int, rate: float) -> tuple[list[str], list[Place]]:
    """From either strand, with where each came from."""
    rng = np.random.default_rng(length)
    starts = rng.integers(len(genome) - length, size=count).tolist()
    origins = [Place("+-"[rng.integers(2)], start, start + length) for start in starts]
    texts = [mutated(rng, genome[origin.start : origin.end], rate) for origin in origins]
    turned = zip(texts, origins, strict=True)
    return [text if origin.strand == "+" else text.translate(COMPLEMENTS)[::-1] for text, origin in turned], origins


def gap_cost(length: int) -> float:
    return OPEN + EXTEND * (length - 1) if length else 0


def paf_places(output: bytes, mode: str) -> dict[int, Place]:
    """Each query's first. A semiglobal score pays for the letters that were clipped."""
    places: dict[int, Place] = {}
    for line in output.decode().splitlines():
        name, length, start, end, strand, _, _, b_start, b_end, *_, cigar = line.split("\t")
        score = -(gap_cost(int(start)) + gap_cost(int(length) - int(end))) if mode == "semiglobal" else 0
        for count, operation in re.findall(r"(\d+)([=XID])", cigar):
            score += -gap_cost(int(count)) if operation in "ID" else int(count) * (MATCH, MISMATCH)[operation == "X"]
        places.setdefault(int(name[1:]), Place(strand, int(b_start), int(b_end), score))
    return places


def blast_places(output: bytes, mode: str) -> dict[int, Place]:
    places: dict[int, Place] = {}
    for line in output.decode().splitlines():
        name, *numbers = line.split("\t")
        first, last, identities, mismatches, gaps, gap_letters = map(int, numbers)
        score = MATCH * identities + MISMATCH * mismatches - (OPEN - EXTEND) * gaps - EXTEND * gap_letters
        places.setdefault(int(name[1:]), Place("+-"[first > last], min(first, last) - 1, max(first, last), score))
    return places


def blastn(queries: Path, genome: Path) -> list[str | Path]:
    columns = "6 qseqid sstart send nident mismatch gapopen gaps"
    return ["blastn", "-query", queries, "-subject", genome, "-outfmt", columns]


def minimap2(queries: Path, genome: Path) -> list[str | Path]:
    return ["minimap2", "-t", "1", "--eqx", "-cx", "sr", genome, queries]


class Workload(NamedTuple):
    name: str
    mode: str
    count: int
    length: int
    rate: float
    peer: Callable[[Path, Path], list[str | Path]]
    read_peer: Callable[[bytes, str], dict[int, Place]]


WORKLOADS = [
    Workload("2,000 genes of 1,500", "local", 2000, 1500, 0.02, blastn, blast_places),
    Workload("100,000 reads of 150", "semiglobal", 100_000, 150, 0.015, minimap2, paf_places),
    Workload("A contig of 30,000", "local", 1, 30_000, 0.02, blastn, blast_places),
]


def rightly_placed(places: dict[int, Place], origins: list[Place]) -> int:
    pairs = ((place, origins[query]) for query, place in places.items())
    return sum(one.strand == other.strand and one.start < other.end and other.start < one.end for one, other in pairs)


def our_command(mode: str, queries: Path, target: Path, *options: str) -> list[str | Path]:
    return [*SEQCMP, "align", mode, queries, target, "--strand", "both", "--threads", "1", *options]


def measure(data: Datasets, work: Workload, repeats: int) -> Iterator[list[object]]:
    genome = data.path("genomes_a")
    texts, origins = pieces(read_fasta(genome)[0], work.count, work.length, work.rate)
    queries = write_fasta(data.scratch / "queries.fa", texts)
    peer_command = work.peer(queries, genome)
    if not shutil.which(peer_command[0]):
        sys.exit(f"{peer_command[0]} is not installed")
    options = [("--format", name) for name in ("paf", "tsv", "sam")]
    commands = [our_command(work.mode, queries, genome, *each) for each in options]
    peer, *ours = time_in_turns([peer_command, *commands], repeats)

    theirs, own = work.read_peer(peer.answer, work.mode), paf_places(ours[0].answer, work.mode)
    if beaten := [query for query, place in theirs.items() if place.score > own[query].score]:
        sys.exit(f"{peer_command[0]} has a better alignment of query {beaten[0]} of {work.name}")
    better = sum(query not in theirs or place.score > theirs[query].score for query, place in own.items())
    yield [work.name, peer_command[0], peer.seconds, peer.megabytes, 1.0, rightly_placed(theirs, origins), 0]
    for (_, name), timing in zip(options, ours, strict=True):
        figures = timing.seconds, timing.megabytes, peer.seconds / timing.seconds
        yield ["", f"seqcmp, {name}", *figures, rightly_placed(own, origins), better]


def measure_chromosome(data: Datasets, megabases: int) -> Iterator[list[object]]:
    chromosome = random_letters(np.random.default_rng(1), megabases * 10**6)
    target = write_fasta(data.scratch / "chromosome.fa", [chromosome])
    for mode, count, length in ("local", 1, 100_000), ("semiglobal", 10_000, 150):
        queries = write_fasta(data.scratch / "queries.fa", pieces(chromosome, count, length, 0.015)[0])
        timing = time_command(our_command(mode, queries, target, "--format", "tsv"), 1)
        yield [f"{count:,} of {length:,} in {megabases} Mb", timing.seconds, timing.megabytes]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--megabases", type=int, default=250, help="of a random chromosome; 0 for none")
    options = parser.parse_args()
    data = Datasets(options.data)
    headings = ["In a genome", "Command", "Seconds", "Peak (MB)", "Speed ratio", "At its origin", "Scores more"]
    print_table(headings, (row for work in WORKLOADS for row in measure(data, work, options.repeats)))
    if options.megabases:
        print_table(["In a chromosome", "Seconds", "Peak (MB)"], measure_chromosome(data, options.megabases))


if __name__ == "__main__":
    main()
