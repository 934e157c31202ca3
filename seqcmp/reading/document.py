"""An input whose start can be looked at before it is read, once, in blocks of lines."""

import io
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import NamedTuple

from seqcmp.model.bulk_letters import count_line_ends
from seqcmp.model.errors import SeqcmpError
from seqcmp.reading import limits
from seqcmp.reading.archives import peek
from seqcmp.reading.decoding import BYTE_ORDER_MARK, Decoder
from seqcmp.reading.source import Source, place_in

HEAD_SIZE = 1 << 16
_DOS_END_OF_FILE = "\x1a"
_BINARY_FORMATS = re.compile(
    rb"(?P<abi>ABIF[\0\1])|(?P<snapgene>\x09\0\0\0\x0eSnapGene)|(?P<twobit>\x43\x27\x41\x1a|\x1a\x41\x27\x43)"
)


class LineBlock(NamedTuple):
    """Whole lines that end in a line feed, except that a line past the header limit comes in parts."""

    text: str
    line: int  # the number of the first
    continues_line: bool = False
    next_line: int | None = None  # the number of the line that follows, which saves counting

    def line_at(self, offset: int) -> int:
        if self.next_line and 2 * offset > len(self.text):
            return self.next_line - self.text.count("\n", offset)
        return self.line + self.text.count("\n", 0, offset)

    def part(self, start: int, end: int) -> "LineBlock":
        return LineBlock(self.text[start:end], self.line_at(start))


class Document:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.name = source.name
        self._decoder = Decoder(source)
        start, self._content = peek(source.chunks(), 16)
        self.binary_format = found.lastgroup if (found := _BINARY_FORMATS.match(start)) else None
        chunks = iter(()) if self.binary_format else self._decoder.chunks(self._content)
        ahead: list[str] = []
        size = 0
        while size <= HEAD_SIZE and (chunk := next(chunks, None)) is not None:
            ahead.append(chunk)
            size += len(chunk)
        # Always as long, so that nothing depends on how a pipe hands over its bytes.
        self.head = "".join(_plain_chunks(iter(["".join(ahead)[:HEAD_SIZE]]))).rstrip(_DOS_END_OF_FILE)
        self.is_empty = size <= HEAD_SIZE and not self.head.strip() and not self.binary_format
        self._chunks = chain(ahead, chunks)

    def place(self, line: int) -> str:
        return place_in(self.name, line)

    def fault(self, line: int, message: str) -> SeqcmpError:
        return SeqcmpError(f"{self.place(line)}: {message}")

    @contextmanager
    def parsing(self, format_name: str, line: Callable[[], int]) -> Iterator[None]:
        """Turns the failures of Biopython's parsers, which are of many types, into our error."""
        try:
            yield
        except (SeqcmpError, MemoryError, Warning):
            raise
        except Exception as error:
            detail = " ".join(str(error).split())[:200].rstrip(".") if _explains(error) else ""
            raise self.fault(
                line(),
                f"this {format_name} record is truncated or malformed{f' ({detail})' if detail else ''}; "
                "fetch the file again, or check --input-format",
            ) from None

    def binary_content(self) -> bytes:
        content = io.BytesIO()
        for chunk in self._content:
            if content.tell() + content.write(chunk) > limits.BINARY_FILE:
                raise SeqcmpError(
                    f"{self.name}: the content is past the limit of {limits.BINARY_FILE:,} bytes; convert it to FASTA"
                )
        return content.getvalue()

    def whole_text(self, limit: int) -> str:
        """With plain line ends, for parsers that need all the lines at once."""
        texts, size, count = [], 0, 0
        for block in self.whole_line_blocks():
            texts.append(block.text)
            size, count = size + len(block.text), count + block.text.count("\n")
            if size > limit:
                raise limits.too_long(self.name, "the content", limit)
            if count > limits.ROWS:
                raise limits.too_many_lines(self.name)
        return "".join(texts)

    def exact_text(self) -> str:
        return self._decoder.whole_text(self._chunks)

    def blocks(self) -> Iterator[LineBlock]:
        line, continues_line = 1, False
        unfinished: list[str] = []
        size = 0
        for chunk in _plain_chunks(self._chunks):
            end = chunk.rfind("\n") + 1
            if end or size > limits.HEADER:
                text = "".join([*unfinished, chunk[:end]])
                next_line = line + count_line_ends(text)
                yield LineBlock(text, line, continues_line, next_line)
                line = next_line
                unfinished, size, continues_line = [], 0, not end
            unfinished.append(chunk[end:])
            size += len(chunk) - end
        if size or continues_line:
            yield LineBlock("".join(unfinished).rstrip(_DOS_END_OF_FILE) + "\n", line, continues_line)

    def whole_line_blocks(self, blocks: Iterable[LineBlock] | None = None) -> Iterator[LineBlock]:
        """The same, for parsers that cannot take a line in parts."""
        parts: list[str] = []
        size = blank = 0
        for block in blocks or self.blocks():
            blank = blank + len(block.text) if block.text.isspace() else 0
            if blank > limits.FILLER:
                raise limits.too_long(self.place(block.line), "a stretch with no sequence", limits.FILLER)
            parts.append(block.text)
            size += len(block.text)
            if block.text.endswith("\n"):
                text, parts, size = "".join(parts), [], 0
                yield LineBlock(text, block.line)
            elif size > limits.RECORD:
                raise limits.too_long(self.place(block.line), "the line", limits.RECORD)


def _explains(error: Exception) -> bool:
    """Whether a parser raised it on purpose, so that its words are about the file."""
    return isinstance(error, ValueError) or type(error).__module__.startswith(("Bio.", "xml."))


def _plain_chunks(chunks: Iterator[str]) -> Iterator[str]:
    """With one kind of line end and of space, and without the marks that joining files leaves inside."""
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    for chunk in chunks:
        yield newlines.decode(chunk.replace(BYTE_ORDER_MARK, "").replace("\xa0", " "))
    yield newlines.decode("", final=True)
