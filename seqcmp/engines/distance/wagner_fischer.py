"""The full table of edit distances.

    D(i, j) = min(D(i-1, j-1) + substitution(a_i, b_j), D(i-1, j) + deletion(a_i), D(i, j-1) + insertion(b_j))

No cost is negative, so it stops at a row that lies wholly above the limit. O(mn) time; a byte a cell
for the traceback. Wagner and Fischer, "The string-to-string correction problem", J. ACM 21 (1974)
168-173.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import uint8_t
from cython.cimports.seqcmp.engines.native import Codes, Index, PairScores, Score, pair_score, pair_scores
from cython.cimports.seqcmp.engines.path_builder import PathBuilder
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.model.path import MOVE_DELETE

from seqcmp.engines.task import DistanceTask, Solution


def run(task: DistanceTask) -> Solution | None:
    a: Codes = task.a
    b: Codes = task.b
    m: Index = len(a)
    n: Index = len(b)
    traced: cython.bint = task.traced
    limited: cython.bint = task.limit is not None
    limit: Score = task.limit or 0
    costs = task.edit_costs
    substitutions: PairScores = pair_scores(costs)
    deletions: Score[::1] = costs.deletions[task.a]
    insertions: Score[::1] = costs.insertions[task.b]
    distances: Score[::1] = np.append(0, np.cumsum(insertions))
    moves: uint8_t[:, ::1] = np.empty((m if traced else 0, n), np.uint8)
    progress = ProgressCheck(task.resources)
    least: Score = 0
    i: Index
    j: Index

    with cython.nogil:
        for i in range(m):
            deletion: Score = deletions[i]
            diagonal: Score = distances[0]
            left: Score = diagonal + deletion
            distances[0] = least = left
            for j in range(n):
                above: Score = distances[j + 1]
                paired: Score = diagonal + pair_score(substitutions, a[i], b[j])
                left = min(paired, above + deletion, left + insertions[j])
                if traced:
                    moves[i, j] = (left != paired) * (MOVE_DELETE - (left == above + deletion))
                distances[j + 1] = left
                least = min(least, left)
                diagonal = above
            if limited and least > limit:
                break
            progress.tick(n, (i + 1.0) / m)

    if limited and distances[n] > limit:
        return None
    if not traced:
        return Solution(distances[n], None)
    builder = PathBuilder(a, b, m, n)
    builder.follow(moves)
    return Solution(distances[n], builder.path())
