"""One JSON object for each result, on a line of its own."""

import json
from collections.abc import Iterable, Mapping

from seqcmp.output.stream import OutputStream


def write_json_lines(out: OutputStream, objects: Iterable[Mapping[str, object]]) -> None:
    # ASCII alone, so that no character of an id can end a line for any reader.
    encode = json.JSONEncoder(allow_nan=False).encode
    for each in objects:
        out.write(encode(each) + "\n")
