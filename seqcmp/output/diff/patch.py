"""The unified and the normal format, as `patch` reads them."""

from collections.abc import Iterator

from seqcmp.model.difference import Difference, Hunk, hunks
from seqcmp.output.diff.plain_style import PlainDiffStyle
from seqcmp.output.terminal import palette


def unified(
    difference: Difference, labels: tuple[bytes, bytes], context: int, diff_style: PlainDiffStyle
) -> Iterator[bytes]:
    old, new = difference.old, difference.new
    if difference.without_ignored():
        yield file_heading(labels, diff_style)
    for hunk in hunks(difference.changes, context, len(old), len(new), difference.ignored):
        yield hunk_heading(hunk, diff_style)
        shown = hunk.old_start
        for old_start, old_end, new_start, new_end in difference.rows(hunk.changes):
            yield diff_style.kept(b" ", old.between(shown, old_start))
            yield from diff_style.changed(b"-", old.between(old_start, old_end), b"+", new.between(new_start, new_end))
            shown = old_end
        yield diff_style.kept(b" ", old.between(shown, hunk.old_end))


def file_heading(labels: tuple[bytes, bytes], diff_style: PlainDiffStyle) -> bytes:
    return diff_style.line(b"--- " + labels[0], palette.HEADING) + diff_style.line(b"+++ " + labels[1], palette.HEADING)


def hunk_heading(hunk: Hunk, diff_style: PlainDiffStyle) -> bytes:
    ranges = _start_and_count(hunk.old_start, hunk.old_end), _start_and_count(hunk.new_start, hunk.new_end)
    return diff_style.line(b"@@ -%b +%b @@" % ranges, palette.PLACE)


def _start_and_count(start: int, end: int) -> bytes:
    """An empty range is named by the line before it."""
    return b"%d" % end if end - start == 1 else b"%d,%d" % (start + (end > start), end - start)


def normal(difference: Difference, diff_style: PlainDiffStyle) -> Iterator[bytes]:
    for old_start, old_end, new_start, new_end in difference.without_ignored().rows():
        old, new = difference.old.between(old_start, old_end), difference.new.between(new_start, new_end)
        action = b"c" if old and new else b"d" if old else b"a"
        place = _first_and_last(old_start, old_end) + action + _first_and_last(new_start, new_end)
        deleted, inserted = diff_style.changed(b"< ", old, b"> ", new)
        yield diff_style.line(place, palette.PLACE) + deleted + b"---\n" * (action == b"c") + inserted


def _first_and_last(start: int, end: int) -> bytes:
    return b"%d,%d" % (start + 1, end) if end - start > 1 else b"%d" % end
