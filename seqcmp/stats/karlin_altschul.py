"""How often unrelated sequences reach a local score S: K exp(-lambda S) times for each place where it could start.

Karlin and Altschul, "Methods for assessing the statistical significance of molecular sequence features by using general
scoring schemes", PNAS 87 (1990) 2264-2268. An alignment needs room, so the places are fewer than the cells of the
table. That is the edge correction, and there are two kinds, as in BLAST+.
"""

from dataclasses import dataclass
from functools import lru_cache
from math import erfc, exp, log, pi, sqrt
from typing import NamedTuple

_SMALLEST = 1e-300


class DatabaseSize(NamedTuple):
    """In residues, if it is translated."""

    sequences: int
    letters: int
    shortest: int
    longest: int


class Line(NamedTuple):
    """A quantity that grows with the score."""

    slope: float
    intercept: float

    def at(self, score: float) -> float:
        return self.slope * score + self.intercept


class LengthSpread(NamedTuple):
    """Of an alignment's lengths in its two sequences."""

    variance: Line
    covariance: Line


@dataclass(frozen=True)
class Statistics:
    decay: float  # lambda, in nats for a unit of score
    k: float
    length: Line  # of a chance alignment
    spread: LengthSpread | None = None
    step: int = 1  # the parameters hold for multiples of this, so other scores are rounded down
    is_published: bool = True

    def bits(self, score: float) -> float:
        return (self.decay * score - log(self.k)) / log(2)

    def evalue(self, score: float, query: int, target: int, database: DatabaseSize) -> float:
        """How many alignments of a query of that length would score as much by chance, in the whole database."""
        return self._chance(score, self._places(score, query, target, database))

    def least_score(self, evalue: float, query: int, database: DatabaseSize) -> int:
        """No lower score reaches that E-value, against any of the database's sequences."""
        return _least_score(self, evalue, query, database)

    def _rounded(self, score: float) -> float:
        return score // self.step * self.step if self.step > 1 else score

    def _chance(self, score: float, places: float) -> float:
        return exp(log(self.k * max(places, _SMALLEST)) - self.decay * self._rounded(score))

    def _places(self, score: float, query: int, target: int, database: DatabaseSize) -> float:
        if self.spread is None:
            return _places_by_mean_length(self, query, database)
        return self._places_in_pair(score, query, target) * database.letters / max(target, 1)

    def _fewest_places(self, score: float, query: int, database: DatabaseSize) -> float:
        """A longer target has more places, so those of one length bound all up to twice that."""
        if self.spread is None:
            return _places_by_mean_length(self, query, database)
        shortest = max(database.shortest, 1)
        lengths = [shortest << doublings for doublings in range(max(database.longest // shortest, 1).bit_length())]
        return database.letters * min(
            self._places_in_pair(score, query, each) / max(min(2 * each, database.longest), 1) for each in lengths
        )

    def _places_in_pair(self, score: float, query: int, target: int) -> float:
        """The expected product of the room left in each sequence, for lengths that are normally distributed.

        Park, Sheetlin, Ma, Madden and Spouge, "New finite-size correction for local alignment score
        distributions", BMC Research Notes 5 (2012) 286.
        """
        assert self.spread is not None
        variance, covariance = (max(line.at(score), 2 * line.slope / self.decay) for line in self.spread)
        deviation, places, both_fit = sqrt(variance), 1.0, 1.0
        for letters in query, target:
            z = (letters - self.length.at(score)) / deviation
            fits = erfc(-z / sqrt(2)) / 2
            places *= deviation * (z * fits + exp(-z * z / 2) / sqrt(2 * pi))
            both_fit *= fits
        return places + covariance * both_fit


@lru_cache(maxsize=4096)
def _places_by_mean_length(statistics: Statistics, query: int, database: DatabaseSize) -> float:
    """Each sequence loses the length of an alignment that has an E-value of 1, but some room is always left.

    Altschul and Gish, "Local alignment statistics", Methods in Enzymology 266 (1996) 460-480.
    """

    def places(lost: int) -> int:
        return max(query - lost, 0) * max(database.letters - database.sequences * lost, 0)

    def is_too_long(lost: int) -> bool:
        expected = statistics.k * places(lost)
        return expected <= max(query, database.letters) or lost > statistics.length.at(log(expected) / statistics.decay)

    lost = 0
    while not is_too_long(lost + 1):
        lost += 1
    return places(lost)


@lru_cache(maxsize=4096)
def _least_score(statistics: Statistics, evalue: float, query: int, database: DatabaseSize) -> int:
    def may_reach(score: int) -> bool:
        return statistics._chance(score, statistics._fewest_places(score, query, database)) <= evalue

    low, high = 0, 64
    while not may_reach(high):
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if may_reach(middle) else (middle, high)
    return high
