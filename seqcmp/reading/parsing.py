"""Gives a document to the parser of its format. That of format NAME is `read_NAME` in formats/NAME.py.

Each is imported late, since Biopython loads slowly.
"""

from collections.abc import Callable, Iterator
from importlib import import_module

from seqcmp.model.errors import SeqcmpError
from seqcmp.reading import limits
from seqcmp.reading.document import Document
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings

_BINARY_FORMATS = ("abi", "snapgene", "twobit")
_Parser = Callable[[Document, ParseSettings], Iterator[ParsedRecords]]


def read_batches(document: Document, input_format: str, settings: ParseSettings) -> Iterator[ParsedRecords]:
    count = 0
    for batch in _parse(document, input_format, settings):
        if not all(map(str.strip, batch.titles)):
            numbered = enumerate(batch.titles, count + 1)
            batch.titles = [each.strip() or f"record{number}" for number, each in numbered]
        # Joining is the quicker way to see that none is long.
        if len("".join(batch.titles)) > limits.HEADER and len(longest := max(batch.titles, key=len)) > limits.HEADER:
            line = batch.line_of(batch.titles.index(longest))
            raise limits.too_long(document.place(line), "the header", limits.HEADER)
        count += len(batch.titles)
        yield batch
    if not count:
        raise SeqcmpError(f"{document.name} has no records in {input_format} format; check --input-format")


def _parse(document: Document, input_format: str, settings: ParseSettings) -> Iterator[ParsedRecords]:
    if (document.binary_format or input_format in _BINARY_FORMATS) and input_format != document.binary_format:
        actual = f"a binary file, in {document.binary_format} format" if document.binary_format else ""
        raise SeqcmpError(f"{document.name} is {actual or f'not in {input_format} format'}; check --input-format")
    if input_format == "text":
        return iter([ParsedRecords.of_one(settings.title, document.exact_text(), 1)])
    name = input_format.replace("-", "_")
    parser: _Parser = getattr(import_module(f"seqcmp.reading.formats.{name}"), f"read_{name}")
    return parser(document, settings)
