"""Reads pages and pictures back. Both are well-formed XML."""

import re
from xml.etree import ElementTree

from command import output


def parsed(markup):
    root = ElementTree.fromstring(markup)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def page(line, name="html"):
    return parsed(output(f"{line} --format {name}"))


def text_of(element):
    return "".join(element.itertext())


def words(root):
    """All the text that a reader sees, with one space between its pieces."""
    pieces = (piece for each in root.iter() if each.tag != "style" for piece in (each.text, each.tail) if piece)
    return " ".join(" ".join(pieces).split())


def of_class(root, name):
    return [each for each in root.iter() if name in each.get("class", "").split()]


def facts(root):
    return {text_of(label): text_of(value) for label, value in zip(root.iter("dt"), root.iter("dd"), strict=True)}


def tables(root):
    return [[[text_of(cell) for cell in row] for row in table.iter("tr")] for table in root.iter("table")]


def blocks(root):
    """Each as lines of a label, a start, the letters and an end."""
    for block in of_class(root, "sq-block"):
        columns = (text_of(column).split("\n") for column in block)
        yield [(label.strip(), a.strip(), row, b.strip()) for label, a, row, b in zip(*columns, strict=True)]


def cell_colours(element):
    """By line and column, from the boxes of a block or a heat map."""
    found = {}
    for path in element.iter("path"):
        for x, y, length in re.findall(r"M(\d+) (\d+)h(\d+)v1H", path.get("d")):
            colour = path.get("class", path.get("fill")).removeprefix("f-")
            found |= {(int(y), int(x) + step): colour for step in range(int(length))}
    return found


def contrast(first, second):
    """WCAG's ratio."""

    def luminance(colour):
        shares = [each / 255 for each in bytes.fromhex(colour[1:])]
        linear = [each / 12.92 if each <= 0.04045 else ((each + 0.055) / 1.055) ** 2.4 for each in shares]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05

    return max(luminance(first) / luminance(second), luminance(second) / luminance(first))
