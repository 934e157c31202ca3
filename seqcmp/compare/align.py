"""Aligns pairs of records under one model."""

from collections.abc import Iterator
from dataclasses import dataclass

from seqcmp.compare.comparer import PairComparer, SolvedInBulk
from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.engine import AUTO, Engine
from seqcmp.engines.task import AlignTask, RegionFactors
from seqcmp.model.alignment import Alignment, AlignModel, Scored
from seqcmp.model.alphabet import reverse_complement
from seqcmp.model.block import Block, PairShape
from seqcmp.model.errors import SeqcmpError, check_choice
from seqcmp.model.path import Path
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources

SIGNS = {"forward": "+", "reverse": "-", "both": "+-"}


@dataclass(frozen=True)
class AlignComparer(PairComparer):
    model: AlignModel
    algo: str = "auto"
    strand: str = "forward"
    score_only: bool = False

    problem = ALIGNMENT

    def __post_init__(self) -> None:
        check_choice("strand", self.strand, SIGNS)
        alphabet = self.model.scheme.encoder.alphabet
        if self.strand != "forward" and not alphabet.is_nucleic:
            raise SeqcmpError(
                f"--strand {self.strand} needs nucleotides, and the input is read as {alphabet}; "
                "drop it, or give --alphabet dna"
            )
        if self.model.rotates_a and any(self.model.free):
            raise SeqcmpError("a circle has no ends for --free-ends; for A within a circular B, use align semiglobal")

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[Scored]:
        yield self.best(a, b, resources)

    def block_cells(self, shape: PairShape) -> int:
        if self.algo not in (AUTO, "simd") or not self.model.scheme.is_affine or self.model.circular:
            return super().block_cells(shape)
        # A query must meet many targets for the lanes to finish together.
        return 4_000_000_000 if self.score_only and not shape.is_paired else 400_000_000

    def compare_many(self, block: Block, resources: Resources) -> SolvedInBulk | None:
        from seqcmp.engines.many import NO_CODES, ManyAlignments
        from seqcmp.model.alignment_table import AlignmentTable, ScoreTable
        from seqcmp.model.packed import PackedBlock

        model, scheme, signs = self.model, self.model.scheme, SIGNS[self.strand]
        if model.circular or (pairs := PackedBlock.of(block, scheme.encoder)) is None:
            return None
        scoring, letters, local = scheme.scoring_of(pairs.encoded(signs)), len(pairs.symbols), model.mode == "local"
        settings = AlignTask(NO_CODES, NO_CODES, letters, not self.score_only, resources, scoring, local, model.free)
        if (solved := ALIGNMENT.solve_many(ManyAlignments(pairs, settings, signs), self.algo)) is None:
            return None
        engine, (is_solved, values, reverse, paths, runs) = solved
        assert reverse is not None
        scored = (*pairs.record_columns(block), model, engine.name, engine.exact, values / scheme.scale, reverse)
        if paths is None or runs is None:
            return SolvedInBulk(ScoreTable(*scored), is_solved)
        paths[~is_solved] = 0
        return SolvedInBulk(AlignmentTable(*scored, paths, runs).with_ambiguity_rule(), is_solved)

    def best(self, a: Record, b: Record, resources: Resources) -> Scored:
        """Of two strands that score the same, the forward one."""
        if self.model.circular:
            return self._best_on_circle(a, b, resources)
        results = [self._solved(a, b, sign, self.task(a, b, sign, resources)) for sign in SIGNS[self.strand]]
        return max(results, key=lambda result: result.score)

    def task(self, a: Record, b: Record, sign: str, resources: Resources) -> AlignTask:
        scheme = self.model.scheme
        letters = reverse_complement(a.letters, scheme.encoder.alphabet) if sign == "-" else a.letters
        (a_codes, b_codes), symbols = encoded = scheme.encoder.encode(letters, b.letters)
        scoring, local = scheme.scoring_of(encoded), self.model.mode == "local"
        traced = not self.score_only
        task = AlignTask(a_codes, b_codes, len(symbols), traced, resources, scoring, local, self.model.free)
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
