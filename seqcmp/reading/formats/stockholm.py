"""Stockholm alignments."""

from collections.abc import Iterator

from seqcmp.reading.document import Document
from seqcmp.reading.formats.alignment_rows import read_alignment
from seqcmp.reading.formats.entries import read_entries
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings


def read_stockholm(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    for entry in read_entries(document, "Stockholm", "# STOCKHOLM"):
        yield read_alignment(document, entry, "stockholm", settings.as_text)
