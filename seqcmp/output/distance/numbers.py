"""Spells many distances, each different one once."""

from collections.abc import Callable
from math import isfinite

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.distance_model import DistanceModel
from seqcmp.model.metrics import SITE_METRICS
from seqcmp.model.numbers import plain_number

Spelling = Callable[[float], str]


def exact(value: float) -> str:
    if isinstance(value, int):  # a grid of edit counts spells very many
        return str(value)
    return str(plain_number(value)) if isfinite(value) else "NA"


def readable(model: DistanceModel) -> Spelling:
    """For a table, in which decimal points line up."""
    is_share = model.normalize or model.metric in SITE_METRICS
    decimals = 4 if is_share else next(count for count in range(10) if 10**count % model.scale == 0)
    return lambda value: f"{value:.{decimals}f}" if isfinite(value) else "NA"


def distinct(values: NDArray[np.float64]) -> tuple[list[float], NDArray[np.int64]]:
    """Some numbers in ascending order, and where each value is among them."""
    # Counts of edits are their own indexes, which saves a sort.
    if (highest := values.max(initial=0)) <= min(values.size, 20_000):
        indexes = values.astype(np.int64)
        if np.array_equal(indexes, values):
            return list(range(int(highest) + 1)), indexes
    numbers, indexes = np.unique(values, return_inverse=True)
    return numbers.tolist(), indexes.reshape(values.shape)
