"""Finds and aligns the region that all sequences share, such as a domain. A heuristic.

1. The probe is the part of one sequence that the best local alignments of the most others cover.
2. Each sequence's best match to the probe is cut out with a margin, and those windows are aligned.
3. Each letter is scored against the other rows of its column. The region is the best run of columns, less any end
   that some rows clearly lack.
4. The region's commonest letters are nearer to most sequences than the probe was, so steps 2 and 3 are done again,
   for as long as the region grows.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import combinations
from math import log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.multiple.bands import best_path
from seqcmp.engines.multiple.odds import Odds, odds_of
from seqcmp.engines.multiple.sum_of_pairs import letter_counts
from seqcmp.engines.multiple.task import GAP_CODE, MultipleTask, Rows
from seqcmp.engines.task import AlignTask
from seqcmp.model.encoding import CodeArray
from seqcmp.model.ends import ALL_FREE
from seqcmp.model.path import Path

_CANDIDATES, _MOST_ASKED = 4, 64  # sequences that are tried as the probe, and that each is tried on
_COVERED = 0.75  # of the most sequences that cover any one letter
_MARGIN, _ROUNDS = 40, 6
_ONE_ODD_IN = 20  # rows, which may lack an end: any large family holds some fragments
_MOST_PAIRED = 8
# Scores are in hundredths of a nat.
# What aligning gains a column of unrelated letters, and what a gap costs. Gaps buy more among few kinds of letter.
_PROTEIN_COSTS, _OTHER_COSTS = (0, 16), (12, 60)
_CLEARLY_LACKED = 1000
_EDGE = 0.2  # of the region's mean, which a column must pass to extend it
_SIGNIFICANT = 3.0  # nats above the best score that chance gives a pair


class SharedRegion(NamedTuple):
    rows: Rows
    starts: list[int]
    strangers: list[int]  # the sequences that hold it no better than by chance


def shared_region(task: MultipleTask, align: Callable[[MultipleTask], Rows]) -> SharedRegion:
    count = len(task.sequences)
    nothing = SharedRegion(np.zeros((count, 0), np.int32), [0] * count, [])
    if not all(map(len, task.sequences)):
        return nothing
    odds = odds_of(task)
    probe = _first_probe(odds, task.phase(0, 0))
    for done in range(_ROUNDS):
        if not len(probe):
            return nothing
        step = task.phase(done / _ROUNDS, (done + 1) / _ROUNDS)
        windows = [_window(probe, codes, odds, step.phase(0, 0)) for codes in odds.sequences]
        rows = align(replace(step, sequences=[codes[at] for codes, at in zip(task.sequences, windows, strict=True)]))
        own = rows.copy()
        own[rows != GAP_CODE] = np.concatenate([codes[at] for codes, at in zip(odds.sequences, windows, strict=True)])
        counts = letter_counts(own, odds.letters)
        region = _best_columns(
            _letter_scores(own, counts, odds, *(_PROTEIN_COSTS if task.is_protein else _OTHER_COSTS))
        )
        before, probe = len(probe), _consensus(counts[region], count, odds)
        if done and len(probe) <= before + _MARGIN // 2:
            break
    if region.start == region.stop:
        return nothing
    ahead = np.count_nonzero(rows[:, : region.start] != GAP_CODE, axis=1)
    starts = [int(skipped) + at.start for skipped, at in zip(ahead, windows, strict=True)]
    return SharedRegion(rows[:, region], starts, _strangers(own[:, region], odds, step.phase(1, 1)))


def are_unrelated(task: MultipleTask) -> bool:
    """Whether no two of a sample align better than chance would have them."""
    task = replace(task, sequences=[task.sequences[at] for at in _spread(len(task.sequences), _MOST_PAIRED)])
    odds = odds_of(task)
    pairs = list(combinations(odds.sequences, 2))
    return all(_match(a, b, odds, task.phase(1, 1))[0] < _SIGNIFICANT + log(len(pairs)) for a, b in pairs)


def _match(probe: CodeArray, codes: CodeArray, odds: Odds, task: MultipleTask) -> tuple[float, Path]:
    """The best local alignment, with its nats above the best that chance gives."""
    pair = AlignTask(probe, codes, odds.letters, True, task.resources, odds.strict_scoring, True, ALL_FREE)
    value, path = best_path(pair)
    return value * odds.unit - log(0.1 * len(probe) * len(codes) + 1), path


def _spread(count: int, most: int) -> list[int]:
    return sorted({at * count // most for at in range(most)})


def _first_probe(odds: Odds, task: MultipleTask) -> CodeArray:
    sequences, best = odds.sequences, (-1.0, odds.sequences[0][:0])
    asked = _spread(len(sequences), _MOST_ASKED)
    shorter = sorted(asked, key=lambda index: len(sequences[index]))[: max(len(asked) // 2, _CANDIDATES)]
    for candidate in [shorter[at] for at in _spread(len(shorter), _CANDIDATES)]:
        probe, cover = sequences[candidate], np.zeros(len(sequences[candidate]), np.int64)
        for index in set(asked) - {candidate}:
            nats, path = _match(probe, sequences[index], odds, task)
            cover[path.a_start : path.a_end] += round(100 * min(max(nats / _SIGNIFICANT, 0.05), 1))
        if cover.max() > best[0]:
            best = float(cover.max()), probe[_best_run(cover - int(_COVERED * cover.max()))]
    return best[1]


def _window(probe: CodeArray, codes: CodeArray, odds: Odds, task: MultipleTask) -> slice:
    _, path = _match(probe, codes, odds, task)
    return slice(max(path.b_start - path.a_start - _MARGIN, 0), path.b_end + len(probe) - path.a_end + _MARGIN)


@cache
def _logarithms() -> NDArray[np.int64]:
    """Of odds in steps of 1/256."""
    return np.array([round(100 * log(max(step, 1) / 256)) for step in range(256 * 64)])


def _letter_scores(rows: Rows, counts: NDArray[np.int64], odds: Odds, chance: int, gap: int) -> NDArray[np.int64]:
    """Of each cell against the rest of its column. A gap, or a letter among gaps, loses as the other rows disagree."""
    is_letter, others = rows != GAP_CODE, len(rows) - 1
    present = counts.sum(axis=1) - is_letter
    totals = odds.against(counts.T)[rows, np.arange(rows.shape[1])] - odds.pairs.diagonal()[rows]
    nats = _logarithms().take((256 * totals / np.maximum(present, 1)).astype(np.int64), mode="clip") - chance
    share = present / others
    return np.asarray(np.rint(np.where(is_letter, share * nats - (1 - share) * gap, -share * gap)), np.int64)


def _best_run(scores: NDArray[np.int64]) -> slice:
    """The shortest with the greatest sum."""
    totals = np.append(0, np.cumsum(scores))
    end = int((totals - np.minimum.accumulate(totals)).argmax())
    return slice(end - int(totals[end::-1].argmin()), end)


def _best_columns(scores: NDArray[np.int64]) -> slice:
    totals = scores.sum(axis=0)
    best = _best_run(totals)
    # The ends are judged again by the region's own strength, without parting it at a weak stretch within.
    if len(inner := totals[best]):
        rises = np.append(0, np.cumsum(inner - int(_EDGE * inner.mean())))
        reach = min(_MARGIN, len(inner) // 3) + 1
        best = slice(best.start + int(rises[:reach].argmin()), best.stop - int(rises[::-1][:reach].argmax()))
    lacked = np.zeros((len(scores), 2), np.int64)  # the columns at each end
    expected = (_EDGE * np.maximum(totals[best], 0) / len(scores)).astype(np.int64)
    for ends, row in zip(lacked, scores[:, best] - expected, strict=True):
        own = _best_run(row)
        if row[own].sum() > _CLEARLY_LACKED:
            ends[:] = [len(rest) * (rest.sum() < -_CLEARLY_LACKED) for rest in (row[: own.start], row[own.stop :])]
    before, after = np.sort(lacked, axis=0)[-1 - len(scores) // _ONE_ODD_IN].tolist()
    return slice(best.start + before, max(best.start + before, best.stop - after))


def _consensus(counts: NDArray[np.int64], rows: int, odds: Odds) -> CodeArray:
    """The letter that scores best against each column in which most rows have one."""
    return np.asarray((counts[2 * counts.sum(axis=1) > rows] @ odds.scores).argmax(axis=1), np.int32)


def _strangers(rows: Rows, odds: Odds, task: MultipleTask) -> list[int]:
    """Each is searched with the consensus of the others, and failing that with some of them."""
    counts, strangers = letter_counts(rows, odds.letters), []
    for index, codes in enumerate(odds.sequences):
        rest = _consensus(counts - letter_counts(rows[index : index + 1], odds.letters), len(rows) - 1, odds)
        others = (rows[other][rows[other] != GAP_CODE] for other in _spread(len(rows), _MOST_ASKED) if other != index)
        if _match(rest, codes, odds, task)[0] < _SIGNIFICANT and all(
            _match(each, codes, odds, task)[0] < _SIGNIFICANT + log(min(len(rows), _MOST_ASKED)) for each in others
        ):
            strangers.append(index)
    return strangers
