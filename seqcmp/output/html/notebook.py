"""How results show themselves in a notebook. Each view is cut short when it is large, and says so."""

import re
from base64 import b64encode
from collections.abc import Hashable, Sequence
from io import BytesIO
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from seqcmp.model.alignment import Alignment
from seqcmp.model.edits import EditScript
from seqcmp.model.multiple import MultipleAlignment
from seqcmp.model.numbers import counted, plain_number
from seqcmp.model.subsequence import CommonSubsequence
from seqcmp.model.variants import SampleVariants
from seqcmp.output.escaping import clipped
from seqcmp.output.html.alignments import multiple_page, pairs_page
from seqcmp.output.html.document import notebook_view
from seqcmp.output.html.drawing import escaped
from seqcmp.output.html.parts import Facts, Folded, Medium, Note, Part, Table
from seqcmp.output.html.variants import variants_page
from seqcmp.output.variants.text import Setting

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_ROWS = 20
_MOST_LETTERS = 600
_MOST_LINES, _LONGEST_LINE = 60, 300
_LONGEST_ITEM = 60
_DPI = 110
_MARKED_WORDS = re.compile(r"\[-.*?-\]|\{\+.*?\+\}")


def html_of(result: Alignment | MultipleAlignment | EditScript | CommonSubsequence) -> str:
    """A notebook's cell needs no heading."""
    if isinstance(result, Alignment):
        return notebook_view(pairs_page([result], Medium.NOTEBOOK)[1:])
    if isinstance(result, MultipleAlignment):
        return notebook_view(multiple_page(result, Medium.NOTEBOOK)[1:])
    return notebook_view(_script(result) if isinstance(result, EditScript) else _subsequence(result))


def variants_html(samples: Sequence[SampleVariants], setting: Setting) -> str:
    return notebook_view(variants_page(samples, Medium.NOTEBOOK, setting)[1:])


def _item(item: Hashable | None) -> str:
    return "" if item is None else clipped(repr(item), _LONGEST_ITEM)


def _cut(shown: int, count: int, noun: str) -> list[Part]:
    return [Note(f"The first {shown:,} of {counted(count, noun)} are shown.")] if shown < count else []


def _script(script: EditScript) -> list[Part]:
    rows = [
        [edit.op, str(edit.a_index), str(edit.b_index), _item(edit.old), _item(edit.new), str(cost)]
        for edit, cost in zip(islice(script, _MOST_ROWS), script.costs, strict=False)
    ]
    facts = Facts(
        [("Distance", str(plain_number(script.distance))), ("Edits", f"{len(script):,}, with indexes from 0")]
    )
    table = Table(["op", "a_index", "b_index", "old", "new", "cost"], rows, {1, 2, 5})
    return [facts, table, *_cut(len(rows), len(script), "edit")] if rows else [facts]


def _subsequence(found: CommonSubsequence) -> list[Part]:
    entries = [("Length", f"{found.length:,}"), ("Engine", found.algorithm)]
    entries += [("Direction", "A is read backwards")] * found.reversed
    entries += [("Rotation", f"{found.rotation:,}")] * bool(found.rotation)
    if not found.length:
        return [Facts(entries)]
    sides = list(zip(found.starts, found.units, strict=True))[:_MOST_ROWS]
    indexes = np.array([starts[:_MOST_ROWS] * units.stride for starts, units in sides]).T.tolist()
    rows = [[*map(str, each), _item(item)] for each, item in zip(indexes, found.items, strict=False)]
    names = ["A", "B"] if len(sides) == 2 else range(len(sides))
    table = Table([*(f"index in {name}" for name in names), "item"], rows, range(len(sides)))
    cut = _cut(len(rows), found.length, "item")
    if not all(isinstance(item, str) and len(item) == 1 for item in found.items[:_MOST_LETTERS]):
        return [Facts(entries), table, *cut]
    letters = "".join(map(str, found.items[:_MOST_LETTERS])) + "..." * (found.length > _MOST_LETTERS)
    places = "".join(part.html() for part in (table, *cut))
    return [Facts([*entries, ("Letters", letters)]), Folded("Where they lie, from 0", places)]


def diff_html(patch: bytes, deleted: int, inserted: int, unit: str) -> str:
    """Of the unified format, or of marked words."""
    lines = patch.split(b"\n", _MOST_LINES + 2)[2 : _MOST_LINES + 2]
    marked = []
    for line in filter(None, lines) if unit == "line" else lines:
        text = escaped(
            clipped(line[: 5 * _LONGEST_LINE].decode("utf-8", "backslashreplace").expandtabs(), _LONGEST_LINE)
        )
        if unit == "word":
            marked.append(_MARKED_WORDS.sub(lambda found: _tagged(found[0], found[0][1]), text))
        else:
            marked.append(_tagged(text, text[0]))
    facts = Facts([("Changes", f"{counted(deleted, unit)} deleted, {inserted:,} inserted" if patch else "none")])
    body = '<div class="sq-scroll"><pre>' + "\n".join(marked) + "</pre></div>" if patch else ""
    cut = _cut(_MOST_LINES, patch.count(b"\n") - 2, "line")
    return notebook_view([facts], body + "".join(part.html() for part in cut))


def drawing_html(drawing: str) -> str:
    lines = drawing.split("\n")
    body = '<div class="sq-scroll"><pre>' + "\n".join(map(escaped, lines[:_MOST_LINES])) + "</pre></div>"
    return notebook_view([], body + "".join(part.html() for part in _cut(_MOST_LINES, len(lines), "line")))


def _tagged(markup: str, sign: str) -> str:
    tag = {"-": "del", "+": "ins"}.get(sign)
    return f"<{tag}>{markup}</{tag}>" if tag else markup


def figure_html(figure: "Figure", description: str) -> str:
    file = BytesIO()
    figure.savefig(file, format="png", dpi=_DPI, facecolor="white", transparent=False, metadata={"Software": None})
    source = f"data:image/png;base64,{b64encode(file.getvalue()).decode()}"
    return notebook_view([], f'<img alt="{escaped(description)}" src="{source}"/>')
