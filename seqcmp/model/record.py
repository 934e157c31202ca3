"""A named sequence, or a part of one."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from Bio.SeqRecord import SeqRecord

    from seqcmp.model.features import CodingFeature


@dataclass(slots=True)
class Record:
    id: str
    # As shown to the user. In a biological alphabet these are its letters alone, in either case,
    # and `-` where the reader was asked to keep gaps.
    letters: str
    description: str = ""
    # How many letters of the whole record were left out, so that positions can be those of the whole.
    before: int = 0
    after: int = 0
    qualities: str | None = None  # of `letters`, as in FASTQ
    index: int = 0  # its place among the records compared from its input, since ids may repeat
    had_gaps: bool = False  # gap characters were dropped, so positions are not those of the columns in its file
    circular: bool = False  # a part of a circle is not
    # In the positions of the whole record. They are read only on request, since that takes longer than the letters.
    features: "tuple[CodingFeature, ...]" = ()

    @property
    def whole_length(self) -> int:
        return self.before + len(self.letters) + self.after

    def to_biopython(self) -> "SeqRecord | str":
        from Bio.Seq import Seq
        from Bio.SeqRecord import SeqRecord

        if not self.letters.isascii():
            return self.letters  # which no Seq can hold
        return SeqRecord(Seq(self.letters), self.id, description=self.description)
