"""UCSC's 2bit, through Biopython, a record at a time."""

import os
import struct
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO

import numpy as np
from Bio.SeqIO.TwoBitIO import TwoBitIterator

from seqcmp.model.errors import SeqcmpError
from seqcmp.reading import limits
from seqcmp.reading.document import Document
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings, one_word

_SIGNATURES = {b"\x43\x27\x41\x1a": "<", b"\x1a\x41\x27\x43": ">"}  # with their byte orders
_DOES_NOT_FIT = "its index does not fit the file"


def read_twobit(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    with ExitStack() as stack, document.parsing("2bit", lambda: 0):
        file: IO[bytes] | None = None
        if document.source.can_reopen:
            file = stack.enter_context(open(document.source.argument, "rb"))
        if not file or file.read(4) not in _SIGNATURES:  # Biopython reads only from a file on disk
            file = stack.enter_context(tempfile.TemporaryFile())
            file.write(document.binary_content())
        _check_index(document, file)
        file.seek(0)
        for record in TwoBitIterator(file):
            yield ParsedRecords.of_one(one_word(record.id or ""), str(record.seq.upper()), 0)


def _check_index(document: Document, file: IO[bytes]) -> None:
    """Biopython trusts every count and place, and so allocates or overruns whatever a damaged file says."""
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    order = _SIGNATURES[file.read(4)]

    def number() -> int:
        return int(struct.unpack(order + "I", file.read(4))[0])

    version, count, _ = number(), number(), number()
    if version == 1:
        raise SeqcmpError(f"{document.name} is 2bit with 64-bit offsets, which is not read; convert it with twoBitToFa")
    offsets: dict[bytes, int] = {}
    for _ in range(count):
        name = file.read(ord(file.read(1)))
        if name in offsets:
            raise ValueError("two of its records have one name")
        offsets[name] = number()
    end = file.tell()
    for offset in sorted(offsets.values()):
        if offset < end:
            raise ValueError(_DOES_NOT_FIT)
        file.seek(offset)
        length = number()
        for _ in "runs of N", "masked runs":
            if 8 * (runs := number()) > size - file.tell():
                raise ValueError(_DOES_NOT_FIT)
            starts, lengths = np.frombuffer(file.read(8 * runs), order + "u4").astype(np.int64).reshape(2, runs)
            if np.any(starts + lengths > np.append(starts[1:], length)):
                raise ValueError(_DOES_NOT_FIT)
        if (end := file.tell() + 4 + (length + 3) // 4) > size:
            raise ValueError(_DOES_NOT_FIT)
        if length > limits.RECORD:
            raise limits.too_long(document.name, "a record", limits.RECORD)
