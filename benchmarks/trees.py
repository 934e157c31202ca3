"""The matrix of 1,000 aligned viral genomes, and trees of thousands of sequences, on one thread."""

import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import seqcmp
from benchmarks.datasets import Datasets, random_letters, read_fasta, write_fasta
from benchmarks.harness import SEQCMP, argument_parser, print_table, time_call, time_command, time_in_turns
from seqcmp.engines.trees.catalog import TREES
from seqcmp.engines.trees.task import TreeTask
from seqcmp.model.resources import Resources

BASES = np.frombuffer(b"ACGT", np.uint8)
BIOPYTHON_LEAVES = 200


def descendants(root: str, count: int, changes: int) -> list[str]:
    """Each is an earlier one with about that many substitutions, and has a run of N of its own."""
    rng, rows = np.random.default_rng(count), [np.frombuffer(root.encode(), np.uint8)]
    while len(rows) < count:
        row = rows[rng.integers(len(rows))].copy()
        places = rng.integers(len(row), size=rng.poisson(changes))
        row[places] = rng.choice(BASES, len(places))
        rows.append(row)
    run = len(root) // 150
    starts = rng.integers(len(root) - run, size=count)
    texts = (row.tobytes().decode() for row in rows)
    return [text[:at] + "N" * run + text[at + run :] for text, at in zip(texts, starts, strict=True)]


def command(path: Path, metric: str, *options: str) -> list[str | Path]:
    return [*SEQCMP, "distance", path, "--aligned", "--metric", metric, "--threads", "1", *options]


def matrix_of(written: bytes) -> NDArray[np.float64]:
    return np.array([row.split(b"\t")[1:] for row in written.splitlines()[1:]], float)


def matrices(path: Path, repeats: int) -> Iterator[list[object]]:
    commands = {f"seqcmp, {metric}": command(path, metric, "--format", "matrix") for metric in ("snps", "identity")}
    if shutil.which("snp-dists"):
        commands["snp-dists"] = ["snp-dists", "-q", "-j", "1", path]
    timings = time_in_turns(list(commands.values()), repeats)
    peer = timings[2] if len(timings) > 2 else None
    if peer and not np.array_equal(matrix_of(peer.answer), matrix_of(timings[0].answer)):
        sys.exit("seqcmp and snp-dists differ")
    for name, timing in zip(commands, timings, strict=True):
        yield [name, timing.seconds, timing.megabytes, peer and peer.seconds / timing.seconds]


def trees(path: Path, repeats: int) -> Iterator[list[object]]:
    """The whole command, and the engine alone."""
    matrix = seqcmp.distance_matrix(read_fasta(path), metric="snps", aligned=True)
    triangle = np.concatenate([row[:at] for at, row in enumerate(matrix)])
    for method in "nj", "upgma":
        whole = time_command(command(path, "snps", "--tree", method, "--format", "newick"), repeats)
        alone = time_call(
            lambda method=method: TREES.solve(TreeTask(method, len(matrix), triangle.copy(), Resources())), repeats
        )
        yield [method, len(matrix), whole.seconds, whole.megabytes, alone.seconds]


def beside_biopython(rows: list[str], repeats: int) -> Iterator[list[object]]:
    """Our call also measures the distances, which Biopython's is given."""
    from Bio.Phylo.TreeConstruction import DistanceMatrix, DistanceTreeConstructor

    matrix = seqcmp.distance_matrix(rows, metric="snps", aligned=True).tolist()
    given = DistanceMatrix([f"s{at}" for at in range(len(rows))], [row[: at + 1] for at, row in enumerate(matrix)])
    ours = time_call(lambda: seqcmp.tree(rows, metric="snps", aligned=True), repeats)
    theirs = time_call(lambda: DistanceTreeConstructor().nj(given), 1)
    if not np.isclose(ours.answer.to_biopython().total_branch_length(), theirs.answer.total_branch_length()):
        sys.exit("seqcmp and Biopython differ")
    yield [len(rows), ours.seconds, theirs.seconds, theirs.seconds / ours.seconds]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--leaves", type=int, default=5000, help="of the large tree")
    options = parser.parse_args()
    data = Datasets(options.data)
    if data.folder is None:
        genome = random_letters(np.random.default_rng(19), 30_000)
    else:
        genome = read_fasta(next(data.folder.rglob("ba2.fa")))[0].upper()
    genomes = write_fasta(data.scratch / "genomes.fa", descendants(genome, 1000, 4))
    print_table(["1,000 aligned genomes", "Seconds", "Peak (MB)", "Speed ratio"], matrices(genomes, options.repeats))

    genes = descendants(genome[1000:2500], options.leaves, 8)
    print_table(
        ["Tree", "Sequences", "Command (s)", "Peak (MB)", "Engine alone (s)"],
        trees(write_fasta(data.scratch / "genes.fa", genes), options.repeats),
    )
    print_table(
        ["Sequences", "seqcmp.tree (s)", "Biopython's nj (s)", "Speed ratio"],
        beside_biopython(genes[:BIOPYTHON_LEAVES], options.repeats),
    )


if __name__ == "__main__":
    main()
