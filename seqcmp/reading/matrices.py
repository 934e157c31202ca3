"""Substitution matrices by name, from a file, or from Biopython."""

import os
import re
import stat
from fractions import Fraction
from functools import cache
from importlib.util import find_spec
from itertools import pairwise
from typing import Any, NamedTuple

from seqcmp.model.arrays import np
from seqcmp.model.errors import SeqcmpError, listed, suggestion
from seqcmp.model.matrix import Matrix
from seqcmp.model.numbers import counted, exact_number
from seqcmp.reading.source import STANDARD_INPUT
from seqcmp.reading.tables import Line, cell_number, is_number, read_table, table_lines

_CODON_MATRICES = ("SCHNEIDER",)
_OTHER_NAMES = {"EDNAFULL": "NUC.4.4", "DNAFULL": "NUC.4.4", "NUC44": "NUC.4.4", "NUC4.4": "NUC.4.4"}
_MOST_KEPT, _LARGEST_KEPT = 16, 1 << 16  # matrices, and bytes of one

# The latest matrices of files and arrays, by their whole content, since either may change between two calls.
# It is replaced and never changed, so threads need no lock. Comparing is far quicker than hashing.
_kept: tuple[tuple[object, Matrix], ...] = ()


def matrix_names() -> list[str]:
    return sorted(_built_in_names())


@cache
def _built_in_names() -> frozenset[str]:
    return frozenset(os.listdir(_biopython_folder())).difference(_CODON_MATRICES)


@cache
def _biopython_folder() -> str:
    """Its matrices are read from their files, since importing Bio.Align takes a fifth of a small run."""
    package = find_spec("Bio")
    assert package is not None and package.origin is not None
    return os.path.join(os.path.dirname(package.origin), "Align", "substitution_matrices", "data")


def load_matrix(name_or_path: str | os.PathLike[str]) -> Matrix:
    """A known name means the built-in matrix, whatever files there are; ./NAME means the file."""
    if isinstance(name_or_path, str) and (name := built_in_name(name_or_path)):
        return _built_in(name)
    path = os.fspath(name_or_path)
    if matrix := matrix_of_small_file(path):
        return matrix
    if isinstance(name_or_path, str) and path != "-" and os.sep not in path and not os.path.exists(path):
        if path.upper() in _CODON_MATRICES:
            raise SeqcmpError(f"the matrix {path} scores codons, not single letters; `seqcmp matrices` lists others")
        hint = suggestion(path, [*matrix_names(), "EDNAFULL"]) or "`seqcmp matrices` lists the names"
        raise SeqcmpError(f"there is no matrix or file {path!r}; {hint}")
    return parse_matrix(*read_table(path))


def matrix_of_small_file(path: str) -> Matrix | None:
    """None for anything else, such as a pipe, which can be read only once."""
    try:
        status = os.stat(path)
        if path == STANDARD_INPUT or not stat.S_ISREG(status.st_mode) or not 0 < status.st_size <= _LARGEST_KEPT:
            return None
        descriptor = os.open(path, os.O_RDONLY)  # `open` would double the calls to the system
        try:
            stored = os.read(descriptor, status.st_size + 1)
        finally:
            os.close(descriptor)
    except (OSError, ValueError):
        return None
    if len(stored) != status.st_size:
        return None
    return _recalled((path, stored)) or _keep((path, stored), parse_matrix(*read_table(path, stored)))


def _recalled(content: object) -> Matrix | None:
    for known, matrix in _kept:
        if known == content:
            return matrix
    return None


def _keep(content: object, matrix: Matrix) -> Matrix:
    global _kept
    _kept = ((content, matrix), *_kept[: _MOST_KEPT - 1])
    return matrix


def built_in_name(spelling: str) -> str | None:
    name = spelling.upper()
    # EMBOSS puts an E before the names of BLOSUM and PAM.
    name = _OTHER_NAMES.get(name, name[1:] if name.startswith(("EBLOSUM", "EPAM")) else name)
    return name if name in _built_in_names() else None


@cache
def _built_in(name: str) -> Matrix:
    with open(os.path.join(_biopython_folder(), name), encoding="utf-8") as file:
        letters, *rows = (line.split() for line in file if line.strip() and not line.startswith("#"))
    exact = {cell: Fraction(cell) for cell in set().union(*(row[1:] for row in rows))}
    return Matrix(name, "".join(letters), tuple(tuple(exact[cell] for cell in row[1:]) for row in rows))


def matrix_from_biopython(array: Any) -> Matrix:
    """`array` is a two-dimensional Bio.Align.substitution_matrices.Array."""
    alphabet = getattr(array, "alphabet", None)
    is_plain = isinstance(array, np.ndarray) and isinstance(alphabet, str | tuple) and array.dtype.kind in "fiu"
    if not is_plain or array.nbytes > _LARGEST_KEPT:
        return _array_matrix(alphabet, array)
    stored = array.tobytes()
    content = alphabet, array.shape, array.dtype, stored
    return _recalled(content) or _keep(content, _array_matrix(alphabet, np.ndarray(array.shape, array.dtype, stored)))


def _array_matrix(alphabet: Any, array: Any) -> Matrix:
    letters = list(alphabet or ())
    if not letters or getattr(array, "shape", None) != (len(letters), len(letters)):
        raise SeqcmpError("a matrix is a name, a path, or a square Array of Bio.Align.substitution_matrices")
    if not all(isinstance(letter, str) and len(letter) == 1 for letter in letters):
        raise SeqcmpError(f"the matrix scores items such as {letters[0]!r}; give one for single letters")
    rows = array.tolist()
    exact = {value: exact_number(value, "a score of the matrix") for value in set().union(*rows)}
    return Matrix("custom", "".join(letters), tuple(tuple(exact[value] for value in row) for row in rows))


class _Row(NamedTuple):
    place: str
    cells: list[str]  # less the empty ones
    has_hole: bool = False  # an empty cell before its last


def parse_matrix(text: str, name: str) -> Matrix:
    heading, rows = _table(text, name)
    letters = _folded(heading.cells)
    if twice := [letter for letter in letters if letters.count(letter) > 1]:
        raise SeqcmpError(f"{heading.place}: two columns are headed {twice[0]!r}; remove one")
    labelled = _by_letter(rows, letters)
    if missing := [repr(letter) for letter in letters if letter not in labelled]:
        raise SeqcmpError(
            f"{heading.place}: the matrix is not square: it has {counted(len(letters), 'column')} "
            f"but no row for {listed(missing[:8])}"
        )

    scores: dict[tuple[str, str], Fraction] = {}
    for letter, columns in _columns_of_rows(labelled, letters).items():
        row = labelled[letter]
        for column, cell in zip(columns, row.cells, strict=True):
            scores[letter, column] = cell_number(cell, f"{row.place}: the score of {letter} against {column}")
    # A triangle stands for a symmetric matrix.
    table = tuple(tuple(scores[(a, b) if (a, b) in scores else (b, a)] for b in letters) for a in letters)
    return Matrix(os.path.basename(name), "".join(letters), table)


def _table(text: str, name: str) -> tuple[_Row, list[_Row]]:
    """The line of column letters, and the rows of scores."""
    lines = table_lines(text, name)
    if len(lines) > 2 and _is_heading(lines[-1].text.split()) and not re.search("[0-9]", lines[-1].text):
        # Printed triangles have their letters below, or there as well.
        last = lines.pop()
        lines.insert(next((index for index, (_, line) in enumerate(lines) if _has_score(line.split())), 0), last)
    # A title may come first, so the heading is the last line of letters before the first row of scores.
    for index, (line, following) in enumerate(pairwise(lines)):
        for separator in ";", ",", "\t", None:
            heading, first = _row(line, separator).cells, _row(following, separator).cells
            if len(heading) > 2 and len(heading[0]) > 1:
                del heading[0]  # a label in the corner
            if _is_heading(heading) and (_has_score(first) or len(first) == len(heading) + 1 > 2):
                rows = [_row(each, separator) for each in lines[index + 1 :]]
                return _Row(line.place, heading), [row for row in rows if row.cells]
    raise SeqcmpError(
        f"{name} is not a matrix: it needs a line of single letters, then a row of scores for each; "
        "`seqcmp matrices BLOSUM62` prints an example"
    )


def _row(line: Line, separator: str | None) -> _Row:
    cells = line.cells(separator)
    filled = list(filter(None, cells))
    # Several tabs may only line the columns up.
    return _Row(line.place, filled, separator != "\t" and "" in cells[1 : len(filled)])


def _is_heading(cells: list[str]) -> bool:
    return bool(cells) and all(len(cell) == 1 for cell in cells)


def _has_score(cells: list[str]) -> bool:
    return any(map(is_number, cells))


def _folded(letters: list[str]) -> list[str]:
    """In upper case, unless the matrix tells the cases apart."""
    upper = [letter.upper() if letter.isascii() else letter for letter in letters]
    return upper if len(set(upper)) == len(set(letters)) else letters


def _by_letter(rows: list[_Row], letters: list[str]) -> dict[str, _Row]:
    """The rows without their labels. Rows that have none are in the order of the columns."""
    spellings = {letter.lower(): letter for letter in letters} | dict(zip(letters, letters, strict=True))
    has_labels = rows[0].cells[0] in spellings or not _has_score(rows[0].cells[:1])
    labelled: dict[str, _Row] = {}
    for index, (place, cells, has_hole) in enumerate(rows):
        label = cells[0] if has_labels else "".join(letters[index : index + 1])
        if label not in spellings:
            fault = f"row {label[:20]!r} has no column" if label else "it has more rows than columns"
            raise SeqcmpError(f"{place}: the matrix is not square: {fault}")
        if spellings[label] in labelled:
            raise SeqcmpError(f"{place}: this is a second row for {label!r}; remove one")
        labelled[spellings[label]] = _Row(place, cells[has_labels:], has_hole)
    return labelled


def _columns_of_rows(rows: dict[str, _Row], letters: list[str]) -> dict[str, list[str]]:
    """The columns that each row fills, in whichever of the three shapes fits the most rows."""
    shapes = [
        dict.fromkeys(letters, letters),
        {letter: letters[: index + 1] for index, letter in enumerate(letters)},
        {letter: letters[index:] for index, letter in enumerate(letters)},
    ]

    def misfits(shape: dict[str, list[str]]) -> list[str]:
        return [letter for letter, row in rows.items() if len(row.cells) != len(shape[letter])]

    best = min(shapes, key=lambda shape: len(misfits(shape)))
    for letter in misfits(best):
        raise SeqcmpError(
            f"{rows[letter].place}: the matrix is not square, nor a triangle: row {letter!r} has "
            f"{counted(len(rows[letter].cells), 'score')} and needs {len(best[letter])}"
        )
    for row in rows.values():
        if row.has_hole and best is shapes[1]:
            raise SeqcmpError(f"{row.place}: this row has an empty cell among its scores; fill it in")
    return best
