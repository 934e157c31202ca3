"""Where results are written, with the colour and width that suit it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import BinaryIO


@dataclass
class OutputStream:
    binary: BinaryIO
    color: bool = False
    width: int | None = None  # None in a pipe or a file, unless --width was given
    continues: bool = False  # whether it is to follow the output of an earlier shard
    has_clustal: bool = False  # whether an alignment has been written to it in that format

    def write(self, text: str) -> None:
        self.binary.write(text.encode("utf-8", "backslashreplace"))

    def write_lines(self, lines: Iterable[str]) -> None:
        self.write("".join([line + "\n" for line in lines]))

    def escapes(self, style: str) -> tuple[str, str]:
        """What turns a rich style on and off. Wrapping runs in these is far quicker than a rich Console."""
        return _escapes(style) if self.color and style else ("", "")

    def paint(self, text: str, style: str) -> str:
        on, off = self.escapes(style)
        return f"{on}{text}{off}" if text else ""


@cache
def _escapes(style: str) -> tuple[str, str]:
    from rich.color import ColorSystem
    from rich.style import Style

    on, off = Style.parse(style).render("\0", color_system=ColorSystem.EIGHT_BIT).split("\0")
    return on, off
