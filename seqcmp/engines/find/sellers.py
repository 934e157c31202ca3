"""Every cell of the table of each pattern against the text, in which a site may start anywhere.

    D(0, j) = 0    D(i, j) = min(D(i-1, j-1) + [p[i] does not match t[j]], D(i-1, j) + 1, D(i, j-1) + 1)

An occurrence ends wherever D(m, j) <= k. For mismatches, only the first term counts. This is the plain twin of
kernels/pattern_filter.h.

O(mn) time and O(m) memory for each pattern. Sellers, "The theory and computation of evolutionary distances:
pattern recognition", J. Algorithms 1 (1980) 359-373.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int64_t
from cython.cimports.seqcmp.engines.find.pattern_set import CodePointer, PatternSet, is_match
from cython.cimports.seqcmp.engines.find.sites import SiteCollector
from cython.cimports.seqcmp.engines.native import Index

from seqcmp.engines.find.task import FindTask, Found


def run(task: FindTask) -> Found:
    sites: SiteCollector = SiteCollector(task)
    patterns: PatternSet = sites.patterns
    n: Index = len(task.text)
    column: int64_t[::1] = np.zeros(task.patterns.longest + 1, np.int64)
    gap: int64_t = 1 if patterns.edits else patterns.limit + 1
    number: Index
    i: Index
    j: Index
    with cython.nogil:
        for number in range(patterns.count):
            pattern: CodePointer = patterns.codes + patterns.starts[number]
            m: Index = patterns.starts[number + 1] - patterns.starts[number]
            for i in range(m + 1):
                column[i] = i * gap
            for j in range(n):
                diagonal: int64_t = 0
                for i in range(1, m + 1):
                    paired: int64_t = diagonal + (not is_match(patterns.matches, pattern[i - 1], sites.text[j]))
                    diagonal = column[i]
                    column[i] = min(paired, min(column[i - 1], diagonal) + gap)
                if column[m] <= patterns.limit:
                    sites.check(number, j + 1)
                if j % 256 == 0:
                    sites.tick(256 * m, (number + cython.cast(cython.double, j) / n) / patterns.count)
    found: Found = sites.found()
    return found
