"""Finds where to cut a circle, so that it compares best with the other sequence.

Each rotation that is tried is an ordinary task for the registry, and few need be. Take an optimal alignment, and move
the first k letters of the circle to its end. At most k pairs are lost, whose other letters join one gap, and the moved
letters make another. So a rotation k away scores at most

    k (best + 2 extend) + 2 (open - extend)

more, and each score bounds all the others. The rotation with the highest bound is tried next, until no bound is above
the best score (Piyavskii, "An algorithm for finding the absolute extremum of a function", USSR Comput. Math. Math.
Phys. 12 (1972) 57-67). Related sequences have one sharp peak, which takes about twenty tries to prove.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.distance.catalog import DISTANCE
from seqcmp.engines.strips.anchors import anchor_chain
from seqcmp.engines.task import AlignTask, DistanceTask, RegionFactors, Task
from seqcmp.model.encoding import CodeArray
from seqcmp.model.ends import ALL_FREE

TaskT = TypeVar("TaskT", bound=Task)

# The search gives up its proof after this many cells, a few seconds' work. The others are the fixed costs of a try.
_MOST_CELLS, _CELLS_OF_A_CALL, _CELLS_OF_A_LETTER = 4 * 10**10, 2 * 10**6, 1000
_FEWEST_TRIES = 20  # a pair too large for these is searched near its ends alone
_END_LETTERS = 1000  # that such a search keeps of each end, at least
_SCALAR_SLOWNESS = 50  # of the engines for gap costs that are not affine
_UNBOUNDED = 1 << 62
_UNKNOWN = 1 - _UNBOUNDED  # the value of a rotation that is taken untried


class Rotation(NamedTuple):
    letters: int  # moved from the circle's start to its end
    value: int  # the score, or minus the distance
    is_proved: bool


def rotated_a(task: TaskT, letters: int) -> TaskT:
    task = replace(task, a=np.roll(task.a, -letters))
    if isinstance(task, AlignTask) and task.regions:
        task.regions = task.regions._replace(a=np.roll(task.regions.a, -letters))
    return task


def _rotated_b(task: AlignTask, letters: int) -> AlignTask:
    regions = task.regions and task.regions._replace(b=np.roll(task.regions.b, -letters))
    return replace(task, b=np.roll(task.b, -letters), regions=regions)


def best_cut(strands: Sequence[AlignTask], rotates_a: bool) -> tuple[int, AlignTask, Rotation]:
    """Which strand is best, the first of equals; its task with the circle cut; and where."""
    if rotates_a:
        # The better strand goes first, since its score soon rules out all rotations of the other.
        found: dict[int, Rotation] = {}
        for index in sorted(range(len(strands)), key=lambda index: -len(_anchors(strands[index])[0])):
            found[index] = best_rotation_of_a(
                strands[index], max((each.value for each in found.values()), default=-_UNBOUNDED)
            )
        rotations = [found[index] for index in range(len(strands))]
    else:
        rotations = list(map(_best_rotation_of_b, strands))
    best = max(range(len(strands)), key=lambda index: rotations[index].value)
    rotation = rotations[best]._replace(is_proved=all(each.is_proved for each in rotations))
    return best, (rotated_a if rotates_a else _rotated_b)(strands[best], rotation.letters), rotation


def best_rotation_of_a(
    task: AlignTask | DistanceTask, rival: int = -_UNBOUNDED, value_of: Callable[[Any], int] | None = None
) -> Rotation:
    """For a global comparison. Of equals, the least. It stops early if none can reach the value of a `rival`."""
    guess, ceiling = _guess(task), _ceiling(task)
    if (tries := _tries(task)) < _FEWEST_TRIES:
        if rival > -_UNBOUNDED:  # the strand with fewer shared words would fill the whole table
            return Rotation(0, -_UNBOUNDED, ceiling <= rival)
        guess, tries = _best_near_the_ends(task, guess), 1
        if not np.array_equal(np.roll(task.a, -guess), task.b):  # one try could prove nothing else
            return Rotation(guess, _UNKNOWN, False)
    return _search(
        len(task.a), lambda at: (value_of or _value)(rotated_a(task, at)), [guess], _steps(task), ceiling, tries, rival
    )


def _best_rotation_of_b(task: AlignTask) -> Rotation:
    """For the other modes. It is 0 unless the alignment crosses B's origin."""
    size, scoring = len(task.b), task.scoring
    reach = size
    if scoring.is_affine and scoring.extend and not task.free.a_start:
        # A longer stretch of B scores less than leaving all of A unpaired.
        reach = 2 * len(task.a) + (len(task.a) * scoring.best + scoring.open) // scoring.extend
    elif scoring.is_affine and scoring.extend:
        reach = len(task.a) + len(task.a) * scoring.best // scoring.extend
    again = slice(0, max(min(reach, size - 1), 0))
    regions = task.regions and RegionFactors(
        task.regions.a, np.append(task.regions.b, task.regions.b[again]), task.regions.unit
    )
    # A may overhang B wherever the circle is cut, so only a local alignment is sure to score as much.
    is_overlap = task.free == ALL_FREE and not task.local
    unrolled = replace(
        task, b=np.append(task.b, task.b[again]), regions=regions, traced=True, local=task.local or is_overlap
    )
    _, (ceiling, path) = ALIGNMENT.solve(unrolled)
    assert path is not None
    if not is_overlap and path.b_end - path.b_start <= size:
        return Rotation(path.b_start % size if path.b_start < size < path.b_end else 0, ceiling, True)
    guesses = [each % max(size, 1) for each in (0, path.b_start - path.a_start, path.b_start, path.b_end)]
    return _search(size, lambda at: _value(_rotated_b(task, at)), guesses, _steps(task), ceiling, max(_tries(task), 4))


def _search(
    size: int,
    value_of: Callable[[int], int],
    guesses: Iterable[int],
    steps: tuple[int, int] | None,
    ceiling: int,
    tries: int,
    rival: int = -_UNBOUNDED,
) -> Rotation:
    """No rotation is worth more than `ceiling`, nor more than one k away plus `steps`[0] + k `steps`[1]."""
    places = np.arange(max(size, 1))
    bounds = np.full(len(places), ceiling)
    waiting = list(dict.fromkeys(guesses))
    best = Rotation(0, -_UNBOUNDED, False)
    for _ in range(tries):
        at = waiting.pop(0) if waiting else int(bounds.argmax())
        value = value_of(at)
        if (value, -at) > (best.value, -best.letters):
            best = Rotation(at, value, False)
        if steps:
            apart = np.abs(places - at)
            np.minimum(bounds, value + steps[0] + steps[1] * np.minimum(apart, len(places) - apart), out=bounds)
        bounds[at] = -_UNBOUNDED
        highest = int(bounds.argmax())
        if (bounds[highest], -highest) < (best.value, -best.letters) or bounds[highest] < rival:
            return best._replace(is_proved=True)
    return best._replace(is_proved=bool(bounds.max() <= best.value))


def _value(task: AlignTask | DistanceTask) -> int:
    listener = task.resources.listener
    if listener:
        listener(0)  # how many tries are left is not known
    resources = replace(task.resources, listener=listener and (lambda fraction: listener(0)))
    if isinstance(task, AlignTask):
        return ALIGNMENT.solve(replace(task, traced=False, resources=resources))[1].value
    solution = DISTANCE.solve(replace(task, traced=False, resources=resources, limit=None))[1]
    assert solution is not None
    return -solution.value


def _steps(task: AlignTask | DistanceTask) -> tuple[int, int] | None:
    if isinstance(task, DistanceTask):
        # Each letter that is moved is deleted at the end, and leaves one to be inserted at the start.
        costs = task.edit_costs
        return (
            None
            if task.metric == "hamming"
            else (0, int(costs.insertions.max(initial=0) + costs.deletions.max(initial=0)))
        )
    scoring = task.scoring
    return (2 * (scoring.open - scoring.extend), scoring.best + 2 * scoring.extend) if scoring.is_affine else None


def _ceiling(task: AlignTask | DistanceTask) -> int:
    shorter, longer = sorted([len(task.a), len(task.b)])
    if isinstance(task, DistanceTask):
        return shorter - longer if task.costs is None else 0
    scoring = task.scoring
    gap = scoring.open + (longer - shorter - 1) * scoring.extend if longer > shorter and scoring.is_affine else 0
    return scoring.best * shorter - gap


def _tries(task: AlignTask | DistanceTask) -> int:
    cells = max(task.cells, _CELLS_OF_A_LETTER * task.total_length)
    if isinstance(task, DistanceTask):
        cells = 8 * len(task.a) if task.metric == "hamming" else cells // (8 if task.costs is None else 1)
    elif not task.scoring.is_affine:
        cells *= _SCALAR_SLOWNESS
    return _MOST_CELLS // (cells + _CELLS_OF_A_CALL)


def _anchors(task: Task) -> tuple[CodeArray, CodeArray]:
    return anchor_chain(task.a, task.b) if len(task.a) and len(task.b) else (task.a[:0], task.b[:0])


def _guess(task: Task) -> int:
    """By the diagonal of shared words, taken where it is nearest to an end of B."""
    rows, columns = _anchors(task)
    if not len(rows):
        return 0
    from_start = columns[0] < len(task.b) - columns[-1]
    return int(rows[0] - columns[0] if from_start else rows[-1] + len(task.b) - columns[-1]) % len(task.a)


def _best_near_the_ends(task: AlignTask | DistanceTask, guess: int) -> int:
    """Leaves out all that lies between two shared words, one near each end, and searches what is left."""
    turned = rotated_a(task, guess)
    rows, columns = _anchors(turned)
    inner = np.flatnonzero((columns >= _END_LETTERS) & (columns <= len(task.b) - _END_LETTERS))
    if len(inner) < 2 or _steps(task) is None:
        return guess
    a, b = (
        np.delete(codes, slice(ends[inner[0]], ends[inner[-1]]))
        for codes, ends in ((turned.a, rows), (turned.b, columns))
    )
    if _tries(ends := replace(task, a=a, b=b)) < _FEWEST_TRIES:
        return guess
    letters = best_rotation_of_a(ends).letters
    return (guess + (letters if letters <= rows[inner[0]] else letters - len(a))) % len(task.a)
