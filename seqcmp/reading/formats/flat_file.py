"""What GenBank, EMBL and Swiss-Prot share: entries of annotation, then lines of letters, then `//`."""

import re
import warnings
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from Bio import BiopythonParserWarning

from seqcmp.model.features import Annotation
from seqcmp.model.numbers import counted
from seqcmp.reading import limits
from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.formats.entries import read_entries
from seqcmp.reading.letters import first_stray, has_other_letter, normalised, without_layout
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings, checked_letters, first_other_letter


class FlatFormat(NamedTuple):
    name: str
    first_keyword: str
    sequence_keyword: str
    sequence_line: str  # a stand-in for the letters, whose layout Biopython is strict about
    parse: Callable[[str], Any]  # an entry that has no feature table into a SeqRecord
    feature_table: str  # a pattern


_STATED_LENGTH = re.compile(r"\s([0-9]{1,18}) +(?:bp|aa)\b", re.IGNORECASE)
_CIRCULAR = re.compile(r"\S+ +\S+ .*\bcircular\b", re.IGNORECASE)
_PLACEHOLDER = re.compile(r"[\W_]*(?:unknown(?: id| name| description)?>?)?(?:\.[0-9]+)?", re.IGNORECASE)


def read_flat_file(document: Document, layout: FlatFormat, settings: ParseSettings) -> Iterator[ParsedRecords]:
    for entry in read_entries(document, layout.name, layout.first_keyword):
        yield _read_entry(document, entry, layout, settings)


def flat_file_annotations(document: Document, layout: FlatFormat) -> dict[str, Annotation]:
    """By id. The entries need no sequence."""
    annotations = {}
    for entry in read_entries(document, layout.name, layout.first_keyword):
        above = entry.text.partition("\n" + layout.sequence_keyword)[0].rstrip("\n") + "\n"
        stated = _STATED_LENGTH.search(above.partition("\n")[0])
        title = _title(document, entry.line, f"{above}{layout.sequence_keyword}\n", layout) or document.name
        annotations[title.split()[0]] = _annotation(document, entry, layout, int(stated[1]) if stated else None, True)
    return annotations


def _read_entry(document: Document, entry: LineBlock, layout: FlatFormat, settings: ParseSettings) -> ParsedRecords:
    as_text = settings.as_text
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

    first_line = entry.text[: entry.text.index("\n")]
    if (stated := _STATED_LENGTH.search(first_line)) and int(stated[1]) != len(letters):
        raise document.fault(
            entry.line,
            f"this {layout.name} entry states {counted(int(stated[1]), 'letter')} but has {len(letters):,}; "
            "fetch the file again, or correct the number",
        )
    title = _title(document, entry.line, entry.text[:start], layout) or settings.title
    (sequence,) = [letters.upper()] if as_text else normalised([letters]) or [""]
    line_number = first_other_letter(lines) if has_other_letter(sequence) else None
    annotation = _annotation(document, entry, layout, len(letters), settings.keep_features)
    return ParsedRecords.of_one(title, sequence, line_number or entry.line, annotation)


def _title(document: Document, line: int, header: str, layout: FlatFormat) -> str:
    """`header` is the entry up to its letters. Plasmid editors write `.` for the accession and the definition."""
    # Features take most of the time, and a fault in one does not harm the sequence.
    header = re.sub(r"(?m)^\s*\n", "", re.sub(layout.feature_table, "", header))
    with document.parsing(layout.name, lambda: line), warnings.catch_warnings():
        warnings.simplefilter("ignore", BiopythonParserWarning)
        record = layout.parse(f"{header}{layout.sequence_line}//\n")
    name, description = (
        next((each for each in choices if each and not _PLACEHOLDER.fullmatch(each)), "")
        for choices in ([record.id, record.name], [record.description])
    )
    return name and f"{name} {description}".strip()


def _annotation(
    document: Document, entry: LineBlock, layout: FlatFormat, length: int | None, keep_features: bool
) -> Annotation:
    circular = bool(_CIRCULAR.match(entry.text))
    if not (keep_features and (table := re.search(layout.feature_table, entry.text))):
        return Annotation(circular)
    from seqcmp.reading.formats.feature_table import coding_features

    return Annotation(circular, tuple(coding_features(document, entry.part(*table.span()), length, circular)))
