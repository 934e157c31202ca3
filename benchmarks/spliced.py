"""`align spliced` beside EMBOSS est2genome and exonerate: whole commands on one thread, and planted junctions."""

import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.datasets import DNA, Datasets, random_letters, read_fasta, write_fasta
from benchmarks.harness import SEQCMP, argument_parser, print_table, time_in_turns

SUBSTITUTIONS = 0.03
SHORTEST_EXON, LONGEST_INTRON = 25, 5000
EXHAUSTIVE_SECONDS = 60  # exonerate 2.4.0 may sleep for ever under --exhaustive

Exons = list[tuple[int, int]]  # from 1, inclusive, in the genome's order


class Tool(NamedTuple):
    command: Callable[[Path, Path], list[str | Path]]
    exons: Callable[[str], Exons]


def _gff_exons(text: str) -> Exons:
    """Of the first gene."""
    first = text.partition("END OF GFF DUMP")[0]
    return sorted((int(start), int(end)) for start, end in re.findall(r"\texon\t(\d+)\t(\d+)\t", first))


def _est2genome_exons(text: str) -> Exons:
    return sorted((int(start), int(end)) for start, end in re.findall(r"(?m)^Exon +\S+ +\S+ +(\d+) +(\d+)", text))


def _exonerate(*options: str) -> Tool:
    report = ["--bestn", "1", "--showalignment", "no", "--showtargetgff", "yes"]
    return Tool(lambda rna, genome: ["exonerate", "--model", "est2genome", *options, *report, rna, genome], _gff_exons)


TOOLS = {
    "seqcmp": Tool(
        lambda rna, genome: [*SEQCMP, "align", "spliced", rna, genome, "--threads", "1", "--format", "gff3"], _gff_exons
    ),
    "est2genome": Tool(lambda rna, genome: ["est2genome", rna, genome, "-stdout", "-auto"], _est2genome_exons),
    "exonerate, a heuristic": _exonerate(),
}
EXHAUSTIVE = _exonerate("--exhaustive", "yes", "--subopt", "no")


def planted_gene(rng: np.random.Generator, exon_lengths: list[int]) -> tuple[str, str, Exons]:
    """The transcript, with substitutions; its gene, with a flank on each side; and the exons."""
    gene, exons = random_letters(rng, 1000), []
    for length in exon_lengths:
        if exons:
            gene += "GT" + random_letters(rng, int(rng.integers(60, LONGEST_INTRON + 1)) - 4) + "AG"
        exons.append((len(gene) + 1, len(gene) + length))
        gene += random_letters(rng, length)
    rna = list("".join(gene[start - 1 : end] for start, end in exons))
    for at in np.flatnonzero(rng.random(len(rna)) < SUBSTITUTIONS):
        rna[at] = DNA[(DNA.index(rna[at]) + rng.integers(1, 4)) % 4]
    return "".join(rna), gene + random_letters(rng, 1000), exons


def _reverse_complement(letters: str) -> str:
    return letters.translate(str.maketrans("ACGT", "TGCA"))[::-1]


def _junctions(exons: Exons) -> set[tuple[int, int]]:
    return {(left[1], right[0]) for left, right in pairwise(exons)}


def accuracy(folder: Path, genes: int, longest_exon: int) -> Iterator[list[object]]:
    """Half of the genes are on the reverse strand, and half of the transcripts are reverse-complemented."""
    rng, planted = np.random.default_rng(longest_exon), 0
    exact, false = dict.fromkeys(TOOLS, 0), dict.fromkeys(TOOLS, 0)
    for index in range(genes):
        rna, gene, exons = planted_gene(rng, rng.integers(SHORTEST_EXON, longest_exon + 1, 6).tolist())
        if index % 2:
            gene, exons = _reverse_complement(gene), sorted((len(gene) + 1 - y, len(gene) + 1 - x) for x, y in exons)
        rna = _reverse_complement(rna) if index // 2 % 2 else rna
        paths = write_fasta(folder / "rna.fa", [rna], "rna"), write_fasta(folder / "gene.fa", [gene], "gene")
        planted += len(true := _junctions(exons))
        for name, tool in TOOLS.items():
            printed = subprocess.run(tool.command(*paths), capture_output=True, text=True, check=True).stdout
            found = _junctions(tool.exons(printed))
            exact[name] += len(found & true)
            false[name] += len(found - true)
    for name in TOOLS:
        yield [f"{SHORTEST_EXON} to {longest_exon}", name, planted, f"{exact[name] / planted:.1%}", false[name]]


def speeds(tools: dict[str, Tool], rna: Path, genome: Path, repeats: int) -> Iterator[list[object]]:
    timings = time_in_turns([tool.command(rna, genome) for tool in tools.values()], repeats)
    for (name, tool), timing in zip(tools.items(), timings, strict=True):
        lengths = " ".join(str(end - start + 1) for start, end in tool.exons(timing.answer.decode()))
        yield [name, timing.seconds, timing.megabytes, timing.seconds / timings[0].seconds, lengths]


def _finishes(command: list[str | Path]) -> bool:
    try:
        subprocess.run(command, capture_output=True, timeout=EXHAUSTIVE_SECONDS, check=True)
    except subprocess.TimeoutExpired:
        return False
    return True


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--genes", type=int, default=100, help="planted for each range of exon lengths")
    parser.add_argument("--skip-long", action="store_true", help="leave out 1.7 Mb, where est2genome takes minutes")
    options = parser.parse_args()
    data, headings = Datasets(options.data), ["Seconds", "Peak (MB)", "Times seqcmp's", "Exons"]

    locus = data.path("hbb_cds"), data.path("hbb_region")
    tools = TOOLS | {"Python, importing NumPy": Tool(lambda *_: [sys.executable, "-c", "import numpy"], _gff_exons)}
    if _finishes(EXHAUSTIVE.command(*locus)):
        tools["exonerate --exhaustive"] = EXHAUSTIVE
    else:
        print(f"exonerate --exhaustive did not finish in {EXHAUSTIVE_SECONDS} s\n")
    print_table(["Beta-globin in 73 kb", *headings], speeds(tools, *locus, options.repeats))

    rows = (row for longest in (300, 40) for row in accuracy(data.scratch, options.genes, longest))
    print_table(["Exon lengths", "Program", "Junctions", "Exact", "False"], rows)

    if not options.skip_long:
        rna, gene, _ = planted_gene(np.random.default_rng(1), [200] * 10)
        genome = read_fasta(data.path("genomes_a"))[0]
        genome = genome[:800_000] + gene + genome[800_000:]
        long = write_fasta(data.scratch / "rna.fa", [rna], "rna"), write_fasta(data.scratch / "long.fa", [genome])
        print_table(["2 kb in 1.7 Mb", *headings], speeds(TOOLS, *long, 1))


if __name__ == "__main__":
    main()
