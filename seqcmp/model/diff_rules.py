"""What a diff compares, and what it overlooks."""

import re
from dataclasses import dataclass

_SPACES = b" \t\r\f\v"
_AS_ONE_SPACE = bytes.maketrans(_SPACES, b" " * len(_SPACES))


@dataclass(frozen=True)
class DiffRules:
    words: bool = False
    ignore_case: bool = False
    ignore_space_change: bool = False
    ignore_all_space: bool = False
    ignore_blank_lines: bool = False

    @property
    def ignores_space(self) -> bool:
        return self.words or self.ignore_space_change or self.ignore_all_space

    def same(self, old: bytes, new: bytes) -> bool:
        """Whether a diff would find no change, which needs no search."""
        old, new = self.key(old), self.key(new)
        if self.ignore_blank_lines:
            old, new = (re.sub(b"\n\n+", b"\n", text).lstrip(b"\n") for text in (old, new))
        return old.split() == new.split() if self.words else old == new

    def key(self, text: bytes) -> bytes:
        """A text with as many lines, or words, of which those that count as the same are equal."""
        if self.ignore_case:
            text = text.lower() if text.isascii() else as_bytes(as_str(text).casefold())
        if self.words or not self.ignores_space:
            return text
        if text and not text.endswith(b"\n"):
            text += b"\n"
        if self.ignore_all_space:
            return text.translate(None, _SPACES)
        return re.sub(b"  +", b" ", text.translate(_AS_ONE_SPACE)).replace(b" \n", b"\n")


def as_str(text: bytes) -> str:
    """Bytes that are not UTF-8 are kept, for `as_bytes` to give back."""
    return text.decode("utf-8", "surrogateescape")


def as_bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")
