"""One sequence on each line, named line1, line2 and so on."""

from collections.abc import Iterable, Iterator

from seqcmp.reading import limits
from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.formats.raw import blocks_below_title
from seqcmp.reading.letters import COMMENT_MARKS, without_layout
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings, checked_records
from seqcmp.reading.sniffing import PASTED_MARKERS


def read_lines(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    return records_on_lines(document, blocks_below_title(document, settings.as_text), settings.as_text)


def records_on_lines(document: Document, blocks: Iterable[LineBlock], as_text: bool) -> Iterator[ParsedRecords]:
    count = filler = 0
    for block in document.whole_line_blocks(blocks):
        lines = enumerate(block.text.split("\n"), block.line)
        found = {number: line for number, line in lines if line and (as_text or _holds_sequence(line))}
        filler = 0 if found else filler + len(block.text)
        if filler > limits.FILLER:
            raise limits.too_long(document.place(block.line), "a stretch with no sequence", limits.FILLER)
        if found:
            titles = [f"line{number}" for number in range(count + 1, count + len(found) + 1)]
            count += len(found)
            yield checked_records(document, titles, list(found.values()), list(found), as_text)


def _holds_sequence(line: str) -> bool:
    line = line.strip()
    return (
        not line.startswith(COMMENT_MARKS)
        and line not in PASTED_MARKERS
        and (line.isalpha() or bool(without_layout(line)))
    )
