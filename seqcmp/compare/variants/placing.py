"""Finds the record, the strand and the cut of a circle that a sample fits best, and aligns it there.

Seeds give the order in which to try them, and a bound on each one's score that rules most out.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from seqcmp.compare.variants.reference import Reference
from seqcmp.compare.variants.scoring import SampleScoring
from seqcmp.engines.engine import AUTO
from seqcmp.engines.strips.anchors import longest_rising
from seqcmp.engines.variants.catalog import VARIANTS, beyond_seeds
from seqcmp.engines.variants.seed_index import ABSENT, with_neighbour
from seqcmp.engines.variants.task import SampleTask, Ungapped
from seqcmp.model.alphabet import Alphabet, reverse_complement
from seqcmp.model.encoding import CodeArray, Encoder
from seqcmp.model.ends import MODES
from seqcmp.model.resources import Resources
from seqcmp.model.variants import REARRANGED, UNALIGNED

# A table of more cells takes over a second, and is not swept only to confirm what its seeds say.
_MANY_CELLS = 20_000_000_000
_MARGIN = 32  # letters of a circle that are repeated past its cut, so that ends that overlap show


@dataclass(frozen=True)
class Candidate:
    """One strand of a sample, beside one record. The reverse strand is spelt out only if it is aligned."""

    reference: Reference
    strand: str
    forward_letters: str  # capitals, with T for U
    forward_codes: CodeArray
    plain: int  # how many of them are no code
    rotation: int = 0  # how many letters of this strand were moved from its start to its end

    def __len__(self) -> int:
        return len(self.forward_codes)

    @property
    def cells(self) -> int:
        return len(self) * len(self.reference)

    @cached_property
    def letters(self) -> str:
        return self.forward_letters if self.strand == "+" else reverse_complement(self.forward_letters, Alphabet.DNA)

    @cached_property
    def codes(self) -> CodeArray:
        return self.forward_codes if self.strand == "+" else Encoder(Alphabet.DNA).encode(self.letters).sequences[0]

    @cached_property
    def positions(self) -> NDArray[np.int32]:
        return self.reference.seeds.positions(self.forward_codes, self.strand == "-")

    @cached_property
    def hits(self) -> NDArray[np.int32]:
        """Where its seeds lie in the record, less those that may be chance."""
        return self.positions[with_neighbour(self.positions, self.reference.seeds.length)]

    def rotated(self, by: int) -> "Candidate":
        cut = by if self.strand == "+" else len(self) - by
        letters = self.forward_letters[cut:] + self.forward_letters[:cut]
        return replace(self, forward_letters=letters, forward_codes=np.roll(self.forward_codes, -cut), rotation=by)


@dataclass(frozen=True)
class Placement:
    sample: Candidate
    # The reference as the engine saw it. For a circle, that starts at `offset` and may pass the origin.
    b: CodeArray
    offset: int
    stretches: list[Ungapped]
    value: int
    algorithm: str
    exact: bool = True

    @cached_property
    def b_letters(self) -> str:
        letters = self.sample.reference.letters
        stop = self.offset + len(self.b)
        return (letters * -(-stop // len(letters)))[self.offset : stop]


@dataclass(frozen=True)
class Placer:
    scoring: SampleScoring
    algo: str
    resources: Resources

    def candidates(self, letters: str, references: tuple[Reference, ...], signs: str) -> list[Candidate]:
        """The likeliest first."""
        codes = self.scoring.encode(letters)
        plain = len(codes) - int(np.count_nonzero(self.scoring.is_code(codes)))
        found = [Candidate(reference, sign, letters, codes, plain) for reference in references for sign in signs]
        if not self.scoring.alphabet.is_nucleic:
            return found
        # Where most seeds of the first are found, the other strand is no likelier, and need not be looked up.
        if len(references) == 1 and 4 * len(found[0].hits) > 3 * len(found[0].positions):
            return found
        return sorted(found, key=lambda each: -len(each.hits))

    def verdict_of_seeds(self, candidates: list[Candidate]) -> str | None:
        """The status of a long sample that its seeds show to be not worth aligning. It is not proved."""
        best = candidates[0]
        if best.cells <= _MANY_CELLS or self.algo != AUTO or not self.scoring.alphabet.is_nucleic:
            return None
        size = len(best.reference)
        if len(best.hits) * best.reference.seeds.length <= min(len(best), size) // 100:
            return UNALIGNED
        in_order = len(longest_rising((best.hits - best.hits[0]) % size if best.reference.circular else best.hits))
        every = sum(len(each.hits) for each in candidates if each.reference is best.reference)
        return REARRANGED if in_order < 0.8 * every else None

    def best(self, candidates: list[Candidate]) -> Placement:
        best, is_proved = self.aligned(candidates[0]), True
        for other in candidates[1:]:
            if self._cannot_pass(other, best.value):
                continue
            if self._is_hopeless(other, best.sample):
                is_proved = False
                continue
            placement = self.aligned(other)
            loser, best = (best, placement) if placement.value > best.value else (placement, best)
            is_proved &= loser.exact or self._is_best_cut(loser.sample, best.value)
        return best if is_proved else replace(best, exact=False)

    def aligned(self, sample: Candidate) -> Placement:
        reference = sample.reference
        offset, b = self._cut(sample) if reference.circular else (0, reference.codes)
        engine, (value, stretches, is_clear) = VARIANTS.solve(self._task(sample, b), self.algo)
        # Anchors hold for every cut of a circle, if they were proved among all of its words.
        is_anchored = is_clear and len(b) >= len(reference) + _MARGIN
        is_exact = not reference.circular or is_anchored or self._is_best_cut(sample, value)
        return Placement(sample, b, offset, stretches, value, engine.name, is_exact)

    def _task(self, sample: Candidate, b: CodeArray, traced: bool = True) -> SampleTask:
        scoring, reference, is_nucleic = self.scoring.scoring, sample.reference, self.scoring.alphabet.is_nucleic
        assert scoring.table is not None
        free = MODES["semiglobal" if reference.circular else "overlap"]
        task = SampleTask(sample.codes, b, len(scoring.table), traced, self.resources, scoring, False, free)
        task.is_nucleic = is_nucleic
        if is_nucleic and not reference.circular:
            task.seeds, task.positions = reference.seeds, sample.positions
        return task

    def _is_hopeless(self, other: Candidate, best: Candidate) -> bool:
        return other.cells > _MANY_CELLS and self.scoring.alphabet.is_nucleic and 4 * len(other.hits) < len(best.hits)

    def _cannot_pass(self, sample: Candidate, value: int) -> bool:
        """Whether its length, or the seeds that the record lacks, prove that no alignment of it scores more."""
        reference, scoring = sample.reference, self.scoring.scoring
        if scoring.best * (len(sample) if reference.circular else min(len(sample), len(reference))) <= value:
            return True
        if beyond_seeds(scoring, self.scoring.alphabet.is_nucleic):
            return False
        seeds = reference.seeds
        needed = -((value - scoring.match * sample.plain) // seeds.breaking_cost(scoring))
        needed += 0 if reference.circular else 2  # a free overhang may break a seed for less than the usual cost
        some = seeds.positions(sample.forward_codes[: 2 * needed * seeds.length], sample.strand == "-")
        return bool(
            np.count_nonzero(some == ABSENT) >= needed or np.count_nonzero(sample.positions == ABSENT) >= needed
        )

    def _cut(self, sample: Candidate) -> tuple[int, CodeArray]:
        """The circle from before the sample's first seed to past its last. Each end may use the arc between those."""
        codes, size = sample.reference.codes, len(sample.reference)
        if not self.scoring.alphabet.is_nucleic or not len(sample.hits):
            return 0, np.resize(codes, 2 * size)
        first = int(sample.hits[0])
        span = (int(sample.hits[-1]) - first) % size + sample.reference.seeds.length
        reach = len(sample) * self.scoring.scoring.best // max(self.scoring.scoring.extend, 1)
        room = min(max(size - span, 0), reach) + _MARGIN
        offset = (first - room) % size
        return offset, np.resize(np.roll(codes, -offset), span + 2 * room)

    def _is_best_cut(self, sample: Candidate, value: int) -> bool:
        """Whether it is proved that no alignment that goes once round the circle scores more than this."""
        if self._cannot_pass(sample, value):
            return True
        if 2 * sample.cells > _MANY_CELLS:
            return False
        twice = np.resize(sample.reference.codes, 2 * len(sample.reference))
        return VARIANTS.solve(self._task(sample, twice, traced=False), "simd")[1].value <= value
