"""Finds the best rotation of A by combing seaweeds, which gives the LCS of B with every window of AA at once.

A seaweed enters each row and each column of the table. The two that meet in a cell cross, unless its
letters match or they have crossed before. The LCS of B with AA[r : r+m] is then m less the seaweeds that
both enter at the top and leave at the bottom within that window. Cells of an anti-diagonal are
independent, so the compiler vectorises them.

O(mn) time; O(m + n) memory. Tiskin, "Semi-local string comparison: algorithmic techniques and
applications", Math. Comput. Sci. 1 (2008) 571-603.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t
from cython.cimports.seqcmp.engines.lcs.inline import ConstNumbers, Numbers
from cython.cimports.seqcmp.engines.native import Codes, Index
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.task import Task

_STRIP = cython.declare(Index, 1024)  # rows, so that an anti-diagonal stays in the first-level cache


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _comb(a: ConstNumbers, b: ConstNumbers, down: Numbers, across: Numbers, count: Index) -> cython.void:
    cell: Index
    for cell in range(count):
        from_top: int32_t = down[cell]
        from_left: int32_t = across[cell]
        exchange: int32_t = (from_top ^ from_left) & -((a[cell] == b[cell]) | (from_left > from_top))
        down[cell] = from_top ^ exchange
        across[cell] = from_left ^ exchange


def run(task: Task) -> tuple[int, int]:
    """The length of the LCS, and the fewest letters to move from A's start to its end for it."""
    m: Index = len(task.a)
    if m == 0:
        return 0, 0
    doubled: Codes = np.concatenate([task.a, task.a])
    upwards: Codes = task.b[::-1].copy()
    # A seaweed is named by the column where it entered, or -1 if it came from the left.
    entered = np.arange(2 * m, dtype=np.int32)
    down: int32_t[::1] = entered
    across: int32_t[::1] = np.full(len(upwards), -1, np.int32)
    progress = ProgressCheck(task.resources)
    end: Index = len(upwards)
    diagonal: Index
    with cython.nogil:
        while end:
            rows: Index = min(end, _STRIP)
            for diagonal in range(2 * m + rows - 1):
                column: Index = max(0, diagonal - rows + 1)
                row: Index = end - 1 - (diagonal - column)
                count: Index = min(diagonal + 1, 2 * m) - column
                _comb(
                    cython.address(doubled[column]),
                    cython.address(upwards[row]),
                    cython.address(down[column]),
                    cython.address(across[row]),
                    count,
                )
                progress.tick(count, 1 - end / (len(upwards) + 0.0))
            end -= rows

    first_window = np.maximum(np.arange(2 * m) - m + 1, 0)
    inside = first_window <= entered
    changes = np.bincount(first_window[inside], minlength=2 * m + 1)
    changes -= np.bincount(entered[inside] + 1, minlength=2 * m + 1)
    lost = np.cumsum(changes[:m])
    return m - int(lost.min()), int(lost.argmin())
