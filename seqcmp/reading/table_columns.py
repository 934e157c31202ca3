"""Finds the names and the sequences in a spreadsheet's table, and tells such a table from text and printed sequence."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from seqcmp.reading import limits
from seqcmp.reading.alphabets import LetterSample
from seqcmp.reading.composition import OLIGO_LENGTH, Composition
from seqcmp.reading.document import HEAD_SIZE
from seqcmp.reading.letters import GROUP, first_stray, is_grouped, without_layout, words_of

_BLANKS = " "
SEPARATORS = ("\t", ",", ";", "|", _BLANKS)
_NAME_HEADINGS = (r"name|\bnom\b", r"(?:^|[\W_]|seq)id$|identifier|accession|entry|label")  # the first is preferred
_COMMENT = re.compile(r"#(?![0-9])|```")
_RULE = re.compile("[-:=]*")  # as Markdown draws below the headings
_SAMPLED_ROWS = 200
_TITLE_ROWS = 10
_HEADING_ROWS = 2
_SHORTEST = 8  # letters of a sequence that has no heading to vouch for it

Row = tuple[int, list[str]]  # the number of a line, and its cells


class Columns(NamedTuple):
    separator: str
    sequences: list[int]  # more than one is ambiguous
    name: int | None
    first_line: int  # below any titles and headings
    headings: list[str]


def table_rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    """Those that are neither empty nor comments."""
    if separator == _BLANKS:
        rows = ((number, _split_at_blanks(line)) for number, line in enumerate(lines, 1))
    else:
        csv.field_size_limit(max(csv.field_size_limit(), limits.HEADER))
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        rows = ((reader.line_num, cells) for cells in reader)
    for number, cells in rows:
        cells = [cell.strip() for cell in cells]
        is_comment = cells and _COMMENT.match(cells[0]) and not any(map(is_sequence_heading, cells[1:]))
        if not (is_comment or _RULE.fullmatch("".join(cells))):
            yield number, cells


def _split_at_blanks(line: str) -> list[str]:
    """A name and the groups of one sequence, unless they are too long to be groups."""
    cells = line.split(None, 1)
    is_several = len(cells) > 1 and len(cells[1].split(None, 1)[0]) > GROUP
    return line.split(None, _SAMPLED_ROWS) if is_several else cells


def sampled_rows(head: str, separator: str) -> list[Row]:
    lines = head.split("\n")
    if len(head) > HEAD_SIZE // 2 and len(lines) > 2:
        lines.pop()  # which may be cut short
    return list(table_rows((line + "\n" for line in lines[:_SAMPLED_ROWS]), separator))


def cell_at(cells: list[str], index: int | None) -> str:
    return cells[index] if index is not None and index < len(cells) else ""


def is_sequence_heading(cell: str) -> bool:
    words = re.split(r"[\s_()\[\]:#-]+", cell.lower())
    is_about_sequence = any(re.fullmatch("s[eé]quen(?:ces?|z)|seqs?", word) for word in words)
    return is_about_sequence and len(words) < GROUP and not re.search("|".join(_NAME_HEADINGS), cell.lower())


def has_swallowed_rows(cell: str, columns: Columns) -> bool:
    """Whether a cell of several lines holds rows of the table, as it does after a quote that is not closed."""
    rows = [line.split(columns.separator) for line in cell.split("\n")[1:]]
    return any(len(cells) > 1 and _is_sequence(cell_at(cells, columns.sequences[0]).strip(' "')) for cells in rows)


def find_columns(head: str) -> Columns | None:
    """By the separator that shows the most sequences. None if the file is no such table."""
    best, most = None, 0
    is_quoted = all(line.startswith('"') for line in head.split("\n")[:_TITLE_ROWS] if line)
    for separator in SEPARATORS:
        if separator in head or (is_quoted and separator == ","):
            try:
                rows = sampled_rows(head, separator)
            except csv.Error:
                continue
            # A spreadsheet saves one column with no separators, or in quotes.
            if (columns := _columns_of(rows, separator)) and (is_quoted or _has_separators(rows, columns)):
                count = sum(_may_be_sequence(cell_at(cells, columns.sequences[0])) for _, cells in rows)
                if count > most:
                    best, most = columns, count
    return best


def _has_separators(rows: list[Row], columns: Columns) -> bool:
    widths = [len(cells) for line, cells in rows if line >= columns.first_line]
    return 2 * widths.count(1) < len(widths)


def _columns_of(rows: list[Row], separator: str) -> Columns | None:
    if not (found := _headed_columns(rows) or _unheaded_columns(rows)):
        return None
    start, sequences = found
    if any(cell_at(cells, sequences[0]).startswith(">") for _, cells in rows):  # FASTA, saved by a spreadsheet
        return None
    data = [cells for _, cells in rows[start:]]
    headings = rows[start - 1][1] if start and len(rows[start - 1][1]) > sequences[0] else []
    name = _name_column(headings, data, sequences)
    if (separator == _BLANKS and not _are_named_rows(data, sequences)) or _is_printed(data, name, sequences):
        return None
    return Columns(separator, sequences, name, rows[start - 1][0] + 1 if start else 1, headings)


def _headed_columns(rows: list[Row]) -> tuple[int, list[int]] | None:
    """The row below the headings, and the columns that they call sequences and that hold what may be."""
    # A title may speak of sequences too, so the lowest row counts.
    for at, (_, headings) in reversed(list(enumerate(rows[:_TITLE_ROWS]))):
        indexes = []
        for index in (index for index, heading in enumerate(headings) if is_sequence_heading(heading)):
            above = any(_is_sequence(cell_at(cells, index)) for _, cells in rows[:at])
            cells = list(filter(None, (cell_at(cells, index) for _, cells in rows[at + 1 :])))
            if len(headings) > 1 and not above and 2 * sum(map(_may_be_sequence, cells)) > len(cells):
                indexes.append(index)
        if indexes:
            return at + 1, [index for index in indexes if headings[index].lower() == "sequence"] or indexes
    return None


def _unheaded_columns(rows: list[Row]) -> tuple[int, list[int]] | None:
    """The first row of data, and the columns that are mostly sequences from there on."""
    starts: dict[int, int] = {}
    for at, (_, cells) in enumerate(rows[:_TITLE_ROWS]):
        starts = {index: at for index, cell in enumerate(cells[:_SAMPLED_ROWS]) if _is_sequence(cell)} | starts
    indexes = [
        index
        for index, start in sorted(starts.items())
        if _are_sequences([cell_at(cells, index) for _, cells in rows[start:]])
    ]
    if not indexes:
        return None
    start = starts[indexes[0]]
    # A short or mistyped sequence in the first rows is no heading.
    while start and _may_be_sequence(cell := cell_at(rows[start - 1][1], indexes[0])) and not _is_heading(cell):
        start -= 1
    above = [cells for _, cells in rows[:start]]
    is_under_headings = sum(bool(cell_at(cells, indexes[0])) for cells in above) <= _HEADING_ROWS
    return (start, indexes) if is_under_headings else None


def _are_sequences(cells: list[str]) -> bool:
    return 2 * sum(len(cell) >= _SHORTEST and _may_be_sequence(cell) for cell in cells) > len(cells)


def _is_heading(cell: str) -> bool:
    return cell.upper() in ("DNA", "RNA", "PRIMER", "PEPTIDE", "TARGET", "SPACER", "INSERT", "INDEX", "TAG", "READ")


def _is_sequence(cell: str) -> bool:
    """Even with no heading."""
    if len(cell) < _SHORTEST:
        return False
    sample = LetterSample("", [without_layout(cell)])
    found, words = sample.composition, words_of(cell)
    if len(words) > 1 and not (found.plain == found.letters or is_grouped(words) or cell.isupper()):
        return False
    if found.is_nucleic:
        return found.letters >= _SHORTEST
    is_primer = found.letters >= OLIGO_LENGTH and sample.may_be_nucleic
    return is_primer or sample.is_oligo or (sample.is_peptide and is_grouped(words))


def _may_be_sequence(cell: str) -> bool:
    letters = without_layout(cell)
    found = Composition.of(letters)
    if found.plain >= 3 and found.is_plain(75) and not cell.istitle():
        return True
    if not (letters.isupper() or (letters.islower() and len(letters) >= OLIGO_LENGTH)) or first_stray(letters):
        return False
    is_word = len(letters) < 3 * GROUP and re.search("(?i)[bjouz]", letters)
    return (found.has_only_codes and found.is_plain(50)) or (is_grouped(words_of(cell)) and not is_word)


def _name_column(headings: list[str], data: list[list[str]], sequences: list[int]) -> int | None:
    filled = sorted({index for cells in data for index, cell in enumerate(cells) if cell} - {*sequences})
    for pattern in _NAME_HEADINGS:
        for index in filled:
            if re.search(pattern, cell_at(headings, index).lower()):
                return index
    # A number may name a row, but after the sequence it is more likely a length or a score.
    worded = [index for index in filled if any(re.search(r"[^\W\d]", cell_at(cells, index)) for cells in data)]
    before = [index for index in worded + filled if index < sequences[0]]
    return next(iter(before + worded), None)


def _are_named_rows(data: list[list[str]], sequences: list[int]) -> bool:
    """Blanks also part the words of prose and the groups of a printed sequence, so every row must fit."""
    return sequences[0] == 1 and all(
        len(cells) >= 2 and _may_be_sequence(cells[1]) and _is_name(cells[0], cells[1].split()[0]) for cells in data
    )


def _is_name(word: str, following: str) -> bool:
    """And not the first group of the letters."""
    if not (letters := without_layout(word)):
        return word.isdecimal()
    if first_stray(letters):
        return True
    found = Composition.of(letters)
    is_group = len(letters) == len(following) and (len(letters) == GROUP or found.has_only_codes)
    return not is_group and not (found.is_nucleic and len(letters) > 1)


def _is_printed(data: list[list[str]], name: int | None, sequences: list[int]) -> bool:
    """Whether the rows are lines of one sequence: they start with its positions, or their cells are its groups."""
    if name is None:
        widths = [len(cell_at(data[0], index)) for index in sequences]
        ends = [cell_at(cells, sequences[-1] + 1) for cells in data]
        return (len(widths) > 1 and set(widths[:-1]) == {GROUP}) or _are_positions(ends, data[1:], sequences)
    return _are_positions([cell_at(cells, name) for cells in data], data[:-1], sequences)


def _are_positions(labels: list[str], between: list[list[str]], sequences: list[int]) -> bool:
    labels = [label.replace(",", "") for label in labels]
    if not all(label.isdecimal() and len(label) < GROUP for label in labels):
        return False
    steps = [int(after) - int(before) for before, after in pairwise(labels)]
    lengths = [sum(len(without_layout(cell_at(cells, index))) for index in sequences) for cells in between]
    return steps == lengths or (len(set(steps)) == 1 and steps[0] > 0 and steps[0] % GROUP == 0)
