"""The optimum of scalar.py from vector sweeps, usually little more than one in place of four.

Two upper bounds save the others:

- One sweep serves both directions of transcription, by letting each end of an intron take the cheaper. If the path
  that it finds costs no more under one direction alone, that is the optimum. If not, each direction is swept.
- A local alignment cut at a row is two local alignments. So a strand scores no more than its first rows do, plus a
  perfect score for the rest. Once the likelier strand has a good score, a few rows rule out the other.

O(mn) time. O(Lm log n) memory beside the sequences, for a shortest intron of L.
"""

import numpy as np

from seqcmp.engines.spliced.sweep import Sweep
from seqcmp.engines.spliced.task import SplicedSolution, SplicedTask, Transcript
from seqcmp.engines.spliced.traceback import traced
from seqcmp.model.splicing import IntronCosts

_SAMPLED_ROWS = 64
_FEWEST_ROWS_TO_SAMPLE = 600
_CHANCE_MATCHES = 32  # more than an unrelated piece is likely to score

_Shares = tuple[float, float]  # of the progress, before and after


def run(task: SplicedTask) -> SplicedSolution:
    best, least = SplicedSolution(0, task.signs[0]), task.least
    if not (len(task.a) and len(task.b)):
        return best
    either = IntronCosts.cheapest(task.directions)
    for done, transcript in enumerate(_likelier_first(task, either)):
        shares = done / len(task.signs), (done + 1) / len(task.signs)
        if _may_reach(task, transcript, either, least, shares[0]) and (
            found := _best_of_strand(task, transcript, either, least, shares)
        ):
            best, least = found, found.value + (found.sign == "+")
    return best if task.traced else SplicedSolution(best.value, best.sign)


def _likelier_first(task: SplicedTask, either: IntronCosts) -> list[Transcript]:
    transcripts = list(map(task.transcript, task.signs))
    if len(transcripts) == 1 or len(task.a) < _FEWEST_ROWS_TO_SAMPLE:
        return transcripts
    middle = slice((len(task.a) - _SAMPLED_ROWS) // 2, (len(task.a) + _SAMPLED_ROWS) // 2)
    return sorted(transcripts, key=lambda each: -Sweep(task, each.part(middle), either).best((0, 0), False).value)


def _may_reach(task: SplicedTask, transcript: Transcript, either: IntronCosts, least: int, share: float) -> bool:
    perfect = np.cumsum(transcript.gains)
    spare = int(perfect[-1]) - least
    if spare < 0:
        return False
    rows = int(np.searchsorted(perfect, spare + _CHANCE_MATCHES * task.scoring.match)) + 1
    if 2 * rows > len(perfect):
        return True
    peak = Sweep(task, transcript.part(slice(rows)), either).best((share, share), False)
    return int(perfect[rows - 1]) - peak.value <= spare


def _best_of_strand(
    task: SplicedTask, transcript: Transcript, either: IntronCosts, least: int, shares: _Shares
) -> SplicedSolution | None:
    """None if it is below `least`."""
    bound = _best(task, transcript, either, least, shares)
    if bound is None:
        return None
    if either.total(task.b, bound.introns) in [costs.total(task.b, bound.introns) for costs in task.directions]:
        return bound
    best = None
    for costs in task.directions:
        if least <= bound.value and (found := _best(task, transcript, costs, least, (shares[1], shares[1]))):
            best, least = found, found.value + 1
    return best


def _best(
    task: SplicedTask, transcript: Transcript, costs: IntronCosts, least: int, shares: _Shares
) -> SplicedSolution | None:
    sweep = Sweep(task, transcript, costs)
    peak = sweep.best(shares, True)
    return traced(task, transcript, costs, peak, sweep.tiles()) if peak.value >= least else None
