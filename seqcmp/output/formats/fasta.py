"""FASTA records."""

import re

from seqcmp.model.errors import SeqcmpError
from seqcmp.output.escaping import visible
from seqcmp.output.stream import OutputStream

_LINE = 60
# Readers drop white space, and take a line that starts with > or ; for something else.
_UNFIT = re.compile(r"[\s>;\x00-\x1f\x7f-\x9f]")


def _record(name: str, description: str, letters: str) -> str:
    if unfit := _UNFIT.search(letters):
        raise SeqcmpError(f"FASTA cannot hold the {unfit[0]!r} in {name}; use --format json")
    title = visible(f"{name} {description}" if description else name)
    return "".join([f">{title}\n", *(letters[at : at + _LINE] + "\n" for at in range(0, len(letters), _LINE))])


def write_fasta(out: OutputStream, *records: tuple[str, str, str]) -> None:
    """Writes all of the records, each a name, a description and letters, or none of them."""
    out.write("".join([_record(*record) for record in records]))
