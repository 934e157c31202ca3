"""EMBL, through Biopython."""

import io
from collections.abc import Iterator
from typing import Any

from Bio.GenBank.Scanner import EmblScanner

from seqcmp.reading.document import Document
from seqcmp.reading.formats.flat_file import FlatFormat, read_flat_file
from seqcmp.reading.parsed_records import ParsedRecords


def read_embl(document: Document, as_text: bool) -> Iterator[ParsedRecords]:
    return read_flat_file(document, FlatFormat("EMBL", "ID   ", "SQ   ", "     {} 1\n", _parse), as_text)


def _parse(entry: str) -> Any:
    return EmblScanner().parse(io.StringIO(entry), do_features=False)
