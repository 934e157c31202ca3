"""Warns of proteins that, aligned pair by pair, are no more identical than unrelated ones may be."""

from collections.abc import Iterator

import numpy as np

from seqcmp.model.columns import ALIKE, TRANSVERSION, column_distances
from seqcmp.model.distance_model import DistanceModel
from seqcmp.model.distance_table import DistanceTable
from seqcmp.model.edits import Distance
from seqcmp.model.errors import advise

# The default gaps are cheap, and buy unrelated proteins an identity of 30% at their sites. One pair in 20 reaches this.
_PERCENT = 40
_FEWEST_SITES = 30

Results = Iterator[Distance | DistanceTable]


def watch_for_chance(model: DistanceModel, results: Results) -> Results:
    if model.needs_evidence and not model.encoder.alphabet.is_nucleic:
        counts = np.zeros((4, 1), np.int64)
        counts[[ALIKE, TRANSVERSION], 0] = _PERCENT, 100 - _PERCENT
        (bound,) = column_distances(model.metric, counts)
        for result in results:
            assert result.sites is not None
            is_far = result.value < bound if model.is_similarity else result.value > bound
            if np.any(is_doubtful := is_far & (result.sites >= _FEWEST_SITES)):
                pair = result if isinstance(result, Distance) else next(iter(result.part(is_doubtful)))
                advise(
                    "chance",
                    f"{pair.a.id} and {pair.b.id} are under {_PERCENT}% identical, which unrelated proteins may reach "
                    "by chance when two are aligned; for distant relatives, use `seqcmp align multiple` and --aligned",
                )
                yield result
                break
            yield result
    yield from results
