"""What Clustal and Stockholm share: blocks of named rows, which Biopython joins. Each row is a record."""

import io
from functools import partial

from Bio import AlignIO

from seqcmp.model.alphabet import GAP
from seqcmp.reading.document import Document, LineBlock
from seqcmp.reading.letters import DOT, NOT_NUCLEOTIDE, normalised, words_of
from seqcmp.reading.parsed_records import ParsedRecords, checked_letters


def read_alignment(document: Document, entry: LineBlock, input_format: str, as_text: bool) -> ParsedRecords:
    is_clustal = input_format == "clustal"
    lines = [line.strip() for line in entry.text.split("\n")]
    lines[0] = "CLUSTAL" if is_clustal else "# STOCKHOLM 1.0"
    rows = _rows(document, lines, entry.line, as_text)
    # Rows are laid out afresh, since Biopython holds them to columns and position numbers.
    width = max((len(name) for name, _ in rows.values()), default=0)
    for index in range(1, len(lines)):
        if index in rows:
            name, letters = rows[index]
            lines[index] = f"{name:{width}} {letters}"
        elif is_clustal or not lines[index].startswith("#=GS"):
            lines[index] = ""
    if not rows:
        raise document.fault(entry.line, "this alignment is truncated: it has no rows; fetch the file again")

    text = "\n".join(lines) + ("\n" if is_clustal else "\n//\n")
    with document.parsing(input_format.title(), lambda: entry.line + _odd_row(rows)):
        records = list(AlignIO.read(io.StringIO(text), input_format))
    titles = [_title(record.id, record.description) for record in records]
    sequences = [str(record.seq) for record in records]
    if sum(map(len, sequences)) != sum(len(letters) for _, letters in rows.values()):
        raise document.fault(entry.line + _odd_row(rows), "this row is out of step with the others; check the file")
    plain = sequences if as_text else normalised([row.replace(DOT, GAP) for row in sequences]) or []
    return ParsedRecords(titles, plain, partial(_line_of, rows, [record.id for record in records], entry.line))


def _title(record_id: str, description: str) -> str:
    is_filler = description in (record_id, "<unknown description>")
    return record_id if is_filler else f"{record_id} {description}"


def _rows(document: Document, lines: list[str], first: int, as_text: bool) -> dict[int, tuple[str, str]]:
    """The name and the letters on each line that has them, by its index."""
    rows = {}
    for index, line in enumerate(lines[1:], 1):
        if line.strip("*:. \t") and not line.startswith("#"):
            name, *rest = line.split(None, 1)
            if not (rest and words_of(rest[0])):
                raise document.fault(first + index, "this row is truncated: it has a name but no letters")
            letters = "".join(words_of(rest[0])) if as_text else checked_letters(document, rest[0], first + index)
            rows[index] = name, letters
    return rows


def _odd_row(rows: dict[int, tuple[str, str]]) -> int:
    """The first row that differs in length from the one just above, or else the last."""
    uneven = (index for index in rows if index - 1 in rows and len(rows[index][1]) != len(rows[index - 1][1]))
    return next(uneven, max(rows))


def _line_of(rows: dict[int, tuple[str, str]], ids: list[str], first: int, record: int) -> int:
    own = [index for index, (name, _) in rows.items() if name == ids[record]]
    return first + next((index for index in own if NOT_NUCLEOTIDE.search(rows[index][1])), min(own, default=0))
