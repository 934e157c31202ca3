"""Finds a name or a title that stands above a sequence with no `>` before it."""

import re

from seqcmp.reading.composition import COMMON_AMINO_ACIDS, OLIGO_LENGTH, SURE_LENGTH, Composition
from seqcmp.reading.document import Document
from seqcmp.reading.letters import GROUP, first_stray, is_reversed, is_wrapped, other_than, without_layout
from seqcmp.reading.sniffing import content_lines, is_sequence_line


def title_line(document: Document) -> int | None:
    """The number of the line, if any, that is a title above a sequence with no header."""
    lines = content_lines(document.head)
    if len(lines) < 2 or not (is_title(lines[0], lines[1]) or _is_name_of_protein(lines)):
        return None
    return [line.strip() for line in document.head.split("\n")].index(lines[0]) + 1


def is_title(line: str, following: str) -> bool:
    own, letters = without_layout(line), without_layout(following)
    if not own or ">" in line or is_reversed(line) or not is_sequence_line(following):
        return False
    found = Composition.of(own)
    # A long run of letters is sequence, and any stray character in it is a fault to report.
    is_long = re.search("[A-Za-z]{20}", line) or (found.letters >= GROUP and found.is_plain(75))
    if is_long or (found.is_nucleic and found.letters == found.plain):
        return False
    if Composition.of(letters).is_nucleic:
        is_primer = found.has_only_codes and found.is_plain(50) and found.letters >= GROUP
        return len(letters) >= OLIGO_LENGTH and not is_primer
    # Lower-case protein could be the start of the sequence itself.
    if len(letters) < 2 * GROUP or not letters.isupper() or re.search("[A-Z]{10}", line):
        return False
    return bool(first_stray(own) or other_than(own, COMMON_AMINO_ACIDS + "*.-?") or re.search(r"[A-Z] +[A-Z]", line))


def _is_name_of_protein(lines: list[str]) -> bool:
    """A short word in capitals could be the first of a list of peptides, but not above one long protein."""
    name, *rest = lines
    if len(name) > OLIGO_LENGTH or not name.isalpha() or not (rest[0].isupper() and is_sequence_line(rest[0])):
        return False
    widths = [len(without_layout(line)) for line in rest]
    return widths[0] >= SURE_LENGTH and is_wrapped(widths) and not Composition.of(rest[0]).is_plain(75)
