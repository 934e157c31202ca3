"""Packs records as the sequences that a search compares: as they are, on either strand, or in each reading frame."""

from itertools import product
from typing import NamedTuple

import numpy as np

from seqcmp.engines.lanes.task import Sequences
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.codons import CODON, frame_translation
from seqcmp.model.encoding import Encoder
from seqcmp.model.packed import byte_codes, reverse_complement_codes
from seqcmp.model.record import Record


class Strands(NamedTuple):
    """How the records of one side are read. Of n records, the sequence k n + i is the ith in the kth reading."""

    alphabet: Alphabet
    signs: str = "+"
    genetic_code: int | None = None  # if they are translated

    @property
    def readings(self) -> list[tuple[str, int]]:
        """Each one's strand, and the letters before its first codon."""
        return list(product(self.signs, range(1 if self.genetic_code is None else CODON)))

    def length_of(self, letters: int) -> int:
        """Of a record, for its statistics."""
        return letters if self.genetic_code is None else letters // CODON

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
                frames = (frame_translation(strand[phase:], self.genetic_code) for phase in range(CODON))
                own = [byte_codes(frame, Encoder(Alphabet.PROTEIN))[0] for frame in frames]
                phases = used + np.cumsum([0, *map(len, own)])
                starts += [phases[(firsts + offset) % CODON] + (firsts + offset) // CODON for offset in range(CODON)]
                sizes += [np.maximum(lengths - offset, 0) // CODON for offset in range(CODON)]
            parts += own
            used += sum(map(len, own))
        return Sequences(
            np.concatenate([*parts, codes[-1:]]), np.minimum(np.concatenate(starts), used), np.concatenate(sizes)
        )
