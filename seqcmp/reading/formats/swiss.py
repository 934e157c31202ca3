"""Swiss-Prot, through Biopython."""

import io
from collections.abc import Iterator
from typing import Any

from Bio import SeqIO

from seqcmp.reading.document import Document
from seqcmp.reading.formats.flat_file import FlatFormat, read_flat_file
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings


def _parse(entry: str) -> Any:
    if "\nAC   " not in entry:  # which Biopython needs, and EMBOSS leaves out
        entry = entry.replace("\n", f"\nAC   {entry.split()[1]};\n", 1)
    return SeqIO.read(io.StringIO(entry), "swiss")


_SWISS = FlatFormat("Swiss-Prot", "ID   ", "SQ   ", "     X\n", _parse, r"(?>\nFT\b.*)++")


def read_swiss(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    return read_flat_file(document, _SWISS, settings)
