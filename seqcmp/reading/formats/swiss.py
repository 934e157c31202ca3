"""Swiss-Prot, through Biopython."""

import io
from collections.abc import Iterator
from typing import Any

from Bio import SeqIO

from seqcmp.reading.document import Document
from seqcmp.reading.formats.flat_file import FlatFormat, read_flat_file
from seqcmp.reading.parsed_records import ParsedRecords


def read_swiss(document: Document, as_text: bool) -> Iterator[ParsedRecords]:
    return read_flat_file(document, FlatFormat("Swiss-Prot", "ID   ", "SQ   ", "     {}\n", _parse), as_text)


def _parse(entry: str) -> Any:
    return SeqIO.read(io.StringIO(entry), "swiss")
