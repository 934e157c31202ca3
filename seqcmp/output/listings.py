"""The lists of engines and of matrices, and one matrix in full."""

from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from seqcmp.model.alphabet import NUCLEOTIDES
from seqcmp.model.matrix import Matrix
from seqcmp.model.numbers import plain_number
from seqcmp.output.escaping import visible
from seqcmp.output.fields import Field, field, long_field, text_rows
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.table import write_table
from seqcmp.output.view import View


class EngineRow(NamedTuple):
    name: str
    problem: str
    time: str
    memory: str
    exact: bool
    citation: str


def _listing(fields: Sequence[Field]) -> View:
    def write(out: OutputStream, results: Iterable[Any]) -> None:
        rows = text_rows(fields, results, lambda is_so: "yes" if is_so else "no")
        write_table(out, [each.name for each in fields], rows)

    return View(fields, {"text": write})


def _alphabet(matrix: Matrix) -> str:
    return "dna" if set(matrix.letters) <= set(NUCLEOTIDES + "UX*-") else "protein"


def _scores(matrix: Matrix) -> list[list[float]]:
    return [[plain_number(score) for score in row] for row in matrix.scores]


def _write_matrices(out: OutputStream, matrices: Iterable[Matrix]) -> None:
    """In the format that --matrix reads."""
    for matrix in matrices:
        rows = [
            ["", *map(visible, matrix.letters)],
            *([visible(str(cell)) for cell in row] for row in matrix_rows(matrix)),
        ]
        width = max(len(cell) for row in rows for cell in row) + 1
        out.write(f"# {visible(matrix.name)}\n")
        out.write_lines(label.ljust(1) + "".join(cell.rjust(width) for cell in cells) for label, *cells in rows)


def matrix_rows(matrix: Matrix) -> list[list[object]]:
    return [[letter, *row] for letter, row in zip(matrix.letters, _scores(matrix), strict=True)]


def matrix_rows_view(matrix: Matrix) -> View:
    return View([Field(name, itemgetter(index)) for index, name in enumerate(["", *matrix.letters])], {})


ENGINES_VIEW = _listing(list(map(field, EngineRow._fields)))
MATRICES_VIEW = _listing([field("name"), Field("alphabet", _alphabet), field("letters")])
MATRIX_VIEW = View([*MATRICES_VIEW.fields, long_field("scores", _scores)], {"text": _write_matrices})
