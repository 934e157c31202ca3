"""Sanger traces (.ab1), through Biopython: the base calls and their qualities, untrimmed."""

import io
import struct
from collections.abc import Iterator

from Bio.SeqIO.AbiIO import AbiIterator

from seqcmp.model.errors import SeqcmpError
from seqcmp.reading.document import Document
from seqcmp.reading.letters import first_stray, phred_letters
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings, checked_records, one_word

_HEADER = struct.Struct(">16xHI4xI")  # the size of a directory entry, their number and their place
_ENTRY = struct.Struct(">4sI8xI8x")  # a tag's name and number, and the size of its data
_WANTED = [(b"PBAS", 2), (b"PCON", 2), (b"SMPL", 1)]  # the bases, their qualities and the sample's name
_MOST_TAGS = 100_000


def read_abi(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    content = document.binary_content()
    with document.parsing("ABI", lambda: 0):
        tags = _wanted_tags(content)
        if _WANTED[0] not in tags:
            raise SeqcmpError(f"{document.name} is a trace with no base calls; call the bases first")
        # With a directory of these alone, Biopython neither unpacks the curves nor trips on a bad date.
        header = content[:18] + struct.pack(">I", len(tags)) + content[22:26] + struct.pack(">I", len(content))
        record = next(AbiIterator(io.BytesIO(header + content[len(header) :] + b"".join(tags.values()))))
        letters = str(record.seq)
        if first_stray(letters):
            raise ValueError("its base calls are not letters")
    name = "" if record.id == "<unknown id>" else one_word(record.id or "")
    batch = checked_records(document, [name or settings.title], [letters], [0], settings.as_text)
    if qualities := phred_letters(record.letter_annotations.get("phred_quality", [])):
        batch.qualities = [qualities]
    yield batch


def _wanted_tags(content: bytes) -> dict[tuple[bytes, int], bytes]:
    size, count, start = _HEADER.unpack_from(content)
    if size != _ENTRY.size or count > _MOST_TAGS or start + count * size > len(content):
        raise ValueError("its directory does not fit the file")
    entries = (content[at : at + size] for at in range(start, start + count * size, size))
    return {tag: entry for entry in entries if (tag := _ENTRY.unpack(entry)[:2]) in _WANTED}
