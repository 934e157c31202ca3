"""A substitution matrix, with its scores as exact numbers."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property


@dataclass(frozen=True)
class Matrix:
    name: str
    letters: str  # of the rows and of the columns; `-` among them heads the gap scores of each letter
    scores: tuple[tuple[Fraction, ...], ...]  # rows are A's letters

    @property
    def is_for_proteins(self) -> bool:
        return set("EFILPQ") <= set(self.letters)

    def __hash__(self) -> int:
        return hash((self.name, self.letters, self._hash_of_scores))

    @cached_property
    def _hash_of_scores(self) -> int:
        # Kept, since it costs more than a short alignment.
        return hash(tuple(score.as_integer_ratio() for row in self.scores for score in row))
