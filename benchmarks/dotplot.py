"""Dot plots, as whole commands: exact matches beside MUMmer, windows beside EMBOSS dotmatcher, and figures."""

import re
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.datasets import Datasets, mutated, random_letters, write_fasta
from benchmarks.harness import SEQCMP, argument_parser, print_table, time_command, time_in_turns

WORD, WINDOW, THRESHOLD = 20, 50, 120
DOTPLOT = [*SEQCMP, "dotplot", "--threads", "1"]


def our_matches(tsv: bytes) -> list[tuple[int, ...]]:
    """As MUMmer gives them: the start in B, the letter of A that pairs with it, and the length."""
    rows = (line.split("\t") for line in tsv.decode().splitlines()[1:])
    return sorted((int(row[4]), int(row[2 if row[6] == "+" else 3]), int(row[7])) for row in rows)


def mummer_matches(text: bytes) -> list[tuple[int, ...]]:
    return sorted(tuple(map(int, line.split())) for line in text.splitlines() if not line.startswith(b">"))


def words(data: Datasets, repeats: int) -> Iterator[list[object]]:
    a, b = data.path("genomes_a"), data.path("genomes_b")
    peer = time_command(["mummer", "-maxmatch", "-n", "-l", str(WORD), "-b", "-c", b, a], repeats)
    expected = mummer_matches(peer.answer)
    for algo in "auto", "word-index":
        ours = time_command([*DOTPLOT, a, b, "--word", str(WORD), "--format", "tsv", "--algo", algo], repeats)
        if our_matches(ours.answer) != expected:
            sys.exit(f"--algo {algo} and MUMmer list different matches")
        figures = ours.seconds, ours.megabytes, peer.seconds, peer.megabytes, peer.seconds / ours.seconds
        yield [algo, f"{len(expected):,}", *figures]


def dotmatcher_diagonals(path: Path) -> set[int]:
    """Its segments end by a rule of its own, so only the diagonals that they lie on can be compared."""
    lines = re.findall(r"(?m)^Line x1 (\S+) y1 (\S+) x2 (\S+) y2 (\S+)", path.read_text())
    ends = np.array(lines, float).round().astype(int).tolist()
    return {x1 - y1 for x1, y1, x2, y2 in ends if x2 - x1 == y2 - y1}


def windows(data: Datasets, repeats: int) -> Iterator[list[object]]:
    a, b = data.path("mt_human"), data.path("mt_orangutan")
    settings = "--window", str(WINDOW), "--threshold", str(THRESHOLD), "--strand", "forward"
    files = "-asequence", a, "-bsequence", b
    command = ["dotmatcher", "-auto", *files, "-windowsize", str(WINDOW), "-threshold", str(THRESHOLD)]
    # Both write their segments as text, and neither draws.
    command += ["-graph", "data", "-goutfile", data.scratch / "dots"]
    ours, peer = time_in_turns([[*DOTPLOT, a, b, *settings, "--format", "tsv"], command], repeats)
    runs = our_matches(ours.answer)
    if {b_start - a_start for b_start, a_start, _ in runs} != dotmatcher_diagonals(data.scratch / "dots1.dat"):
        sys.exit("seqcmp and dotmatcher find runs on different diagonals")
    yield [len(runs), ours.seconds, ours.megabytes, peer.seconds, peer.megabytes, peer.seconds / ours.seconds]


def figures(data: Datasets, repeats: int) -> Iterator[list[object]]:
    rng = np.random.default_rng(1)
    satellite = mutated(rng, random_letters(rng, 171) * 6000, 0.02)
    for name, files in [
        ("Two genomes", [data.path("genomes_a"), data.path("genomes_b")]),
        ("Beta-globin locus, with itself", [data.path("hbb_region")]),
        ("1 Mb of one letter, with itself", [write_fasta(data.scratch / "run.fa", ["A" * 10**6])]),
        ("1 Mb of a tandem repeat, with itself", [write_fasta(data.scratch / "satellite.fa", [satellite])]),
    ]:
        ours = time_command([*DOTPLOT, *files, "--format", "png"], repeats)
        yield [name, ours.seconds, ours.megabytes, len(ours.answer) // 1000]


def main() -> None:
    options = argument_parser(__doc__).parse_args()
    data = Datasets(options.data)
    tables = {
        "mummer": (words, ["Engine", "Matches", "seqcmp (s)", "Peak (MB)", "MUMmer (s)", "Peak (MB)", "Speed ratio"]),
        "dotmatcher": (windows, ["Runs", "seqcmp (s)", "Peak (MB)", "dotmatcher (s)", "Peak (MB)", "Speed ratio"]),
    }
    for peer, (measure, headings) in tables.items():
        if shutil.which(peer):
            print_table(headings, measure(data, options.repeats))
        else:
            print(f"{peer} is not installed, so its table is left out\n")
    print_table(["PNG figure", "seqcmp (s)", "Peak (MB)", "File (kB)"], figures(data, options.repeats))


if __name__ == "__main__":
    main()
