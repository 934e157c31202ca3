"""The longest-common-subsequence engines."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

from seqcmp.engines.engine import AUTO, Bulk, Engine, Problem, out_of_memory
from seqcmp.engines.lanes.needs import BIT_MEMORY, LONGEST_IN_BITS, fits_bits, is_always_in_bits
from seqcmp.engines.lcs.choice import SWEEP_AND_FALLBACKS, Forecast, GiveUp, matching_pairs
from seqcmp.engines.strips.needs import sweep_bytes
from seqcmp.model.errors import EngineRefusal

if TYPE_CHECKING:
    from seqcmp.engines.task import Solution, Task


def _shorter(task: Task) -> int:
    return min(len(task.a), len(task.b))


def list_bytes(task: Task) -> int:
    """Where each letter occurs in B, and a threshold for each length."""
    return 4 * (len(task.b) + task.letters + _shorter(task))


def link_bytes(task: Task) -> int:
    """The least that links take. An engine refuses as it runs if the input needs more than is allowed."""
    return 32 * _shorter(task)


def _myers_bytes(task: Task) -> int:
    width = 1 if task.letters <= 1 << 8 else 2 if task.letters <= 1 << 16 else 4
    return 2 * width * task.total_length + 8 * len(task.a) + task.traced * min(8 * task.total_length**2, 1 << 18)


class _Forecasting(Problem["Task", "Solution"]):
    """What the first engine learns of the input, before it is dropped, decides which one follows."""

    def solve(self, task: Task, algo: str = AUTO) -> tuple[Engine[Task], Solution]:
        if algo != AUTO or is_always_in_bits(task):
            return super().solve(task, algo)
        forecast = Forecast(task)
        if found := self._attempt(forecast.trial, *forecast.opening()):
            return found
        rivals = forecast.rivals()
        try:
            return Problem.solve(replace(self, preference=lambda _: rivals), task)
        except EngineRefusal:
            if "hirschberg" in rivals:
                raise
        if found := self._attempt(task, "myers", forecast.myers_is_too_slow):
            return found
        reason = self.engine(rivals[0]).objection(task) or out_of_memory(task.resources.max_memory).reason
        raise EngineRefusal(
            f"{rivals[0]} {reason}; raise --max-memory, since an engine that needs less would take far longer", reason
        )

    def _attempt(self, task: Task, name: str, give_up: GiveUp) -> tuple[Engine[Task], Solution] | None:
        if (engine := self.engine(name)).objection(task) is None:
            with suppress(EngineRefusal):
                if solution := import_module(engine.module).attempt(task, give_up):
                    return engine, solution
        return None


LCS: Problem[Task, Solution] = _Forecasting(
    "lcs",
    engines=(
        Engine(
            "wagner-fischer",
            "seqcmp.engines.lcs.wagner_fischer",
            time="O(mn)",
            memory="O(mn)",
            citation="Wagner and Fischer 1974, J. ACM 21:168",
            estimate=lambda task: task.cells * task.traced + 4 * len(task.b),
        ),
        Engine(
            "hirschberg",
            "seqcmp.engines.lcs.hirschberg",
            time="O(mn)",
            memory="O(m + n)",
            citation="Hirschberg 1975, CACM 18:341",
            estimate=lambda task: 8 * len(task.b),
        ),
        Engine(
            "hunt-szymanski",
            "seqcmp.engines.lcs.hunt_szymanski",
            time="O(m + (r + n) log n)",
            memory="O(r + n)",
            citation="Hunt and Szymanski 1977, CACM 20:350",
            estimate=lambda task: list_bytes(task) + task.traced * link_bytes(task),
        ),
        Engine(
            "hirschberg-77",
            "seqcmp.engines.lcs.hirschberg_77",
            time="O(p(m + n))",
            memory="O(pn)",
            citation="Hirschberg 1977, J. ACM 24:664",
            estimate=lambda task: list_bytes(task) + 4 * task.letters + link_bytes(task),
        ),
        Engine(
            "nakatsu",
            "seqcmp.engines.lcs.nakatsu",
            time="O(n(m - p + 1)), m <= n",
            memory="O(m(m - p + 1))",
            citation="Nakatsu, Kambayashi and Yajima 1982, Acta Inf. 18:171",
            estimate=lambda task: 4 * _shorter(task) + task.traced * link_bytes(task),
        ),
        Engine(
            "myers",
            "seqcmp.engines.lcs.myers",
            time="O((m + n) D)",
            memory="O(m + n)",
            citation="Myers 1986, Algorithmica 1:251",
            estimate=_myers_bytes,
            declines=lambda task: "takes fewer than 500 million letters" if task.total_length >= 500_000_000 else None,
        ),
        Engine(
            "pevzner-waterman",
            "seqcmp.engines.lcs.pevzner_waterman",
            time="O(r + mp + n)",
            memory="O(r + n)",
            citation="Pevzner and Waterman 1993, Adv. Appl. Math. 14:139",
            estimate=lambda task: list_bytes(task) + (4 * matching_pairs(task) if task.traced else 0),
        ),
        Engine(
            "guo-hwang",
            "seqcmp.engines.lcs.guo_hwang",
            time="O(mp + n)",
            memory="O(r + n)",
            citation="Guo and Hwang 2005, Inf. Process. Lett. 94:131",
            estimate=lambda task: (
                list_bytes(task) + 4 * min(task.letters, 32) * len(task.b) + task.traced * link_bytes(task)
            ),
        ),
        Engine(
            "bit-parallel",
            "seqcmp.engines.lcs.bit_parallel",
            time="O(mw / 64), band w <= n",
            memory="O(m + n)",
            citation="Allison and Dix 1986, Inf. Process. Lett. 23:305",
            estimate=sweep_bytes,
            vectorised=True,
            bulk=Bulk(BIT_MEMORY, fits_bits, LONGEST_IN_BITS),
        ),
    ),
    preference=lambda task: SWEEP_AND_FALLBACKS if is_always_in_bits(task) else Forecast(task).rivals(),
)
