"""Splits the formats whose entries end in a `//` line. Biopython takes a missing one for the end."""

import re
from collections.abc import Iterator

from seqcmp.reading import limits
from seqcmp.reading.document import Document, LineBlock

_END = re.compile(r"\n[^\S\n]*//[^\S\n]*(?=\n)")
_CONTENT = re.compile(r"^[^\S\n]*[^\s;#]", re.MULTILINE)


def read_entries(document: Document, format_name: str, keyword: str) -> Iterator[LineBlock]:
    """Each entry from its first line, which starts with `keyword`, up to its `//` line."""
    first_line = re.compile(f"^{keyword}", re.MULTILINE)
    is_first = True
    for piece, is_closed in _pieces(document):
        start = first_line.search(piece.text)
        before = piece.text[: start.start()] if start else piece.text
        # Only the first entry may have a title above it.
        if not (is_first and start) and (content := _CONTENT.search(before)):
            raise document.fault(
                piece.line_at(content.start()),
                f"this is not part of any {format_name} entry, which starts with {keyword.strip()!r}; "
                "remove it, or check --input-format",
            )
        if not start:
            continue
        entry = piece.part(start.start(), len(piece.text))
        if not is_closed or f"\n{keyword}" in entry.text:
            raise document.fault(
                entry.line,
                f"this {format_name} entry is truncated: it has no '//' line; fetch the file again",
            )
        is_first = False
        yield entry


def _pieces(document: Document) -> Iterator[tuple[LineBlock, bool]]:
    """The text between `//` lines, and whether one follows it."""
    parts: list[str] = []
    line, size = 1, 0
    for block in document.whole_line_blocks():
        # A piece keeps the line feed before its first line, and lacks the one after its last.
        *closed, rest = _END.split("\n" + block.text)
        for part in closed:
            text = "".join([*parts, part, "\n"])[1:]
            yield LineBlock(text, line), True
            parts, line, size = [], line + text.count("\n") + 1, 0
        parts.append(rest[:-1])
        size += len(rest)
        if size > limits.ENTRY:
            raise limits.too_long(document.place(line), "the entry", limits.ENTRY)
    yield LineBlock("".join([*parts, "\n"])[1:], line), False
