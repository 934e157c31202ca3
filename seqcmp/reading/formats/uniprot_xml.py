"""UniProt XML. Biopython parses each entry alone, so that no declaration above it can take effect."""

import io
import re
from collections.abc import Iterator

from Bio.SeqIO.UniprotIO import UniprotIterator

from seqcmp.reading import limits
from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings, checked_records

_START = re.compile(r"<entry(?:\s[^<>]*)?>")
_END = "</entry>"
# UniProt has since changed it to https, which Biopython refuses.
_NAMESPACE = "http://uniprot.org/uniprot"


def read_uniprot_xml(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    for entry in _entries(document):
        yield _read_entry(document, entry, settings)


def _read_entry(document: Document, entry: LineBlock, settings: ParseSettings) -> ParsedRecords:
    xml = f'<entry xmlns="{_NAMESPACE}">{entry.text}{_END}'
    with document.parsing("UniProt XML", lambda: entry.line):
        record = next(UniprotIterator(io.BytesIO(xml.encode())))
    if record.seq is None:
        raise document.fault(entry.line, "this UniProt entry has no sequence; download it with its sequence")
    title = " ".join(f"{record.id} {record.description}".removesuffix("<unknown description>").split())
    return checked_records(document, [title], [str(record.seq)], [entry.line], settings.as_text)


def _entries(document: Document) -> Iterator[LineBlock]:
    """What stands between the tags of each entry."""
    parts: list[str] = []
    line, size, is_open = 1, 0, False
    for block in document.blocks():
        if "<!ENTITY" in block.text:
            raise document.fault(
                block.line_at(block.text.index("<!ENTITY")),
                "XML entities are not read, and UniProt's files have none; fetch the file again",
            )
        # A line that comes in parts may be cut within a tag.
        last = parts.pop() if parts else ""
        *closed, rest = (last + block.text).split(_END)
        for part in closed:
            text = "".join([*parts, part])
            if not (start := _START.search(text)):
                raise document.fault(line, "this UniProt entry has no start; fetch the file again")
            is_open = is_open or "<uniprot" in text[: start.start()]
            yield LineBlock(text[start.end() :], line + text.count("\n", 0, start.start()))
            parts, line, size = [], line + text.count("\n"), 0
        parts += [rest[: -len(_END)], rest[-len(_END) :]]
        if (size := size + len(rest)) > limits.SMALL_ENTRY:
            raise limits.too_long(document.place(line), "the entry", limits.SMALL_ENTRY)
    text = "".join(parts)
    if "<entry" in text or (is_open and "</uniprot>" not in text):
        raise document.fault(line, "this UniProt XML is truncated; fetch the file again")
