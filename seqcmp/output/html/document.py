"""Puts parts together as an HTML page, an SVG picture or a notebook's view. None has a script or needs a network."""

from collections.abc import Iterable, Sequence

from seqcmp.output.escaping import clipped
from seqcmp.output.html.drawing import Drawing, box, escaped
from seqcmp.output.html.parts import Heading, Medium, Part, stacked
from seqcmp.output.html.theme import page_style, picture_style, view_style

_MARGIN = 16
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def document(parts: Sequence[Part], medium: Medium) -> str:
    """The first part is the heading."""
    assert isinstance(parts[0], Heading)
    title = clipped(parts[0].text, 200)
    return _picture(title, parts) if medium is Medium.SVG else _page(title, parts)


def notebook_view(parts: Iterable[Part], markup: str = "") -> str:
    # The last two classes keep MathJax from an id that holds dollar signs.
    body = "".join(part.html() for part in parts) + markup
    return f'<div class="seqcmp tex2jax_ignore mathjax_ignore"><style>{view_style()}</style>{body}</div>'


def _page(title: str, parts: Sequence[Part]) -> str:
    body = "\n".join(part.html() for part in parts)
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8"/>\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1"/>\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}"/>\n'
        f"<title>{escaped(title)}</title>\n<style>{page_style()}</style>\n</head>\n"
        f'<body>\n<div class="seqcmp" role="main">\n{body}\n</div>\n</body>\n</html>\n'
    )


def _picture(title: str, parts: Sequence[Part]) -> str:
    content = stacked(parts)
    picture = Drawing(round(content.width) + 2 * _MARGIN, round(content.height) + 2 * _MARGIN, title)
    picture.shapes.append(f"<style>{picture_style()}</style>")
    picture.path(box(0, 0, picture.width, picture.height), "paper")
    picture.add(content, _MARGIN, _MARGIN)
    spaces = ' xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{picture.element(spaces)}\n'
