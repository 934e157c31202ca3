"""EMBL and its dialects, such as IMGT, through Biopython."""

import io
import re
from collections.abc import Iterator
from typing import Any

from Bio.GenBank.Scanner import EmblScanner

from seqcmp.reading.document import Document
from seqcmp.reading.formats.flat_file import FlatFormat, read_flat_file
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings


def _parse(entry: str) -> Any:
    first_line, _, rest = entry.partition("\n")
    if first_line.count(";") == 5:  # IMGT has no topology, and its data class comes in that place
        first_line = "{0};{1}; linear;{3};{2};{4};{5}".format(*first_line.split(";"))
    # These say what an entry was assembled from, and Biopython expects them just above the letters.
    rest = re.sub(r"(?m)^CO\b.*\n", "", rest)
    return EmblScanner().parse(io.StringIO(f"{first_line}\n{rest}"), do_features=False)


EMBL = FlatFormat(
    "EMBL", "ID   ", "SQ   ", "     n 1\n", _parse, r"\nF[HT]\b.*(?>\n(?:F[HT]\b.*|XX[ \t]*(?=\nF[HT])|[ \t]*(?=\n)))*+"
)


def read_embl(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    return read_flat_file(document, EMBL, settings)
