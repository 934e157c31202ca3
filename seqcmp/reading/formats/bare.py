"""Letters with no header and no stated format: `raw` if wrapping could have made the lines, and otherwise `lines`."""

from collections import Counter, deque
from collections.abc import Iterator
from itertools import chain

from seqcmp.model.errors import advise
from seqcmp.reading import limits
from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.formats.fasta import read_headless
from seqcmp.reading.formats.lines import records_on_lines
from seqcmp.reading.formats.raw import blocks_below_title
from seqcmp.reading.letters import END_LABEL, is_numbered, without_layout
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings
from seqcmp.reading.sniffing import content_lines
from seqcmp.reading.titles import title_line

_USUAL_WIDTHS = {50, 60, 64, 70, 72, 75, 76, 80, 90, 100, 120}


class _LineWidths:
    """How many letters the lines have had so far."""

    def __init__(self) -> None:
        self.counts: Counter[int] = Counter()
        self.first = self.last = 0
        self._unfinished = 0

    def add(self, block: LineBlock) -> bool:
        """Returns whether the block has any letters."""
        count, width = (block.next_line or 0) - block.line, self.first + 1
        # Lines as wide as the first need no splitting.
        is_regular = len(block.text) == count * width and block.text[self.first :: width] == "\n" * count
        if self.first and count and is_regular and not self._unfinished:
            self.counts[self.first] += count
            self.last = self.first
            return True
        is_plain = block.text.replace("\n", "").isalpha()
        lines = block.text.split("\n") if is_plain else map(without_layout, content_lines(block.text))
        widths = list(filter(None, map(len, lines)))
        has_letters = bool(widths)
        if self._unfinished:
            widths[:1] = (
                [self._unfinished + sum(widths[:1])] if block.text[:1] != "\n" else [self._unfinished, *widths[:1]]
            )
        self._unfinished = widths.pop() if widths and not block.text.endswith("\n") else 0
        if widths:
            self.counts.update(widths)
            self.first, self.last = self.first or widths[0], widths[-1]
        return has_letters

    @property
    def could_be_wrapped(self) -> bool:
        others = self.counts.total() - self.counts[self.first]
        return others == 0 or (others == 1 and self.last < self.first)


def read_bare(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    blocks = blocks_below_title(document, settings.as_text)
    start = content_lines(document.head)[bool(title_line(document)) :][:20]
    if sum(len(END_LABEL.findall(line)) for line in start) > 2:
        return records_on_lines(document, blocks, settings.as_text)
    if is_numbered(start):
        return read_headless(document, blocks, settings)

    # A wrapped sequence is held whole in any case, so looking ahead to its end costs no more memory.
    held: deque[LineBlock] = deque()
    widths = _LineWidths()
    size = filler = 0
    for block in blocks:
        held.append(block)
        size, filler = size + len(block.text), 0 if widths.add(block) else filler + len(block.text)
        if not widths.could_be_wrapped or size > limits.RECORD or filler > limits.FILLER:
            break
    else:
        _advise_of_joining(document, widths)
    blocks = chain((held.popleft() for _ in range(len(held))), blocks)
    if widths.could_be_wrapped:
        return read_headless(document, blocks, settings)
    _advise_of_splitting(document, widths)
    return records_on_lines(document, blocks, settings.as_text)


def _advise_of_joining(document: Document, widths: _LineWidths) -> None:
    """A shorter last line vouches for wrapping, unless the lines are as few or as short as primers in a list."""
    count = widths.counts.total()
    is_plainly_wrapped = widths.first in _USUAL_WIDTHS or (count > 3 and widths.first >= min(_USUAL_WIDTHS))
    if count > 1 and not (widths.last < widths.first and is_plainly_wrapped):
        advise(
            "lines",
            f"{document.name} has no header, and its {count:,} lines are joined into one sequence; "
            "give --input-format lines if each line is a sequence, or --input-format raw if not",
        )


def _advise_of_splitting(document: Document, widths: _LineWidths) -> None:
    ((width, count),) = widths.counts.most_common(1)
    if width in _USUAL_WIDTHS and count > 1 and 2 * count >= widths.counts.total():
        advise(
            "lines",
            f"{document.name} has no header, and is read as with --input-format lines, though most lines have "
            f"{width} letters; if they are wrapped, put a line with '>' and a name above each sequence",
        )
