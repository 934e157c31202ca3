"""The whole of a vector engine: a guess at the score, the exact sweep, and the traceback."""

import cython
from cython.cimports.seqcmp.engines.native import MINUS_INFINITY, Index, Score, pair_scores
from cython.cimports.seqcmp.engines.strips.checkpoints import Checkpoints
from cython.cimports.seqcmp.engines.strips.sweep import Sweep
from cython.cimports.seqcmp.engines.strips.traceback import trace_back
from cython.cimports.seqcmp.kernels.kernels import (
    AFFINE_GLOBAL,
    AFFINE_LOCAL,
    COMMON_SUBSEQUENCE,
    LEVENSHTEIN,
    Model,
)

from seqcmp.engines.strips.guide import MARGIN, guide_lines
from seqcmp.engines.strips.needs import checkpoint_budget, entry_width
from seqcmp.engines.task import AlignTask, Solution, Task
from seqcmp.model.ends import FreeEnds


def best_alignment(task: AlignTask) -> Solution:
    solution: Solution | None = alignment_reaching(task, None)
    assert solution is not None
    return solution


def alignment_reaching(task: AlignTask, least: object) -> Solution | None:
    """None if it scores less than `least`, which may be None."""
    scoring = task.scoring
    model: Model = Model(
        AFFINE_LOCAL if task.local else AFFINE_GLOBAL,
        entry_width(task),
        task.letters,
        scoring.plain,
        pair_scores(scoring).table,
        scoring.match,
        scoring.mismatch,
        scoring.best,
        scoring.open,
        scoring.extend,
    )
    solution: Solution | None = _solve(task, model, task.free, least)
    return solution


def longest_subsequence(task: Task, least: int | None = None) -> Solution | None:
    """None if it is shorter than `least`."""
    model: Model = Model(COMMON_SUBSEQUENCE, 1, task.letters, task.letters, cython.NULL, 1, 0, 1, 0, 0)
    solution: Solution | None = _solve(task, model, FreeEnds(), least)
    return solution


def fewest_edits(task: Task, most: int | None = None) -> Solution | None:
    """None if there are more than `most`."""
    model: Model = Model(LEVENSHTEIN, 1, task.letters, task.letters, cython.NULL, 0, -1, 0, 1, 1)
    solution = _solve(task, model, FreeEnds(), None if most is None else -most)
    return solution and Solution(-solution.value, solution.path)


@cython.cfunc
def _solve(task: Task, model: Model, free: FreeEnds, least: "int | None") -> Solution | None:
    sweep: Sweep = Sweep().prepare(task.a, task.b, model, free, task.resources)
    bound: Score = MINUS_INFINITY if least is None else max(least, MINUS_INFINITY)
    margin: Index = MARGIN
    sweep.threads.progress.phase(0, 0)
    # Under a bound as tight as this, the exact sweep is no wider than a guess would be.
    if bound < model.best * min(sweep.rows, sweep.columns) - sweep.shape.rows:
        for each in guide_lines(task.a, task.b, free, sweep.shape.rows):
            line: Index[::1] = each
            with cython.nogil:
                sweep.follow(line, margin)
            bound = max(bound, sweep.best.score)

    checkpoints: Checkpoints = None
    if task.traced:
        strips: Index = sweep.rows // sweep.shape.rows + 1
        checkpoints = Checkpoints(sweep.frontier, strips, checkpoint_budget(task), task.resources.max_memory)
    sweep.threads.progress.phase(0, 0.95 if task.traced else 1)
    with sweep.threads, cython.nogil:
        sweep.optimise(bound, checkpoints)
    if sweep.best.score < bound:
        return None
    score: Score = sweep.best.score
    sweep.threads.progress.phase(0.95, 0.95)
    return Solution(score, trace_back(sweep, checkpoints) if task.traced else None)
