"""GenBank, through Biopython."""

import io
from collections.abc import Iterator
from typing import Any

from Bio.GenBank.Scanner import GenBankScanner

from seqcmp.reading.document import Document
from seqcmp.reading.formats.flat_file import FlatFormat, read_flat_file
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings


def _parse(entry: str) -> Any:
    first_line, _, rest = entry.partition("\n")
    # Plasmid editors lay this line out in ways that Biopython refuses, and only the name is needed.
    first_line = "LOCUS       " + "".join(first_line.split()[1:2])
    return GenBankScanner().parse(io.StringIO(f"{first_line}\n{rest}"), do_features=False)


GENBANK = FlatFormat("GenBank", "LOCUS", "ORIGIN", "        1 n\n", _parse, r"\nFEATURES\b.*(?>\n(?:[ \t].*|(?=\n)))*+")


def read_genbank(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    return read_flat_file(document, GENBANK, settings)
