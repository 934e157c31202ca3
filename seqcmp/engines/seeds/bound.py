"""How many seeds an alignment that reaches a given score must keep, and how near one another. This is the proof.

**Loss.** A letter's ceiling is the most that it scores against a base or any code in the target, and at
least 0. The query's perfect score is the sum of its ceilings, and an alignment's loss is that less its
own score. The loss is a sum of parts, none negative. With p the lowest ceiling of a base, and e `extend`:

    a pair                                    its letter's ceiling less its score
    g letters of the target alone             open + (g - 1) e
    g bases of the query alone                open + (g - 1) e + g p, or more
    g bases left off an end, if local         g p, or more

**Seeds** are disjoint stretches of k bases of the query. An alignment keeps a seed if it pairs each of its
letters with the same letter, with no gap between them; the seed then occurs in the target, on a diagonal
that the alignment touches. Otherwise it breaks the seed. Let s be the least loss of two different bases,
and choose a price c for a seed and a rate r for a gap's letter, such that

    0 < c <= min(s, k p),    0 <= r <= e,    c + r <= min(open, (open + e + 2 p) / 2).

Then an alignment that breaks b seeds and has G letters in gaps obeys

    c b + r G <= loss + allowance.                                                                    (1)

Charge each broken seed to one part that breaks it, and take the parts in turn.

- Two different bases break one seed, and lose at least c.
- A deletion breaks at most one seed, and open + (g - 1) e >= c + g r.
- So does an insertion that touches one seed. One that touches j >= 2 has g >= (j - 2) k + 2 letters of seeds.
  Its first two lose open + e + 2 p >= 2 c + 2 r, and each k more lose k (e + p) >= c + k r.
- An end left off touches j seeds with at least (j - 1) k + 1 bases, and so loses (j - 1) c + p. The
  allowance has c - p for each end.
- A base against an ambiguity code may lose less than c. The allowance has that shortfall for each code
  within the alignment's reach. A seed that covers a code inside a run of it covers two, so the run's inner
  letters fall short only by what two do. Where codes are dense it is better to lower s to the least loss
  against a code, and allow nothing for them.

**Spread.** An alignment's diagonals differ by at most its deleted letters or its inserted ones, whichever
are more. That is at most G, and as open >= e, at most 1 + (loss - open) / e.

An alignment that scores at least the goal loses at most the perfect score less the goal. With that in
place of its loss, (1) holds for every such alignment, ties included. hits.py finds where it can.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.seeds.needs import BASES
from seqcmp.engines.seeds.target import Integers, Target
from seqcmp.model.scoring import Scoring

# For a query: c, r, the right side of (1), and the spread. A price of 0 says that seeds prove nothing.
TERMS = np.dtype([(name, np.int64) for name in ("price", "rate", "budget", "spread")])

_HUGE = 1 << 61  # above any loss, since a scheme refuses scores that could add up to 2 ** 60


class _Prices(NamedTuple):
    price: int
    rate: int
    for_ends: int  # their allowance


class LossBound:
    """For one target and one scoring."""

    def __init__(self, target: Target, scoring: Scoring, letters: int, local: bool) -> None:
        self._target, self._scoring, self._local = target, scoring, local
        codes = np.arange(letters, dtype=np.int32)
        self.table = np.ascontiguousarray(scoring.of_pairs(codes[:, None], codes), np.int64)
        self.ceilings = self.table[:, [*range(BASES), *target.ambiguity_codes]].max(axis=1, initial=0)
        losses = (self.ceilings[:, None] - self.table)[:BASES]
        self._substitution = int(losses[:, :BASES][~np.eye(BASES, dtype=bool)].min())
        self._base = int(self.ceilings[:BASES].min())
        self._code_losses = losses.min(axis=0)
        self._allowances: dict[tuple[int, int], int] = {}

    def spreads(self, rows: Integers, losses: Integers) -> Integers:
        opening, extending, most = self._scoring.open, self._scoring.extend, rows + self._target.length
        letters = np.minimum((losses - opening) // extending + 1, most) if extending else most
        return np.where(losses < opening, 0, letters)

    def terms(self, seed_length: int, rows: Integers, losses: Integers) -> NDArray[Any]:
        """The TERMS of queries of these lengths, which may lose that much."""
        terms = np.zeros(len(rows), TERMS)
        terms["spread"] = self.spreads(rows, losses)
        usual = self._prices(seed_length, self._substitution)
        terms["price"], terms["rate"], terms["budget"] = usual.price, usual.rate, losses + usual.for_ends
        cheapest = int(self._code_losses[self._target.ambiguity_codes].min(initial=usual.price))
        if cheapest == usual.price:
            return terms

        # Rounded up to a power of two, so that queries share them.
        reaches, chosen = np.unique(np.frexp(rows + terms["spread"])[1], return_inverse=True)
        terms["budget"] += np.array([self._allowance(usual.price, 1 << each) for each in reaches.tolist()], int)[chosen]
        lowered = self._prices(seed_length, cheapest)
        if lowered.price:
            better = (losses + lowered.for_ends) // lowered.price < terms["budget"] // usual.price
            terms["price"][better], terms["rate"][better] = lowered.price, lowered.rate
            terms["budget"][better] = losses[better] + lowered.for_ends
        return terms

    def _prices(self, seed_length: int, substitution: int) -> _Prices:
        opening, extending = self._scoring.open, self._scoring.extend
        of_gaps = min(opening, (opening + extending + 2 * self._base) // 2)
        # Where long gaps are cheap, a rate narrows the bands by more than a slightly lower price widens them.
        price = min(substitution, seed_length * self._base, of_gaps - extending * (4 * extending <= of_gaps))
        return _Prices(price, min(extending, of_gaps - price), 2 * max(price - self._base, 0) * self._local)

    def _allowance(self, price: int, reach: int) -> int:
        """The most that the runs of codes which touch any `reach` letters of the target fall short."""
        if (price, reach) not in self._allowances:
            starts, stops, codes = self._target.code_runs
            losses, ends = self._code_losses[codes], np.minimum(stops - starts, 2)
            shortfalls = ends * np.maximum(price - losses, 0)
            shortfalls += (stops - starts - ends) * np.maximum(price - 2 * losses, 0)
            totals = np.append(0, np.cumsum(shortfalls))
            most = (totals[np.searchsorted(starts, stops + reach - 1)] - totals[:-1]).max()
            self._allowances[price, reach] = int(most) if price * self._target.length < _HUGE else _HUGE
        return self._allowances[price, reach]
