"""Aligns the letters that probably lie at the same places of other sequences, the pivots. A heuristic.

1. A progressive draft weights the sequences, and pivots are taken evenly by weight along its tree.
2. A pair HMM gives the chance that each letter lies at each site of each pivot (kernels/pair_hmm.h).
3. The letters that lie at a site make it a column of a profile, and step 2 is done again with those, twice.
4. Profiles are joined up the tree for the most expected agreement: two columns gain for each site that both lie at.

O(p k n^2) time and O(n^2 + pkn) memory, for k sequences of n letters and p pivots. Do, Mahabhashyam, Brudno and
Batzoglou, "ProbCons: probabilistic consistency-based multiple sequence alignment", Genome Res. 15 (2005) 330-340, whose
consistency step goes through every third sequence, where this one takes a sample.
"""

from itertools import pairwise
from math import exp
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.multiple.catalog import MOST_COUNTED, pivot_count
from seqcmp.engines.multiple.guide_tree import Joins
from seqcmp.engines.multiple.links import LANES, Linker, Links, agreement, count_letters, merged_links
from seqcmp.engines.multiple.odds import GapCost, Odds
from seqcmp.engines.multiple.seed_tree import guide_tree
from seqcmp.engines.multiple.task import MultipleSolution, MultipleTask
from seqcmp.engines.multiple.weighted_profiles import Join, joined_along, solution_of, weights_of

# In nats. A pair of letters earns the bonus, and a letter in a gap half of it, so that few go unaligned for nothing.
_SHORT_GAPS, _LONG_GAPS, _OVERHANG, _BONUS = GapCost(4.0, 0.7), GapCost(5.5, 0.1), 1.5, 0.15
_FULL_AGREEMENT = 30
_MOST_COST = 80  # keeps odds within a float
_ODDS_RANGE = 2.0**-11, 2.0**11

_ROUNDS = 2  # of making profiles of the pivots
_OWN_LETTER = 0.2  # the pivot's share of a column
_UNSMOOTHED = 0.3  # the share of a column's odds that come from its letters alone, and not through the matrix
_PSEUDOCOUNT = 20


def run(task: MultipleTask) -> MultipleSolution:
    return solution_of(task, _joined)


def _joined(task: MultipleTask, odds: Odds) -> list[Join]:
    joins = guide_tree(task)
    weights = weights_of(joined_along(joins, odds, task.phase(0, 0.1)))
    order = _leaves(joins)
    chosen = _sample(order, weights, pivot_count(len(order)))
    pivots = _Pivots([odds.sequences[index] for index in chosen], odds)
    if len(order) <= MOST_COUNTED:
        counted = {index: max(round(LANES * len(order) * weights[index]), 1) for index in order}
    else:
        sample = _sample(order, weights, MOST_COUNTED)
        counted = {index: sample.count(index) for index in sample}
    share = _ROUNDS * len(counted) / (_ROUNDS * len(counted) + 2 * len(order)) * 0.9
    for done in range(_ROUNDS):
        pivots.make_profiles(counted, task.phase(0.1 + share * done / _ROUNDS, 0.1 + share * (done + 1) / _ROUNDS))
    return joined_along(joins, odds, task.phase(0.1 + share, 1), _Agreement(pivots))


def _leaves(joins: Joins) -> list[int]:
    """In the order of the tree."""
    clusters = {index: [index] for index in range(len(joins) + 1)}
    for first, second in joins:
        clusters[first] += clusters.pop(second)
    return clusters[0]


def _sample(order: list[int], weights: list[float], count: int) -> list[int]:
    """A sequence may be taken several times."""
    totals = np.cumsum([weights[index] for index in order])
    return [order[at] for at in np.searchsorted(totals, (np.arange(count) + 0.5) * totals[-1] / count)]


class _Pivots:
    """In groups of LANES, by length. A group's sites are its pivots' first places, then their second ones."""

    def __init__(self, sequences: list[NDArray[np.int32]], odds: Odds) -> None:
        sequences = sorted(sequences, key=len, reverse=True)
        lengths = np.array(list(map(len, sequences)), np.int32).reshape(-1, LANES)
        self._odds, self._edges = odds, np.append(0, np.cumsum(lengths[:, 0] * LANES))
        self.count, self.sites = len(sequences), int(self._edges[-1])
        self._letters = np.zeros((odds.letters, self.sites))
        for at, codes in enumerate(sequences):
            self._letters[codes, self._edges[at // LANES] + at % LANES + LANES * np.arange(len(codes))] = 1
        self._linker = Linker(lengths, max(map(len, odds.sequences)), _gap_odds(odds.given_gaps))
        self._set_odds(odds.against(self._letters))

    def links(self, index: int) -> Links:
        return self._linker.links(self._odds.sequences[index], self._tables)

    def make_profiles(self, weights: dict[int, int], task: MultipleTask) -> None:
        odds, counts = self._odds, np.zeros(self._letters.shape, np.int64)
        for done, (index, weight) in enumerate(weights.items(), 1):
            count_letters(self.links(index), odds.sequences[index], weight, counts)
            task.report(done / len(weights))
        counts[~odds.is_known] = 0
        totals = counts.sum(axis=0)
        own = np.where(totals > 0, _OWN_LETTER, 1)
        frequencies = (1 - own) * counts / np.maximum(totals, 1) + own * self._letters
        usual = np.bincount(np.concatenate(odds.sequences)) + _PSEUDOCOUNT
        unsmoothed = frequencies * usual[odds.is_known].sum() / usual[:, None] + frequencies[~odds.is_known].sum(axis=0)
        unsmoothed[~odds.is_known] = 1
        self._set_odds((1 - _UNSMOOTHED) * odds.against(frequencies) + _UNSMOOTHED * unsmoothed)

    def _set_odds(self, by_site: NDArray[np.float64]) -> None:
        table = (np.clip(by_site, *_ODDS_RANGE) * exp(_BONUS) * self._letters.any(axis=0)).astype(np.float32)
        self._tables = [np.ascontiguousarray(table[:, start:end]) for start, end in pairwise(self._edges)]


def _gap_odds(given: GapCost | None) -> dict[str, Any]:
    def factor(cost: float) -> float:
        return exp(-min(max(cost - _BONUS / 2, 0), _MOST_COST))

    kinds = (_SHORT_GAPS, _LONG_GAPS) if given is None else (given, GapCost(_MOST_COST, _MOST_COST))
    opening, extending = (list(map(factor, costs)) for costs in zip(*kinds, strict=True))
    return {"open": opening, "extend": extending, "overhang": exp(-_OVERHANG)}


class _Agreement:
    """The Support that the pivots give. A sequence is linked only when it is first joined."""

    def __init__(self, pivots: _Pivots) -> None:
        self._pivots = pivots
        self._links: dict[int, Links] = {}

    def between(self, a: int, b: int, m: int, n: int) -> NDArray[np.float32]:
        pivots, links = self._pivots, self._links
        links |= {index: pivots.links(index) for index in (a, b) if index not in links}
        return agreement(links[a], links[b], m, n, pivots.sites, _FULL_AGREEMENT / pivots.count)

    def merge(self, a: int, b: int, moves: NDArray[np.uint8], b_parts: NDArray[np.float32]) -> None:
        links = self._links
        links[min(a, b)] = merged_links(links.pop(a), links.pop(b), moves, b_parts, self._pivots.sites)
