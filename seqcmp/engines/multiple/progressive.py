"""Joins the most alike sequences first, then the profiles that they make. A heuristic.

Sequences are weighted, gaps are cheap at the ends and where there are gaps already, and the tree is built from seeds.
That aims at the true alignment. Gap costs that were given say what to aim at instead: the sum of pairs under them,
which refinement.py raises for as many sequences as it can take in seconds.

O(k n^2 log k) time and O(kn) memory, for k sequences of n letters. Feng and Doolittle, "Progressive sequence alignment
as a prerequisite to correct phylogenetic trees", J. Mol. Evol. 25 (1987) 351-360.
"""

from seqcmp.engines.multiple import refinement
from seqcmp.engines.multiple.catalog import aims_at_score
from seqcmp.engines.multiple.odds import Odds
from seqcmp.engines.multiple.seed_tree import guide_tree
from seqcmp.engines.multiple.task import MultipleSolution, MultipleTask
from seqcmp.engines.multiple.weighted_profiles import Join, joined_along, solution_of


def run(task: MultipleTask) -> MultipleSolution:
    return refinement.run(task) if aims_at_score(task) else solution_of(task, _joined)


def _joined(task: MultipleTask, odds: Odds) -> list[Join]:
    return joined_along(guide_tree(task), odds, task)
