"""The list of matrices, and one matrix in full."""

from collections.abc import Iterable

from seqcmp.model.alphabet import NUCLEOTIDES
from seqcmp.model.matrix import Matrix
from seqcmp.model.numbers import plain_number
from seqcmp.output.escaping import visible
from seqcmp.output.formats.json import write_json_lines
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.table import write_table
from seqcmp.output.view import Fields, View

_COLUMNS = ("name", "alphabet", "letters")


def _fields(matrix: Matrix) -> Fields:
    nucleic = set(matrix.letters) <= set(NUCLEOTIDES + "UX*-")
    return {"name": matrix.name, "alphabet": "dna" if nucleic else "protein", "letters": matrix.letters}


def _write_names(out: OutputStream, matrices: Iterable[Matrix]) -> None:
    write_table(out, _COLUMNS, (list(_fields(matrix).values()) for matrix in matrices))


MATRICES_VIEW: View[Matrix] = View(_COLUMNS, _fields, lambda matrix: {}, {"text": _write_names})


def write_matrix(out: OutputStream, matrix: Matrix, format_name: str) -> None:
    scores = [[plain_number(score) for score in row] for row in matrix.scores]
    if format_name == "json":
        write_json_lines(out, [_fields(matrix) | {"scores": scores}])
        return
    labels = [visible(letter) for letter in matrix.letters]
    rows = [["", *labels], *([label, *map(str, row)] for label, row in zip(labels, scores, strict=True))]
    if format_name == "tsv":
        out.write_lines(map("\t".join, rows))
        return
    width = max(len(cell) for row in rows for cell in row) + 1
    out.write(f"# {visible(matrix.name)}\n")
    out.write_lines(label.ljust(1) + "".join(cell.rjust(width) for cell in cells) for label, *cells in rows)
