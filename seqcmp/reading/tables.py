"""The lines, cells and numbers of a small table, as people type one and spreadsheets save it."""

import csv
import re
from fractions import Fraction
from typing import NamedTuple

from seqcmp.model.errors import SeqcmpError
from seqcmp.model.numbers import exact_number
from seqcmp.reading import limits
from seqcmp.reading.archives import expanded
from seqcmp.reading.decoding import BYTE_ORDER_MARK, Decoder
from seqcmp.reading.source import Source

# A spreadsheet's #N/A or #DIV/0! stands where a number should, and is no comment.
_COMMENT = re.compile(r'(^"?|\s)#(?!N/A\b|[A-Z][A-Z/0]+[!?]).*|^sep=.$|^```\w*$')
_MINUS_SIGNS = str.maketrans("\u2212\u2013", "--")
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]+,[0-9]+")
_GROUPED_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_NUMBER = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")


class Line(NamedTuple):
    place: str
    text: str

    def cells(self, separator: str | None) -> list[str]:
        """Without their quotes. None splits at any blanks."""
        cells = self.text.split()
        if separator:
            try:
                cells = next(csv.reader([self.text], delimiter=separator, skipinitialspace=True))
            except csv.Error:
                cells = [self.text]
        return [cell[1:-1] if re.fullmatch('".+"', cell) else cell for cell in map(str.strip, cells)]


def read_table(path: str, stored: bytes = b"") -> tuple[str, str]:
    """The text of a file, and its name for messages. `stored` is its bytes, if they have been read."""
    source = Source(path)
    content = expanded(iter([stored]), source.name) if stored else None
    return limits.joined(Decoder(source).chunks(content), source.name, limits.TABLE_FILE), source.name


def table_lines(text: str, name: str) -> list[Line]:
    """Less comments and empty rows."""
    lines = re.split(r"\r\n?|\n", text.replace(BYTE_ORDER_MARK, ""))
    return [
        Line(f"{name}, line {number}", content)
        for number, line in enumerate(lines, 1)
        if (content := _COMMENT.sub("", line)).strip(' \t,;"\x1a\xa0').strip()
    ]


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell.translate(_MINUS_SIGNS)))


def cell_number(cell: str, name: str) -> Fraction:
    """`name` says in an error where the cell is."""
    number = cell.translate(_MINUS_SIGNS)
    if _GROUPED_THOUSANDS.fullmatch(number):
        raise SeqcmpError(f"{name} is {cell}, which may be thousands or decimals; write it without the comma")
    return exact_number(number.replace(",", ".") if _DECIMAL_COMMA.fullmatch(number) else number, name)
