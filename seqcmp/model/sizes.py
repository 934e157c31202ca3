"""Amounts of memory, as --max-memory reads and messages show them."""

import re

from seqcmp.model.errors import SeqcmpError

_UNITS = ("", "K", "M", "G", "T")
_MOST = 1 << 56  # more than any machine has, and little enough for sums in 64 bits


def parse_size(size: float | str) -> int:
    if isinstance(size, int | float) and not isinstance(size, bool) and size >= 1:
        return int(min(size, _MOST))
    parts = re.fullmatch(r"(\d{1,20}(?:\.\d*)?|\.\d+) ?([KMGT]?)(?:I?B)?", str(size).strip().upper())
    if parts is None or not (amount := int(float(parts[1]) * 1024 ** _UNITS.index(parts[2]))):
        raise SeqcmpError(f"--max-memory is {size!r}, which is not a size; write one such as 500M or 4G")
    return min(amount, _MOST)


def shown_size(size: float) -> str:
    for unit in _UNITS[:-1]:
        if size < 999.5:
            return f"{size:.3g}{unit}" if unit else f"{size:.0f} bytes"
        size /= 1024
    return f"{size:.3g}T"
