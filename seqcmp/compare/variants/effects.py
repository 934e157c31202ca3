"""What a sample's changes do to the proteins of the reference's genes."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, islice, takewhile
from typing import NamedTuple

from seqcmp.model.alphabet import Alphabet, reverse_complement
from seqcmp.model.features import CodingFeature
from seqcmp.model.genetic_code import STANDARD, UNKNOWN, genetic_code
from seqcmp.model.record import Record
from seqcmp.model.variants import Consequence, Variant

FRAMESHIFT = "frameshift"
_BIN = 1024  # letters of the reference that share a list of genes
_RESTORED_WITHIN = 30  # bases. Indels this near that together keep the frame are translated as one change


class Change(NamedTuple):
    """A slice of the whole record, and the bases that a sample has in its place."""

    variant: Variant
    start: int
    end: int
    bases: str
    slack: int = 0  # how far right an indel could as well lie


class _Edit(NamedTuple):
    """The same within a gene's coding bases."""

    start: int
    end: int
    bases: str
    variant: Variant

    @property
    def growth(self) -> int:
        return len(self.bases) - (self.end - self.start)


class Genes:
    def __init__(self, record: Record, code_number: int | None) -> None:
        letters = "N" * record.before + record.letters.upper().replace("U", "T") + "N" * record.after
        features = [each for each in dict.fromkeys(record.features) if not each.pseudo]
        self._genes = [_Gene(each, letters, code_number or each.transl_table or STANDARD) for each in features]
        self._bins: dict[int, list[int]] = defaultdict(list)
        for number, feature in enumerate(features):
            for start, end, _ in feature.parts:
                for each in range(start // _BIN, end // _BIN + 1):
                    self._bins[each].append(number)

    def annotate(self, changes: list[Change], is_called: Callable[[int], bool]) -> None:
        """Gives each change's variant its consequences. `is_called` takes an index into the whole record."""
        edits: dict[int, list[_Edit]] = defaultdict(list)
        for change in changes:
            bins = range(change.start // _BIN, change.end // _BIN + 1)
            for number in {number for each in bins for number in self._bins.get(each, ())}:
                edits[number] += self._genes[number].edits(change)
        for number in sorted(edits):
            for variant, consequence in self._genes[number].consequences(edits[number], is_called):
                if consequence not in variant._consequences:
                    variant._consequences += (consequence,)


@dataclass
class _Gene:
    feature: CodingFeature
    record: str
    code_number: int

    @cached_property
    def _offsets(self) -> list[int]:
        """Where each part starts among the coding bases, and where the last ends."""
        return list(
            accumulate((end - start for start, end, _ in self.feature.parts), initial=1 - self.feature.codon_start)
        )

    @cached_property
    def _coding(self) -> str:
        """Its whole codons."""
        bases = "".join(_on_strand(self.record[start:end], strand) for start, end, strand in self.feature.parts)
        return bases[-self._offsets[0] :][: max(self._offsets[-1], 0) // 3 * 3]

    def edits(self, change: Change) -> list[_Edit]:
        """An indel in a repeat at a gene's edge is taken to lie where it does least."""
        if not change.slack:
            return self._edits_at(change, 0)
        shifts = {0, change.slack}
        for edge in (edge for part in self.feature.parts for edge in part[:2]):
            shifts |= {shift for shift in (edge - change.start, edge - change.end) if 0 < shift < change.slack}
        size = change.end - change.start or len(change.bases)

        def harm(edits: list[_Edit]) -> tuple[bool, bool]:
            return bool(edits), abs(sum(edit.growth for edit in edits)) != size

        return min((self._edits_at(change, shift) for shift in sorted(shifts)), key=harm)

    def consequences(
        self, edits: list[_Edit], is_called: Callable[[int], bool]
    ) -> Iterator[tuple[Variant, Consequence]]:
        name, frame, is_stopped = self.feature.name, 0, False
        for group, end, growth in _sharing_codons(sorted(edits, key=lambda edit: edit[:2])):
            note = "after a new stop" if is_stopped else "after a frameshift" if frame else ""
            if growth % 3:
                frame, changes = (frame + growth) % 3, [FRAMESHIFT]
            else:
                first, old, new = self._translated(group, end, is_called)
                changes = _differences(first, old, new)
                is_stopped |= new.count("*") > old.count("*") and not frame
                if not changes:
                    note = "codon partly missing" if UNKNOWN in old + new else note or "silent"
            for edit in group:
                yield edit.variant, Consequence(name, tuple(changes), note)

    def _edits_at(self, change: Change, shift: int) -> list[_Edit]:
        start, end, bases = change.start + shift, change.end + shift, change.bases
        if shift and bases:
            bases = (bases + self.record[change.start : start])[shift:]
        edits, length = [], len(self._coding)
        for number, (first, stop, strand) in enumerate(self.feature.parts):
            low, high = max(start, first), min(end, stop)
            if not (low < high if start < end else first < start < stop or (start == stop and self._runs_on(number))):
                continue
            low, high = (low - first, high - first) if strand > 0 else (stop - high, stop - low)
            is_cut = high - low < end - start
            low, high = low + self._offsets[number], high + self._offsets[number]
            # A deletion that takes a gene's start or end away leaves no frame to shift, so whole codons go.
            if not bases and ((low <= 0 and is_cut) or low < 0):
                low, high = 0, high + -high % 3
            if not bases and ((high >= length and is_cut) or high > length):
                low, high = low - low % 3, length
            if high > 0 and low < length:
                edits.append(_Edit(low, min(high, length), _on_strand(bases, strand), change.variant))
        return edits

    def _runs_on(self, number: int) -> bool:
        """Whether the gene goes on from the very next letter after this part, as it does across the origin."""
        parts = self.feature.parts
        beside = number + parts[number].strand
        return 0 <= beside < len(parts) and parts[beside].start == parts[number].end % len(self.record)

    def _translated(self, group: list[_Edit], end: int, is_called: Callable[[int], bool]) -> tuple[int, str, str]:
        """The number of codons before the group's, and the residues of those in the reference and in the sample."""
        start = group[0].start // 3 * 3

        def called(low: int, high: int) -> str:
            return "".join([self._coding[at] if is_called(self._index_of(at)) else "N" for at in range(low, high)])

        old, new, done = self._coding[start:end], "", start
        for edit in group:
            new += called(done, edit.start) + edit.bases
            done = max(done, edit.end)
        new += called(done, end)
        code = genetic_code(self.code_number)
        old_residues, new_residues = code.translate(old), code.translate(new)
        if start == 0 and old[:3] in code.starts and not self.feature.partial_start and self.feature.codon_start == 1:
            # The standard code's other starts are so rarely used that a gene that loses ATG has lost its start.
            starts = {"ATG", old[:3]} if self.code_number == STANDARD else code.starts
            old_residues = "M" + old_residues[1:]
            new_residues = "M" + new_residues[1:] if new[:3] in starts else new_residues
        return start // 3, old_residues, new_residues

    def _index_of(self, offset: int) -> int:
        number = bisect_right(self._offsets, offset) - 1
        start, end, strand = self.feature.parts[number]
        return start + offset - self._offsets[number] if strand > 0 else end - 1 - offset + self._offsets[number]


def _sharing_codons(edits: list[_Edit]) -> Iterator[tuple[list[_Edit], int, int]]:
    """Groups of edits that must be translated together, each with the end of its last codon, and its growth."""
    start = 0
    while start < len(edits):
        stop, end, growth = start, 0, 0
        while stop < len(edits) and (stop == start or edits[stop].start < end or _is_restored(edits, stop, growth)):
            edit = edits[stop]
            stop, end, growth = stop + 1, max(end, edit.end + -edit.end % 3), growth + edit.growth
        yield edits[start:stop], end, growth
        start = stop


def _is_restored(edits: list[_Edit], start: int, growth: int) -> bool:
    """Whether the frame is shifted before this edit, and it and those near it shift it back."""
    if not growth % 3:
        return False
    near = takewhile(lambda edit: edit.start - edits[start - 1].end <= _RESTORED_WITHIN, islice(edits, start, None))
    return any((growth + more) % 3 == 0 for more in accumulate(edit.growth for edit in near))


def _differences(before: int, old: str, new: str) -> list[str]:
    """Between two runs of residues that follow `before` others. Deletions come first, and an insertion last."""
    if len(old) != len(new):
        same = _common_length(old, new)
        before, old, new = before + same, old[same:], new[same:]
        same = _common_length(old[::-1], new[::-1])
        old, new = old[: len(old) - same], new[: len(new) - same]
    pairs = enumerate(zip(old, new.rjust(len(old), "-"), strict=False), before + 1)
    changes = [f"{was}{number}{now}" for number, (was, now) in pairs if was != now and UNKNOWN not in (was, now)]
    return changes + [f"ins{before + len(old)}{new[len(old) :]}"] * (len(new) > len(old))


def _common_length(one: str, other: str) -> int:
    return next((at for at, (x, y) in enumerate(zip(one, other, strict=False)) if x != y), min(len(one), len(other)))


def _on_strand(bases: str, strand: int) -> str:
    return bases if strand > 0 else reverse_complement(bases, Alphabet.DNA)
