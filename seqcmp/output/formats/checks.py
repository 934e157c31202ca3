"""Refuses the names and letters that would break another tool's format."""

import re
from collections.abc import Iterable

from seqcmp.model.alphabet import GAP
from seqcmp.model.errors import SeqcmpError, advise
from seqcmp.model.record import Record

_UNFIT_LETTER = re.compile(r"[^!-~]")


def unfit_name(format_title: str, name: str, reason: str) -> SeqcmpError:
    shown = name if len(name) <= 60 else name[:57] + "..."
    return SeqcmpError(f"{format_title} cannot hold the id {shown!r}: {reason}; rename the record, or use --format tsv")


def is_one_word(name: str) -> bool:
    return bool(name) and " " not in name and name.isprintable()


def check_name(format_title: str, name: str) -> None:
    """For a format in which a name is one printable word."""
    if not is_one_word(name):
        raise unfit_name(format_title, name, "it is not one word of printable characters")


def check_letters(format_title: str, name: str, row: str) -> None:
    """For a format in which a row is one word, with a byte for each column."""
    if unfit := _UNFIT_LETTER.search(row):
        raise SeqcmpError(f"{format_title} cannot hold the {unfit[0]!r} in {name}; use --format json")


def check_no_dashes(format_title: str, records: Iterable[Record]) -> None:
    """Text may hold the very character that stands for a gap."""
    for record in records:
        if GAP in record.letters:
            raise SeqcmpError(f"{format_title} would show the {GAP!r} in {record.id} as a gap; use --format json")


def advise_on_gaps(reference: Record) -> None:
    """For a format whose readers look positions up in the reference's own file."""
    if reference.had_gaps:
        advise(
            "gapped reference",
            f"{reference.id} has gap characters, which these positions leave out and samtools counts, so it will "
            "read the wrong bases from that file; remove them from the reference",
        )
