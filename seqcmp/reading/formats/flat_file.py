"""What GenBank, EMBL and Swiss-Prot share: entries of annotation, then lines of letters, then `//`."""

import re
import warnings
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from Bio import BiopythonParserWarning

from seqcmp.model.numbers import counted
from seqcmp.reading import limits
from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.formats.entries import read_entries
from seqcmp.reading.letters import first_stray, has_other_letter, normalised, without_layout
from seqcmp.reading.parsed_records import ParsedRecords, checked_letters, first_other_letter


class FlatFormat(NamedTuple):
    name: str
    first_keyword: str
    sequence_keyword: str
    sequence_line: str  # as Biopython expects one
    parse: Callable[[str], Any]  # an entry into a SeqRecord


_STATED_LENGTH = re.compile(r"\s([0-9]{1,18}) +(?:bp|aa)\b", re.IGNORECASE)


def read_flat_file(document: Document, layout: FlatFormat, as_text: bool) -> Iterator[ParsedRecords]:
    for entry in read_entries(document, layout.name, layout.first_keyword):
        yield _read_entry(document, entry, layout, as_text)


def _read_entry(document: Document, entry: LineBlock, layout: FlatFormat, as_text: bool) -> ParsedRecords:
    if (keyword := entry.text.find("\n" + layout.sequence_keyword)) < 0:
        raise document.fault(
            entry.line,
            f"this {layout.name} entry has no sequence; download it with its sequence, or as FASTA",
        )
    start = entry.text.index("\n", keyword + 1) + 1
    lines = entry.part(start, len(entry.text))
    letters = without_layout(lines.text)
    if not as_text and first_stray(letters):
        for number, line in enumerate(lines.text.split("\n"), lines.line):
            checked_letters(document, line, number)
    if len(letters) > limits.RECORD:
        raise limits.too_long(document.place(entry.line), "the record", limits.RECORD)

    first_line, _, annotation = entry.text[:start].partition("\n")
    if (stated := _STATED_LENGTH.search(first_line)) and int(stated[1]) != len(letters):
        raise document.fault(
            entry.line,
            f"this {layout.name} entry states {counted(int(stated[1]), 'letter')} but has {len(letters):,}; "
            "fetch the file again, or correct the number",
        )
    annotation = re.sub(r"(?m)^\s*\n", "", annotation)
    text = f"{first_line}\n{annotation}{layout.sequence_line.format(letters) if letters else ''}//\n"

    with document.parsing(layout.name, lambda: entry.line), warnings.catch_warnings():
        warnings.simplefilter("ignore", BiopythonParserWarning)
        record = layout.parse(text)
        sequence = str(record.seq) if letters else ""
        title = f"{record.id or record.name} {record.description}".strip()
    if not as_text:
        (sequence,) = normalised([sequence]) or [""]
    line_number = first_other_letter(lines) if has_other_letter(sequence) else None
    return ParsedRecords.of_one(title, sequence, line_number or entry.line)
