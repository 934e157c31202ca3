"""The kinds of sequence, and their letters."""

from enum import StrEnum

from seqcmp.model.errors import SeqcmpError

# In the order of their codes. ACGT come first, so that plain DNA needs two bits.
NUCLEOTIDES = "ACGTNRYSWKMBDHV"
AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWYXBZJUO*"
GAP = "-"

_BASES, _COMPLEMENTS = "ACGTURYKMBDHV", "TGCAAYRMKVHDB"
_TO_COMPLEMENTS, _TO_RNA_COMPLEMENTS = (
    str.maketrans(_BASES + _BASES.lower(), each + each.lower())
    for each in (_COMPLEMENTS, _COMPLEMENTS.replace("T", "U"))
)


class Alphabet(StrEnum):
    DNA = "dna"
    RNA = "rna"
    PROTEIN = "protein"
    TEXT = "text"

    @property
    def is_nucleic(self) -> bool:
        return self in (Alphabet.DNA, Alphabet.RNA)

    @property
    def label(self) -> str:
        return self.upper() if self.is_nucleic else str(self)


def check_has_strand(strand: str, alphabet: Alphabet) -> None:
    if strand != "forward" and not alphabet.is_nucleic:
        raise SeqcmpError(
            f"--strand {strand} needs nucleotides, and the input is read as {alphabet}; drop it, or give --alphabet dna"
        )


def reverse_complement(letters: str, alphabet: Alphabet) -> str:
    return letters.translate(_TO_RNA_COMPLEMENTS if alphabet is Alphabet.RNA else _TO_COMPLEMENTS)[::-1]
