"""The variants of viral genomes, as whole commands on one thread, beside minimap2; and how time and memory grow."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.datasets import Datasets, mutated, random_letters, read_fasta, write_fasta
from benchmarks.harness import SEQCMP, argument_parser, print_table, time_command, time_in_turns

COPIES = 4
END = 100  # letters at each end of an alignment, where a local aligner may clip a change
_CS = re.compile(r":(\d+)|\*([a-z])([a-z])|\+[a-z]+|-([a-z]+)")

Snp = tuple[str, int, str]  # the sample, the position and its base


def viral_genomes(data: Datasets) -> tuple[list[str], Path, Path]:
    """The samples, the reference as FASTA, and as the file that seqcmp reads, which has genes if it is real."""
    from Bio import SeqIO

    if data.folder is not None:
        annotated = next(data.folder.rglob("reference.gb"))
        SeqIO.convert(annotated, "genbank", plain := data.scratch / "reference.fa", "fasta")
        return read_fasta(next(data.folder.rglob("genomes.fa*"))), plain, annotated
    rng = np.random.default_rng(19)
    reference, samples = random_letters(rng, 30_000), []
    for _ in range(209):
        letters, start = mutated(rng, reference[50:-50], 0.0003), int(rng.integers(29_000))
        samples.append(letters[:start] + "N" * 200 + letters[start + 200 :])
    plain = write_fasta(data.scratch / "reference.fa", [reference], "reference")
    return samples, plain, plain


def minimap2_snps(paf: bytes) -> tuple[set[Snp], dict[str, list[range]]]:
    """And for each sample, the positions that lie well inside an alignment."""
    snps, inside = set(), {}
    for line in paf.decode().splitlines():
        columns = line.split("\t")
        name, position = columns[0], int(columns[7])
        inside.setdefault(name, []).append(range(position + END, int(columns[8]) - END))
        for same, was, now, deleted in _CS.findall(line.rpartition("cs:Z:")[2].split("\t")[0]):
            position += int(same or 0) + len(was) + len(deleted)
            if now and now in "acgt":
                snps.add((name, position, now.upper()))
    return snps, inside


def disagreements(tsv: bytes, paf: bytes) -> Iterator[list[object]]:
    rows = [line.split("\t") for line in tsv.decode().splitlines()]
    ours = {(row[0], int(row[3]), row[6]) for row in rows if row[2] == "snp"}
    theirs, inside = minimap2_snps(paf)
    for label, snps in ("Both", ours & theirs), ("seqcmp alone", ours - theirs), ("minimap2 alone", theirs - ours):
        inner = sum(any(position in span for span in inside.get(name, ())) for name, position, _ in snps)
        yield [label, inner, len(snps) - inner]


def main() -> None:
    options = argument_parser(__doc__).parse_args()
    data = Datasets(options.data)
    samples, plain, annotated = viral_genomes(data)
    once, usual, tenfold = (
        write_fasta(data.scratch / f"samples{copies}.fa", samples * copies) for copies in (1, COPIES, 10 * COPIES)
    )

    def seqcmp(path: Path, reference: Path, format_name: str) -> list[str | Path]:
        return [*SEQCMP, "variants", path, reference, "--threads", "1", "--format", format_name]

    def minimap2(path: Path) -> list[str | Path]:
        return ["minimap2", "-t", "1", "-c", "--cs", "-x", "asm20", plain, path]

    answers = [time_command(each, 1).answer for each in (seqcmp(once, annotated, "tsv"), minimap2(once))]
    print_table(["SNPs found by", "Inside minimap2's alignments", "At their ends"], disagreements(*answers))

    count = COPIES * len(samples)
    commands = {f"minimap2, {count:,} samples": minimap2(usual)}
    commands |= {f"seqcmp, {name}": seqcmp(usual, annotated, name) for name in ("text", "tsv", "vcf")}
    commands |= {f"seqcmp, {name}, ten times the samples": seqcmp(tenfold, annotated, name) for name in ("tsv", "vcf")}
    commands["seqcmp, two strains of 1 Mb"] = seqcmp(data.path("strains_1m_a"), data.path("strains_1m_b"), "tsv")
    timings = time_in_turns(list(commands.values()), options.repeats)
    ratios = [timings[0].seconds / each.seconds for each in timings[:4]] + [None] * 3
    print_table(
        ["Command", "Seconds", "Peak (MB)", "Speed ratio"],
        (
            [name, each.seconds, each.megabytes, ratio]
            for name, each, ratio in zip(commands, timings, ratios, strict=True)
        ),
    )


if __name__ == "__main__":
    main()
