"""The labelled lines that open a result in the text output."""

from collections.abc import Iterable

from rich.cells import cell_len

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.numbers import counted
from seqcmp.model.record import Record
from seqcmp.output.escaping import clipped, visible
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette

_LABEL_WIDTH = 12
_MOST_DIGITS_GROUPED = 30
UNITS = {Alphabet.DNA: "bp", Alphabet.RNA: "nt", Alphabet.PROTEIN: "aa", Alphabet.TEXT: "characters"}


def write_header(out: OutputStream, entries: Iterable[tuple[str, str]]) -> None:
    """The values must be safe to print."""
    out.write_lines(
        out.paint(label, palette.HEADING) + " " * max(_LABEL_WIDTH - len(label), 1) + value for label, value in entries
    )


def record_entry(out: OutputStream, label: str, record: Record, alphabet: Alphabet) -> tuple[str, str]:
    size = f"{record.whole_length:,} {UNITS[alphabet]}"
    if record.before or record.after:
        size = f"{record.before + 1:,}-{record.before + len(record.letters):,} of {size}"
    summary = f"{visible(record.id)}  {size}"
    description = visible(record.description)
    if out.width is not None:
        room = out.width - _LABEL_WIDTH - cell_len(summary) - 2
        description = clipped(description, room) if room >= 10 else ""
    return label, f"{summary}  {out.paint(description, palette.QUIET)}" if description else summary


def engine_entry(name: str, exact: bool = True) -> tuple[str, str]:
    return "Engine", f"{name} ({'exact' if exact else 'a heuristic: the result may not be optimal'})"


def count_entry(count: int, noun: str) -> tuple[str, str]:
    if len(digits := str(count)) > _MOST_DIGITS_GROUPED:
        return "Count", f"{digits} {noun}s ({len(digits):,} digits)"
    return "Count", counted(count, noun)


def share(part: int, whole: int) -> str:
    """As 65/149 (43.6%). Only all is 100%, and only none is 0%."""
    if not whole:
        return "0/0"
    percent = 100 * part / whole
    if 0 < part < whole:
        percent = min(max(percent, 0.1), 99.9)
    return f"{part:>{len(f'{whole:,}')},}/{whole:,} ({percent:.1f}%)"
