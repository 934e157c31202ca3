"""One JSON object for each result, on a line of its own."""

import json
from collections.abc import Sequence

from seqcmp.output.formats.lines import LineFormat

# ASCII alone, so that no character of an id can end a line for any reader.
_encode = json.JSONEncoder(allow_nan=False).encode


def _cell(value: object) -> str:
    return str(value) if type(value) is int else _encode(value)


def _leads(names: Sequence[str]) -> list[str]:
    return [f"{', ' if index else '{'}{_encode(name)}: " for index, name in enumerate(names)]


JSON = LineFormat(_cell, _leads, "}\n", has_header=False, quote='"')
