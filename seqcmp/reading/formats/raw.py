"""One sequence with no header, on any number of lines."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from seqcmp.model.errors import warn
from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.formats.fasta import read_headless
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings
from seqcmp.reading.sniffing import content_lines
from seqcmp.reading.titles import is_title, title_line


def read_raw(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    return read_headless(document, blocks_below_title(document, settings.as_text), settings)


def blocks_below_title(document: Document, as_text: bool) -> Iterator[LineBlock]:
    if as_text or not (line := title_line(document)):
        return document.blocks()
    _check_is_only_title(document, line)
    warn(f"{document.place(line)} is taken for a title, and left out; put '>' before it to name the sequence")
    return map(partial(_without_line, line), document.blocks())


def _check_is_only_title(document: Document, title: int) -> None:
    below = enumerate(document.head.split("\n")[title:], title + 1)
    lines = [(number, line.strip()) for number, line in below if content_lines(line)]
    for (number, line), (_, following) in pairwise(lines):
        if is_title(line, following):
            raise document.fault(number, f"{line[:40]!r} looks like a name; put '>' before the name of each sequence")


def _without_line(number: int, block: LineBlock) -> LineBlock:
    if not block.line <= number < (block.next_line or 0):
        return block
    lines = block.text.split("\n")
    lines[number - block.line] = ""
    return block._replace(text="\n".join(lines))
