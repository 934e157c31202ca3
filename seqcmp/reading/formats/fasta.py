"""FASTA.

A block of lines is sliced at its headers. Most blocks need nothing more; one whose sequences come back with
anything but letters is cleaned line by line, which finds the faults, and Biopython parses what is left.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, repeat

from seqcmp.reading import limits
from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.formats.fasta_slices import sliced
from seqcmp.reading.letters import COMMENT_MARKS, INOSINE, NOT_NUCLEOTIDE, has_other_letter, normalised
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings, checked_letters, first_other_letter
from seqcmp.reading.sniffing import HEADER_LINE, PASTED_MARKERS, check_title

_HEADER = re.compile(r"\n(>.*)")
# A short first word, or three-letter codes.
_MAYBE_PROSE = re.compile(r"\n *+(?:[A-Za-z]{1,9}+ +[A-Za-z]|(?:[A-Z][a-z]{2}-?){4})")


@dataclass
class _UnfinishedRecord:
    """The last record seen, which may go on in the next block."""

    title: str
    line: int
    pieces: list[str] = field(default_factory=list)
    size: int = 0
    other_letter_line: int | None = None

    def extend(self, letters: str, block: LineBlock, document: Document) -> None:
        """`block` has the lines that the letters came from."""
        self.pieces.append(letters)
        self.size += len(letters)
        if self.size > limits.RECORD:
            raise limits.too_long(document.place(self.line), "the record", limits.RECORD)
        if not self.other_letter_line and has_other_letter(letters):
            self.other_letter_line = first_other_letter(block)

    def close(self) -> ParsedRecords:
        sequence, self.pieces = "".join(self.pieces), []
        return ParsedRecords.of_one(self.title, sequence, self.other_letter_line or self.line)


def read_fasta(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    return read_fasta_blocks(document, document.blocks(), settings)


def read_fasta_blocks(
    document: Document, blocks: Iterator[LineBlock], settings: ParseSettings
) -> Iterator[ParsedRecords]:
    return _read_records(document, _from_first_header(document, blocks), None, settings.as_text)


def read_headless(document: Document, blocks: Iterator[LineBlock], settings: ParseSettings) -> Iterator[ParsedRecords]:
    """The lines of one record, whose header is missing."""
    return _read_records(document, blocks, _UnfinishedRecord(settings.title, 1), settings.as_text)


def _read_records(
    document: Document, blocks: Iterator[LineBlock], last: _UnfinishedRecord | None, as_text: bool
) -> Iterator[ParsedRecords]:
    filler = 0
    for block in blocks:
        _check_long_line(document, block)
        titles, sequences, are_capitals = sliced(block.text)
        is_suspect = (block.continues_line and len(titles) > 1) or ("O" in block.text and "ORIGIN" in block.text)
        plain = None if as_text or is_suspect else sequences if are_capitals else normalised(sequences)
        if plain and (plain is sequences or not _MAYBE_PROSE.search("\n" + block.text)):
            sequences = plain
        else:
            block = _cleaned(document, block, as_text)
            titles, sequences = _parse(block)
            sequences = sequences if as_text else normalised(sequences) or []

        filler = 0 if sequences[0] or len(titles) > 1 else filler + len(block.text)
        if filler > limits.FILLER:
            raise limits.too_long(document.place(block.line), "a stretch with no sequence", limits.FILLER)
        if last:
            last.extend(sequences[0], _lines_of(block, 0), document)
        if len(titles) > 1:
            if last:
                yield last.close()
            if len(titles) > 2:
                yield ParsedRecords(titles[1:-1], sequences[1:-1], partial(_line_of, block))
            lines = _lines_after(block, block.text.rfind("\n>") + 1)
            last = _UnfinishedRecord(titles[-1], lines.line - 1)
            last.extend(sequences[-1], lines, document)
    if last:
        yield last.close()


def _parse(block: LineBlock) -> tuple[list[str], list[str]]:
    """The first entry stands for the lines before any header, which belong to an earlier record."""
    from Bio.SeqIO.FastaIO import SimpleFastaParser

    # Biopython is much faster with each sequence on one line.
    lines = map(str.replace, _HEADER.split("\n" + block.text), repeat("\n"), repeat(""))
    entries = list(SimpleFastaParser(chain(">", filter(None, lines))))
    return [title for title, _ in entries], [sequence for _, sequence in entries]


def _check_long_line(document: Document, block: LineBlock) -> None:
    if len(block.text) > limits.HEADER and not block.continues_line:
        first = block.text.partition("\n")[0]
        if len(first) > limits.HEADER and first.lstrip().startswith((">", *COMMENT_MARKS)):
            raise limits.too_long(document.place(block.line), "the header or comment", limits.HEADER)


def _cleaned(document: Document, block: LineBlock, as_text: bool) -> LineBlock:
    """The same lines, each a header, bare letters or empty."""
    lines = block.text.split("\n")
    for index, line in enumerate(lines):
        line = line.strip()
        starts_line = index > 0 or not block.continues_line
        if not line or (starts_line and line.startswith(">")):
            lines[index] = line
        elif starts_line and line.startswith(COMMENT_MARKS):
            lines[index] = ""
        elif as_text:
            # Biopython drops the space, which keeps it from taking a `>` here for a header.
            lines[index] = " " + "".join(line.split())
        elif line in PASTED_MARKERS:
            lines[index] = ""
        elif _is_prose(line):
            raise document.fault(
                block.line + index,
                f"{line[:40]!r} is words, not a sequence in one-letter codes; put ';' before a comment",
            )
        else:
            lines[index] = checked_letters(document, line, block.line + index)
    return block._replace(text="\n".join(lines))


def _is_prose(line: str) -> bool:
    """Every letter is an amino acid, so a wrapped header or a title would pass for protein."""
    if not _MAYBE_PROSE.match("\n" + line) or not (NOT_NUCLEOTIDE.search(line) or INOSINE in line.upper()):
        return False
    return bool(re.match("[A-Z][a-z]", line)) or "o" in line


def _lines_after(block: LineBlock, header: int) -> LineBlock:
    """The sequence lines of the record whose header starts at an offset."""
    start = block.text.find("\n", header) + 1
    end = block.text.find("\n>", start - 1) + 1 or len(block.text)
    return block.part(start, end)


def _lines_of(block: LineBlock, entry: int) -> LineBlock:
    if entry:
        headers = list(_HEADER.finditer("\n" + block.text))
        return _lines_after(block, headers[entry - 1].start())
    end = 0 if block.text.startswith(">") else block.text.find("\n>") + 1 or len(block.text)
    return block.part(0, end)


def _line_of(block: LineBlock, index: int) -> int:
    lines = _lines_of(block, index + 1)
    return first_other_letter(lines) or lines.line - 1


def _from_first_header(document: Document, blocks: Iterator[LineBlock]) -> Iterator[LineBlock]:
    skipped = 0
    for block in blocks:
        header = HEADER_LINE.search(block.text)
        start = header.start() if header else len(block.text)
        lines = block.text[:start].split("\n")
        for index, line in enumerate(lines):
            check_title(document, line, block.line + index)
        if header:
            yield block.part(start, len(block.text))
            yield from blocks
            return
        if (skipped := skipped + start) > limits.FILLER:
            break
    raise document.fault(1, "no FASTA header ('>name') was found; check --input-format")
