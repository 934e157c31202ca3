"""PIR, also called NBRF, through Biopython: a header, a title line, then letters up to a `*`."""

import io
import re
from collections.abc import Iterator

from Bio.SeqIO.PirIO import PirIterator

from seqcmp.reading import limits
from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.letters import without_layout
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings, checked_letters, checked_records, one_word
from seqcmp.reading.sniffing import HEADER_LINE, PIR_HEADER, check_title, is_sequence_line

_ANNOTATION = re.compile(r"[A-Z];")
_OR_FASTA = "or give --input-format fasta if the file is that"


def read_pir(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    for entry in _entries(document):
        header, title, *lines = (line.strip() for line in (entry.text + "\n").split("\n"))
        if not re.match(PIR_HEADER, header):
            raise document.fault(entry.line, f"a PIR header starts as '>P1;' does; correct it, {_OR_FASTA}")
        if len(title) >= 30 and title.rstrip("*").isalpha() and is_sequence_line(title):
            raise document.fault(entry.line + 1, f"a PIR entry has its title here, not letters; add one, {_OR_FASTA}")
        above = ["", *lines]  # a reference goes on in the next line
        letters = "".join(
            without_layout(line) if settings.as_text else checked_letters(document, line, number)
            for number, line in enumerate(lines, entry.line + 2)
            if line and not _ANNOTATION.match(line) and not above[number - entry.line - 2].startswith("R;")
        )
        if not letters.endswith("*"):
            raise document.fault(
                entry.line, f"this PIR entry is truncated: it has no final '*'; fetch the file again, {_OR_FASTA}"
            )
        with document.parsing("PIR", lambda line=entry.line: line):  # type: ignore[misc]
            record = next(PirIterator(io.StringIO(f"{header}\n{title}\n {letters}\n")))
        name = one_word(record.id or "")
        titles = [name and f"{name} {record.description}"]
        yield checked_records(document, titles, [str(record.seq)], [entry.line], settings.as_text)


def _entries(document: Document) -> Iterator[LineBlock]:
    parts: list[str] = []
    line = size = 0
    for block in document.whole_line_blocks():
        starts = [header.start() for header in HEADER_LINE.finditer(block.text)]
        number = block.line
        for start, end in zip([0, *starts], [*starts, len(block.text)], strict=True):
            text = block.text[start:end]
            if text.lstrip(" \t").startswith(">"):
                if line:
                    yield LineBlock("".join(parts), line)
                parts, line, size = [], number, 0
            elif not line:
                for index, title in enumerate(text.split("\n")):
                    check_title(document, title, number + index)
            parts.append(text)
            number, size = number + text.count("\n"), size + len(text)
            if size > limits.SMALL_ENTRY:
                raise limits.too_long(document.place(line or 1), "the entry", limits.SMALL_ENTRY)
    if line:
        yield LineBlock("".join(parts), line)
