"""Writes lines of text from columns of integers, with no Python object for a line or a field."""

from collections.abc import Sequence

import cython
import numpy as np
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libc.string import memcpy
from numpy.typing import NDArray

from seqcmp.output.stream import OutputStream

_BYTES_AT_ONCE = 1 << 20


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


@cython.cclass
class Column:
    """Fixed text, and then for each line a number, or the text that it chooses."""

    lead: bytes
    values: int64_t[:]
    is_chosen: cython.bint
    joined: bytes
    starts: int64_t[::1]
    widest: cython.Py_ssize_t

    def __init__(self, lead: str, values: NDArray[np.int64], texts: Texts | None = None) -> None:
        self.lead, self.values, self.is_chosen = lead.encode(), values, texts is not None
        self.widest = len(self.lead) + (20 if texts is None else texts.longest)
        if texts is not None:
            self.joined, self.starts = texts.joined, texts.starts


def write_rows(out: OutputStream, columns: list[Column], ending: str) -> None:
    column: Column = columns[0]
    count: cython.Py_ssize_t = len(column.values)
    tail: bytes = ending.encode()
    widest: cython.Py_ssize_t = len(tail)
    for column in columns:
        widest += column.widest
    buffer = bytearray(_BYTES_AT_ONCE + widest)
    text: cython.p_char = buffer
    used: cython.Py_ssize_t = 0
    row: cython.Py_ssize_t
    for row in range(count):
        for column in columns:
            used += _put(text + used, column.lead, 0, len(column.lead))
            value: int64_t = column.values[row]
            if column.is_chosen:
                used += _put(text + used, column.joined, column.starts[value], column.starts[value + 1])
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
