"""SnapGene's .dna files, through Biopython. The record is named after the file, as it is in SnapGene."""

import io
import re
import struct
from collections.abc import Iterator
from typing import Any

from Bio.SeqIO.SnapGeneIO import SnapGeneIterator

from seqcmp.model.errors import SeqcmpError, warn
from seqcmp.model.features import Annotation, CodingFeature
from seqcmp.reading import limits
from seqcmp.reading.document import Document
from seqcmp.reading.features import from_biopython
from seqcmp.reading.letters import first_stray
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings, checked_records

_PACKET = struct.Struct(">BI")  # its kind and its length
_DNA, _PRIMERS, _NOTES, _COOKIE, _FEATURES = 0, 5, 6, 9, 10
_MOST_PACKETS = 10_000


def read_snapgene(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    content = document.binary_content()
    with document.parsing("SnapGene", lambda: 0):
        packets = _packets(content)
        if any(re.search(rb"<!(?:ENTITY|DOCTYPE)", packets.get(kind, b"")) for kind in (_PRIMERS, _NOTES, _FEATURES)):
            raise SeqcmpError(f"{document.name}: XML entities are not read, and SnapGene writes none; save it again")
        if _DNA not in packets:
            raise ValueError("it has no DNA")
        record = _parse(packets[_COOKIE] + packets[_DNA])
        if first_stray(letters := str(record.seq)):
            raise ValueError("its sequence is not letters")
    batch = checked_records(document, [settings.title], [letters], [0], settings.as_text)
    features = _features(document, packets, len(letters)) if settings.keep_features and _FEATURES in packets else ()
    batch.annotations = [Annotation(record.annotations["topology"] == "circular", features)]
    yield batch


def _packets(content: bytes) -> dict[int, bytes]:
    """By kind. Biopython is given only those that are needed, so that a bad note or primer does no harm."""
    packets: dict[int, bytes] = {}
    start = 0
    for _ in range(_MOST_PACKETS):
        if start == len(content):
            return packets
        kind, length = _PACKET.unpack_from(content, start)
        end = start + _PACKET.size + length
        if end > len(content) or (kind in (_DNA, _COOKIE) and kind in packets):
            break
        packets[kind], start = content[start:end], end
    raise ValueError("its parts do not fit together")


def _parse(content: bytes) -> Any:
    return next(SnapGeneIterator(io.BytesIO(content)))


def _features(document: Document, packets: dict[int, bytes], length: int) -> tuple[CodingFeature, ...]:
    if len(packets[_FEATURES]) > limits.SMALL_ENTRY:
        raise limits.too_long(document.name, "the list of features", limits.SMALL_ENTRY)
    try:
        with document.parsing("SnapGene", lambda: 0):
            record = _parse(packets[_COOKIE] + packets[_DNA] + packets[_FEATURES])
    except SeqcmpError:
        warn(f"{document.name}: the features are malformed, and are left out; save the file again")
        return ()
    return tuple(_in_order(feature, length) for feature in from_biopython(record.features, document.name))


def _in_order(feature: CodingFeature, length: int) -> CodingFeature:
    """Biopython lists the halves of a segment across the origin in the forward strand's order, on either strand."""
    parts = list(feature.parts)
    for index in range(len(parts) - 1):
        before, after = feature.parts[index : index + 2]
        if before.strand < 0 and before.end == length and after.start == 0 and before.start >= after.end:
            parts[index : index + 2] = after, before
    return feature._replace(parts=tuple(parts))
