"""Small inputs and comparers for tests of the batch layer. Workers import the comparers from here."""

import os
import random
import time
from contextlib import suppress
from dataclasses import dataclass

from seqcmp.batch.pairing import Pairing, Shard
from seqcmp.compare.comparer import PairComparer
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.errors import SeqcmpError, warn
from seqcmp.model.record import Record
from seqcmp.reading.inputs import Inputs, RecordStream


def records(prefix, count):
    rng = random.Random(prefix)
    return [Record(f"{prefix}{n}", "".join(rng.choices("ACGT", k=rng.choice([1, 20, 20, 300])))) for n in range(count)]


def pairing(*sides, paired=False, shard=(1, 1)):
    """A side is a number of records, or the records."""
    sides = [records(name, side) if isinstance(side, int) else side for name, side in zip("ab", sides, strict=False)]
    streams = [RecordStream(f"{name}.fa", ([each] for each in side)) for name, side in zip("ab", sides, strict=False)]
    return Pairing(Inputs(Alphabet.DNA, streams), paired, Shard(*shard))


def broken_after(good):
    yield from good
    raise SeqcmpError("a fault in the input")


def write_fasta(path, prefix, count):
    path.write_text("".join(f">{each.id}\n{each.letters}\n" for each in records(prefix, count)))
    return path


@dataclass(frozen=True)
class Echo(PairComparer):
    """Gives the pair back, with the process that saw it."""

    fails_at: tuple[str, str] | None = None
    warns: bool = False
    seconds: float = 0
    cells: int = 50_000
    dies_once: str = ""  # a file; the one process that gets to delete it ends
    lacks: str = ""  # a module that the worker fails to import

    def block_cells(self, shape):
        return self.cells

    def compare(self, a, b, resources):
        if (a.id, b.id) == self.fails_at:
            raise SeqcmpError("a fault in a pair")
        with suppress(FileNotFoundError):
            os.unlink(self.dies_once)
            os._exit(1)
        if self.lacks:
            raise ModuleNotFoundError(f"No module named {self.lacks!r}")
        if self.warns:
            warn("something odd")
        time.sleep(self.seconds)
        yield a, b, os.getpid()


def ids(results):
    return [(a.id, b.id) for a, b, *_ in results]


def ids_until(message, results):
    """The pairs that come before the error with that message."""
    found = []
    try:
        found.extend(results)
    except SeqcmpError as error:
        assert message in str(error)
        return ids(found)
    raise AssertionError("no error was raised")
