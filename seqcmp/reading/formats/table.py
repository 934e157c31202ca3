"""A name and a sequence on each row, as a spreadsheet saves them. Other columns are passed over."""

import io
from collections.abc import Iterator

from seqcmp.model.errors import SeqcmpError, warn
from seqcmp.reading import limits
from seqcmp.reading.document import Document
from seqcmp.reading.letters import words_of
from seqcmp.reading.parsed_records import ParsedRecords, ParseSettings, checked_records, one_word
from seqcmp.reading.table_columns import (
    SEPARATORS,
    Columns,
    cell_at,
    find_columns,
    has_swallowed_rows,
    is_sequence_heading,
    sampled_rows,
    table_rows,
)

_BATCH_LETTERS = 1 << 16


def read_table(document: Document, settings: ParseSettings) -> Iterator[ParsedRecords]:
    columns = find_columns(document.head) or _plain_columns(document)
    if len(columns.sequences) > 1:
        first, second, *_ = (index + 1 for index in columns.sequences)
        raise SeqcmpError(
            f"{document.name} is a table with sequences in both columns {first} and {second}; "
            "head the one to be read 'sequence', or compare the file as it is with --input-format text"
        )
    names: list[str] = []
    sequences: list[str] = []
    lines: list[int] = []
    size = count = 0
    for line, name, sequence in _named_sequences(document, columns):
        count, size = count + 1, size + len(name) + len(sequence)
        names.append(one_word(name) or f"line{count}")
        sequences.append(sequence)
        lines.append(line)
        if size > _BATCH_LETTERS:
            yield checked_records(document, names, sequences, lines, settings.as_text)
            names, sequences, lines, size = [], [], [], 0
    if names:
        yield checked_records(document, names, sequences, lines, settings.as_text)


def _named_sequences(document: Document, columns: Columns) -> Iterator[tuple[int, str, str]]:
    last_line = empty = first_empty = filler = 0

    def lines() -> Iterator[str]:
        nonlocal filler
        for block in document.whole_line_blocks():
            if filler > limits.FILLER:
                raise limits.too_long(document.place(last_line), "a stretch with no sequence", limits.FILLER)
            if sum(map(block.text.count, SEPARATORS[:-1])) > limits.HEADER:
                raise limits.too_long(document.place(block.line), "the row", limits.HEADER)
            filler += len(block.text)
            yield from io.StringIO(block.text, newline="\n")

    with document.parsing("table", lambda: last_line + 1):
        for last_line, cells in table_rows(lines(), columns.separator):
            if last_line < columns.first_line or cells == columns.headings:
                continue
            if any("\n" in cell and has_swallowed_rows(cell, columns) for cell in cells):
                raise document.fault(last_line, "a quote above is not closed, and takes in later rows; close it")
            if words_of(sequence := cell_at(cells, columns.sequences[0])):
                filler = 0
                yield last_line, cell_at(cells, columns.name), sequence
            else:
                empty, first_empty = empty + 1, first_empty or last_line
    if empty:
        others = f", as are {empty - 1:,} more" if empty > 1 else ""
        column = columns.sequences[0] + 1
        warn(f"{document.place(first_empty)} has no sequence in column {column}, and is left out{others}")


def _plain_columns(document: Document) -> Columns:
    """For a file that is said to be a table, though its sequences do not look like any: names, then sequences."""
    for separator in SEPARATORS:
        with document.parsing("table", lambda: 1):
            rows = sampled_rows(document.head, separator)
        if rows and all(len(cells) == 2 for _, cells in rows):
            first = rows[0][1]
            return Columns(separator, [1], 0, 1, first if is_sequence_heading(first[1]) else [])
    raise SeqcmpError(f"{document.name} has no column of sequences; head it 'sequence', or check --input-format")
