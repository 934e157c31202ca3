"""Comma-separated values for spreadsheets, by RFC 4180."""

import re
from typing import Any

from seqcmp.output.escaping import visible
from seqcmp.output.formats.lines import LineFormat, is_formula, separated_by
from seqcmp.output.formats.tsv import bare_text, quoted

_NEEDS_QUOTES = re.compile('[",\t\r\n]')
_BETWEEN_BREAKS = re.compile("[^\t\r\n]+")


def _cell(value: Any) -> str:
    text = bare_text(value)
    if not isinstance(value, str | list):
        return text
    if not text.isprintable():
        text = _BETWEEN_BREAKS.sub(lambda part: visible(part[0]), text)
    if is_formula(text):
        text = "'" + text
    return quoted(text) if _NEEDS_QUOTES.search(text) else text


CSV = LineFormat(_cell, separated_by(","), "\r\n")
