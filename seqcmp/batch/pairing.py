"""Which records are compared with which."""

from bisect import bisect_left
from enum import Enum, auto
from itertools import accumulate
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.batch.chunked_input import OVERHEAD, ChunkedInput
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.block import PairShape
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.record import Record
from seqcmp.reading.inputs import Inputs, RecordStream


class Kind(Enum):
    CROSS = auto()  # each record of A with each of B
    PAIRED = auto()  # the nth with the nth
    WITHIN = auto()  # each pair within one input, once


class Shard(NamedTuple):
    number: int = 1
    total: int = 1

    @classmethod
    def parse(cls, text: str | None) -> "Shard":
        if text is None:
            return cls()
        number, _, total = text.partition("/")
        if not (number.isdecimal() and total.isdecimal() and len(text) < 20 and 1 <= int(number) <= int(total)):
            raise SeqcmpError(f"--shard is {text!r}; write I/N with I from 1 to N, such as 2/10")
        return cls(int(number), int(total))

    def part(self, size: int) -> range:
        """Rounded up, so that the first shard, which opens the output, is never empty."""
        return range(*(-(-size * number // self.total) for number in (self.number - 1, self.number)))


_WHOLE = Shard()
_BYTES_OF_A_HELD_LETTER = 16


class Pairing:
    def __init__(self, inputs: Inputs, paired: bool = False, shard: Shard = _WHOLE, in_memory: bool = False) -> None:
        """`in_memory` is for records that are all held anyway, so that a block may take any number."""
        sides = [ChunkedInput(stream, in_memory) for stream in inputs.files]
        self.a, self.b = sides[0], sides[-1]
        self.kind = Kind.WITHIN if len(sides) == 1 else Kind.PAIRED if paired else Kind.CROSS
        self.shard = shard
        self.is_sharded = shard.total > 1
        # A later shard's output is appended to the first's, and so leaves out what a file opens with.
        self.continues = shard.number > 1
        self.is_continued = shard.number < shard.total
        self.alphabet = inputs.alphabet
        self.splits_queries = True  # whether the pairs of one query may go to different shards
        if paired and self.kind is Kind.WITHIN:
            raise SeqcmpError("--paired takes the nth record of two inputs; give a second one")
        if all(side.first.is_last for side in sides):
            sizes = [len(side.first.records) for side in sides]
            if sizes == [1]:
                what = "is read as one text" if inputs.alphabet is Alphabet.TEXT else "holds one sequence"
                raise SeqcmpError(f"{self.a.name} {what}, so there is no pair; give a second input")
            if paired and sizes[0] != sizes[1]:
                raise self.unequal(min(sizes), self.a if sizes[0] < sizes[1] else self.b)
        # Counted with care, since one chromosome fills a chunk.
        self.is_one_pair = sum(len(side.first.records) for side in sides) <= 2 and (
            self.a.size == 2 if self.kind is Kind.WITHIN else self.a.first.is_last and self.b.first.is_last
        )

    @classmethod
    def of_records(
        cls,
        alphabet: Alphabet,
        *sides: list[Record],
        paired: bool = False,
        shard: Shard = _WHOLE,
        in_memory: bool = False,
    ) -> "Pairing":
        streams = [RecordStream(name, [side]) for name, side in zip("AB", sides, strict=False)]
        return cls(Inputs(alphabet, streams), paired, shard, in_memory)

    @property
    def shape(self) -> PairShape:
        a, b = self.a.first, self.b.first
        pair_cells = a.weights[-1] / len(a.records) * b.weights[-1] / len(b.records)
        row_pairs = 1 if self.kind is Kind.PAIRED else self.a.size if self.kind is Kind.WITHIN else len(b.records)
        lengths = a.weights[-1] // len(a.records) - OVERHEAD, max(len(record.letters) for record in b.records)
        return PairShape(self.kind is Kind.PAIRED, pair_cells, row_pairs, b.weights[-1], len(a.records), *lengths)

    def hold_targets(self, max_memory: int) -> None:
        """Lets a block have all of B, if its indexes fit. One query's best then rules out its other targets."""
        if self.kind is Kind.CROSS:
            self.b.join(max_memory // _BYTES_OF_A_HELD_LETTER)

    def sort_longest_first(self) -> NDArray[np.intp] | None:
        """Renumbers the records of one input, and returns the rank of each; or None if their lengths are alike.

        The bit-parallel kernels are then never kept waiting by a target that is longer than the query.
        """
        self.a.join(inf)
        records = self.a.first.records
        lengths = np.array([len(record.letters) for record in records])
        if lengths.max() < 2 * lengths.mean() + OVERHEAD:
            return None
        order = np.argsort(-lengths, kind="stable")
        self.a.hold([records[index] for index in order.tolist()])
        for rank, record in enumerate(self.a.first.records):
            record.index = rank
        return np.argsort(order)

    def queries(self) -> list[tuple[str, int]]:
        """The id and whole length of each record of A. Call it before taking any result."""
        return self.a.heads

    def targets(self) -> list[tuple[str, int]]:
        """The same for B, which within one input is A."""
        return self.b.heads

    def count(self) -> int:
        """The number of pairs, for which both inputs are read to the end."""
        size = self.a.size
        if self.kind is Kind.WITHIN:
            return size * (size - 1) // 2
        return size if self.kind is Kind.PAIRED else size * self.b.size

    def shard_pairs(self) -> range:
        """The numbers of this shard's pairs, in the order of the output."""
        part, size = self.shard.part(self.count()), self.b.size
        if self.splits_queries or self.kind is Kind.PAIRED:
            return part
        widths = range(size - 1, 0, -1) if self.kind is Kind.WITHIN else [size] * self.a.size
        starts = list(accumulate(widths, initial=0))
        return range(starts[bisect_left(starts, part.start)], starts[bisect_left(starts, part.stop)])

    def unequal(self, count: int, shorter: ChunkedInput) -> SeqcmpError:
        longer = self.b if shorter is self.a else self.a
        return SeqcmpError(
            f"--paired needs equal numbers of records, but {shorter.name} has {count:,} and {longer.name} has more; "
            "drop --paired to compare each with each"
        )

    def close(self) -> None:
        self.a.close()
        self.b.close()
