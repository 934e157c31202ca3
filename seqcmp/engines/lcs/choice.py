"""How `auto` picks an engine. Costs are rough nanoseconds, from the input alone and never from a clock.

The time of Myers's and of Nakatsu's method depends on the answer. So one of them starts, and is dropped once
its progress shows that the bit-parallel sweep or Hunt-Szymanski would finish sooner.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING

from seqcmp.engines.strips.needs import sweep_bytes

if TYPE_CHECKING:
    from seqcmp.engines.task import Task

# Asked now and then, with the steps taken, the letters skipped so far and the most pairs found with those.
GiveUp = Callable[[int, int, int], bool]

SWEEP_AND_FALLBACKS = ["bit-parallel", "myers", "hirschberg"]  # the later ones are for when memory is short

_MYERS_STEP = 6.5
_LISTED_LETTER, _VISITED_PAIR = 12, 55  # Hunt-Szymanski. No rival takes less than the first for each letter
_SWEPT_LETTER, _SWEPT_LETTER_BIT, _SWEPT_CELL_BIT = 45, 8, 0.008  # the sweep compares codes a bit at a time
_NUCLEOTIDE_CODES = 16
# The shares of a rival's time that the first engine may use, however poor its forecast by all its progress so
# far, and by its latest alone.
_TRIAL, _LONG_TRIAL = 0.03, 0.2
_PLAIN_CELL = 2
# Where memory bars the fastest engine, another may take so many times as long, or ten seconds.
_SLOWDOWN, _LEAST_PATIENCE = 10, 1e10


def matching_pairs(task: Task) -> int:
    from seqcmp.engines.lcs.matches import count_matches

    return int(count_matches(task.a, task.b, task.letters))


class Forecast:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.shorter, self.longer = sorted((len(task.a), len(task.b)))
        self.differences: float = task.total_length  # the latest estimate
        self.history = [(0, 0)]  # the letters skipped, and the progress made with them
        self.is_behind = False

    @property
    def trial(self) -> Task:
        """The task for the first engine. While it looks set to be dropped, its pace says nothing of the time left."""
        listener = self.task.resources.listener
        if listener is None:
            return self.task
        resources = replace(self.task.resources, listener=lambda done: listener(0 if self.is_behind else done))
        return replace(self.task, resources=resources)

    def opening(self) -> tuple[str, GiveUp]:
        """Myers pays for each surplus letter of the longer sequence, which Nakatsu only scans."""
        return ("nakatsu", self._nakatsu_loses) if self.longer > 1.4 * self.shorter else ("myers", self._myers_loses)

    def rivals(self) -> list[str]:
        """Fastest first, without those that may take far longer than the first."""
        task, passes = self.task, 1 + self.task.traced
        costs = {
            "hunt-szymanski": self._sparse_cost,
            "bit-parallel": self._sweep_cost(self.differences),
            "myers": _MYERS_STEP * passes * task.cells,
            "hirschberg": _PLAIN_CELL * passes * task.cells,
        }
        is_sparse = costs["hunt-szymanski"] < costs["bit-parallel"]
        names = ["hunt-szymanski"] * is_sparse + SWEEP_AND_FALLBACKS + ["hunt-szymanski"] * (not is_sparse)
        return [name for name in names if costs[name] <= self._patience]

    def myers_is_too_slow(self, steps: int, skipped: int, pairs: int) -> bool:
        """For the last resort, which no forecast should end."""
        return _MYERS_STEP * steps * (1 + self.task.traced) > self._patience

    @property
    def _patience(self) -> float:
        return max(_LEAST_PATIENCE, _SLOWDOWN * min(self._sparse_cost, self._sweep_cost(self.differences)))

    @cached_property
    def _sparse_cost(self) -> float:
        if self.task.letters <= 4 * _NUCLEOTIDE_CODES:
            return inf
        # A row visits at most one pair for each threshold, and those come cheaply, since they lie close.
        visited = min(matching_pairs(self.task), len(self.task.a) * self.shorter // 4)
        return _LISTED_LETTER * self.task.total_length + _VISITED_PAIR * visited

    def _sweep_cost(self, differences: float) -> float:
        task = self.task
        bits = 2 if task.letters <= _NUCLEOTIDE_CODES else task.letters.bit_length()
        cells = self.shorter * min(0.7 * differences, self.longer)
        return (_SWEPT_LETTER + _SWEPT_LETTER_BIT * bits) * task.total_length + _SWEPT_CELL_BIT * bits * cells

    def _loses(self, spent: float, remaining: float, differences: float, trial: float) -> bool:
        if remaining < _LISTED_LETTER * self.task.total_length:
            self.is_behind = False
            return False
        self.differences = differences
        fits = sweep_bytes(self.task) <= self.task.resources.max_memory
        rival = min(self._sparse_cost, self._sweep_cost(differences) if fits else self._patience)
        self.is_behind = remaining > rival
        return self.is_behind and spent > trial * rival

    def _latest_rate(self, skipped: int, progress: int) -> float:
        """The progress for each skipped letter, over the later half of them."""
        then_skipped, then_progress = max(each for each in self.history if 2 * each[0] <= skipped)
        self.history.append((skipped, progress))
        return max((progress - then_progress) / max(skipped - then_skipped, 1), 1)

    def _myers_loses(self, steps: int, skipped: int, pairs: int) -> bool:
        total, passed = self.task.total_length, 2 * pairs + skipped
        rates = passed / skipped, self._latest_rate(skipped, passed)
        surplus = self.longer - self.shorter
        for rate, trial in zip(rates, (_TRIAL, _LONG_TRIAL), strict=True):
            expected = max(skipped + max(total - passed, 0) / rate, surplus)
            # The waves span the skips of one sequence by those of the other, and a traceback doubles that.
            in_all = max((expected**2 - surplus**2) / 4 + 8 * expected, steps) * (1 + self.task.traced)
            if self._loses(_MYERS_STEP * steps, _MYERS_STEP * (in_all - steps), expected, trial):
                return True
        return False

    def _nakatsu_loses(self, spent: int, skipped: int, pairs: int) -> bool:
        passed = pairs + skipped
        diagonals = (self.shorter - passed) / self._latest_rate(skipped, passed)
        # Later diagonals gain less than earlier ones.
        return self._loses(spent, 3 * diagonals * spent / skipped, self.task.total_length, _TRIAL)
