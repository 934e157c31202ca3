"""EMBOSS's srspair, as needle and water write it. There is no date or command line, so that runs compare equal."""

from collections.abc import Iterable, Iterator

import numpy as np

from seqcmp.model.alignment import Alignment, ColumnKind
from seqcmp.model.alphabet import GAP
from seqcmp.model.errors import warn
from seqcmp.model.numbers import plain_number
from seqcmp.model.record import Record
from seqcmp.model.scheme import Scheme
from seqcmp.output.escaping import visible
from seqcmp.output.formats.checks import check_letters, check_name, check_no_dashes
from seqcmp.output.marks import match_bar
from seqcmp.output.stream import OutputStream
from seqcmp.output.view import Pairs

_TITLE = "EMBOSS srspair"
_COLUMNS = 50
_MARGIN = 21  # readers cut each line here
_DIGITS = 6
_FILE_RULE, _PAIR_RULE, _END_RULE = "#" * 40, "#" + "=" * 39, "#" + "-" * 39
_HEADER = (_FILE_RULE, "# Program: seqcmp", "# Align_format: srspair", _FILE_RULE, "")
_MATRIX_NAMES = {"NUC.4.4": "EDNAFULL", "BLOSUM62": "EBLOSUM62"}


def write_emboss(pairs: Pairs, out: OutputStream, alignments: Iterable[Alignment]) -> None:
    waiting = () if pairs.continues else _HEADER
    for alignment in alignments:
        out.write_lines([*waiting, *_pair_lines(alignment)])
        waiting = ()
    out.write_lines([*waiting, *[_END_RULE] * (0 if pairs.is_continued else 2)])


def _pair_lines(alignment: Alignment) -> Iterator[str]:
    path, a, b = alignment.whole_path, alignment.a, alignment.b
    if not path.length:
        warn(f"{_TITLE} cannot hold an empty alignment, so those are left out")
        return
    check_no_dashes(_TITLE, (a, b))
    names, rows = (_name(a), _name(b)), path.rows(alignment.oriented_a, alignment.oriented_b)
    for name, row in zip(names, rows, strict=True):
        check_letters(_TITLE, name, row)

    def share(label: str, count: int) -> str:
        return f"# {label:<11}{count:>6}/{path.length} ({100 * count / path.length:4.1f}%)"

    yield from (_PAIR_RULE, "#", "# Aligned_sequences: 2", f"# 1: {names[0]}", f"# 2: {names[1]}")
    if alignment.rotation:
        warn(f"{_TITLE} has no circles, so its positions count from where the circle was cut")
    yield from _scoring_lines(alignment.model.scheme)
    yield from ("#", f"# Length: {path.length}", share("Identity:", alignment.identities))
    yield from (share("Similarity:", alignment.similarities), share("Gaps:", path.gaps))
    yield from (f"# Score: {_decimal(alignment.score)}", "# ", "#", _PAIR_RULE, "")

    kinds = np.full(path.length, ColumnKind.GAP, np.uint8)
    overhang = alignment.path.a_start - path.a_start + alignment.path.b_start - path.b_start
    kinds[overhang : overhang + alignment.length] = alignment.column_kinds()
    bar = match_bar(kinds).replace("?", ".")
    if alignment.strand == "-":
        a_lines = _row_lines(names[0], rows[0], a.before + len(a.letters) - path.a_start, -1)
    else:
        a_lines = _row_lines(names[0], rows[0], a.before + path.a_start + 1, 1)
    b_lines = _row_lines(names[1], rows[1], b.before + path.b_start + 1, 1)
    for start, a_line, b_line in zip(range(0, len(bar), _COLUMNS), a_lines, b_lines, strict=True):
        yield from (a_line, " " * _MARGIN + bar[start : start + _COLUMNS], b_line, "")
    yield ""


def _name(record: Record) -> str:
    check_name(_TITLE, record.id)
    if ":" in record.id:
        warn(f"readers of {_TITLE} cut an id at a colon, so each colon is written as _")
    return record.id.replace(":", "_")


def _scoring_lines(scheme: Scheme) -> list[str]:
    if scheme.matrix is None or not scheme.is_affine or scheme.ambiguous != "literal":
        scores = scheme.description
    else:
        scores = _MATRIX_NAMES.get(scheme.matrix.name, scheme.matrix.name)
    opening, extending = _decimal(float(scheme.gap_open)), _decimal(float(scheme.gap_extend))
    penalties = [f"# Gap_penalty: {opening}", f"# Extend_penalty: {extending}"] if scheme.is_affine else []
    return [f"# Matrix: {visible(scores)}", *penalties]


def _decimal(number: float) -> str:
    shown = str(plain_number(number))
    return f"{shown}.0" if number.is_integer() else shown


def _row_lines(name: str, row: str, first: int, step: int) -> Iterator[str]:
    """A line of gaps alone shows the position of the letter before it twice, or 0 if there is none."""
    seen = 0
    for at in range(0, len(row), _COLUMNS):
        piece = row[at : at + _COLUMNS]
        count = len(piece) - piece.count(GAP)
        end = first + step * (seen + count - 1) if seen + count else 0
        start = f"{first + step * seen if count else end:>{_DIGITS}}"
        room = _MARGIN - len(start) - 2
        yield f"{name[:room]:{room}} {start} {piece} {end:>{_DIGITS}}"
        seen += count
