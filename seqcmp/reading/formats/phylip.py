"""PHYLIP alignments: interleaved or sequential, with names of ten columns or ended by a blank.

The file does not say which form it has, so each is tried against the counts in its first line. Biopython must be
told the form, and has no parser for long names with sequential rows, nor for `.` as "the same as the first row".
"""

import re
from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

from seqcmp.model.alphabet import GAP
from seqcmp.reading import limits
from seqcmp.reading.composition import Composition
from seqcmp.reading.document import Document
from seqcmp.reading.letters import DOT, filled_in, first_stray, without_layout
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings, checked_letters, checked_records, one_word
from seqcmp.reading.sniffing import PHYLIP_HEADER, check_title

_NAME_WIDTH = 10

_Split = Callable[[str], tuple[str, str]]  # a line into its name and the rest
_Letters = Callable[[str], str]


class _Row(NamedTuple):
    name: str
    line: int
    pieces: list[str]


class _DataSet(NamedTuple):
    line: int
    row_count: int
    length: int
    flags: list[str]
    lines: dict[int, str]  # those that are not blank, by their numbers


def read_phylip(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    for data in _data_sets(document):
        rows = _rows(document, data, settings.as_text)
        sequences = ["".join(row.pieces) for row in rows]
        if not settings.as_text:
            is_relative = DOT not in sequences[0]
            sequences = [
                filled_in(row, sequences[0], DOT) if is_relative else row.replace(DOT, GAP) for row in sequences
            ]
        names, lines = [one_word(row.name) for row in rows], [row.line for row in rows]
        yield checked_records(document, names, sequences, lines, settings.as_text)


def _data_sets(document: Document) -> Iterator[_DataSet]:
    """A file of bootstrap replicates has many."""
    header = re.compile(PHYLIP_HEADER)
    data = None
    for number, line in enumerate(document.whole_text(limits.RECORD).split("\n"), 1):
        if found := header.match(line):
            if data:
                yield data
            data = _DataSet(number, int(found[1]), int(found[2]), found[3].split(), {})
        elif not data:
            check_title(document, line, number)
        elif line.rstrip().endswith(");") and line.lstrip().startswith("("):  # a tree for the program to test
            continue
        elif line.strip():
            data.lines[number] = line
    if data:
        yield data


def _rows(document: Document, data: _DataSet, as_text: bool) -> list[_Row]:
    # Position numbers are dropped only if nothing else fits, since a name may be a number or end in one.
    unnumbered = data._replace(lines={number: line for number, line in data.lines.items() if without_layout(line)})
    for tried, letters in ((data, _without_blanks), (unnumbered, _without_blanks), (unnumbered, without_layout)):
        if not 0 < data.row_count <= len(tried.lines):
            break
        readings: dict[object, list[_Row]] = {}
        for arrange, split in product((_interleaved, _sequential), (_split_at_blank, _split_at_column)):
            if arrange not in readings:
                rows = arrange(tried, split, letters)
                if rows and all(_is_whole(row, data.length, as_text) for row in rows):
                    readings[arrange] = rows
        if readings:
            return _likelier(document, tried, readings.get(_interleaved), readings.get(_sequential))
    for number, line in data.lines.items() if not as_text else ():
        checked_letters(document, min(_split_at_blank(line)[1], line[_NAME_WIDTH:], key=len), number)
    raise document.fault(
        data.line,
        f"this PHYLIP alignment is truncated or malformed: it does not have {data.row_count:,} rows of "
        f"{data.length:,} letters; fetch the file again, or correct the numbers",
    )


def _is_whole(row: _Row, length: int, as_text: bool) -> bool:
    letters = "".join(row.pieces)
    return bool(row.name) and len(letters) == length and (as_text or not first_stray(letters))


def _likelier(
    document: Document, data: _DataSet, interleaved: list[_Row] | None, sequential: list[_Row] | None
) -> list[_Row]:
    """Both fit if the names are letters, and fill their lines as the sequence does."""
    if not interleaved or not sequential or interleaved == sequential:
        return interleaved or sequential or []
    if "I" in data.flags or "S" in data.flags:
        return interleaved if "I" in data.flags else sequential
    others = [
        Composition.of("".join(piece for row in rows for piece in row.pieces)).other
        for rows in (interleaved, sequential)
    ]
    if bool(others[0]) != bool(others[1]):
        return sequential if others[0] else interleaved
    if interleaved[-1].line + 1 not in data.lines:
        return interleaved
    raise document.fault(
        data.line, "this PHYLIP alignment may be interleaved or sequential; put I or S after the two numbers"
    )


def _without_blanks(text: str) -> str:
    return text.strip().replace(" ", "").replace("\t", "")


def _split_at_blank(line: str) -> tuple[str, str]:
    name, *rest = line.split(None, 1)
    return name, "".join(rest)


def _split_at_column(line: str) -> tuple[str, str]:
    return line[:_NAME_WIDTH].strip(), line[_NAME_WIDTH:]


def _interleaved(data: _DataSet, split: _Split, letters: _Letters) -> list[_Row] | None:
    if len(data.lines) % data.row_count:
        return None
    rows: list[_Row] = []
    for index, (number, line) in enumerate(data.lines.items()):
        name, rest = split(line)
        if index < data.row_count:
            rows.append(_Row(name, number, [letters(rest)]))
        else:
            row = rows[index % data.row_count]
            # Some programs repeat the names in every block.
            row.pieces.append(letters(rest if name == row.name and rest.strip() else line))
    return rows


def _sequential(data: _DataSet, split: _Split, letters: _Letters) -> list[_Row] | None:
    rows: list[_Row] = []
    length = data.length
    for number, line in data.lines.items():
        if length >= data.length:
            name, line = split(line)
            rows.append(_Row(name, number, []))
            length = 0
        rows[-1].pieces.append(letters(line))
        length += len(rows[-1].pieces[-1])
    return rows if len(rows) == data.row_count else None
