"""Tab-separated values under a header line."""

import json
from typing import Any

from seqcmp.model.errors import advise
from seqcmp.output.escaping import visible
from seqcmp.output.fields import plain
from seqcmp.output.formats.lines import LineFormat, is_formula, separated_by


def bare_text(value: Any) -> str:
    """Any value as text, with nothing escaped. A flat list is joined by commas, and a nested one is JSON."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, list):
        is_flat = not any(isinstance(each, list | dict) for each in value)
        return ",".join(map(bare_text, value)) if is_flat else json.dumps(value, separators=(",", ":"))
    return "NA" if (value := plain(value)) is None else str(value)


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def tsv_cell(value: Any) -> str:
    if type(value) is int:
        return str(value)
    text = visible(bare_text(value).replace("\\", "\\\\"))
    # CSV readers take an opening quote to run on, over tabs and line ends, to a closing one.
    return quoted(text) if text.startswith('"') else text


def tsv_id(value: Any) -> str:
    if is_formula(text := bare_text(value)):
        advise("formula", f"a spreadsheet would run the id {text!r} as a formula; --format csv keeps it text")
    return tsv_cell(text)


TSV = LineFormat(tsv_cell, separated_by("\t"), id_cell=tsv_id)
