"""Clustal alignments, and those that other aligners write in its layout."""

import re
from collections.abc import Iterator

from seqcmp.reading import limits
from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.formats.alignment_rows import read_alignment
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings
from seqcmp.reading.sniffing import FIRST_LINES

_CLUSTAL_TITLE = re.compile(f"^(?:CLUSTAL\\b|{FIRST_LINES['clustal']})", re.MULTILINE)


def read_clustal(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    for entry in _entries(document):
        yield read_alignment(document, entry, "clustal", settings.as_text)


def _entries(document: Document) -> Iterator[LineBlock]:
    texts = (block.text for block in document.whole_line_blocks())
    whole = LineBlock(limits.joined(texts, document.name, limits.RECORD), 1)
    starts = [title.start() for title in _CLUSTAL_TITLE.finditer(whole.text)]
    line = whole.line_at(starts[0]) if starts else 1
    for start, end in zip(starts, [*starts[1:], None], strict=False):
        yield LineBlock(whole.text[start:end], line)
        line += whole.text.count("\n", start, end)
