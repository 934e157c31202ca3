"""Estimates the statistics of any scoring, from the best local scores of seeded random sequences.

Altschul, Bundschuh, Olsen and Hwa, "The estimation of statistical parameters for local alignment score
distributions", Nucleic Acids Research 29 (2001) 351-361.
"""

from itertools import islice
from math import exp

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.lanes.task import Sequences
from seqcmp.engines.many import NO_CODES
from seqcmp.engines.search.catalog import SEARCH
from seqcmp.engines.search.regions import regions
from seqcmp.engines.search.task import SearchTask
from seqcmp.engines.task import AlignTask
from seqcmp.model.ends import ALL_FREE
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.numbers import plain_number
from seqcmp.model.resources import Resources
from seqcmp.model.scheme import Scheme
from seqcmp.stats.composition import Frequencies, PairScores, background
from seqcmp.stats.karlin_altschul import Line, Statistics

_SEED, _LENGTH, _QUERIES, _TARGETS = 1990, 1000, 64, 96
_TRACED = 96  # of the highest scores, for the length of a chance alignment
_LONGEST_SHARE = 0.3  # of the sequences; where chance scores grow linearly, alignments take nearly all
_COMMONEST, _FEWEST = 0.8, 20  # the share and the number of pairs that reach a score which is fitted
_SAFE_GAP_NATS = 4.5, 0.7  # to open and to extend
_DEFAULTS = "drop the scoring options to take BLAST's"


def estimated_statistics(scheme: Scheme) -> Statistics:
    """Refuses a scoring that has none."""
    frequencies, encoded = background(scheme.encoder.alphabet), scheme.encoder.encode("")
    scoring = scheme.scoring_of(encoded)
    assert scoring.table is not None
    ungapped = PairScores(scoring.table, len(frequencies)).decay(frequencies, frequencies)
    if not ungapped:
        raise SeqcmpError(
            f"{scheme.pair_description} gives no E-values: for those, some pair of letters must score above 0, "
            f"and a random pair below 0 on average; {_DEFAULTS}"
        )
    if not scoring.extend:
        raise _grows_linearly(scheme, ungapped)

    generator = np.random.RandomState(_SEED)  # whose numbers NumPy never changes
    a, b = (_random_sequences(count, frequencies, generator) for count in (_QUERIES, _TARGETS))
    settings = AlignTask(NO_CODES, NO_CODES, len(encoded.symbols), False, Resources(), scoring, True, ALL_FREE)
    task = SearchTask(a, b, np.ones(_QUERIES, np.int64), settings)
    _, windows = SEARCH.solve(task)
    highest = windows[np.argsort(-windows["score"], kind="stable")[:_TRACED]]
    paths = [region.path for region in islice(regions(task, highest, False), len(highest))]
    length = sum(path.length - path.gaps / 2 for path in paths) / len(paths)
    if length > _LONGEST_SHARE * _LENGTH:
        raise _grows_linearly(scheme, ungapped)
    return _fitted(windows["score"], length / float(highest["score"].mean()))


def _random_sequences(count: int, frequencies: Frequencies, generator: np.random.RandomState) -> Sequences:
    """Shuffles of one composition, since few sequences would vary too much in theirs."""
    letters = np.searchsorted(np.cumsum(frequencies), (np.arange(_LENGTH) + 0.5) / _LENGTH)
    codes = np.concatenate([*(generator.permutation(letters) for _ in range(count)), [0]]).astype(np.uint8)
    return Sequences(codes, np.arange(count) * _LENGTH, np.full(count, _LENGTH))


def _fitted(scores: NDArray[np.int64], letters_a_unit: float) -> Statistics:
    """If a share P of the pairs reach S, then -ln(1 - P) = K places exp(-lambda S), whose logarithm is a line."""
    values, counts = np.unique(scores, return_counts=True)
    reaching, pairs = np.cumsum(counts[::-1])[::-1], _QUERIES * _TARGETS
    is_fitted = (reaching <= _COMMONEST * pairs) & (reaching >= _FEWEST)
    if np.count_nonzero(is_fitted) < 2:
        raise SeqcmpError(f"chance scores under this scoring take too few values to estimate E-values; {_DEFAULTS}")
    values, reaching = values[is_fitted], reaching[is_fitted]
    rates = -np.log1p(-reaching / pairs) / (_LENGTH - letters_a_unit * values) ** 2
    slope, intercept = np.polyfit(values, np.log(rates), 1, w=np.sqrt(reaching)).tolist()
    # Rounded, so that machines whose floats differ in the last place agree.
    decay, k, length = (float(f"{each:.4g}") for each in (-slope, exp(intercept), letters_a_unit))
    return Statistics(decay, k, Line(length, 0), is_published=False)


def _grows_linearly(scheme: Scheme, ungapped: float) -> SeqcmpError:
    costs = (nats / ungapped / scheme.scale for nats in _SAFE_GAP_NATS)
    opening, extending = (round(cost) if cost >= 1 else plain_number(float(f"{cost:.1g}")) for cost in costs)
    return SeqcmpError(
        f"under {scheme.description}, the scores of unrelated sequences grow with their length, so there is no "
        f"E-value; give --gap-open {opening} --gap-extend {extending}, or {_DEFAULTS}"
    )
