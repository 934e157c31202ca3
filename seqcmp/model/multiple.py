"""The result of aligning several sequences."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alphabet import GAP
from seqcmp.model.encoding import code_points, text_of
from seqcmp.model.record import Record
from seqcmp.model.scheme import Scheme

if TYPE_CHECKING:
    import Bio.Align


@dataclass(eq=False, repr=False)
class MultipleAlignment:
    """Aligned sequences, in the order given. `score` is the sum over all pairs of rows.

    Public: `ids`, `rows`, `score`, `length`, `algorithm`, `exact`, `strands`, `starts`, `ends` and `to_biopython()`.
    """

    records: list[Record]
    scheme: Scheme
    algorithm: str
    exact: bool
    score: float
    rows: list[str]
    filled: NDArray[np.bool_]  # where each row has a letter, since text may hold the gap's character
    strands: list[str]
    spans: list[tuple[int, int]]  # of each row, as a slice of its record's forward strand
    is_local: bool

    def __repr__(self) -> str:
        return f"<MultipleAlignment score={self.score} rows={len(self.rows)} length={self.length} exact={self.exact}>"

    def __str__(self) -> str:
        from seqcmp import _blocks_of

        return _blocks_of(self)

    def _repr_html_(self) -> str:
        from seqcmp import _html_of

        return _html_of(self)

    @property
    def ids(self) -> list[str]:
        return [record.id for record in self.records]

    @property
    def starts(self) -> list[int]:
        return [start for start, _ in self.spans]

    @property
    def ends(self) -> list[int]:
        return [end for _, end in self.spans]

    @property
    def length(self) -> int:
        return len(self.rows[0])

    def to_biopython(self) -> "Bio.Align.Alignment":
        """The same alignment, with its `score` set."""
        import Bio.Align

        positions = np.pad(np.cumsum(self.filled, axis=1), ((0, 0), (1, 0)))
        for row, strand, (start, end) in zip(positions, self.strands, self.spans, strict=True):
            row[:] = start + row if strand == "+" else end - row
        is_corner = np.full(self.length + 1, self.length > 0)
        is_corner[1:-1] = (self.filled[:, 1:] != self.filled[:, :-1]).any(axis=0)
        rows = [record.to_biopython() for record in self.records]
        converted = Bio.Align.Alignment(rows, np.ascontiguousarray(positions[:, is_corner]))
        converted.score = self.score  # type: ignore[attr-defined]
        return converted


def rows_of(texts: list[str], filled: NDArray[np.bool_]) -> list[str]:
    rows = []
    for text, has_letter in zip(texts, filled, strict=True):
        points = np.full(len(has_letter), ord(GAP), np.int32)
        points[has_letter] = code_points(text)
        rows.append(text_of(points))
    return rows
