"""Records as parsers hand them over: many at a time, so that checks run on long strings."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import repeat
from typing import NamedTuple

from seqcmp.model.features import Annotation
from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.letters import NOT_NUCLEOTIDE, first_stray, layout_fault, normalised, without_layout


class ParseSettings(NamedTuple):
    title: str  # for the record of a format that names none
    as_text: bool = False
    keep_features: bool = False


@dataclass
class ParsedRecords:
    titles: list[str]  # an id, then any description
    sequences: list[str]  # normalised, unless the alphabet is text
    # For a record's index, the line of its first letter that is no nucleotide, or else its first line.
    # A binary file has only line 0.
    line_of: Callable[[int], int]
    qualities: list[str] | None = None
    annotations: list[Annotation] | None = None

    @classmethod
    def of_one(cls, title: str, sequence: str, line: int, annotation: Annotation | None = None) -> "ParsedRecords":
        return cls([title], [sequence], lambda _: line, None, annotation and [annotation])

    def only(self, indexes: list[int]) -> "ParsedRecords":
        return ParsedRecords(
            [self.titles[index] for index in indexes],
            [self.sequences[index] for index in indexes],
            lambda index: self.line_of(indexes[index]),
            self.qualities and [self.qualities[index] for index in indexes],
            self.annotations and [self.annotations[index] for index in indexes],
        )


def checked_letters(document: Document, text: str, line: int) -> str:
    """The letters on one line of sequence."""
    letters = without_layout(text)
    if first_stray(letters):
        raise document.fault(line, layout_fault(text))
    return letters


def checked_records(
    document: Document, titles: list[str], sequences: list[str], lines: list[int], as_text: bool
) -> ParsedRecords:
    """For parsers that hand over each sequence as it stands in the file, and know only where it starts."""
    if as_text:
        return ParsedRecords(titles, sequences, lines.__getitem__)
    plain = normalised(sequences) if "\n" not in "".join(sequences) else None
    plain = plain or normalised(list(map(checked_letters, repeat(document), sequences, lines)))
    return ParsedRecords(titles, plain or [], lines.__getitem__)


def one_word(name: str) -> str:
    """A name as an id, which ends at the first blank."""
    return "_".join(name.split())


def first_other_letter(block: LineBlock) -> int | None:
    """The first line with a letter that is no nucleotide, in a block that holds only sequence."""
    found = NOT_NUCLEOTIDE.search(block.text)
    return block.line_at(found.start()) if found else None
