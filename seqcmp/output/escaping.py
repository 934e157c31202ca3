"""Keeps users' text from acting on a terminal, or on the structure of a format."""

from rich.cells import cell_len, set_cell_size

# Line and paragraph separators, and the marks that reorder text.
_LAYOUT_MARKS = [0x2028, 0x2029, *range(0x202A, 0x202F), *range(0x2066, 0x206A)]
_UNPRINTABLE = [*range(0x20), *range(0x7F, 0xA0), *_LAYOUT_MARKS]

_ESCAPES = {point: ascii(chr(point))[1:-1] for point in _UNPRINTABLE}
_PICTURES = {
    **dict.fromkeys([*_UNPRINTABLE, *range(0xD800, 0xE000)], "\N{REPLACEMENT CHARACTER}"),
    **{point: chr(0x2400 + point) for point in range(0x20)},
    0x7F: "\N{SYMBOL FOR DELETE}",
}


def visible(text: str) -> str:
    """With control characters spelled out, as `\\t` or `\\x1b`."""
    return text if text.isprintable() else text.translate(_ESCAPES)


def pictured(text: str) -> str:
    """With one printable character in place of each control character, so that columns stay in line."""
    return text if text.isprintable() else text.translate(_PICTURES)


def clipped(text: str, cells: int) -> str:
    return text if cell_len(text) <= cells else set_cell_size(text, max(cells - 3, 1)) + "..."


def padded(text: str, cells: int, right: bool = False) -> str:
    space = " " * (cells - cell_len(text))
    return space + text if right else text + space


def spelled_out(text: str) -> str:
    """With `\\x1b` and the like for what XML cannot hold, and for the marks that hide or reorder text."""
    return text if text.isprintable() else "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)
