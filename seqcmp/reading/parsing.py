"""Gives a document to the parser of its format. Each is imported late, since Biopython loads slowly."""

from collections.abc import Callable, Iterator
from importlib import import_module

from seqcmp.model.errors import SeqcmpError
from seqcmp.reading import limits
from seqcmp.reading.document import Document
from seqcmp.reading.parsed_records import ParsedRecords

_Parser = Callable[[Document, bool], Iterator[ParsedRecords]]


def read_batches(document: Document, input_format: str, title: str, as_text: bool) -> Iterator[ParsedRecords]:
    """`title` names the record of a format that has no headers."""
    count = 0
    for batch in _parse(document, input_format, title, as_text):
        if not all(map(str.strip, batch.titles)):
            numbered = enumerate(batch.titles, count + 1)
            batch.titles = [each.strip() or f"record{number}" for number, each in numbered]
        if len(longest := max(batch.titles, key=len)) > limits.HEADER:
            line = batch.line_of(batch.titles.index(longest))
            raise limits.too_long(document.place(line), "the header", limits.HEADER)
        count += len(batch.titles)
        yield batch
    if not count:
        raise SeqcmpError(f"{document.name} has no records in {input_format} format; check --input-format")


def _parse(document: Document, input_format: str, title: str, as_text: bool) -> Iterator[ParsedRecords]:
    if input_format == "text":
        return iter([ParsedRecords.of_one(title, document.exact_text(), 1)])
    if input_format == "raw":
        from seqcmp.reading.formats.fasta import read_raw

        return read_raw(document, title, as_text)
    parser: _Parser = getattr(import_module(f"seqcmp.reading.formats.{input_format}"), f"read_{input_format}")
    return parser(document, as_text)
