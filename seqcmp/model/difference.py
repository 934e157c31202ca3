"""Two texts cut into lines or words, and the changes between them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Offsets = NDArray[np.int64]
Spans = list[tuple[int, int]]


class Pieces:
    """The lines or words of a text, as offsets into it: a million of them cost no million objects."""

    def __init__(self, text: bytes, starts: Offsets, ends: Offsets) -> None:
        self.text = text
        # A memoryview is indexed several times as fast as an array.
        self.starts = starts.data
        self.ends = ends.data

    def __len__(self) -> int:
        return len(self.starts)

    def __reduce__(self) -> tuple[type["Pieces"], tuple[bytes, Offsets, Offsets]]:
        return Pieces, (self.text, np.asarray(self.starts), np.asarray(self.ends))

    def between(self, start: int, end: int) -> bytes:
        """The text from one piece up to, and without, another."""
        return self.text[self.starts[start] : self.ends[end - 1]] if start < end else b""


def split_lines(text: bytes) -> Pieces:
    """Only a newline ends a line, and it is part of the line."""
    after_newlines = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n")) + 1
    unended = np.full(int(bool(text) and not text.endswith(b"\n")), len(text))
    edges = np.concatenate([[0], after_newlines, unended], dtype=np.int64)
    return Pieces(text, edges[:-1], edges[1:])


def split_words(text: bytes) -> Pieces:
    """Words lie between ASCII white space."""
    in_word = text.translate(bytes([not bytes([each]).isspace() for each in range(256)]))
    edges = np.flatnonzero(np.diff(np.frombuffer(b"\0" + in_word + b"\0", np.bool_)))
    return Pieces(text, edges[::2].astype(np.int64), edges[1::2].astype(np.int64))


class Change(NamedTuple):
    """The pieces `old_start:old_end` give way to `new_start:new_end`. One of the two may be empty."""

    old_start: int
    old_end: int
    new_start: int
    new_end: int


class Hunk(NamedTuple):
    """Changes that are shown together, and the lines that they cover with their context."""

    old_start: int
    old_end: int
    new_start: int
    new_end: int
    changes: slice


@dataclass(frozen=True, eq=False)
class Difference:
    old: Pieces
    new: Pieces
    changes: Offsets  # in order, a row for each, with the fields of Change
    algorithm: str
    ignored: NDArray[np.bool_] | None = None  # for each change, whether it shows only beside one that counts

    def without_ignored(self) -> "Difference":
        return self if self.ignored is None else replace(self, changes=self.changes[~self.ignored], ignored=None)

    def __bool__(self) -> bool:
        return len(self.changes) > 0

    @property
    def deleted(self) -> int:
        return int((self.changes[:, 1] - self.changes[:, 0]).sum())

    @property
    def inserted(self) -> int:
        return int((self.changes[:, 3] - self.changes[:, 2]).sum())

    def rows(self, part: slice = slice(None)) -> Iterator[list[int]]:
        changes = self.changes[part]
        for start in range(0, len(changes), 4096):
            yield from changes[start : start + 4096].tolist()


def hunks(
    changes: Offsets, context: int, old_lines: int, new_lines: int, ignored: NDArray[np.bool_] | None = None
) -> Iterator[Hunk]:
    """Groups changes, given in lines, whose contexts would touch in the new text.

    As in GNU diff, an `ignored` change joins the one before only from within its context, and makes no hunk alone.
    """
    if not len(changes):
        return
    context = min(context, max(old_lines, new_lines) + 1)
    reach = 2 * context if ignored is None else np.where(ignored[1:], context - 1, 2 * context)
    apart = np.flatnonzero(changes[1:, 2] - changes[:-1, 3] > reach) + 1
    edges = np.concatenate([[0], apart, [len(changes)]])
    starts = np.maximum(changes[edges[:-1], ::2] - context, 0).T.tolist()
    ends = np.minimum(changes[edges[1:] - 1, 1::2] + context, [old_lines, new_lines]).T.tolist()
    parts = (slice(first, last) for first, last in pairwise(edges.tolist()))
    found = map(Hunk, starts[0], ends[0], starts[1], ends[1], parts)
    yield from found if ignored is None else (hunk for hunk in found if not ignored[hunk.changes].all())
