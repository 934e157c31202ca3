"""Translates coding sequences, and says how an alignment of their codons is scored."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alphabet import NUCLEOTIDES, Alphabet
from seqcmp.model.columns import ambiguity_codes
from seqcmp.model.encoding import Encoder
from seqcmp.model.genetic_code import UNKNOWN, genetic_code
from seqcmp.model.packed import byte_codes
from seqcmp.model.record import Record
from seqcmp.model.scheme import Scheme

CODON = 3
STOP = "*"


def translations(sequences: Sequence[str], code_number: int) -> list[str]:
    """Of whole codons, with `*` for a stop. A codon with IUPAC codes is X, unless all its readings agree."""
    bases, _ = byte_codes("".join(sequences), Encoder(Alphabet.DNA))
    codons, (inner, last) = _codon_numbers(bases), _residue_tables(code_number)
    edges = list(accumulate((len(each) // CODON for each in sequences), initial=0))
    residues, ends = inner[codons], [edge - 1 for edge in edges if edge]
    residues[ends] = last[codons[ends]]
    text = residues.tobytes().decode()
    return [text[start:stop] for start, stop in pairwise(edges)]


def frame_translation(bases: NDArray[np.uint8], code_number: int) -> str:
    """Of encoded letters that may start and end anywhere in a gene. Any after the last whole codon are dropped."""
    return _residue_tables(code_number)[0][_codon_numbers(bases)].tobytes().decode()


def _codon_numbers(bases: NDArray[np.uint8]) -> NDArray[np.uint16]:
    first, second, third = bases[: len(bases) // CODON * CODON].reshape(-1, CODON).T
    return (first.astype(np.uint16) * len(NUCLEOTIDES) + second) * len(NUCLEOTIDES) + third


@cache
def _residue_tables(code_number: int) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    """For a codon within a sequence, and for its last. In a few codes, a codon is a stop only there."""
    code, meanings = genetic_code(code_number), ambiguity_codes(Alphabet.DNA)
    may_be = {base: np.array([base in meanings.get(each, each) for each in NUCLEOTIDES]) for base in "ACGT"}

    def table(residues: dict[str, str]) -> NDArray[np.uint8]:
        found = np.zeros((len(NUCLEOTIDES),) * CODON, np.uint8)
        for codon, residue in residues.items():
            spellings = np.ix_(*(may_be[base] for base in codon))
            so_far = found[spellings]
            found[spellings] = np.where((so_far == 0) | (so_far == ord(residue)), ord(residue), ord(UNKNOWN))
        return found.ravel()

    return table(code.residues), table(code.residues | dict.fromkeys(code.stops, STOP))


@dataclass(eq=False, kw_only=True)
class CodonScheme(Scheme):
    """For rows of nucleotides that were aligned as `proteins`. Its own scores only tell equal bases from others."""

    proteins: Scheme
    code_number: int

    @classmethod
    def of(cls, proteins: Scheme, alphabet: Alphabet, code_number: int) -> "CodonScheme":
        scores = Fraction(1), Fraction(-1), proteins.gap_open, proteins.gap_extend
        return cls(
            Encoder(alphabet), None, *scores, ambiguous=proteins.ambiguous, proteins=proteins, code_number=code_number
        )

    @property
    def is_affine(self) -> bool:
        return self.proteins.is_affine

    @property
    def description(self) -> str:
        return f"{self.proteins.description}, on the translations"

    @cached_property
    def mismatch_loss(self) -> float:
        return self.proteins.mismatch_loss

    def translated(self, records: Sequence[Record]) -> list[Record]:
        """The proteins, which have no final stop."""
        texts = translations([record.letters for record in records], self.code_number)
        return [
            Record(record.id, text.removesuffix(STOP), index=record.index)
            for record, text in zip(records, texts, strict=True)
        ]
