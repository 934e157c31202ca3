"""Reads the variants, the missing runs and the coverage off a sample's alignment."""

from collections.abc import Iterator
from itertools import pairwise

from seqcmp.compare.variants.effects import Change
from seqcmp.compare.variants.gaps import Gaps, shifted
from seqcmp.compare.variants.placing import Placement
from seqcmp.compare.variants.rearrangements import LEAST_MOVED_SEEDS, Moved
from seqcmp.compare.variants.scoring import SampleScoring
from seqcmp.engines.variants.task import Ungapped
from seqcmp.engines.variants.ungapped import CODE_IN_A, DIFFERENT, unequal_runs
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.record import Record
from seqcmp.model.variants import DELETION, INSERTION, MISSING, SNP, Span, Variant


class Calls:
    """Within, `b` counts along the reference as the engine saw it, and `a` along the strand that was aligned."""

    def __init__(self, record: Record, placement: Placement, moved: list[Moved], scoring: SampleScoring) -> None:
        self._record, self._placement, self._scoring = record, placement, scoring
        self._reference = placement.sample.reference
        self._size = len(self._reference)
        self._a, self._b = placement.sample.letters, placement.b_letters
        self._gaps = Gaps(self._a, self._b, scoring.codes, placement.offset, self._size)
        self._missing: list[tuple[int, int, int]] = []  # a slice of `b`, and its first letter in `a`
        self._reached: list[Span] = []
        self.changes: list[Change] = []
        self.identical = self.columns = 0  # of plain letters
        self.unaligned = self._plain(0, placement.stretches[0].a) + self._plain(placement.stretches[-1].a_end, None)

        for part in self._sure_parts(moved):
            stretches = self._gaps.leftmost(part)
            if not stretches[0].length:  # a gap that reaches the sample's end is no variant
                del stretches[0]
            for stretch in stretches:
                self._call_pairs(stretch)
            for before, after in pairwise(stretches):
                self._call_gap(before, after)
        self.covered = _merged([span for start, end in self._reached for span in self._spans(start, end)])
        self.missing = self._missing_runs()

    @property
    def variants(self) -> list[Variant]:
        found = [change.variant for change in self.changes] + self.missing
        return sorted(found, key=lambda each: (each.position, each.type != SNP))

    def _sure_parts(self, moved: list[Moved]) -> Iterator[list[Ungapped]]:
        """The alignment, parted at each gap that is no variant: one of a rearrangement, or one beside a code."""
        first, *others = self._placement.stretches
        part, start = [first], first.b
        for after in others:
            before = part[-1]
            if any(self._is_part_of(each, before, after) for each in moved):
                self._reached.append((start, before.b_end))
                self.unaligned += self._plain(before.a_end, after.a)
                start = after.b
            elif (shift := self._gaps.doubtful_shift(before, after)) is not None:
                before, after = shifted(before, after, shift)
                part[-1] = before
                if after.b > before.b_end:
                    self._missing.append((before.b_end, after.b, min(before.a_end, len(self._a) - 1)))
                elif not {self._a[before.a_end - 1], self._a[after.a]} & set(self._scoring.codes):
                    self._missing.append((before.b_end - 1, before.b_end, before.a_end - 1))
            else:
                part.append(after)
                continue
            yield part
            part = [after]
        self._reached.append((start, part[-1].b_end))
        yield part

    def _is_part_of(self, moved: Moved, before: Ungapped, after: Ungapped) -> bool:
        """Whether a gap inserts those letters, or deletes what they match."""
        deleted = (moved.hits - self._placement.offset - before.b_end) % self._size < after.b - before.b_end
        return moved.a == before.a_end or int(deleted.sum()) >= LEAST_MOVED_SEEDS

    def _call_pairs(self, stretch: Ungapped) -> None:
        a, b, length = stretch
        placement = self._placement
        self.columns += length
        self.identical += length
        for kind, start, end in unequal_runs(placement.sample.codes, placement.b, self._scoring.code_range, *stretch):
            self.identical -= end - start
            self.columns -= (end - start) * (kind != DIFFERENT)
            if kind == CODE_IN_A:
                self._missing.append((b + start, b + end, a + start))
            for at in range(start, end) if kind == DIFFERENT else ():
                variant = self._variant(SNP, a + at, b + at, self._b[b + at], self._a[a + at])
                self.changes.append(Change(variant, variant.position - 1, variant.position, self._a[a + at]))

    def _call_gap(self, before: Ungapped, after: Ungapped) -> None:
        deleted, inserted = self._b[before.b_end : after.b], self._a[before.a_end : after.a]
        slack, last = self._gaps.slack(before, after), before.a_end - 1
        self.columns += len(deleted) + len(inserted)
        if deleted:
            if self._gaps.is_origin(before.b_end):  # with no base before it, VCF takes the one after
                base = self._b[after.b]
                variant = self._variant(DELETION, after.a, before.b_end, deleted + base, base)
            else:
                base = self._b[before.b_end - 1]
                variant = self._variant(DELETION, last, before.b_end - 1, base + deleted, base)
            start = self._position(before.b_end) - 1
            self.changes.append(Change(variant, start, start + len(deleted), "", slack))
        if inserted:
            base = self._b[after.b - 1]
            variant = self._variant(INSERTION, last, after.b - 1, base, base + inserted)
            self.changes.append(Change(variant, variant.position, variant.position, inserted, slack))

    def _missing_runs(self) -> list[Variant]:
        runs: list[list[int]] = []
        for start, end, a in sorted(self._missing):
            if runs and start <= runs[-1][1]:
                runs[-1][1] = max(end, runs[-1][1])
            else:
                runs.append([start, end, a])
        found: list[Variant] = []
        for start, end, a in runs:
            for first, last in self._spans(start, end):
                found.append(self._located(MISSING, a, first, last, None, None))
                a = min(a + last - first + 1, len(self._a) - 1)
        return found

    def _variant(self, kind: str, a: int, b: int, ref: str, alt: str) -> Variant:
        if self._scoring.alphabet is Alphabet.RNA:
            ref, alt = ref.replace("T", "U"), alt.replace("T", "U")
        position = self._position(b)
        return self._located(kind, a, position, position + len(ref) - 1, ref, alt)

    def _located(self, kind: str, a: int, position: int, end: int, ref: str | None, alt: str | None) -> Variant:
        sample, record = self._placement.sample, self._record
        a = (a + sample.rotation) % len(self._a)
        a_position = record.before + (a + 1 if sample.strand == "+" else len(self._a) - a)
        return Variant(record.id, self._reference.record.id, kind, position, end, ref, alt, a_position, sample.strand)

    def _position(self, b: int) -> int:
        return self._reference.record.before + (self._placement.offset + b) % self._size + 1

    def _spans(self, start: int, end: int) -> list[Span]:
        """A slice of `b` in the record's positions. One that passes the origin is two."""
        first = self._position(start)
        last, limit = first + end - start - 1, self._reference.record.before + self._size
        return [(first, limit), (1, last - limit)] if last > limit else [(first, last)] * (end > start)

    def _plain(self, start: int, stop: int | None) -> int:
        return self._scoring.count_plain(self._a[start:stop])


def _merged(spans: list[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged
