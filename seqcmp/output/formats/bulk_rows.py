"""Writes lines of text from columns of integers, with no Python object for a line or a field."""

from collections.abc import Sequence

import cython
import numpy as np
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memcpy
from numpy.typing import NDArray

from seqcmp.output.stream import OutputStream

_BYTES_AT_ONCE = 1 << 16


class Texts:
    """Strings for a column to choose from by number."""

    def __init__(self, texts: Sequence[str]) -> None:
        encoded = [text.encode("utf-8", "backslashreplace") for text in texts]
        self.joined = b"".join(encoded)
        self.starts = np.cumsum([0, *map(len, encoded)], dtype=np.int64)
        self.longest = max(map(len, encoded), default=0)

    @staticmethod
    def cut(joined: bytes, ends: NDArray[np.int64]) -> "Texts":
        """The consecutive pieces of text that is already encoded."""
        texts = Texts([])
        texts.joined, texts.starts = joined, np.append(0, ends)
        texts.longest = int(np.diff(texts.starts).max(initial=0))
        return texts


# A Column without Python's objects. `starts` is null for numbers.
_Cells = cython.struct(
    lead=cython.p_char,
    lead_size=int64_t,
    values=cython.pointer[int64_t],
    joined=cython.p_char,
    starts=cython.pointer[int64_t],
)


@cython.cclass
class Column:
    """Fixed text, and then for each line a number, or the text that it chooses."""

    lead: bytes
    values: int64_t[::1]
    is_chosen: cython.bint
    joined: bytes
    starts: int64_t[::1]
    widest: cython.Py_ssize_t

    def __init__(self, lead: str, values: NDArray[np.int64], texts: Texts | None = None) -> None:
        self.lead, self.values, self.is_chosen = lead.encode(), np.ascontiguousarray(values), texts is not None
        self.widest = len(self.lead) + (20 if texts is None else texts.longest)
        if texts is not None:
            self.joined, self.starts = texts.joined, texts.starts


def write_rows(out: OutputStream, columns: list[Column], ending: str) -> None:
    column: Column = columns[0]
    count: cython.Py_ssize_t = len(column.values)
    tail: bytes = ending.encode()
    widest: cython.Py_ssize_t = len(tail)
    width: cython.Py_ssize_t = len(columns)
    room = bytearray(width * cython.sizeof(_Cells))
    cells = cython.cast(cython.pointer[_Cells], cython.cast(cython.p_char, room))
    index: cython.Py_ssize_t
    for index in range(width if count else 0):
        column = columns[index]
        widest += column.widest
        cells[index].lead, cells[index].lead_size = column.lead, len(column.lead)
        cells[index].values = cython.address(column.values[0])
        if column.is_chosen:
            cells[index].joined, cells[index].starts = column.joined, cython.address(column.starts[0])
    buffer = bytearray(_BYTES_AT_ONCE + widest)
    text: cython.p_char = buffer
    used: cython.Py_ssize_t = 0
    row: cython.Py_ssize_t
    for row in range(count):
        for index in range(width):
            used += _put(text + used, cells[index].lead, 0, cells[index].lead_size)
            value: int64_t = cells[index].values[row]
            starts: cython.pointer[int64_t] = cells[index].starts
            if starts:
                used += _put(text + used, cells[index].joined, starts[value], starts[value + 1])
            else:
                used += _put_number(text + used, value)
        used += _put(text + used, tail, 0, len(tail))
        if used + widest > len(buffer) or row == count - 1:
            out.binary.write(text[:used])
            used = 0


@cython.cfunc
@cython.inline
def _put(text: cython.p_char, source: cython.p_char, start: int64_t, end: int64_t) -> cython.Py_ssize_t:
    if end - start == 1:
        text[0] = source[start]
    else:
        memcpy(text, source + start, end - start)
    return end - start


@cython.cfunc
@cython.inline
def _put_number(text: cython.p_char, value: int64_t) -> cython.Py_ssize_t:
    text[0] = 45  # a minus sign, which stays only if no digit takes its place
    size: cython.Py_ssize_t = 1 + (value < 0)
    rest: cython.ulonglong = -value if value < 0 else value
    bound: cython.ulonglong = 10
    while bound <= rest:
        size, bound = size + 1, bound * 10
    place: cython.Py_ssize_t
    for place in range(size - 1, (value < 0) - 1, -1):
        text[place] = 48 + rest % 10
        rest //= 10
    return size
