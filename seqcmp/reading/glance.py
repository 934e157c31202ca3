"""Tells from one pass over two strings what `read_literals` would choose, where that is beyond doubt."""

from typing import Any

import cython
from cython.cimports.libc.stdint import uint8_t, uint32_t
from cython.cimports.seqcmp.reading.glance import DNA, PROTEIN, RNA, TEXT, UNSURE, bytes_of, length_of

from seqcmp.model.alphabet import AMINO_ACIDS, NUCLEOTIDES
from seqcmp.reading.literals import GLANCE, TEXT_CHARACTER
from seqcmp.reading.pasted import MAYBE_PASTED

# The low bits of a character's marks count those that may pass for a plain base.
_COUNT = cython.declare(uint32_t, 0xFFFF)
_NO_NUCLEOTIDE = cython.declare(uint32_t, 1 << 16)
_NO_AMINO_ACID = cython.declare(uint32_t, 1 << 17)
_LOWER_CASE = cython.declare(uint32_t, 1 << 18)
_ONLY_AMINO_ACID = cython.declare(uint32_t, 1 << 19)
_THYMINE = cython.declare(uint32_t, 1 << 20)
_URACIL = cython.declare(uint32_t, 1 << 21)
_MARKS = cython.declare(uint32_t[128])
_MARKS = [
    (letter.upper() in "ACGTUNIX*")
    | _NO_NUCLEOTIDE * (letter.upper() not in NUCLEOTIDES + "U")
    | _NO_AMINO_ACID * (letter.upper() not in AMINO_ACIDS)
    | _LOWER_CASE * letter.islower()
    | _ONLY_AMINO_ACID * (letter in "EFJLOPQZ")
    | _THYMINE * (letter in "Tt")
    | _URACIL * (letter in "Uu")
    for letter in map(chr, range(128))
]


def evident_alphabet(a: Any, b: Any, named: object) -> cython.int:
    """Of two ASCII strings, each under 65,536 letters. Unless UNSURE, they are read as they are, with no warning."""
    in_a: uint32_t = _marks_of(a)
    in_b: uint32_t = _marks_of(b)
    both: uint32_t = in_a | in_b
    if named != "auto":
        if named in ("dna", "rna") and not both & _NO_NUCLEOTIDE:
            return DNA if named == "dna" else RNA
        return TEXT if named == "text" else PROTEIN if named == "protein" and not both & _NO_AMINO_ACID else UNSURE

    is_a_plain: cython.bint = 10 * (in_a & _COUNT) >= 9 * length_of(a)
    is_b_plain: cython.bint = 10 * (in_b & _COUNT) >= 9 * length_of(b)
    if is_a_plain and is_b_plain and both and not both & _NO_NUCLEOTIDE:
        return RNA if both & _URACIL and not both & _THYMINE else DNA
    if both & _ONLY_AMINO_ACID and not both & (_NO_AMINO_ACID | _LOWER_CASE):
        return UNSURE if is_a_plain or is_b_plain else PROTEIN
    is_text = TEXT_CHARACTER.search(a, 0, GLANCE) or TEXT_CHARACTER.search(b, 0, GLANCE)
    return TEXT if is_text and not (MAYBE_PASTED.match(a) or MAYBE_PASTED.match(b)) else UNSURE


@cython.cfunc
@cython.exceptval(check=False)
def _marks_of(text: object) -> uint32_t:
    letters: cython.pointer[cython.const[uint8_t]] = bytes_of(text)
    total: uint32_t = 0
    seen: uint32_t = 0
    index: cython.Py_ssize_t
    for index in range(length_of(text)):
        total += _MARKS[letters[index]]
        seen |= _MARKS[letters[index]]
    return seen & ~_COUNT | total & _COUNT
