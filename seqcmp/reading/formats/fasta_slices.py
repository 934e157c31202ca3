"""Cuts a block of FASTA at its headers, in one pass."""

import cython
from cython.cimports.cpython.unicode import PyUnicode_DecodeUTF8
from cython.cimports.libc.string import memchr, memcpy


def sliced(text: str) -> tuple[list[str], list[str], bool]:
    """The titles, the sequences without line ends and spaces, and whether those are all capitals.

    The first entry stands for the lines before any header. Other blanks are left in, to be found later.
    """
    data, joined = text.encode("utf-8", "surrogatepass"), bytearray(len(text) * (1 if text.isascii() else 4))
    line: cython.p_char = data
    end: cython.p_char = line + len(data)
    letters: cython.p_char = joined
    size: cython.Py_ssize_t = 0
    are_capitals: cython.bint = True
    titles, sequences = [""], []
    while True:
        if line >= end or line[0] == ord(">"):
            sequence = _decoded(letters, size)
            if not _are_capitals(letters, size):
                sequence, are_capitals = sequence.replace(" ", ""), False
            sequences.append(sequence)
            if line >= end:
                return titles, sequences, are_capitals
        stop = cython.cast(cython.p_char, memchr(line, ord("\n"), end - line))
        stop = end if stop == cython.NULL else stop
        if line[0] == ord(">"):
            titles.append(_decoded(line + 1, stop - line - 1).rstrip())
            size = 0
        else:
            memcpy(letters + size, line, stop - line)
            size += stop - line
        line = stop + 1


@cython.cfunc
@cython.inline
def _decoded(start: cython.p_char, size: cython.Py_ssize_t) -> str:
    text: str = PyUnicode_DecodeUTF8(start, size, "surrogatepass")
    return text


@cython.cfunc
@cython.exceptval(check=False)
def _are_capitals(letters: cython.p_char, size: cython.Py_ssize_t) -> cython.bint:
    highest: cython.uchar = 0
    index: cython.Py_ssize_t
    for index in range(size):
        highest = max(highest, cython.cast(cython.uchar, letters[index] - ord("A")))
    return highest <= ord("Z") - ord("A")
