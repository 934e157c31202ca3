"""Aligns pairs of records under one model."""

from collections.abc import Iterator
from dataclasses import dataclass

from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.engine import Engine
from seqcmp.engines.task import AlignTask, RegionFactors
from seqcmp.model.alignment import Alignment, AlignModel, Scored
from seqcmp.model.alphabet import reverse_complement
from seqcmp.model.errors import SeqcmpError, check_choice
from seqcmp.model.path import Path
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources

SIGNS = {"forward": "+", "reverse": "-", "both": "+-"}


@dataclass(frozen=True)
class AlignComparer:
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

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[Scored]:
        yield self.best(a, b, resources)

    def best(self, a: Record, b: Record, resources: Resources) -> Scored:
        """Of two strands that score the same, the forward one."""
        results = [self._on_strand(a, b, sign, resources) for sign in SIGNS[self.strand]]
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
        self, a: Record, b: Record, sign: str, engine: Engine[AlignTask], value: int, path: Path
    ) -> Alignment:
        return Alignment(a, b, self.model, engine.name, engine.exact, self.model.scheme.score_of(value), sign, path)

    def _on_strand(self, a: Record, b: Record, sign: str, resources: Resources) -> Scored:
        engine, (value, path) = ALIGNMENT.solve(self.task(a, b, sign, resources), self.algo)
        if path is None:
            return Scored(a, b, self.model, engine.name, engine.exact, self.model.scheme.score_of(value), sign)
        return self.alignment(a, b, sign, engine, value, path)
