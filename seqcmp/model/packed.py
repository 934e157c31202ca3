"""A block of pairs as a few arrays, for the engines that go through it without Python."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alphabet import GAP, NUCLEOTIDES, Alphabet, reverse_complement
from seqcmp.model.block import Block
from seqcmp.model.encoding import Encoded, Encoder
from seqcmp.model.table import RecordColumn

_ASCII = "".join(map(chr, range(128)))
_COMPLEMENTS = bytes((NUCLEOTIDES + GAP).index(reverse_complement(each, Alphabet.DNA)) for each in NUCLEOTIDES + GAP)


class NumberedPairs(NamedTuple):
    firsts: NDArray[np.int64]  # with `stops`, each row's span
    stops: NDArray[np.int64]
    offsets: NDArray[np.int64]  # the number of each row's first pair
    rows: NDArray[np.int32]  # with `columns`, each pair's indexes into the block's `a` and `b`
    columns: NDArray[np.int32]


def numbered_pairs(spans: list[range]) -> NumberedPairs:
    firsts = np.array([span.start for span in spans], np.int64)
    stops = np.array([span.stop for span in spans], np.int64)
    widths = stops - firsts
    offsets = np.append(0, np.cumsum(widths))
    columns = np.repeat((firsts - offsets[:-1]).astype(np.int32), widths)
    columns += np.arange(len(columns), dtype=np.int32)
    return NumberedPairs(firsts, stops, offsets, np.repeat(np.arange(len(spans), dtype=np.int32), widths), columns)


class PackedBlock:
    """Sequences are numbered through A's and then B's, and pairs row by row."""

    def __init__(
        self, codes: NDArray[np.uint8], symbols: Sequence[Hashable], lengths: NDArray[np.int64], spans: list[range]
    ) -> None:
        """`codes` ends with a spare one, which gives an empty last sequence an address."""
        self.codes, self.symbols, self.lengths = codes, symbols, lengths
        self.height = len(spans)
        self.starts = np.append(0, np.cumsum(lengths))

        self.firsts, self.stops, self.offsets, self.rows, self.columns = numbered_pairs(spans)
        self.pair_count = len(self.rows)

    @classmethod
    def of(cls, block: Block, encoder: Encoder, left_out: Iterable[int] = ()) -> Self | None:
        """None if its letters are too many for a byte. The records of B that are `left_out` are packed as empty."""
        texts = [record.letters for record in block.a + block.b]
        for column in left_out:
            texts[len(block.a) + column] = ""
        codes, symbols = byte_codes("".join([*texts, "A"]), encoder)
        lengths = np.fromiter(map(len, texts), np.int64, len(texts))
        return cls(codes, symbols, lengths, block.spans) if len(symbols) <= 256 else None

    @property
    def is_paired(self) -> bool:
        """Whether no sequence has several partners."""
        return self.pair_count <= min(self.height, len(self.lengths) - self.height)

    def pair_lengths(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        return self.lengths[self.rows], self.lengths[self.height :][self.columns]

    def record_columns(self, block: Block) -> tuple[RecordColumn, RecordColumn]:
        return RecordColumn(block.a, self.rows), RecordColumn(block.b, self.columns)

    def a_codes(self, sign: str) -> NDArray[np.uint8]:
        """All of A on one strand. On the reverse one, its last sequence comes first."""
        forward = self.codes[: self.starts[self.height]]
        return forward if sign == "+" else reverse_complement_codes(forward)

    def encoded(self, signs: str = "+") -> Encoded:
        """Every letter that is compared, to fit a scoring to."""
        parts: list[Any] = [*map(self.a_codes, signs), self.codes[self.starts[self.height] : -1]]
        is_small = len(self.symbols) <= 128
        return Encoded([each.view(np.int8) if is_small else each.astype(np.int32) for each in parts], self.symbols)


def reverse_complement_codes(codes: NDArray[np.uint8]) -> NDArray[np.uint8]:
    return np.frombuffer(codes.tobytes()[::-1].translate(_COMPLEMENTS.ljust(256)), np.uint8)


def byte_codes(text: str, encoder: Encoder) -> tuple[NDArray[np.uint8], Sequence[Hashable]]:
    if encoder.alphabet is Alphabet.TEXT:
        (codes,), symbols = encoder.encode(text)
        return codes.astype(np.uint8), symbols
    # Fixed codes need no detour through four bytes a letter.
    (table,), symbols = encoder.encode(_ASCII)
    return np.frombuffer(text.encode("ascii").translate(table.astype(np.uint8).tobytes() * 2), np.uint8), symbols
