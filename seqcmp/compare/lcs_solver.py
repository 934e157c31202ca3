"""Poses each variant of the LCS to the engines that solve it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from seqcmp.compare.lcs_units import EncodedUnits
from seqcmp.engines.engine import AUTO, memory_objection
from seqcmp.engines.lcs.catalog import LCS
from seqcmp.engines.lcs.choice import matching_pairs
from seqcmp.engines.lcs.tasks import BlockTask, DistinctTask, MultipleTask
from seqcmp.engines.lcs.variant_catalog import BLOCKS, DISTINCT, MULTIPLE, PIECE, ROTATION, SUBSTRING
from seqcmp.engines.lcs.windows import window_codes
from seqcmp.engines.task import Task
from seqcmp.model.errors import EngineRefusal, SeqcmpError
from seqcmp.model.lcs_variant import LcsVariant
from seqcmp.model.path import SAME
from seqcmp.model.resources import Resources
from seqcmp.model.subsequence import CommonSubsequence, Indexes, Positions, reading_order

_WORD_ENGINE = "hunt-szymanski"
_BYTES_FOR_A_LISTED_PAIR = 200  # as Python objects, and then as text


class Found(NamedTuple):
    algorithm: str
    length: int
    matched: Positions | None  # unless the length alone was asked for
    rotation: int = 0
    reversed: bool = False


def check_algo(algo: str, variant: LcsVariant) -> None:
    """Refuses an engine of the ordinary LCS for a variant that has its own."""
    flags = variant.exclusive_flags
    if flags and algo != AUTO and not variant.cyclic and not (variant.partial_words and algo == _WORD_ENGINE):
        LCS.check_name(algo)
        raise unserved(algo, flags[0], _WORD_ENGINE if variant.partial_words else "")


def unserved(algo: str, request: str, other: str = "") -> SeqcmpError:
    remedy = f"; use --algo {other}" if other else ", which has an engine of its own; drop --algo"
    return SeqcmpError(f"--algo {algo} does not serve {request}{remedy}")


@dataclass
class LcsSolver:
    encoded: EncodedUnits
    variant: LcsVariant
    resources: Resources

    def best(self, algo: str, traced: bool) -> Found:
        codes, letters = self.encoded.codes, self.encoded.letters
        if len(codes) > 2:
            if algo != AUTO:
                raise unserved(algo, "three or more sequences")
            engine, matched = MULTIPLE.solve(MultipleTask(codes, letters, self.resources))
            return Found(engine.name, len(matched[0]), matched)
        task = Task(codes[0], codes[1], letters, traced, self.resources)
        if not (self.variant.cyclic or self.variant.unoriented):
            return self._as_given(task, algo)
        readings = [task, replace(task, a=task.a[::-1].copy())] if self.variant.unoriented else [task]
        found = self._best_rotation(readings, algo) if self.variant.cyclic else self._best_direction(readings, algo)
        if found.matched is None:
            return found
        in_a, in_b = found.matched
        return found._replace(matched=(reading_order(len(task.a), found.reversed, found.rotation)[in_a], in_b))

    def subsequence(self, found: Found) -> CommonSubsequence:
        assert found.matched is not None
        block = self.variant.block
        return CommonSubsequence(
            found.algorithm, self.encoded.units, found.matched, block, found.rotation, found.reversed
        )

    def count(self, length: int) -> int:
        return DISTINCT.solve(self._distinct_task(length))[1].count()

    def distinct(self, length: int) -> Iterator[Found]:
        engine, paths = DISTINCT.solve(self._distinct_task(length))
        return (Found(engine.name, length, matched) for matched in paths)

    def cover(self) -> list[Indexes]:
        from seqcmp.engines.lcs.pevzner_waterman import cover

        a, b = self.encoded.codes
        task = Task(a, b, self.encoded.letters, True, self.resources)
        pairs = matching_pairs(task)
        if objection := memory_objection(_BYTES_FOR_A_LISTED_PAIR * pairs, self.resources):
            raise SeqcmpError(
                f"a certificate lists all {pairs:,} matching pairs, which {objection}; "
                "choose parts with --a-range and --b-range, or raise --max-memory"
            )
        return cover(task)

    def _distinct_task(self, length: int) -> DistinctTask:
        a, b = self.encoded.codes
        return DistinctTask(a, b, self.encoded.letters, True, self.resources, length)

    def _best_direction(self, readings: list[Task], algo: str) -> Found:
        forwards, backwards = (self._as_given(each, algo) for each in readings)
        return backwards._replace(reversed=True) if backwards.length > forwards.length else forwards

    def _best_rotation(self, readings: list[Task], algo: str) -> Found:
        """An ordinary engine then finds the subsequence of that rotation. It is named only if it was asked for."""
        engines, turns = zip(*map(ROTATION.solve, readings), strict=True)
        backwards = turns[-1][0] > turns[0][0]
        task, (length, rotation) = readings[backwards], turns[backwards]
        found = Found(engines[0].name if algo == AUTO else algo, length, None, rotation, backwards)
        if task.traced or algo != AUTO:
            return found._replace(matched=self._as_given(replace(task, a=np.roll(task.a, -rotation)), algo).matched)
        return found

    def _as_given(self, task: Task, algo: str) -> Found:
        variant = self.variant
        if variant.partial_words:
            return self._partial_words(task)
        if variant.block:
            k = min(variant.block, len(task.a) + 1)
            (a, b), letters = window_codes([task.a, task.b], task.letters, k)
            blocks, starts = BLOCKS.solve(BlockTask(a, b, letters, True, self.resources, k, k))
            return Found(
                blocks.name, len(starts[0]), tuple(np.add.outer(each, np.arange(k)).ravel() for each in starts)
            )
        if variant.any_frame:
            blocks, starts = BLOCKS.solve(BlockTask(task.a, task.b, task.letters, True, self.resources, 1, 3))
            return Found(blocks.name, len(starts[0]), starts)
        if variant.contiguous:
            engine, matched = (PIECE if variant.contiguous == "a" else SUBSTRING).solve(task)
            return Found(engine.name, len(matched[0]), matched)
        engine, (length, path) = LCS.solve(task, algo)
        return Found(engine.name, length, None if path is None else path.positions(SAME))

    def _partial_words(self, task: Task) -> Found:
        from seqcmp.engines.lcs.hunt_szymanski import longest_chain
        from seqcmp.engines.lcs.partial_words import containment_lists

        try:
            lists = containment_lists(task, list(map(str, self.encoded.meanings)))
            return Found(_WORD_ENGINE, *longest_chain(task, lists))
        except EngineRefusal as refusal:
            raise SeqcmpError(f"--partial-words {refusal.reason}; raise --max-memory") from None
