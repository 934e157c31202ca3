"""How much some letters look like nucleotides."""

from collections.abc import Iterable
from typing import NamedTuple

from seqcmp.reading.letters import INOSINE, MASK, NUCLEOTIDE_LETTERS

SURE_LENGTH = 50  # so many plain nucleotides are no accident
OLIGO_LENGTH = 12  # more than ordinary words have
PEPTIDE_LENGTH = 15  # few words this long are all common amino acids
COMMON_AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWYX"
_MASKED_LENGTH = 20  # with fewer plain nucleotides, X is more likely an unknown amino acid
_PLAIN = b"ACGTUNacgtun"
_NUCLEOTIDES, _MASK, _INOSINE = NUCLEOTIDE_LETTERS.encode(), MASK.encode(), INOSINE.encode()
_UPPER = bytes(range(256)).upper()


class Composition(NamedTuple):
    plain: int  # A, C, G, T, U and N; and I, where it is inosine
    ambiguous: int  # the other IUPAC codes
    masked: int
    other: int

    @classmethod
    def of(cls, letters: str) -> "Composition":
        """Case, gaps and `?` are ignored."""
        marked = letters.encode("ascii", "ignore").translate(_UPPER, _PLAIN)
        foreign = 0 if letters.isascii() else len(letters) - len(letters.encode("ascii", "ignore"))
        if not marked:
            return cls(len(letters) - foreign, 0, 0, foreign)
        rest = marked.translate(None, b"-.?")
        plain, masked, inosine = len(letters) - foreign - len(marked), rest.count(_MASK), rest.count(_INOSINE)
        other = len(rest.translate(None, _NUCLEOTIDES))
        ambiguous = len(rest) - masked - inosine - other
        # Among few letters, or few bases, I is isoleucine or part of a word.
        if inosine and not other and plain + len(rest) >= OLIGO_LENGTH and plain >= len(rest) - masked:
            return cls(plain + inosine, ambiguous, masked, foreign)
        return cls(plain, ambiguous, masked, other + inosine + foreign)

    @classmethod
    def pooled(cls, parts: Iterable["Composition"]) -> "Composition":
        return cls(*map(sum, zip((0, 0, 0, 0), *parts, strict=True)))

    @property
    def letters(self) -> int:
        return sum(self)

    def is_plain(self, percent: int = 90) -> bool:
        return 100 * self.plain >= percent * (self.letters - self.masked)

    @property
    def has_only_codes(self) -> bool:
        return not self.other and (not self.masked or self.plain >= _MASKED_LENGTH)

    @property
    def is_nucleic(self) -> bool:
        return self.has_only_codes and self.is_plain()

    @property
    def is_surely_nucleic(self) -> bool:
        return self.plain >= SURE_LENGTH and self.is_nucleic


def has_every_base(letters: str) -> bool:
    """Tells nucleotides from the repeats of A, G, T and N that silk and antifreeze proteins have."""
    upper = letters.upper().replace("U", "T")
    counts = [upper.count(base) for base in "ACGT"]
    return min(counts) * 50 > sum(counts)


def vowel_share(letters: str) -> float:
    """A fifth of a protein is A, E and I, and two fifths of a word that has no other vowels."""
    return sum(map(letters.upper().count, "AEI")) / len(letters)


def is_nucleic_record(letters: str) -> bool:
    """Whether one record among proteins, in upper case, is DNA or RNA."""
    # Nearly every protein is told by one search.
    return "L" not in letters and Composition.of(letters).is_surely_nucleic and has_every_base(letters)
