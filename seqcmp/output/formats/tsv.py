"""Tab-separated values under a header line."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, islice

from seqcmp.output.escaping import visible
from seqcmp.output.stream import OutputStream


def write_tsv(
    out: OutputStream, columns: Sequence[str], rows: Iterable[Mapping[str, object]], headed: bool = True
) -> None:
    rows = iter(rows)
    # A run that fails on its first pair prints nothing, not even the header.
    first = list(islice(rows, 1))
    if headed:
        out.write("\t".join(columns) + "\n")
    for row in chain(first, rows):
        out.write("\t".join([tsv_cell(row.get(column)) for column in columns]) + "\n")


def tsv_cell(value: object) -> str:
    if isinstance(value, str):
        return visible(value.replace("\\", "\\\\"))
    if isinstance(value, bool):
        return "true" if value else "false"
    return "NA" if value is None else str(value)
