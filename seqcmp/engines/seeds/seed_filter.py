"""A short sequence in a long one, with the full table's score and path, from a few windows of it.

The target is indexed once (index.py). The best chain of a query's seeds gives a first score (extension.py).
Any alignment as good must keep a known number of seeds close together (bound.py has the proof), which leaves
a few bands of diagonals (hits.py). Those are aligned exactly (windows.py). Where the number is not positive,
shorter seeds are tried, and then the whole target is swept, in parts.

O(n) time and memory for the index. Then O(m w) time for a query, with w about its loss against a perfect
match, and O(mn) at worst. The idea of disjoint seeds is that of Baeza-Yates and Perleberg, "Fast and practical
approximate string matching", Information Processing Letters 59 (1996) 21-27.
"""

from collections.abc import Iterator
from heapq import merge
from itertools import takewhile

from seqcmp.engines.many import ManyPlacements, ManySolutions
from seqcmp.engines.seeds.needs import pays_to_index
from seqcmp.engines.seeds.placing import lone_search, place_many, place_one
from seqcmp.engines.strips.solve import best_alignment
from seqcmp.engines.task import AlignTask, Solution
from seqcmp.model.errors import EngineRefusal
from seqcmp.model.path import Path

_UNPROVED = "cannot rule out the rest of the target for such low scores"


def run(task: AlignTask) -> Solution:
    return place_one(task, is_exact=True) if pays_to_index(task.cells) else best_alignment(task)


def run_many(tasks: ManyPlacements, most_cells: int) -> ManySolutions:
    return place_many(tasks, is_exact=True)


def hits(task: AlignTask) -> Iterator[Solution]:
    """Those of `waterman-eggert` that score at least `task.least`, in its order.

    Barring pairs only takes alignments away, so each of those lies in a window, and bars nothing in another.
    """
    from seqcmp.engines.alignment import waterman_eggert
    from seqcmp.engines.alignment.needs import hit_bytes

    least = task.least
    windows = None if least is None or least <= 0 else lone_search(task).window_tasks(least)
    if least is None or windows is None or sum(hit_bytes(each) for _, each in windows) > task.resources.max_memory:
        raise EngineRefusal(_UNPROVED)

    def of_window(start: int, window: AlignTask) -> Iterator[tuple[int, Path]]:
        for score, path in takewhile(lambda hit: hit.value >= least, waterman_eggert.hits(window)):
            assert path is not None
            yield score, Path(path.packed, path.a_start, start + path.b_start)

    ordered = merge(*(of_window(*each) for each in windows), key=lambda hit: (-hit[0], hit[1].a_end, hit[1].b_end))
    return (Solution(*hit) for hit in ordered)
