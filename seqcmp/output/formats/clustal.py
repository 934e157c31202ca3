"""Clustal alignments."""

import re
from collections.abc import Sequence

from seqcmp import __version__
from seqcmp.model.encoding import Encoder
from seqcmp.model.errors import advise, warn
from seqcmp.output.formats.checks import check_letters, check_name, unfit_name
from seqcmp.output.marks import conservation_line, conservation_of
from seqcmp.output.stream import OutputStream

_COLUMNS = 60
_NARROWEST_MARGIN = 16
# Readers take a line that starts with one of these for a title, a comment or the marks.
_NOT_A_NAME = re.compile(r"(CLUSTAL\b.*|PROBCONS|MUSCLE|MSAPROBS|Kalign|Biopython|#.*|[*:.]+)")


def write_clustal(
    out: OutputStream, names: Sequence[str], rows: Sequence[str], encoder: Encoder, exact: bool = True
) -> None:
    """Writes one alignment, title and all, so that several may follow each other. Gaps in `rows` are `-`."""
    if not rows[0]:
        warn("Clustal cannot hold an empty alignment, so those are left out")
        return
    for name, row in zip(names, rows, strict=True):
        check_name("Clustal", name)
        if _NOT_A_NAME.fullmatch(name):
            raise unfit_name("Clustal", name, "readers would not take its line for a row")
        check_letters("Clustal", name, row)
    if out.has_clustal or out.continues:
        advise(
            "several alignments",
            "the output holds several Clustal alignments, which EMBOSS and other readers join into one chimera; "
            "compare one pair at a time, or use --format json, or `seqcmp align multiple` for one alignment of all",
        )
    out.has_clustal = True
    margin = max(_NARROWEST_MARGIN, max(map(len, names)) + 4)
    labels = [name.ljust(margin) for name in (*names, "")]
    lines = [*rows, conservation_line(conservation_of(rows, encoder))]
    out.write(f"CLUSTAL multiple sequence alignment by seqcmp ({__version__}){'' if exact else ', a heuristic'}\n\n\n")
    for start in range(0, len(rows[0]), _COLUMNS):
        # The marks keep their trailing spaces, which readers count.
        block = [label + line[start : start + _COLUMNS] for label, line in zip(labels, lines, strict=True)]
        out.write_lines([*block, ""])
