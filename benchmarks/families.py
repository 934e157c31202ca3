"""The accuracy and speed of `align_multiple` beside FAMSA, as calls on one thread.

Q is the share of the reference's aligned pairs that are found, and TC the share of its columns. With --data, the
families are Balifam's: NAME.fa.gz and NAME.ref.gz in `families`, where only the reference's capitals count. The
parameters were tuned on the first, third, fifth and so on.
"""

import gzip
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from math import comb
from pathlib import Path

import numpy as np
import pyfamsa
from Bio.SeqIO.FastaIO import SimpleFastaParser

import seqcmp
from benchmarks.datasets import PROTEIN
from benchmarks.harness import argument_parser, print_table
from benchmarks.multiple import family, ungapped

Rows = dict[str, str]
Family = tuple[Rows, Rows]  # the sequences, and the reference's rows


def read(path: Path) -> Rows:
    with gzip.open(path, "rt") as file:
        return {title.split()[0]: letters for title, letters in SimpleFastaParser(file)}


def groups(data: Path | None) -> dict[str, list[Family]]:
    if data is None:
        made = [
            dict(zip(map(str, range(count)), family(count, 200, 0.12, PROTEIN), strict=True)) for count in (100, 5000)
        ]
        return {
            f"{len(rows):,} generated": [({name: ungapped(row) for name, row in rows.items()}, rows)] for rows in made
        }
    paths = sorted((data / "families").glob("*.fa.gz"))
    families = [(read(path), read(path.with_name(path.name.replace(".fa.", ".ref.")))) for path in paths]
    small = [each for each in families if len(each[0]) < 5000]
    return {
        "Tuned on": small[::2],
        "Held out": small[1::2],
        "Large": [each for each in families if len(each[0]) >= 5000],
    }


def by_famsa(sequences: Rows) -> Rows:
    given = [pyfamsa.Sequence(name.encode(), letters.encode()) for name, letters in sequences.items()]
    return {row.id.decode(): row.sequence.decode() for row in pyfamsa.Aligner(threads=1).align(given)}


def by_seqcmp(algo: str, sequences: Rows) -> Rows:
    rows = seqcmp.align_multiple(list(sequences.values()), algo=algo, alphabet="protein").rows
    if list(map(ungapped, rows)) != list(sequences.values()):
        sys.exit("the rows do not hold the input")
    return dict(zip(sequences, rows, strict=True))


def accuracy(rows: Rows, reference: Rows) -> tuple[float, float]:
    found: dict[int, Counter[int]] = defaultdict(Counter)  # for each true column, where its letters went
    for name, truth in reference.items():
        true_columns, columns = ([at for at, each in enumerate(row) if each.isalpha()] for row in (truth, rows[name]))
        for true_column, column in zip(true_columns, columns, strict=True):
            if truth[true_column].isupper():
                found[true_column][column] += 1
    counted = [each for each in found.values() if each.total() > 1]
    pairs = sum(comb(size, 2) for each in counted for size in each.values())
    return pairs / sum(comb(each.total(), 2) for each in counted), sum(len(each) == 1 for each in counted) / len(
        counted
    )


def figures(align: Callable[[Rows], Rows], sequences: Rows, reference: Rows) -> tuple[float, ...]:
    start = time.process_time()
    rows = align(sequences)
    return time.process_time() - start, *accuracy(rows, reference)


def measure(data: Path | None) -> Iterator[list[object]]:
    tools = {"FAMSA": by_famsa, **{algo: partial(by_seqcmp, algo) for algo in ("auto", "progressive")}}
    by_seqcmp("auto", dict.fromkeys("abc", PROTEIN))  # which loads the modules
    for name, families in groups(data).items():
        means = np.mean([[figures(tool, *each) for tool in tools.values()] for each in families], axis=0).tolist()
        for tool, (seconds, q, tc) in zip(tools, means, strict=True):
            yield [f"{name} ({len(families)})", tool, q, tc, seconds, means[0][0] / seconds]


def main() -> None:
    options = argument_parser(__doc__).parse_args()
    print_table(["Families", "Tool", "Q", "TC", "Seconds each", "Speed ratio"], measure(options.data))


if __name__ == "__main__":
    main()
