"""FASTQ. Records are sliced from the lines while each is four faultless ones, and Biopython parses the rest."""

import re
from collections.abc import Generator, Iterator
from itertools import chain
from operator import length_hint

from Bio.SeqIO.QualityIO import FastqGeneralIterator

from seqcmp.reading import limits
from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.letters import first_stray, normalised, stray_message
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings
from seqcmp.reading.sniffing import check_title

_BATCH_LETTERS = 1 << 15
_BATCH_RECORDS = 1000
_QUALITIES = bytes(range(ord("!"), ord("~") + 1))


class _NumberedLines:
    """As much of a file as Biopython needs, which knows what line it has come to."""

    def __init__(self, document: Document, blocks: Iterator[LineBlock]) -> None:
        self._document = document
        self._current: Iterator[str] = iter(())
        self._last_line = 0
        self.record_line = 1  # where the record that is being read starts
        self._lines = chain.from_iterable(self._split(blocks))

    def __iter__(self) -> Iterator[str]:
        return self._lines

    def read(self, _size: int) -> str:
        return ""

    def readline(self) -> str:
        """Biopython asks so only for the first line. A title is passed over, but no part of a record."""
        for line in self._lines:
            if line[0] in "@+>":
                self.record_line = self.line
                return line
            check_title(self._document, line, self.line)
        return ""

    @property
    def line(self) -> int:
        return self._last_line - length_hint(self._current)

    def _split(self, blocks: Iterator[LineBlock]) -> Iterator[Iterator[str]]:
        size, counted_from = 0, self.record_line
        for block in blocks:
            size = size + len(block.text) if counted_from == self.record_line else len(block.text)
            counted_from = self.record_line
            if size > 2 * limits.RECORD:  # letters and qualities
                raise limits.too_long(self._document.place(self.record_line), "the record", limits.RECORD)
            # Biopython looks at the first character of each line, so none may be empty.
            lines = [line.lstrip() or " " for line in block.text.split("\n")[:-1]]
            self._current, self._last_line = iter(lines), block.line + len(lines) - 1
            yield self._current


def read_fastq(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    as_text = settings.as_text
    blocks = document.whole_line_blocks()
    if not as_text:
        blocks = chain([(yield from _sliced_batches(blocks))], blocks)
    lines = _NumberedLines(document, blocks)
    reads: list[tuple[str, str, str, int]] = []
    size = 0
    for title, sequence, qualities in _parsed(lines, document):
        reads.append((title, sequence, qualities, lines.record_line))
        lines.record_line = lines.line  # Biopython has read the next header
        size += len(sequence) + len(title)
        if size > _BATCH_LETTERS or len(reads) == _BATCH_RECORDS:
            yield _batch(document, reads, as_text)
            reads, size = [], 0
    if reads:
        yield _batch(document, reads, as_text)


def _sliced_batches(blocks: Iterator[LineBlock]) -> Generator[ParsedRecords, None, LineBlock]:
    """Returns the lines that it has read and not used. They keep the last good record, which bad lines may go on."""
    lines: list[str] = []
    first = 1
    for block in blocks:
        lines += block.text.split("\n")[:-1]
        if len(block.text) > limits.HEADER:
            break
        if (count := len(lines) // 4 - 1) > 0:
            if not (batch := _sliced(lines[: 4 * count + 4], first)):
                break
            yield batch
            lines, first = lines[4 * count :], first + 4 * count
    return LineBlock("\n".join([*lines, ""]), first)


def _sliced(lines: list[str], first: int) -> ParsedRecords | None:
    """All the records but the last, if every one is as it should be."""
    _, *titles = "\n".join(["", *lines[::4]]).split("\n@")
    sequences, dividers, qualities = lines[1::4], lines[2::4], lines[3::4]
    is_regular = (
        len(titles) == len(sequences)
        and (dividers.count("+") == len(dividers) or dividers == ["+" + title for title in titles])
        and list(map(len, sequences)) == list(map(len, qualities))
        and _are_qualities(qualities)
    )
    if not (is_regular and (plain := normalised(sequences))):
        return None
    return ParsedRecords(titles[:-1], plain[:-1], lambda index: first + 4 * index + 1, qualities[:-1])


def _are_qualities(lines: list[str]) -> bool:
    joined = "".join(lines)
    return joined.isascii() and not joined.encode().translate(None, _QUALITIES)


def _parsed(lines: _NumberedLines, document: Document) -> Iterator[tuple[str, str, str]]:
    with document.parsing("FASTQ", lambda: lines.record_line):
        yield from FastqGeneralIterator(lines)  # type: ignore[arg-type, unused-ignore]


def _batch(document: Document, reads: list[tuple[str, str, str, int]], as_text: bool) -> ParsedRecords:
    titles, sequences, qualities, starts = map(list, zip(*reads, strict=True))
    plain = sequences if as_text else normalised(sequences)
    if plain is None or not _are_qualities(qualities):
        for _, sequence, scores, start in reads:
            if not as_text and (stray := first_stray(sequence)):
                raise document.fault(start + 1, stray_message(stray))
            if found := re.search("[^!-~]", scores):
                raise document.fault(start + 3, f"{found[0]!r} is not a FASTQ quality; correct the line")
    return ParsedRecords(titles, plain or [], lambda index: starts[index] + 1, qualities)
