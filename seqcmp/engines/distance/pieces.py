"""What bounds the edits of a near pair, and how targets of one length are best cut for an index (near_filter.py)."""

from math import comb, exp, floor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

MOST_KEYS = 1 << 14  # that one query looks up among targets of one length

# In nanoseconds: to enter a key, to look one up, to check a target that it gives, and to check one in a scan.
_ENTRY, _LOOKUP, _CANDIDATE, _SCANNED = 30, 30, 50, 12
_SAMPLED_PAIRS, _SAMPLED_LETTERS = 1024, 1 << 18


class EditBound(NamedTuple):
    """No pair that is wanted has more than `edits` + `rate` times its longer length of edits."""

    kind: str  # of the edits: "levenshtein", "indel" or "hamming"
    edits: int
    rate: float = 0  # below 1

    def of_target(self, length: int) -> int:
        """For a target of this length, whatever the query's."""
        longest = length if self.kind == "hamming" else (length + self.edits) / (1 - self.rate)
        return self.edits + floor(self.rate * longest)


def cheapest_cuts(
    codes: NDArray[np.uint8],
    starts: NDArray[np.int64],
    length: int,
    edits: int,
    shifts: bool,
    queries: float,
    room: float,
) -> list[int] | None:
    """The edges of more than `edits` pieces, or None if a scan is quicker. A target may have `room` keys.

    Each extra piece makes keys longer, and so rarer, but more numerous. Pieces are equally telling, not equally long,
    so that an adapter that all targets share does not make up a key.
    """
    size, best = len(starts), 0
    least: float = _SCANNED * size
    if edits >= length or _LOOKUP * (edits + 1) >= least:
        return None
    information = np.append(0, np.cumsum(_information(codes, starts, length)))
    for kept in range(1, length - edits + 1):
        entries = comb(edits + kept, kept)
        keys = entries * (min(2.5 ** min(edits - 1, 20), (1 + edits / 2) ** kept) if shifts and edits else 1)
        if entries > room or 2 * keys > MOST_KEYS or (kept > 1 and not edits):
            break
        chance = exp(-information[-1] * kept / (edits + kept))
        cost = _ENTRY * entries * size / queries + keys * (_LOOKUP + _CANDIDATE * size * chance)
        if cost < least:
            least, best = cost, kept
    if not best:
        return None
    middles = (information[:-1] + information[1:]) / 2
    return [0, *np.searchsorted(middles, np.linspace(0, information[-1], edits + best + 1)[1:-1]).tolist(), length]


def _information(codes: NDArray[np.uint8], starts: NDArray[np.int64], length: int) -> NDArray[np.float64]:
    """Of each position: minus the logarithm of the chance that two targets agree there."""
    count = max(min(_SAMPLED_PAIRS, _SAMPLED_LETTERS // length), 8)
    # Scattered, since the input may be sorted.
    chosen = (np.arange(2 * count, dtype=np.uint64) ** 3 * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(32)) % len(starts)
    sample = np.lib.stride_tricks.sliding_window_view(codes, length)[starts[chosen]]
    return np.asarray(-np.log(((sample[:count] == sample[count:]).sum(axis=0) + 1) / (count + 1)))
