"""Finds how each sample differs from the record of a reference that it fits."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

from seqcmp.compare.align import SIGNS
from seqcmp.compare.comparer import PairComparer
from seqcmp.compare.variants.calling import Calls
from seqcmp.compare.variants.circles import once_round
from seqcmp.compare.variants.judging import is_mostly_aligned, is_related, without_chance
from seqcmp.compare.variants.placing import Placement, Placer
from seqcmp.compare.variants.qualities import trusted_letters
from seqcmp.compare.variants.rearrangements import Moved, described, moved_parts, runs_round, without_hairpins
from seqcmp.compare.variants.reference import Reference
from seqcmp.compare.variants.scoring import SampleScoring
from seqcmp.engines.variants.catalog import VARIANTS
from seqcmp.model.block import PairShape
from seqcmp.model.errors import SeqcmpError, check_choice
from seqcmp.model.genetic_code import genetic_code
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.model.variants import ALIGNED, REARRANGED, ROTATED_NOTE, UNALIGNED, SampleVariants

_BLOCK_LETTERS = 1_000_000
_NOTES_BY_SEEDS = {
    UNALIGNED: "it shares hardly any word with the reference",
    REARRANGED: "many of its words are inverted or out of order, as they also are in a circle that needs --circular",
}


@dataclass(frozen=True)
class VariantsComparer(PairComparer):
    """It holds the whole reference. A run pairs each sample with one record, which only measures the work."""

    references: tuple[Reference, ...]
    scoring: SampleScoring
    algo: str
    signs: str
    min_quality: int

    problem = VARIANTS

    @classmethod
    def of(
        cls,
        records: Sequence[Record],
        scoring: SampleScoring,
        algo: str,
        strand: str | None,
        code_number: int | None,
        min_quality: int,
    ) -> Self:
        alphabet = scoring.alphabet
        strand = strand or ("both" if alphabet.is_nucleic else "forward")
        check_choice("strand", strand, SIGNS)
        for flag, given in {f"--strand {strand}": strand != "forward", "--genetic-code": code_number}.items():
            if given and not alphabet.is_nucleic:
                raise SeqcmpError(f"{flag} needs nucleotides, and the input is read as {alphabet}; drop it")
        if code_number is not None:
            genetic_code(code_number)
        ids = set()
        for record in records:
            if record.id in ids:
                raise SeqcmpError(f"the reference has two records named {record.id}; rename one, or drop it")
            if not record.letters:
                raise SeqcmpError(f"the reference's record {record.id} has no letters; drop it")
            ids.add(record.id)
        references = [
            Reference(each, scoring.spelt(each.letters), scoring.encode(each.letters), code_number) for each in records
        ]
        return cls(tuple(references), scoring, algo, SIGNS[strand], min_quality if alphabet.is_nucleic else 0)

    def block_cells(self, shape: PairShape) -> int:
        return _BLOCK_LETTERS * len(self.references[0])

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[SampleVariants]:
        yield self.variants_of(a, resources)

    def variants_of(self, sample: Record, resources: Resources) -> SampleVariants:
        scoring, placer = self.scoring, Placer(self.scoring, self.algo, resources)
        letters = scoring.spelt(trusted_letters(sample, self.min_quality))
        only = self.references[0].record.id if len(self.references) == 1 else None
        if not letters.strip(scoring.codes):
            note = "it has no plain letter" if letters == sample.letters.upper() else "no base reaches --min-quality"
            return SampleVariants(sample.id, only, UNALIGNED, True, note=note)
        candidates = placer.candidates(letters, self.references, self.signs)
        if status := placer.verdict_of_seeds(candidates):
            likeliest = only if status == UNALIGNED else candidates[0].reference.record.id
            note = _NOTES_BY_SEEDS[status]
            return SampleVariants(sample.id, likeliest, status, False, unaligned=candidates[0].plain, note=note)

        placement = without_chance(placer.best(candidates), scoring)
        is_kin = is_related(placement, scoring)
        if is_kin and placement.sample.reference.circular:
            placement = once_round(placement, placer, sample.circular)
        score = scoring.scheme.score_of(placement.value)
        result = SampleVariants(sample.id, only, UNALIGNED, placement.exact, placement.algorithm, score)
        if not is_kin:
            return replace(result, unaligned=placement.sample.plain, note="it matches no better than by chance")
        result.b, moved = placement.sample.reference.record.id, moved_parts(placement, scoring)
        if (cleaned := without_hairpins(placement, scoring, moved)) is not placement:
            placement, moved = cleaned, moved_parts(cleaned, scoring)
        if runs_round(placement, scoring, resources):
            result.status, result.note = REARRANGED, ROTATED_NOTE
        elif moved:
            result.status, result.note = REARRANGED, described(placement, moved)
        if not is_mostly_aligned(placement, scoring):
            return replace(result, unaligned=placement.sample.plain, note=result.note or "less than half of it aligns")
        result.status = REARRANGED if result.note else ALIGNED
        self._call(result, sample, placement, moved)
        return result

    def _call(self, result: SampleVariants, sample: Record, placement: Placement, moved: list[Moved]) -> None:
        reference, calls = placement.sample.reference, Calls(sample, placement, moved, self.scoring)
        if reference.record.features and self.scoring.alphabet.is_nucleic:
            covered = [edge for start, end in calls.covered for edge in (start - 1, end)]
            missing = sorted(edge for each in calls.missing for edge in (each.position - 1, each.end))
            reference.genes.annotate(
                calls.changes, lambda at: bisect_right(covered, at) % 2 > bisect_right(missing, at) % 2
            )
        result.strand, result.unaligned = placement.sample.strand, calls.unaligned
        result.variants, result.covered = calls.variants, calls.covered
        result.coverage = (sum(end - start + 1 for start, end in calls.covered) - result.missing) / len(reference)
        result.identity = calls.identical / calls.columns if calls.columns else None
