"""The result of aligning a transcript with a genome."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from math import log
from typing import TYPE_CHECKING

import numpy as np

from seqcmp.model.alignment import Alignment
from seqcmp.model.alphabet import Alphabet, reverse_complement
from seqcmp.model.evidence import evidence
from seqcmp.model.path import DELETE, INSERT, path_of_columns
from seqcmp.model.splicing import KNOWN_SIGNALS, Span

if TYPE_CHECKING:
    import Bio.Align

_CLEAR_EVIDENCE = 10  # nats. Real genomes hold more repeated words than random letters would
_NATS_OF_A_SIGNAL = 4  # less than those of four given letters, since there are several signals
_HIGHEST_CHANCE = 0.95


@dataclass(eq=False, repr=False, kw_only=True)
class SplicedAlignment(Alignment):
    """A transcript `a` on a genome `b`. The rows and the counts are those of the exons alone.

    Public: those of an `Alignment`, and `exons`, `a_exons`, `signals`, `direction`, `unaligned` and `significant`.
    """

    # `path` runs through the exons' letters, joined.
    exons: list[Span] = field(default_factory=list)  # slices of B, in its order
    direction: str | None = None  # the strand of B that the gene is on, if its introns tell
    targets: int = 1  # how many A was aligned with, each of which gave chance a try

    def __repr__(self) -> str:
        return f"<SplicedAlignment score={self.score} a_span={self.a_span} exons={self.exons}>"

    @property
    def cigar(self) -> str:
        columns, introns = self.path.columns(), ["", *(f"{end - start}N" for start, end in self.introns)]
        exons = (path_of_columns(columns[each]).cigar for each in self.exon_columns)
        return "".join(intron + exon for intron, exon in zip(introns, exons, strict=False))

    @property
    def b_span(self) -> Span:
        return (self.exons[0][0], self.exons[-1][1]) if self.exons else (self.b.before, self.b.before)

    @cached_property
    def oriented_b(self) -> str:
        return "".join(map(self.b_letters, self.exons))

    @property
    def introns(self) -> list[Span]:
        return [(left[1], right[0]) for left, right in pairwise(self.exons)]

    @cached_property
    def exon_columns(self) -> list[slice]:
        in_b = np.flatnonzero(self.path.columns() != INSERT)
        ends = in_b[np.cumsum([end - start for start, end in self.exons], dtype=np.intp) - 1] + 1
        return [slice(*each) for each in pairwise([0, *ends.tolist()])]

    @property
    def a_exons(self) -> list[Span]:
        """The part of A that each exon holds, as a slice of its forward strand."""
        is_in_a, (start, end) = self.path.columns() != DELETE, self.a_span
        edges = np.cumsum([0, *(np.count_nonzero(is_in_a[each]) for each in self.exon_columns)]).tolist()
        if self.strand == "-":
            return [(end - last, end - first) for first, last in pairwise(edges)]
        return [(start + first, start + last) for first, last in pairwise(edges)]

    @property
    def gene_strand(self) -> str:
        """Where no intron tells, A is taken to read as the gene does."""
        return self.direction or self.strand

    @cached_property
    def signals(self) -> list[str]:
        """The first two and the last two letters of each intron, such as GT-AG, on the gene's strand."""
        signals = [
            f"{self.b_letters((start, start + 2))}-{self.b_letters((end - 2, end))}".upper().replace("U", "T")
            for start, end in self.introns
        ]
        return [reverse_complement(each, Alphabet.DNA) for each in signals] if self.gene_strand == "-" else signals

    @property
    def unaligned(self) -> tuple[int, int]:
        """How many letters of A, as it was given, come before the aligned part, and how many after."""
        if not self.exons:
            return len(self.a.letters), 0
        start, end = self.a_span
        return start - self.a.before, self.a.before + len(self.a.letters) - end

    @cached_property
    def evidence(self) -> float:
        """Each intron was free to choose its place and its length. Letters of a few kinds match more easily."""
        pairs, size = self.length - self.gaps - self.skipped, len(self.b.letters)
        if not pairs:
            return 0
        letters = self.oriented_b.upper().replace("U", "T")
        counts = [letters.count(base) for base in "ACGT"]
        chance = min(sum(count**2 for count in counts) / sum(counts) ** 2, _HIGHEST_CHANCE)
        introns = sum(log(size * pairs) - _NATS_OF_A_SIGNAL * (each in KNOWN_SIGNALS) for each in self.signals)
        places = 2 * self.targets * size * (len(self.a.letters) - pairs + 1)
        return evidence(self.identities, pairs, self.gap_runs, self.gaps, chance) - introns - log(places)

    @property
    def significant(self) -> bool:
        """Whether it is clearly better than unrelated sequences would give."""
        return self.evidence > _CLEAR_EVIDENCE

    def b_letters(self, span: Span) -> str:
        return self.b.letters[span[0] - self.b.before : span[1] - self.b.before]

    def to_biopython(self) -> "Bio.Align.Alignment":
        """The same alignment, with A as its first row and B as its second. An intron is a gap in A."""
        junctions = np.array([each.stop for each in self.exon_columns[:-1]], np.intp)
        columns = np.insert(self.path.columns(), junctions.repeat([end - start for start, end in self.introns]), DELETE)
        path = path_of_columns(columns, self.path.a_start, self.b_span[0] - self.b.before)
        scored = self.a, self.b, self.model, self.algorithm, self.exact, self.score, self.strand
        return Alignment(*scored, path).to_biopython()
