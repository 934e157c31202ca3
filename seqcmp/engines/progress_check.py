"""Lets a compiled loop that has released the GIL answer Ctrl-C and tell of its progress."""

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdint import int64_t

from seqcmp.model.resources import Resources


class ProgressCheck:
    def __init__(self, resources: Resources) -> None:
        self.listener = resources.listener
        self.unreported = 0
        self.phase(0, 1)

    def tick(self, work: int64_t, fraction: cython.double) -> cython.int:
        """Notes `work`, roughly in nanoseconds or plain cells, and that `fraction` of the phase is done."""
        self.unreported += work
        if self.unreported >= 16_000_000:
            self.unreported = 0
            with cython.gil:
                self.report(self.phase_start + self.phase_share * fraction)
        return 0

    def phase(self, start: cython.double, end: cython.double) -> cython.void:
        """Says which part of the whole the coming ticks cover."""
        self.phase_start = start
        self.phase_share = end - start

    def report(self, fraction: cython.double) -> cython.int:
        PyErr_CheckSignals()
        if self.listener is not None:
            self.listener(fraction)
        return 0
