"""Aligns pairs of records under one model."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial, reduce
from math import ceil, floor, inf
from typing import TYPE_CHECKING

from seqcmp.compare.comparer import PairComparer, SolvedInBulk
from seqcmp.compare.long_targets import FilterRouting, filtered_block_cells
from seqcmp.compare.target_cache import TargetCache
from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.engine import AUTO, Engine
from seqcmp.engines.task import AlignTask, RegionFactors
from seqcmp.model.alignment import Alignment, AlignModel, Scored
from seqcmp.model.alphabet import check_has_strand, reverse_complement
from seqcmp.model.block import Block, PairShape
from seqcmp.model.encoding import Encoded
from seqcmp.model.errors import EngineRefusal, SeqcmpError, check_choice
from seqcmp.model.path import Path
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources

if TYPE_CHECKING:
    from seqcmp.engines.many import ManySolutions
    from seqcmp.model.packed import PackedBlock

SIGNS = {"forward": "+", "reverse": "-", "both": "+-"}

_LARGEST_SCORE, _ROUNDING = 1 << 60, 1e-15

_Answer = tuple[Engine[AlignTask], "ManySolutions"]


@dataclass(frozen=True)
class AlignComparer(PairComparer):
    model: AlignModel
    algo: str = "auto"
    strand: str = "forward"
    score_only: bool = False
    margin: float = 0  # another place that is less than this behind the best is wanted, as its runner-up
    # A pair may be given any lower score if it is below this, or more than `margin` below that many of its query's.
    min_score: float = -inf
    top: int | None = None
    targets: TargetCache = field(default_factory=TargetCache, compare=False)

    problem = ALIGNMENT

    def __post_init__(self) -> None:
        check_choice("strand", self.strand, SIGNS)
        check_has_strand(self.strand, self.model.scheme.encoder.alphabet)
        if self.model.rotates_a and any(self.model.free):
            raise SeqcmpError("a circle has no ends for --free-ends; for A within a circular B, use align semiglobal")

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[Scored]:
        best = self.best(a, b, resources)
        if (second := self.routing.second_search) and isinstance(best, Alignment):
            finder = replace(self, model=second.model, algo=second.algo)
            best.runner_up = second.runner_up_to(best, partial(finder.best, resources=resources))
        yield best

    def block_cells(self, shape: PairShape) -> int:
        if self.filters(shape) and not shape.is_paired:
            return filtered_block_cells(shape)
        if self.algo not in (AUTO, "simd") or not self.model.scheme.is_affine or self.model.circular:
            return super().block_cells(shape)
        # A query must meet many targets for the lanes to finish together.
        return 4_000_000_000 if self.score_only and not shape.is_paired else 400_000_000

    def filters(self, shape: PairShape) -> bool:
        """Whether a run's longest target is indexed for its usual queries."""
        return self.routing.filters_run(shape)

    @cached_property
    def routing(self) -> FilterRouting:
        wants_runner_up, signs = self.margin > 0 and not self.score_only, SIGNS[self.strand]
        return FilterRouting(self.model, self.algo, signs, self.targets, wants_runner_up, self.margin, self.top)

    def compare_many(self, block: Block, resources: Resources) -> SolvedInBulk | None:
        if self.model.circular or self.routing.second_search:
            return None
        placements = self.routing.placements(
            block, resources, lambda encoded: replace(self.block_settings(encoded, resources), least=self.least)
        )
        answers = [ALIGNMENT.solve_many(placements, self.algo) if placements else None]
        if placements and placements.is_wanted.all():
            return self._table(block, placements.pairs, answers)

        from seqcmp.engines.many import ManyAlignments
        from seqcmp.model.packed import PackedBlock

        left_out = placements.columns_wholly_wanted() if placements else []
        if (pairs := PackedBlock.of(block, self.model.scheme.encoder, left_out)) is None:
            return None
        signs = SIGNS[self.strand]
        settings = replace(self.block_settings(pairs.encoded(signs), resources), least=self.least)
        others = ManyAlignments(
            pairs, settings, signs, top=self.top, margin=ceil(self.margin * self.model.scheme.scale)
        )
        if solved := ALIGNMENT.solve_many(others, self.algo):
            if placements:
                solved[1].is_solved[placements.is_wanted] = False
            answers.append(solved)
        return self._table(block, pairs, answers)

    def best(self, a: Record, b: Record, resources: Resources) -> Scored:
        """Of two strands that score the same, the forward one."""
        if self.model.circular:
            return self._best_on_circle(a, b, resources)
        # The filter must have both strands at once, or it would sweep the one that the query is not on.
        if self.routing.filters_pair(a, b):
            with suppress(EngineRefusal):  # `solve` then tries the next engine, or words the refusal
                solved = self.compare_many(Block.crossed([a], [b]), resources)
                if solved and solved.is_solved[0]:
                    result: Scored = next(iter(solved.table))
                    return result
        results = [self._solved(a, b, sign, self.task(a, b, sign, resources)) for sign in SIGNS[self.strand]]
        return max(results, key=lambda result: result.score)

    def scorer(self, min_score: float, top: int | None) -> "AlignComparer":
        """For the first pass of a search, which needs only the scores of the pairs that it will keep."""
        return replace(self, score_only=True, min_score=min_score, top=top)

    @property
    def least(self) -> int | None:
        """`min_score` in the engines' whole numbers, or just below it."""
        scaled = min(self.min_score * self.model.scheme.scale, _LARGEST_SCORE)
        return None if scaled < -_LARGEST_SCORE else floor(scaled - abs(scaled) * _ROUNDING)

    def task(self, a: Record, b: Record, sign: str, resources: Resources) -> AlignTask:
        scheme = self.model.scheme
        letters = reverse_complement(a.letters, scheme.encoder.alphabet) if sign == "-" else a.letters
        (a_codes, b_codes), symbols = encoded = scheme.encoder.encode(letters, b.letters)
        scoring, local = scheme.scoring_of(encoded), self.model.mode == "local"
        traced = not self.score_only
        task = AlignTask(a_codes, b_codes, len(symbols), traced, resources, scoring, local, self.model.free)
        task.is_nucleic = scheme.encoder.alphabet.is_nucleic
        if scheme.gap_regions:
            in_a, in_b = scheme.gap_regions.factors(a, b)
            task.regions = RegionFactors(in_a[::-1] if sign == "-" else in_a, in_b, scheme.gap_regions.unit)
        return task

    def alignment(
        self, a: Record, b: Record, sign: str, engine: Engine[AlignTask], value: int, path: Path, rotation: int = 0
    ) -> Alignment:
        score = self.model.scheme.score_of(value)
        found = Alignment(a, b, self.model, engine.name, engine.exact, score, sign, path, rotation=rotation)
        return found.with_ambiguity_rule()

    def _solved(self, a: Record, b: Record, sign: str, task: AlignTask, rotation: int = 0) -> Scored:
        engine, (value, path) = ALIGNMENT.solve(task, self.algo)
        if path is None:
            score = self.model.scheme.score_of(value)
            return Scored(a, b, self.model, engine.name, engine.exact, score, sign, rotation=rotation)
        return self.alignment(a, b, sign, engine, value, path, rotation)

    def _best_on_circle(self, a: Record, b: Record, resources: Resources) -> Scored:
        from seqcmp.compare.circular import best_cut

        signs = SIGNS[self.strand]
        chosen, task, rotation = best_cut([self.task(a, b, sign, resources) for sign in signs], self.model.rotates_a)
        result = self._solved(a, b, signs[chosen], task, rotation.letters)
        result.exact &= rotation.is_proved
        return result

    def block_settings(self, encoded: Encoded, resources: Resources) -> AlignTask:
        """Of every pair of a block."""
        from seqcmp.engines.many import NO_CODES

        model, letters, traced = self.model, len(encoded.symbols), not self.score_only
        scoring = model.scheme.scoring_of(encoded)
        return AlignTask(NO_CODES, NO_CODES, letters, traced, resources, scoring, model.mode == "local", model.free)

    def _table(self, block: Block, pairs: "PackedBlock", answers: list[_Answer | None]) -> SolvedInBulk | None:
        """From the answers of one engine or two, for different pairs."""
        from seqcmp.engines.many import ManySolutions
        from seqcmp.model.alignment_table import AlignmentTable, ScoreTable

        if not (given := list(filter(None, answers))):
            return None
        engines, scale = [engine for engine, _ in given], self.model.scheme.scale
        found = reduce(ManySolutions.joined, [solutions for _, solutions in given])
        assert found.reverse is not None
        names, is_second = [engine.name for engine in engines], ~given[0][1].is_solved
        columns = found.values / scale, found.reverse, is_second
        scored = (*pairs.record_columns(block), self.model, names, engines[0].exact, *columns)
        if found.paths is None or found.runs is None:
            return SolvedInBulk(ScoreTable(*scored), found.is_solved)
        found.paths[~found.is_solved] = 0
        runners_up = None if found.runners_up is None else found.runners_up / scale
        table = AlignmentTable(*scored, found.paths, found.runs, runners_up)
        return SolvedInBulk(table.with_ambiguity_rule(), found.is_solved)
