"""Two files side by side, laid out as GNU diff does."""

from collections.abc import Iterator
from itertools import zip_longest

from rich.cells import cell_len

from seqcmp.model.diff_rules import as_bytes
from seqcmp.model.difference import Difference, Pieces
from seqcmp.output.diff.terminal_style import Run, TerminalDiffStyle

_PIPED_WIDTH = 130
_TAB = 8
_GUTTER = 3


def side_by_side(difference: Difference, diff_style: TerminalDiffStyle, with_common: bool) -> Iterator[bytes]:
    old, new = difference.old, difference.new
    columns = _Columns(diff_style)
    old_shown = new_shown = 0
    end = [len(old), len(old), len(new), len(new)]
    for old_start, old_end, new_start, new_end in (*difference.without_ignored().rows(), end):
        if with_common:
            lefts = diff_style.kept_runs(old.between(old_shown, old_start))
            rights = diff_style.kept_runs(new.between(new_shown, new_start))
            # Ignored blank lines may leave one side longer.
            for index, (left, right) in enumerate(zip_longest(lefts, rights)):
                left_ends = left is not None and _is_ended(old, old_shown + index)
                right_ends = right is not None and _is_ended(new, new_shown + index)
                sign = ")" if left is None else "(" if right is None else " "
                yield columns.row(left or [], sign, right or [], left_ends or right_ends)
        changed = diff_style.changed_runs(old.between(old_start, old_end), new.between(new_start, new_end))
        for index, (deleted, inserted) in enumerate(zip_longest(*changed)):
            left_ends = deleted is not None and _is_ended(old, old_start + index)
            right_ends = inserted is not None and _is_ended(new, new_start + index)
            sign = ">" if deleted is None else "<" if inserted is None else "|/\\"[left_ends - right_ends]
            yield columns.row(deleted or [], sign, inserted or [], left_ends or right_ends)
        old_shown, new_shown = old_end, new_end


def _is_ended(lines: Pieces, index: int) -> bool:
    return lines.text[lines.ends[index] - 1] == ord("\n")


class _Columns:
    def __init__(self, diff_style: TerminalDiffStyle) -> None:
        self._diff_style = diff_style
        width = diff_style.out.width or _PIPED_WIDTH
        # The right column starts at a tab stop, so that its own tabs keep their widths.
        self._right = (width + _TAB + _GUTTER) // (2 * _TAB) * _TAB
        self._half = min(self._right - _GUTTER, width - self._right)

    def row(self, left: list[Run], sign: str, right: list[Run], is_ended: bool) -> bytes:
        text, column = self._fitted(left)
        if sign != " ":
            middle = (self._half + self._right - 1) // 2
            text, column = text + _padding(column, middle) + sign, middle + 1
        if right:
            text += _padding(column, self._right) + self._fitted(right)[0]
        return as_bytes(text + "\n" * is_ended)

    def _fitted(self, runs: list[Run]) -> tuple[str, int]:
        """As much as fits in a column, and the cells that it takes."""
        kept, column = [], 0
        for text, style in runs:
            count, column = self._fitting(text, column)
            kept.append((text[:count], style))
            if count < len(text):
                break
        return self._diff_style.painted(kept), column

    def _fitting(self, text: str, column: int) -> tuple[int, int]:
        """How many characters fit from this column on, and the column after them."""
        if text.isascii() and "\t" not in text:
            count = min(len(text), self._half - column)
            return count, column + count
        for count, character in enumerate(text):
            is_tab = character == "\t"
            after = column + (_TAB - column % _TAB if is_tab else cell_len(character))
            if after + is_tab > self._half:
                return count, column
            column = after
        return len(text), column


def _padding(column: int, target: int) -> str:
    tabs = target // _TAB - column // _TAB
    return "\t" * tabs + " " * (target % _TAB if tabs else target - column)
