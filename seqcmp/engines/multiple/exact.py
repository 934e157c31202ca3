"""The best sum of pairs under linear gaps, by A* over the lattice of all k sequences.

An alignment is a path through the lattice, and its shadow on each pair of sequences is a pairwise
alignment. No shadow can beat that pair's optimum. So with rest(p, q, i, j) the best score of what is
left of sequences p and q, a column that leads from (i, j) to (i', j') loses

    rest(p, q, i, j) - score of the column - rest(p, q, i', j')  >=  0

on that pair, and the best alignment is the path that loses least over all pairs. Points are visited
in order of loss (lattice.py). None is kept that has lost as much as the progressive alignment does
in all, so if the end is never reached, that alignment is optimal.

If that search is long, it starts again with the shadows on triples, which lose far less (McNaughton
et al. 2002). Each pair is in k - 2 triples, so scores then count that many times.

O(k^2 n^2) time and memory for the pairs, and O(k^3 n^3) for the triples. The search tries O((2n)^k) moves
and takes O(n^k) memory at worst, and far less for related sequences. Carrillo and Lipman, "The multiple
sequence alignment problem in biology", SIAM J. Appl. Math. 48 (1988) 1073-1082.
"""

from contextlib import suppress
from itertools import combinations
from math import comb

import numpy as np

from seqcmp.engines.multiple import refinement
from seqcmp.engines.multiple.catalog import pair_table_bytes
from seqcmp.engines.multiple.lattice import Lattice, OutOfSteps
from seqcmp.engines.multiple.task import GAP_CODE, MultipleSolution, MultipleTask, Tables
from seqcmp.engines.multiple.upper_bounds import pair_tables, triple_tables
from seqcmp.model.errors import EngineRefusal

# Work is counted in steps of about a nanosecond, and not timed, so that every machine decides alike.
_TRIAL_STEPS = 1_200_000_000
_STEPS_OF_A_CELL, _STEPS_OF_A_TABLE = 5, 50_000
_NO_LIMIT = 1 << 60


def run(task: MultipleTask) -> MultipleSolution:
    return _solve(task, _NO_LIMIT)


def attempt(task: MultipleTask) -> MultipleSolution:
    if _table_steps(task, 2) <= _TRIAL_STEPS // 2:
        with suppress(OutOfSteps):
            return _solve(task, _TRIAL_STEPS)
    raise EngineRefusal("would take more than a few seconds")


def _solve(task: MultipleTask, steps: int) -> MultipleSolution:
    task = task.phase(0, 0)  # nothing tells how near the end is
    known, pairs, count = refinement.run(task), pair_tables(task), len(task.sequences)
    room = task.resources.max_memory - pair_table_bytes(task)
    triple_steps, triple_bytes = _table_steps(task, 3), 2 * task.table_cells(3) + 128 * count**3
    overflows = count * (_sum_at_start(pairs) - known.value) > _NO_LIMIT
    if count < 3 or triple_steps > steps // 2 or triple_bytes > room // 2 or overflows:
        return _improved(known, task, pairs, None, room, steps)
    with suppress(OutOfSteps, EngineRefusal):
        return _improved(known, task, pairs, None, room, triple_steps // 4)
    return _improved(known, task, pairs, triple_tables(task, pairs), room - triple_bytes, steps - triple_steps)


def _improved(
    known: MultipleSolution, task: MultipleTask, pairs: Tables, triples: Tables | None, room: int, steps: int
) -> MultipleSolution:
    weight = 1 if triples is None else len(task.sequences) - 2
    ceiling = weight * _sum_at_start(pairs) - (0 if triples is None else _sum_at_start(triples))
    found = Lattice(task, pairs, triples, room, steps).search(ceiling - weight * (known.value + 1) + 1)
    if found is None:
        return known
    loss, points = found
    rows = np.full((len(task.sequences), len(points) - 1), GAP_CODE, np.int32)
    rows[np.diff(points, axis=0).T == 1] = np.concatenate(task.sequences)
    return MultipleSolution((ceiling - loss) // weight, rows)


def _sum_at_start(tables: Tables) -> int:
    starts = tables.starts
    return sum(int(tables.cells[starts[members]]) for members in combinations(range(len(starts)), starts.ndim))


def _table_steps(task: MultipleTask, size: int) -> int:
    return _STEPS_OF_A_CELL * task.table_cells(size) + _STEPS_OF_A_TABLE * comb(len(task.sequences), size)
