"""Records as parsers hand them over: many at a time, so that checks run on long strings."""

from collections.abc import Callable
from dataclasses import dataclass

from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.letters import NOT_NUCLEOTIDE, first_stray, stray_message, without_layout


@dataclass
class ParsedRecords:
    titles: list[str]  # an id, then any description
    sequences: list[str]  # normalised, unless the alphabet is text
    # For a record's index, the line of its first letter that is no nucleotide, or else its first line.
    line_of: Callable[[int], int]
    qualities: list[str] | None = None

    @classmethod
    def of_one(cls, title: str, sequence: str, line: int) -> "ParsedRecords":
        return cls([title], [sequence], lambda _: line)

    def only(self, indexes: list[int]) -> "ParsedRecords":
        return ParsedRecords(
            [self.titles[index] for index in indexes],
            [self.sequences[index] for index in indexes],
            lambda index: self.line_of(indexes[index]),
            self.qualities and [self.qualities[index] for index in indexes],
        )


def checked_letters(document: Document, text: str, line: int) -> str:
    """The letters on one line of sequence."""
    letters = without_layout(text)
    if stray := first_stray(letters):
        raise document.fault(line, stray_message(stray))
    return letters


def first_other_letter(block: LineBlock) -> int | None:
    """The first line with a letter that is no nucleotide, in a block that holds only sequence."""
    found = NOT_NUCLEOTIDE.search(block.text)
    return block.line_at(found.start()) if found else None
