"""The CDS features of a GenBank or EMBL entry. Biopython parses each alone, so that a bad one spoils no other."""

import re
import warnings
from collections.abc import Iterator
from typing import Any

from Bio import BiopythonParserWarning
from Bio.GenBank.Scanner import GenBankScanner
from Bio.SeqFeature import Location, SeqFeature

from seqcmp.model.features import CodingFeature
from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.features import from_biopython, leave_out

# Keys are indented by a few columns, and the lines that continue them by more.
_CDS = re.compile(r"\n(?:FT)?(?: {1,9}|\t)CDS[ \t]+(.*(?>\n(?:FT)?(?:(?: {10}|\t\t| +\t).*|[ \t]*(?=\n)))*+)")


def coding_features(
    document: Document, table: LineBlock, length: int | None, circular: bool
) -> Iterator[CodingFeature]:
    line, counted_to = table.line, 0
    for found in _CDS.finditer(table.text):
        line, counted_to = line + table.text.count("\n", counted_to, found.start(1)), found.start(1)
        first, *rest = found[1].split("\n")
        try:
            feature = _parse([first.strip(), *(each.removeprefix("FT").strip() for each in rest)], length, circular)
        except (ValueError, AssertionError, LookupError, AttributeError, TypeError, RecursionError):
            leave_out(document.place(line), f"its location, {first.strip()[:60]}, or a qualifier is malformed")
        else:
            yield from from_biopython([feature], document.place(line))


def _parse(lines: list[str], length: int | None, circular: bool) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", BiopythonParserWarning)
        _, location, qualifiers = GenBankScanner().parse_feature("CDS", lines)
        location = re.sub(r"(?<![0-9])([0-9]+)>", r">\1", "".join(location.split()))  # as IMGT writes it
        values = {key: [(value or "").strip('"')] for key, value in reversed(qualifiers)}
        return SeqFeature(Location.fromstring(location, length, circular), "CDS", qualifiers=values)
