"""Expands gzip, bgzip, bzip2, xz and zstd, known by their first bytes.

The standard library's file classes take a damaged later member of a bzip2 or xz file for padding,
and so lose records in silence. Hence this loop over its decompressors.
"""

import re
import sys
import zlib
from collections.abc import Iterator
from itertools import chain
from typing import Protocol

from seqcmp.model.errors import SeqcmpError

CHUNK_SIZE = 1 << 16
_EXPANDED_SIZE = 8 * CHUNK_SIZE  # at most, at a time
_MAX_LAYERS = 3  # a browser or a pipeline may compress a file again
_MAX_WINDOW_BITS = 30  # bounds the memory that an xz or zstd file can ask for
_SIGNATURE = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](1AY&SY|\x17rE8P\x90|.{0,5}\Z))|(?P<xz>\xfd7zXZ)"
    rb"|(?P<zstd>\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)",
    re.DOTALL,
)
_BGZIP_BLOCK = re.compile(rb"\x1f\x8b\x08\x04.{8}BC", re.DOTALL)


class _Decompressor(Protocol):
    @property
    def eof(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: bytes, max_length: int, /) -> bytes: ...


def peek(chunks: Iterator[bytes], size: int) -> tuple[bytes, Iterator[bytes]]:
    """At least `size` bytes from the start, if there are so many, and all the chunks again."""
    head = b""
    while len(head) < size and (chunk := next(chunks, None)) is not None:
        head += chunk
    return head, chain([head], chunks)


def expanded(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    for _ in range(_MAX_LAYERS + 1):
        head, chunks = peek(chunks, 16)
        if not (signature := _SIGNATURE.match(head)):
            return chunks
        chunks = _expand(chunks, str(signature.lastgroup), name)
    raise SeqcmpError(f"{name} is compressed more than {_MAX_LAYERS} times over; unpack it first")


def _start_member(kind: str) -> tuple[_Decompressor, type[Exception]]:
    if kind == "gzip":
        return zlib.decompressobj(zlib.MAX_WBITS | 16), zlib.error
    if kind == "bzip2":
        import bz2

        return bz2.BZ2Decompressor(), OSError
    if kind == "zstd":
        if sys.version_info >= (3, 14):
            from compression import zstd
        else:
            from backports import zstd

        options: dict[int, int] = {zstd.DecompressionParameter.window_log_max: _MAX_WINDOW_BITS}
        return zstd.ZstdDecompressor(options=options), zstd.ZstdError
    import lzma

    return lzma.LZMADecompressor(memlimit=1 << _MAX_WINDOW_BITS), lzma.LZMAError


def _expand(chunks: Iterator[bytes], kind: str, name: str) -> Iterator[bytes]:
    truncated = SeqcmpError(f"{name}: the {kind} data is truncated; copy or download the file again")
    data, more_is_due = b"", False
    # Members follow each other, with any number of zero bytes between and after them.
    while data := data or next(chunks, b""):
        if not (data := data.lstrip(b"\0")):
            continue
        if len(data) < 16:
            data += next(chunks, b"")
        member, damage = _start_member(kind)
        is_bgzip, size = bool(_BGZIP_BLOCK.match(data)), 0
        while True:
            try:
                piece = member.decompress(data, _EXPANDED_SIZE)
            except damage:
                raise SeqcmpError(f"{name}: the {kind} data is damaged; copy or download the file again") from None
            if piece:
                size += len(piece)
                yield piece
            if member.eof:
                break
            # zlib hands back the input that it has not used; the others keep it.
            data = getattr(member, "unconsumed_tail", b"")
            if not piece and not data and not (data := next(chunks, b"")):
                raise truncated
        data = member.unused_data
        more_is_due = is_bgzip and size > 0  # bgzip ends a file with an empty block
    if more_is_due:
        raise truncated
