"""Packs records as the sequences that a search compares: as they are, on either strand, or in each reading frame."""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.lanes.task import Sequences
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.encoding import Encoder
from seqcmp.model.genetic_code import genetic_code
from seqcmp.model.packed import byte_codes, reverse_complement_codes
from seqcmp.model.record import Record

_BASES = "ACGTN"  # in the order of their codes; every other code is read as N


class Strands(NamedTuple):
    """How the records of one side are read. Of n records, the sequence k n + i is the ith in the kth reading."""

    alphabet: Alphabet
    signs: str = "+"
    genetic_code: int | None = None  # if they are translated

    @property
    def readings(self) -> list[tuple[str, int]]:
        """Each one's strand, and the letters before its first codon."""
        return list(product(self.signs, range(1 if self.genetic_code is None else 3)))

    def length_of(self, letters: int) -> int:
        """Of a record, for its statistics."""
        return letters if self.genetic_code is None else letters // 3

    def packed(self, records: list[Record]) -> Sequences:
        codes, _ = byte_codes("".join([*(record.letters for record in records), "A"]), Encoder(self.alphabet))
        lengths = np.array([len(record.letters) for record in records], np.int64)
        ends = np.cumsum(lengths)
        if self.signs == "+" and self.genetic_code is None:
            return Sequences(codes, ends - lengths, lengths)

        parts, starts, sizes, used = [], [], [], 0
        for sign in self.signs:
            strand = codes[:-1] if sign == "+" else reverse_complement_codes(codes[:-1])
            firsts = ends - lengths if sign == "+" else ends[-1] - ends
            if self.genetic_code is None:
                own = [strand]
                starts.append(used + firsts)
                sizes.append(lengths)
            else:
                # All the records are translated as one, and a record's frame is a stretch of one of the three.
                own = _translations(strand, self.genetic_code)
                phases = used + np.cumsum([0, *map(len, own)])
                starts += [phases[(firsts + offset) % 3] + (firsts + offset) // 3 for offset in range(3)]
                sizes += [np.maximum(lengths - offset, 0) // 3 for offset in range(3)]
            parts += own
            used += sum(map(len, own))
        return Sequences(
            np.concatenate([*parts, codes[-1:]]), np.minimum(np.concatenate(starts), used), np.concatenate(sizes)
        )


def _translations(codes: NDArray[np.uint8], code: int) -> list[NDArray[np.uint8]]:
    bases = np.minimum(codes, len(_BASES) - 1)
    codons = (bases[:-2] * len(_BASES) + bases[1:-1]) * len(_BASES) + bases[2:]
    return [np.frombuffer(codons[phase::3].tobytes().translate(_residue_codes(code)), np.uint8) for phase in range(3)]


@cache
def _residue_codes(code: int) -> bytes:
    residues = "".join([genetic_code(code).residue("".join(codon)) for codon in product(_BASES, repeat=3)])
    return byte_codes(residues, Encoder(Alphabet.PROTEIN))[0].tobytes().ljust(256)
