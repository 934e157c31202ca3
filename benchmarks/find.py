"""`seqcmp find`, as a whole command: mismatches beside `seqkit locate`, edits beside Sassy, and larger jobs alone."""

import shutil
import sys
from collections import defaultdict
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from benchmarks.datasets import Datasets, mutated, random_letters, read_fasta, write_fasta
from benchmarks.harness import SEQCMP, Timing, argument_parser, print_table, time_call, time_command, time_in_turns

PRIMERS, LENGTH, LIMIT = 500, 22, 3
FIND = [*SEQCMP, "find", "--threads", "1", "--fields", "a,strand,b_start,b_end,distance"]

Site = tuple[int, str, int, int, int]  # the pattern's number, the strand, the slice and the distance


def pieces(rng: np.random.Generator, genome: str, count: int, length: int, rate: float) -> list[str]:
    starts = rng.integers(len(genome) - 2 * length, size=count).tolist()
    return [mutated(rng, genome[start : start + 2 * length], rate)[:length] for start in starts]


def our_sites(tsv: bytes) -> list[Site]:
    rows = (line.split("\t") for line in tsv.decode().splitlines()[1:])
    return [(int(a[1:]), strand, int(start) - 1, int(end), int(distance)) for a, strand, start, end, distance in rows]


def row(name: str, sites: int, ours: Timing, peer_name: str, peer: Timing) -> list[object]:
    return [name, sites, ours.seconds, ours.megabytes, peer_name, peer.seconds, peer.seconds / ours.seconds]


def beside_seqkit(primers: Path, genome: Path, repeats: int) -> list[object]:
    locate = ["seqkit", "locate", "--threads", "1", "-m", str(LIMIT), "-f", primers, genome]
    ours, peer = time_in_turns([[*FIND, primers, genome, "--mismatches", str(LIMIT)], locate], repeats)
    rows = (line.split("\t") for line in peer.answer.decode().splitlines()[1:])
    theirs = sorted((int(each[1][1:]), each[3], int(each[4]) - 1, int(each[5])) for each in rows)
    if sorted(site[:4] for site in our_sites(ours.answer)) != theirs:
        sys.exit("seqcmp and seqkit list different sites")
    return row(f"{LIMIT} mismatches", len(theirs), ours, "seqkit locate", peer)


def beside_sassy(primers: Path, genome: Path, repeats: int) -> list[object]:
    """Sassy is timed as a call, in the quicker of its two modes, on sequences that are already read."""
    import sassy

    patterns, texts = ([letters.encode() for letters in read_fasta(path)] for path in (primers, genome))
    searchers = {"single": sassy.Searcher("dna"), "batch_patterns": sassy.Searcher("iupac")}
    calls = [
        time_call(lambda mode=mode: searchers[mode].search_many(patterns, texts, LIMIT, 1, mode), repeats)
        for mode in searchers
    ]
    ours = time_command([*FIND, primers, genome, "--edits", str(LIMIT)], repeats)
    sites = defaultdict(list)
    for number, strand, *place in our_sites(ours.answer):
        sites[number, strand].append(place)
    # Sassy may list one place twice, with different ends. Each must overlap a site of ours that is no worse.
    for match in calls[0].answer:
        near = sites[match.pattern_idx, match.strand]
        if not any(start < match.text_end and match.text_start < end and d <= match.cost for start, end, d in near):
            sys.exit(f"seqcmp lacks Sassy's {match}")
    peer = min(calls, key=lambda timing: timing.seconds)
    return row(f"{LIMIT} edits", sum(map(len, sites.values())), ours, "Sassy", peer)


def larger_jobs(data: Datasets, genome: Path, repeats: int) -> Iterator[list[object]]:
    rng, letters = np.random.default_rng(2), read_fasta(genome)[0]
    guides = write_fasta(data.scratch / "guides.fa", pieces(rng, letters, 100_000, 20, 0.02))
    panel = write_fasta(data.scratch / "panel.fa", pieces(rng, letters, 100, LENGTH, 0.02))
    adapter = random_letters(rng, 33)
    reads = [piece + mutated(rng, adapter, 0.02) for piece in pieces(rng, letters, 10_000, 117, 0.01)]
    adapters, many_reads = data.scratch / "adapter.fa", data.scratch / "reads.fa"
    write_fasta(adapters, [adapter])
    write_fasta(many_reads, reads * 100)
    long_genome = write_fasta(data.scratch / "long.fa", (random_letters(rng, 25_000_000) for _ in range(10)))
    for name, arguments in [
        ("100,000 guides of 20 in the genome, 1 mismatch", [guides, genome, "--mismatches", "1"]),
        ("100 primers in ten sequences of 25 Mb, 3 mismatches", [panel, long_genome, "--mismatches", "3"]),
        ("An adapter in each of a million reads, 3 edits", [adapters, many_reads, "--edits", "3"]),
    ]:
        ours = time_command([*FIND, *arguments], repeats)
        sites = ours.answer.count(b"\n") - 1
        yield [name, f"{sites:,}", ours.seconds, ours.megabytes]


def main() -> None:
    options = argument_parser(__doc__).parse_args()
    data = Datasets(options.data)
    genome = data.path("genomes_a")
    chosen = pieces(np.random.default_rng(1), read_fasta(genome)[0], PRIMERS, LENGTH, 0.04)
    primers = write_fasta(data.scratch / "primers.fa", chosen)
    peers = []
    for name, is_installed, measure in [
        ("seqkit", shutil.which("seqkit"), beside_seqkit),
        ("sassy-rs", find_spec("sassy"), beside_sassy),
    ]:
        if is_installed:
            peers.append(measure)
        else:
            print(f"{name} is not installed, so its row is left out\n")
    print_table(
        [f"{PRIMERS} primers", "Sites", "seqcmp (s)", "Peak (MB)", "Peer", "Its time (s)", "Speed ratio"],
        (measure(primers, genome, options.repeats) for measure in peers),
    )
    print_table(["Job", "Sites", "seqcmp (s)", "Peak (MB)"], larger_jobs(data, genome, options.repeats))


if __name__ == "__main__":
    main()
