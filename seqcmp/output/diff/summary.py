"""What is said of two files as wholes: their names and dates, and how much changed."""

import os
import re
import time
from collections.abc import Sequence
from typing import NamedTuple

from seqcmp.model.diff_rules import as_str
from seqcmp.output.diff.plain_style import PlainDiffStyle
from seqcmp.output.terminal import palette

_ESCAPES = dict(zip(b'\a\b\t\n\v\f\r"\\', b'abtnvfr"\\', strict=True))
_LONGEST_BAR = 40


def dated_name(name: str, modified: int | None) -> bytes:
    """For the heading of a unified diff. `modified` is in nanoseconds."""
    if modified is None:
        return quoted(name)
    seconds, fraction = divmod(modified, 10**9)
    return quoted(name) + time.strftime(f"\t%Y-%m-%d %H:%M:%S.{fraction:09} %z", time.localtime(seconds)).encode()


def quoted(name: str) -> bytes:
    """As a C string if need be, which `patch` and git both read."""

    def escaped(found: re.Match[bytes]) -> bytes:
        byte = found[0][0]
        return b"\\%c" % _ESCAPES[byte] if byte in _ESCAPES else b"\\%03o" % byte

    plain = os.fsencode(name)
    spelled = re.sub(rb'[^ -\x7f]|["\\]', escaped, plain)
    return plain if spelled == plain and b" " not in plain else b'"%b"' % spelled


class FileStat(NamedTuple):
    name: bytes
    deleted: int = 0
    inserted: int = 0
    is_binary: bool = False


def stat(files: Sequence[FileStat], diff_style: PlainDiffStyle) -> bytes:
    """In the form of `git diff --stat`."""
    most = max(1, *(file.deleted + file.inserted for file in files))
    scale = min(1, _LONGEST_BAR / most)
    widths = [len(as_str(file.name)) for file in files]
    name_width, count_width = max(widths), max(len(str(most)), 3 * any(file.is_binary for file in files))
    lines = []
    for file, width in zip(files, widths, strict=True):
        plus, minus = (count and max(round(count * scale), 1) for count in (file.inserted, file.deleted))
        bar = diff_style.text(b"+" * plus, palette.INSERTED) + diff_style.text(b"-" * minus, palette.DELETED)
        change = b"Bin" if file.is_binary else b"%*d %b" % (count_width, file.deleted + file.inserted, bar)
        lines.append(b" %b%b | %b\n" % (diff_style.text(file.name), b" " * (name_width - width), change))
    totals = (
        (len(files), b"file", b" changed"),
        (sum(file.inserted for file in files), b"insertion", b"(+)"),
        (sum(file.deleted for file in files), b"deletion", b"(-)"),
    )
    counts = [b"%d %b%b%b" % (count, noun, b"s" * (count > 1), after) for count, noun, after in totals if count]
    return b"%b %b\n" % (b"".join(lines), b", ".join(counts))
