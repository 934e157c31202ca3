"""The windows of `simd`, from seeds wherever those can prove them.

An alignment that scores nearly as much as its query could must keep some of the query's seeds intact, close
together (seeds/bound.py). That is so for a primer, or under a very strict E-value. Other queries are swept.

O(n) time and memory for the index; then O(m w) time for a query that is proved, and O(mn) for another. Baeza-Yates and
Perleberg, "Fast and practical approximate string matching", Information Processing Letters 59 (1996) 21-27.
"""

import numpy as np

from seqcmp.engines.lanes.sweeps import UNSCORED
from seqcmp.engines.search.regions import scored, within_targets
from seqcmp.engines.search.simd import sweep
from seqcmp.engines.search.task import SearchTask, Windows, windows_of
from seqcmp.engines.seeds.needs import pays_to_index
from seqcmp.engines.seeds.search import SEED_LENGTHS, Queries, TargetSearch
from seqcmp.engines.seeds.target import Target


def run(task: SearchTask) -> Windows:
    scoring, rows, queries = task.settings.scoring, task.a.lengths, np.arange(len(task.least))
    # An alignment that can afford to break every seed need keep none.
    losses = scoring.best * rows - task.least
    has_hope = (losses >= 0) & (losses < (scoring.best - scoring.worst) * (rows // min(SEED_LENGTHS)))
    if not pays_to_index(int(rows[has_hope].sum()) * len(task.b.codes)):
        return sweep(task, queries)

    # The targets are taken as one, which only adds alignments.
    target = Target(task.b.codes.tobytes())
    search = TargetSearch(target, Queries.of(task.a, 1, task.settings.letters), queries, queries, task.settings)
    goals, found = np.where(has_hope, task.least, UNSCORED), []
    for seed_length in search.seed_lengths:
        for chosen, lows, highs in search.bands(seed_length, goals):
            bands = search.windows.of_bands(chosen, lows, highs)
            starts = bands["b_offset"]
            windows = windows_of(chosen, 0, 0, rows[chosen], starts, starts + bands["columns"])
            found.append(scored(task, within_targets(task, windows)))
    return np.concatenate([*found, sweep(task, search.open_queries)])
