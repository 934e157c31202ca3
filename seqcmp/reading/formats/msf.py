"""GCG's MSF alignments, through Biopython."""

import io
import re
import warnings
from collections.abc import Iterator

from Bio import Align, BiopythonParserWarning

from seqcmp.model.alphabet import GAP
from seqcmp.reading import limits
from seqcmp.reading.document import Document
from seqcmp.reading.letters import DOT
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings, checked_letters, checked_records
from seqcmp.reading.sniffing import MSF_HEADER, is_sequence_line

_NAME = re.compile(r"\s*Name: *(\S+) .*?\bLen: *([0-9]+)")


def read_msf(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    lines = document.whole_text(limits.ALIGNMENT).split("\n")
    starts = [index for index, line in enumerate(lines) if "MSF:" in line and re.search(MSF_HEADER, line + "\n")]
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=False):
        yield _read_alignment(document, lines[start:end], start + 1, settings.as_text)


def _read_alignment(document: Document, lines: list[str], first: int, as_text: bool) -> ParsedRecords:
    divider = next((index for index, line in enumerate(lines) if line.strip() == "//"), len(lines))
    declared = [(found[1], found[2]) for line in lines[:divider] if (found := _NAME.match(line))]
    names = dict(declared)
    # Programs differ in their titles, rulers and checksums, and Biopython knows only some.
    text = [
        "PileUp",
        "MSF: 0 Type: P Check: 0 ..",
        *(f"Name: {name} Len: {n} Check: 0 Weight: 1" for name, n in declared),
        "//",
        "",
    ]
    for number, line in enumerate(lines[divider + 1 :], first + divider + 1):
        name, *rest = line.split() or [""]
        if name in names and not (rest and all(map(str.isdigit, [name, *rest]))):
            letters = re.sub("[~-]", DOT, " ".join(rest))  # which, unlike a dash, Biopython counts in the length
            text += [f"{name} {letters if as_text else checked_letters(document, letters, number)}"] * bool(rest)
        elif is_sequence_line(" ".join(rest).replace("~", DOT)):
            raise document.fault(number, f"the row {name[:40]!r} has no 'Name:' line above; check the file")
    limits.check_name_lookups(document.name, len(text), len(names))
    with document.parsing("MSF", lambda: first), warnings.catch_warnings():
        warnings.simplefilter("ignore", BiopythonParserWarning)
        alignment = Align.read(io.StringIO("\n".join(text) + "\n"), "msf")
        rows = [row.replace(DOT, GAP) for row in alignment]
    return checked_records(document, list(names), rows, [first] * len(rows), as_text)
