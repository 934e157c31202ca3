"""The benchmarks' input: files of these names from a data folder, or seeded stand-ins of the same shape."""

import atexit
import gzip
import lzma
import shutil
import tempfile
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
DNA = "ACGT"
PROTEIN = "ACDEFGHIKLMNPQRSTVWY"


def random_letters(rng: np.random.Generator, length: int, letters: str = DNA) -> str:
    return rng.choice(np.frombuffer(letters.encode(), np.uint8), length).tobytes().decode()


def mutated(rng: np.random.Generator, text: str, rate: float, letters: str = DNA) -> str:
    """With substitutions, deletions and insertions in equal shares, at `rate` of the positions in all."""
    pieces, start = [], 0
    for position in np.flatnonzero(rng.random(len(text)) < rate).tolist():
        old = text[position]
        new = letters[(letters.find(old) + int(rng.integers(1, len(letters)))) % len(letters)]
        pieces += [text[start:position], (new, "", old + new)[rng.integers(3)]]
        start = position + 1
    return "".join([*pieces, text[start:]])


def write_fasta(path: Path, sequences: Iterable[str], prefix: str = "s") -> Path:
    with path.open("w") as file:
        for index, letters in enumerate(sequences):
            file.write(f">{prefix}{index}\n")
            file.writelines(letters[start : start + 80] + "\n" for start in range(0, len(letters), 80))
    return path


def read_fasta(path: Path) -> list[str]:
    from Bio.SeqIO.FastaIO import SimpleFastaParser

    with {".gz": gzip.open, ".xz": lzma.open}.get(path.suffix, open)(path, "rt") as file:
        return [letters.upper() for _, letters in SimpleFastaParser(file)]


def _related(length: int, rate: float) -> Callable[[np.random.Generator], tuple[str, str]]:
    return lambda rng: (a := random_letters(rng, length), mutated(rng, a, rate))


def _rearranged(rng: np.random.Generator) -> tuple[str, str]:
    a, b = _related(1_700_000, 0.05)(rng)
    inverted = b[500_000:900_000].translate(str.maketrans("ACGT", "TGCA"))[::-1]
    return a, b[:500_000] + inverted + b[900_000:]


_PAIRS = {
    "strains_100k": _related(100_000, 0.06),
    "strains_1m": _related(1_000_000, 0.05),
    "nanopore": _related(500_000, 0.08),
    "unrelated_500k": lambda rng: (random_letters(rng, 500_000), random_letters(rng, 500_000)),
    "genomes": _rearranged,
}
_PROTEIN_COUNTS = {"queries": 40, "proteins": 10_000}


class Datasets:
    def __init__(self, folder: Path | None) -> None:
        self.folder = folder
        self.scratch = Path(tempfile.mkdtemp(prefix="seqcmp-benchmark-"))
        atexit.register(shutil.rmtree, self.scratch)

    def path(self, name: str) -> Path:
        """An uncompressed FASTA file, such as `mt_human`, `genomes_a` or `proteins`."""
        plain = self.scratch / f"{name}.fa"
        if plain.exists():
            return plain
        folders = [EXAMPLES] if self.folder is None else [self.folder, EXAMPLES]
        found = next((path for folder in folders for path in sorted(folder.rglob(f"{name}.fa*"))), None)
        if found is not None:
            plain.write_bytes(gzip.decompress(found.read_bytes()) if found.suffix == ".gz" else found.read_bytes())
            return plain
        if self.folder is not None:
            raise SystemExit(f"{self.folder} holds no {name}.fa or {name}.fa.gz")
        return write_fasta(plain, _made(name), name)

    def pair(self, name: str) -> tuple[str, str]:
        names = ("mt_human", "mt_orangutan") if name == "mitochondria" else (f"{name}_a", f"{name}_b")
        a, b = (read_fasta(self.path(each))[0] for each in names)
        return a, b


def _made(name: str) -> list[str]:
    stem = name if name in _PROTEIN_COUNTS else name[:-2]
    rng = np.random.default_rng(zlib.crc32(stem.encode()))
    if name in _PROTEIN_COUNTS:
        lengths = rng.lognormal(5.8, 0.7, _PROTEIN_COUNTS[name])
        return [random_letters(rng, int(length) + 10, PROTEIN) for length in lengths]
    return [_PAIRS[stem](rng)["ab".index(name[-1])]]
