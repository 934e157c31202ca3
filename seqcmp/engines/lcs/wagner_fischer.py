"""The full table of common-subsequence lengths.

    L(i, j) = L(i-1, j-1) + 1 if a[i] = b[j], else max(L(i-1, j), L(i, j-1))

O(mn) time; a byte a cell for the traceback. Wagner and Fischer, "The string-to-string correction
problem", J. ACM 21 (1974) 168-173.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, uint8_t
from cython.cimports.seqcmp.engines.native import Codes, Index
from cython.cimports.seqcmp.engines.path_builder import PathBuilder
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.model.path import MOVE_DELETE

from seqcmp.engines.task import Solution, Task


def run(task: Task) -> Solution:
    a: Codes = task.a
    b: Codes = task.b
    m: Index = len(a)
    n: Index = len(b)
    traced: cython.bint = task.traced
    lengths: int32_t[::1] = np.zeros(n + 1, np.int32)
    moves: uint8_t[:, ::1] = np.empty((m if traced else 0, n), np.uint8)
    progress = ProgressCheck(task.resources)
    i: Index
    j: Index

    with cython.nogil:
        for i in range(m):
            letter: int32_t = a[i]
            diagonal: int32_t = 0
            left: int32_t = 0
            for j in range(n):
                above: int32_t = lengths[j + 1]
                differs: cython.int = letter != b[j]
                if traced:
                    moves[i, j] = differs * (MOVE_DELETE - (above >= left))
                # Where letters match, the diagonal is the largest of the three: no branch is needed.
                left = max(diagonal + 1 - differs, above, left)
                lengths[j + 1] = left
                diagonal = above
            progress.tick(n, (i + 1.0) / m)

    if not traced:
        return Solution(lengths[n], None)
    builder = PathBuilder(a, b, m, n)
    builder.follow(moves)
    return Solution(lengths[n], builder.path())
