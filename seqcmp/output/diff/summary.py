"""What is said of two files as wholes: their names and dates, and how much changed."""

import os
import re
import time

from seqcmp.output.diff.plain_style import PlainDiffStyle
from seqcmp.output.terminal import palette

_ESCAPES = dict(zip(b'\a\b\t\n\v\f\r"\\', b'abtnvfr"\\', strict=True))
_LONGEST_BAR = 40


def dated_name(name: str, modified: int | None) -> bytes:
    """For the heading of a unified diff. `modified` is in nanoseconds."""
    if modified is None:
        return _quoted(name)
    seconds, fraction = divmod(modified, 10**9)
    return _quoted(name) + time.strftime(f"\t%Y-%m-%d %H:%M:%S.{fraction:09} %z", time.localtime(seconds)).encode()


def _quoted(name: str) -> bytes:
    """As a C string if need be, which `patch` and git both read."""

    def escaped(found: re.Match[bytes]) -> bytes:
        byte = found[0][0]
        return b"\\%c" % _ESCAPES[byte] if byte in _ESCAPES else b"\\%03o" % byte

    plain = os.fsencode(name)
    spelled = re.sub(rb'[^ -\x7f]|["\\]', escaped, plain)
    return plain if spelled == plain and b" " not in plain else b'"%b"' % spelled


def stat(names: tuple[bytes, bytes], deleted: int, inserted: int, diff_style: PlainDiffStyle) -> bytes:
    """In the form of `git diff --stat`."""
    total = deleted + inserted
    scale = min(1, _LONGEST_BAR / total)
    plus, minus = (count and max(round(count * scale), 1) for count in (inserted, deleted))
    bar = diff_style.text(b"+" * plus, palette.INSERTED) + diff_style.text(b"-" * minus, palette.DELETED)
    counts = [
        b"%d %b%b(%b)" % (count, noun, b"s" * (count > 1), sign)
        for count, noun, sign in ((inserted, b"insertion", b"+"), (deleted, b"deletion", b"-"))
        if count
    ]
    name = diff_style.text(b" => ".join(dict.fromkeys(names)))
    return b" %b | %d %b\n 1 file changed, %b\n" % (name, total, bar, b", ".join(counts))
