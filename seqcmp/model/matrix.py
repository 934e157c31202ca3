"""A substitution matrix, with its scores as exact numbers."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Matrix:
    name: str
    letters: str  # of the rows and of the columns; `-` among them heads the gap scores of each letter
    scores: tuple[tuple[Fraction, ...], ...]  # rows are A's letters

    @property
    def is_for_proteins(self) -> bool:
        return set("EFILPQ") <= set(self.letters)

    def __hash__(self) -> int:
        # Hashing every score would cost more than a short alignment.
        return hash((self.name, self.letters))
