"""The results of a database search."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from seqcmp.model.alignment import Alignment
from seqcmp.model.alphabet import Alphabet, reverse_complement
from seqcmp.model.codons import CODON, frame_translation
from seqcmp.model.encoding import Encoder
from seqcmp.model.packed import byte_codes
from seqcmp.model.path import Path
from seqcmp.model.record import Record

if TYPE_CHECKING:
    import Bio.Align


class ReadingFrame(NamedTuple):
    """Of the sequence that was translated."""

    side: str  # "a" or "b"
    offset: int  # the letters before the first codon, on the alignment's strand
    genetic_code: int


@dataclass(eq=False, repr=False)
class Similarity(Alignment):
    """A local alignment with its significance.

    Public, besides an Alignment's: `bits`, `evalue`, `bias` and `frame`. If one sequence was translated, the rows,
    the CIGAR and the counts are of residues, `strand` is that sequence's, and the spans are still the records'.
    """

    bits: float = field(kw_only=True)
    evalue: float = field(kw_only=True)
    bias: float = field(kw_only=True)  # the bits that were taken off for low complexity
    reading: ReadingFrame | None = field(kw_only=True)

    def __repr__(self) -> str:
        return f"<Similarity bits={self.bits:.1f} evalue={self.evalue:.2g} a_span={self.a_span} b_span={self.b_span}>"

    @property
    def frame(self) -> int | None:
        """From 1 to 3, or from -1 to -3, in the whole record."""
        if self.reading is None:
            return None
        record: Record = getattr(self, self.reading.side)
        if self.strand == "-":
            return -((record.after + self.reading.offset) % CODON + 1)
        return (record.before + self.reading.offset) % CODON + 1

    @property
    def rank(self) -> tuple[float | str, ...]:
        """Best first. No two of a query tie, so the order does not show how the work was divided."""
        return self.evalue, -self.bits, self.b.index, self.strand, *self.b_span, *self.a_span

    @property
    def a_span(self) -> tuple[int, int]:
        return self._span("a", self.a, self.path.a_start, self.path.a_end)

    @property
    def b_span(self) -> tuple[int, int]:
        return self._span("b", self.b, self.path.b_start, self.path.b_end)

    @property
    def a_coverage(self) -> float:
        start, end = self.a_span
        return (end - start) / self.a_length

    @property
    def b_coverage(self) -> float:
        start, end = self.b_span
        return (end - start) / self.b_length

    @cached_property
    def oriented_a(self) -> str:
        return self._compared("a", self.a, 0, len(self.a.letters))

    @cached_property
    def oriented_b(self) -> str:
        return self._compared("b", self.b, 0, len(self.b.letters))

    def is_translated(self, side: str) -> bool:
        return self.reading is not None and self.reading.side == side

    def is_reversed(self, side: str) -> bool:
        return self.strand == "-" and side == (self.reading.side if self.reading else "a")

    def to_biopython(self) -> "Bio.Align.Alignment":
        """As an Alignment's. A translated sequence appears as its whole reading frame."""
        if self.reading is None:
            return super().to_biopython()
        a, b = replace(self.a, letters=self.oriented_a), replace(self.b, letters=self.oriented_b)
        return Alignment(a, b, self.model, self.algorithm, self.exact, self.score, "+", self.path).to_biopython()

    @cached_property
    def _rows(self) -> tuple[str, str]:
        return Path(self.path.packed, 0, 0).rows(*self._aligned_letters())

    def _aligned_letters(self) -> tuple[str, str]:
        """Without turning or translating the rest of a genome."""
        path = self.path
        return self._compared("a", self.a, path.a_start, path.a_end), self._compared(
            "b", self.b, path.b_start, path.b_end
        )

    def _span(self, side: str, record: Record, start: int, end: int) -> tuple[int, int]:
        if self.reading and self.is_translated(side):
            start, end = (min(self.reading.offset + CODON * each, len(record.letters)) for each in (start, end))
        if self.is_reversed(side):
            start, end = len(record.letters) - end, len(record.letters) - start
        return record.before + start, record.before + end

    def _compared(self, side: str, record: Record, start: int, end: int) -> str:
        """The letters between two positions of the path."""
        start, end = self._span(side, record, start, end)
        letters = record.letters[start - record.before : end - record.before]
        if self.is_reversed(side):
            letters = reverse_complement(letters, Alphabet.DNA if self.reading else self.model.scheme.encoder.alphabet)
        if self.reading and self.is_translated(side):
            return frame_translation(byte_codes(letters, Encoder(Alphabet.DNA))[0], self.reading.genetic_code)
        return letters


@dataclass
class QueryHits:
    query: Record
    hits: list[Similarity] = field(default_factory=list)
    discounted: int = 0  # alignments that only low complexity made significant; all of them, unless `is_cut`
    is_cut: bool = False  # whether there may be more targets than were asked for

    def keep_best(self, top: int | None) -> None:
        """Ranks the hits, and keeps those of so many targets."""
        self.hits.sort(key=lambda hit: hit.rank)
        wanted = set(list(dict.fromkeys(hit.b.index for hit in self.hits))[:top])
        self.hits = [hit for hit in self.hits if hit.b.index in wanted]
        self.is_cut = len(wanted) == top
