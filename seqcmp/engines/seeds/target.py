"""A long sequence as the filter holds it, made once for all the queries that meet it."""

from functools import cached_property
from threading import Lock
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.seeds.index import WordIndex
from seqcmp.engines.seeds.needs import BASES, index_stride
from seqcmp.model.resources import Resources

Integers = NDArray[np.int64]

_SCANNED = 1 << 22  # letters at a time, so that no copy is as long as a chromosome


class CodeRuns(NamedTuple):
    """The runs of one ambiguity code, in order."""

    starts: Integers
    stops: Integers
    codes: NDArray[np.uint8]


class Target:
    """Threads share it."""

    def __init__(self, codes: bytes | bytearray) -> None:
        """`codes` ends with a spare one, which is a base."""
        self.codes, self.length = np.frombuffer(codes, np.uint8), len(codes) - 1
        self.bases = [base for base in range(BASES) if codes.find(base, 0, -1) >= 0]  # those that it holds
        self.swept_cells = 0  # so far, where the filter has failed
        self._index: WordIndex | None = None
        self._lock = Lock()

    def index(self, resources: Resources) -> WordIndex:
        with self._lock:
            if self._index is None:
                self._index = WordIndex(self.codes, index_stride(self.length, resources.max_memory), resources)
            return self._index

    @cached_property
    def code_runs(self) -> CodeRuns:
        codes, edges = self.codes, [np.zeros(1, np.int64)]
        for start in range(0, self.length, _SCANNED):
            part = codes[start : start + _SCANNED + 1]
            if part.max() >= BASES:
                kinds = np.maximum(part, BASES - 1)
                edges.append(np.flatnonzero(kinds[1:] != kinds[:-1]) + start + 1)
        starts = np.concatenate(edges)
        of_codes = np.flatnonzero(codes[starts] >= BASES)
        return CodeRuns(starts[of_codes], starts[of_codes + 1], codes[starts[of_codes]])

    @cached_property
    def ambiguity_codes(self) -> NDArray[np.intp]:
        """Those that it holds."""
        return np.flatnonzero(np.bincount(self.code_runs.codes))

    def has_bases_only(self, starts: Integers, stops: Integers) -> NDArray[np.bool_]:
        """For each of those stretches."""
        runs = self.code_runs
        return np.asarray(np.searchsorted(runs.stops, starts, "right") >= np.searchsorted(runs.starts, stops))
