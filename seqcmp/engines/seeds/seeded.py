"""A heuristic: `seed-filter` without its shortest seeds and its sweep.

Where seeds prove the best place, the answer is the same. Elsewhere it is the best alignment in a window round
the best chain of seeds, and a query with no chain is not aligned at all. So a distant copy may be missed.

O(n) time and memory for the index, and O(m^2) time for a query at worst. Seeding and extending is the method of
Altschul et al., "Basic local alignment search tool", J. Mol. Biol. 215 (1990) 403-410.
"""

from seqcmp.engines.many import ManyPlacements, ManySolutions
from seqcmp.engines.seeds.placing import place_many, place_one
from seqcmp.engines.task import AlignTask, Solution


def run(task: AlignTask) -> Solution:
    return place_one(task, is_exact=False)


def run_many(tasks: ManyPlacements, most_cells: int) -> ManySolutions:
    return place_many(tasks, is_exact=False)
