"""A diff of words: the changed lines of the new text, with [-deleted-] and {+inserted+} words marked in place."""

import re
from collections.abc import Iterator

import numpy as np

from seqcmp.model.difference import Change, Difference, Offsets, Pieces, hunks, split_lines
from seqcmp.output.diff.patch import file_heading, hunk_heading
from seqcmp.output.diff.plain_style import PlainDiffStyle
from seqcmp.output.terminal import palette

_WORDS_OF_A_LINE = re.compile(rb"\S(?:[^\n]*\S)?")


def marked_words(
    difference: Difference, labels: tuple[bytes, bytes], context: int, diff_style: PlainDiffStyle
) -> Iterator[bytes]:
    if not difference:
        return
    old, new = split_lines(difference.old.text), split_lines(difference.new.text)
    splices = [_splice(difference.old, difference.new, *row) for row in difference.rows()]
    in_bytes = np.array(splices, np.int64)
    in_lines = np.hstack([_lines_holding(old, in_bytes[:, :2]), _lines_holding(new, in_bytes[:, 2:])])
    yield file_heading(labels, diff_style)
    for hunk in hunks(in_lines, context, len(old), len(new)):
        shown, end = (new.starts[hunk.new_start], new.ends[hunk.new_end - 1]) if len(new) else (0, 0)
        parts = []
        for splice in splices[hunk.changes]:
            parts += [
                diff_style.text(new.text[shown : splice.new_start]),
                _marked(old.text[splice.old_start : splice.old_end], b"[-%b-]", palette.DELETED, diff_style),
                _marked(new.text[splice.new_start : splice.new_end], b"{+%b+}", palette.INSERTED, diff_style),
            ]
            shown = splice.new_end
        body = b"".join(parts) + diff_style.text(new.text[shown:end])
        yield hunk_heading(hunk, diff_style) + body.removesuffix(b"\n") + b"\n"


def _splice(old: Pieces, new: Pieces, old_start: int, old_end: int, new_start: int, new_end: int) -> Change:
    """A change of words as one of bytes. Words that are only deleted bring the space beside them."""
    before, after = _space_before(old, old_start), _space_before(old, old_end)
    place = _space_before(new, new_start)
    if new_start < new_end:
        inserted = place.stop, new.ends[new_end - 1]
        if old_start < old_end:
            return Change(before.stop, after.start, *inserted)
        at = before.stop if b"\n" in new.text[place] or not old_start else before.start
        return Change(at, at, *inserted)
    # Deleted words follow the word before them, unless they began the line of the word after them.
    begin_a_line = b"\n" in old.text[before] and b"\n" not in old.text[after]
    if new_start < len(new) and ((begin_a_line and b"\n" in new.text[place]) or not new_start):
        return Change(before.stop, after.stop, place.stop, place.stop)
    return Change(before.start if new_start else before.stop, after.start, place.start, place.start)


def _space_before(pieces: Pieces, word: int) -> slice:
    return slice(pieces.ends[word - 1] if word else 0, pieces.starts[word] if word < len(pieces) else len(pieces.text))


def _lines_holding(lines: Pieces, spans: Offsets) -> Offsets:
    """The first line of each span of bytes, and the one after its last. An empty span is on one line."""
    lasts = np.maximum(spans[:, 1] - 1, spans[:, 0])
    after = np.searchsorted(lines.starts, np.stack([spans[:, 0], lasts], axis=1), "right")
    return np.maximum(after - [1, 0], 0)


def _marked(text: bytes, marks: bytes, style: str, diff_style: PlainDiffStyle) -> bytes:
    """Marks close at the end of each line, so that every line can be read alone."""
    parts, shown = [], 0
    for found in _WORDS_OF_A_LINE.finditer(text):
        parts += [diff_style.text(text[shown : found.start()]), diff_style.text(marks % found[0], style)]
        shown = found.end()
    return b"".join(parts) + diff_style.text(text[shown:])
