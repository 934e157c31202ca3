"""The public function for differences between texts."""

from functools import cached_property
from operator import index
from typing import AnyStr, Generic

from seqcmp.compare.diff import DiffComparer
from seqcmp.model.diff_rules import DiffRules, as_bytes, as_str
from seqcmp.model.difference import Change, Difference
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.resources import DEFAULT_MAX_MEMORY, Resources
from seqcmp.model.sizes import parse_size
from seqcmp.output.diff.patch import unified
from seqcmp.output.diff.plain_style import PlainDiffStyle
from seqcmp.output.diff.words import marked_words


class Diff(Generic[AnyStr]):
    """Public: `changes`, `deleted`, `inserted`, `algorithm` and `unified`. It is true if the texts differ."""

    def __init__(self, difference: Difference, words: bool, kind: type[AnyStr]) -> None:
        self._difference = difference
        self._writer = marked_words if words else unified
        self._kind: type[AnyStr] = kind
        self._counted = difference.without_ignored()
        self.deleted = self._counted.deleted
        self.inserted = self._counted.inserted
        self.algorithm = difference.algorithm

    def __bool__(self) -> bool:
        return bool(self._counted)

    def __repr__(self) -> str:
        return f"<Diff deleted={self.deleted} inserted={self.inserted}>"

    def _repr_html_(self) -> str:
        from seqcmp.output.html.notebook import diff_html

        patch = b"".join(self._writer(self._difference, (b"a", b"b"), 3, PlainDiffStyle()))
        return diff_html(patch, self.deleted, self.inserted, "line" if self._writer is unified else "word")

    @cached_property
    def changes(self) -> list[Change]:
        """In order. They count lines, or words, from 0."""
        return list(map(Change._make, self._counted.rows()))

    def unified(self, context: int = 3, *, old_label: str = "a", new_label: str = "b") -> AnyStr:
        """What `seqcmp diff` prints, as str or bytes like the texts. It is empty if they are the same."""
        if index(context) < 0:
            raise SeqcmpError(f"context is {context}; it must be 0 or more lines")
        patch = b"".join(
            self._writer(self._difference, (as_bytes(old_label), as_bytes(new_label)), context, PlainDiffStyle())
        )
        return as_str(patch) if self._kind is str else patch  # type: ignore[return-value]


def diff(
    old: AnyStr,
    new: AnyStr,
    algo: str = "auto",
    *,
    words: bool = False,
    ignore_case: bool = False,
    ignore_space_change: bool = False,
    ignore_all_space: bool = False,
    ignore_blank_lines: bool = False,
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> Diff[AnyStr]:
    """The fewest lines, or words, to delete and insert that turn the text `old` into `new`."""
    comparer = DiffComparer(
        DiffRules(words, ignore_case, ignore_space_change, ignore_all_space, ignore_blank_lines), algo
    )
    resources = Resources(parse_size(max_memory))
    if isinstance(old, str) and isinstance(new, str):
        return Diff(comparer.difference(as_bytes(old), as_bytes(new), resources), words, str)
    if isinstance(old, bytes) and isinstance(new, bytes):
        return Diff(comparer.difference(old, new, resources), words, bytes)
    kinds = f"{type(old).__name__} and {type(new).__name__}"
    raise TypeError(f"old and new must be the texts themselves, both str or both bytes, not {kinds}")
