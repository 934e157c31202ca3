"""Loops over every letter of an input, which the compiler turns into vectors and Python's own methods do not."""

import cython
from cython.cimports.cpython.bytes import PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cython.cimports.cpython.unicode import PyUnicode_1BYTE_KIND, PyUnicode_DATA, PyUnicode_KIND

_STRETCH = cython.declare(cython.Py_ssize_t, 1024)  # so that an N slows only its neighbours


def translated(texts: list[str], table: bytes) -> bytes:
    """All the texts as one, with each letter's entry in a table of 256. The letters must be ASCII."""
    assert len(table) == 256
    entries: cython.p_uchar = table
    result: bytes = PyBytes_FromStringAndSize(cython.NULL, sum(map(len, texts)))
    codes = cython.cast(cython.p_uchar, PyBytes_AS_STRING(result))
    start: cython.Py_ssize_t
    for text in texts:
        if (letters := _bytes_of(text)) == cython.NULL:
            raise ValueError("a letter is not ASCII")
        size: cython.Py_ssize_t = len(text)
        for start in range(0, size, _STRETCH):
            _translate(letters + start, min(size - start, _STRETCH), entries, codes + start)
        codes += size
    return result


def are_bases(texts: list[str]) -> bool:
    """Whether they hold only A, C, G and T."""
    for text in texts:
        letters: cython.p_uchar = _bytes_of(text)
        if letters == cython.NULL or not _are_bases(letters, len(text)):
            return False
    return True


def count_line_ends(text: str) -> int:
    letters: cython.p_uchar = _bytes_of(text)
    if letters == cython.NULL:
        return text.count("\n")
    size: cython.Py_ssize_t = len(text)
    total: cython.Py_ssize_t = 0
    start: cython.Py_ssize_t
    index: cython.Py_ssize_t
    for start in range(0, size, 240):
        count: cython.uchar = 0  # narrow, so that a vector holds many
        for index in range(start, min(start + 240, size)):
            count += letters[index] == ord("\n")
        total += count
    return int(total)


@cython.cfunc
@cython.inline
def _bytes_of(text: str) -> cython.p_uchar:
    """Null unless each character is a byte."""
    is_narrow: cython.bint = PyUnicode_KIND(text) == PyUnicode_1BYTE_KIND
    return cython.cast(cython.p_uchar, PyUnicode_DATA(text)) if is_narrow else cython.NULL


@cython.cfunc
@cython.exceptval(check=False)
def _are_bases(letters: cython.p_uchar, size: cython.Py_ssize_t) -> cython.bint:
    others: cython.uchar = 0
    index: cython.Py_ssize_t
    for index in range(size):
        letter: cython.uchar = letters[index]
        others |= min(
            cython.cast(cython.uchar, letter ^ ord("A")),
            cython.cast(cython.uchar, letter ^ ord("C")),
            cython.cast(cython.uchar, letter ^ ord("G")),
            cython.cast(cython.uchar, letter ^ ord("T")),
        )
    return others == 0


@cython.cfunc
@cython.exceptval(check=False)
def _translate(
    letters: cython.p_uchar, size: cython.Py_ssize_t, table: cython.p_uchar, codes: cython.p_uchar
) -> cython.void:
    index: cython.Py_ssize_t
    if not (_are_bases(letters, min(size, 16)) and _are_bases(letters, size)):
        for index in range(size):
            codes[index] = table[letters[index]]
        return
    # Choosing among four can be done in vectors, as looking up cannot.
    a, c, g, t = table[ord("A")], table[ord("C")], table[ord("G")], table[ord("T")]
    for index in range(size):
        letter: cython.uchar = letters[index]
        low: cython.uchar = a if letter == ord("A") else c
        high: cython.uchar = g if letter == ord("G") else t
        codes[index] = low if letter < ord("G") else high
