"""Local alignment with a state for introns, a cell at a time.

M(i, j) is the best score that ends by pairing a[i] with b[j]. A gap or an intron starts from such a pair, and S is
the best that the next pair can follow:

    M(i, j) = S(i-1, j-1) + s(a[i], b[j])
    E(i, j) = max(M(i, j-1) - open, E(i, j-1) - extend)               a deletion
    F(i, j) = max(M(i-1, j) - open, F(i-1, j) - extend)               an insertion
    I(i, j) = max(M(i, j-L) - opening(b[j-L+1], b[j-L+2]), I(i, j-1))   an intron of at least L letters
    S(i, j) = max(0, M(i, j), E(i, j), F(i, j), I(i, j) - closing(b[j-1], b[j]))

The table is filled for each strand of A and each direction of transcription. O(mn) time; O(n) memory for the score, and
O(mn) for the path. The intron state is that of Mott, "EST_GENOME: a program to align spliced DNA sequences to unspliced
genomic DNA", Comput. Appl. Biosci. 13 (1997) 477-478.
"""

from itertools import product

import cython
import numpy as np
from cython.cimports.libc.stdint import int64_t
from cython.cimports.seqcmp.engines.native import MINUS_INFINITY, Codes, Index, Score
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck

from seqcmp.engines.spliced.task import SplicedSolution, SplicedTask, Transcript
from seqcmp.engines.spliced.traceback import Peak, Tile, traced
from seqcmp.model.resources import Resources
from seqcmp.model.splicing import UNKNOWN, IntronCosts


def run(task: SplicedTask) -> SplicedSolution:
    choices = list(product(map(task.transcript, task.signs), task.directions))
    steps = [task.resources.for_step(done, len(choices) + task.traced) for done in range(len(choices) + 1)]
    row = np.empty((1, len(task.b)), np.int64)
    peaks = [_fill(task, *choice, row, step) for choice, step in zip(choices, steps, strict=False)]
    peak, (transcript, costs) = max(zip(peaks, choices, strict=True), key=lambda each: each[0].value)
    if not (task.traced and peak.value):
        return SplicedSolution(peak.value, transcript.sign)
    table = np.empty((len(task.a), peak.column + 1), np.int64)
    _fill(task, transcript, costs, table, steps[len(choices)])
    return traced(task, transcript, costs, peak, iter([Tile(0, table[None])]))


def _fill(
    task: SplicedTask, transcript: Transcript, costs: IntronCosts, pairs: int64_t[:, ::1], resources: Resources
) -> Peak:
    """Writes M to `pairs`, which has every row, or one for them all."""
    a: Codes = transcript.codes
    b: Codes = task.b
    gains: int64_t[::1] = transcript.gains
    losses: int64_t[::1] = transcript.losses
    opening: int64_t[:, ::1] = costs.opening
    closing: int64_t[:, ::1] = costs.closing
    gap_open: Score = task.scoring.open
    gap_extend: Score = task.scoring.extend
    shortest: Index = task.shortest_intron
    unknown: cython.int = UNKNOWN
    m: Index = len(a)
    n: Index = pairs.shape[1]
    above: int64_t[::1] = np.zeros(n, np.int64)  # S
    insertions: int64_t[::1] = np.full(n, MINUS_INFINITY, np.int64)
    progress: ProgressCheck = ProgressCheck(resources)
    best: Score = 0
    best_column: Index = 0
    i: Index
    j: Index
    with cython.nogil:
        for i in range(m):
            row: Index = i % pairs.shape[0]
            diagonal: Score = 0
            deletion: Score = MINUS_INFINITY
            intron: Score = MINUS_INFINITY
            spliced: Score = MINUS_INFINITY
            for j in range(n):
                pair: Score = diagonal + (gains[i] if a[i] == b[j] else 0 if b[j] == unknown else losses[i])
                pairs[row, j] = pair
                if j >= shortest:
                    donor: Index = j - shortest
                    intron = max(intron, pairs[row, donor] - opening[b[donor + 1], b[donor + 2]])
                    spliced = intron - closing[b[j - 1], b[j]]
                diagonal = above[j]
                above[j] = max(0, pair, deletion, insertions[j], spliced)
                deletion = max(pair - gap_open, deletion - gap_extend)
                insertions[j] = max(pair - gap_open, insertions[j] - gap_extend)
                if pair > best or (pair == best and j < best_column):
                    best, best_column = pair, j
            progress.tick(3 * n, (i + 1.0) / m)
    return Peak(best, best_column)
