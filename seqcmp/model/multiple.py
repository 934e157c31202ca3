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
    """Sequences aligned from end to end, in the order given. `score` is the sum over all pairs of rows.

    Public: `ids`, `rows`, `score`, `length`, `algorithm`, `exact` and `to_biopython()`.
    """

    records: list[Record]
    scheme: Scheme
    algorithm: str
    exact: bool
    score: float
    rows: list[str]
    filled: NDArray[np.bool_]  # where each row has a letter, since text may hold the gap's character

    def __repr__(self) -> str:
        return f"<MultipleAlignment score={self.score} rows={len(self.rows)} length={self.length} exact={self.exact}>"

    @property
    def ids(self) -> list[str]:
        return [record.id for record in self.records]

    @property
    def length(self) -> int:
        return len(self.rows[0])

    def to_biopython(self) -> "Bio.Align.Alignment":
        """The same alignment, with its `score` set."""
        import Bio.Align

        positions = np.pad(np.cumsum(self.filled, axis=1), ((0, 0), (1, 0)))
        is_corner = np.full(self.length + 1, self.length > 0)
        is_corner[1:-1] = (self.filled[:, 1:] != self.filled[:, :-1]).any(axis=0)
        rows = [record.to_biopython() for record in self.records]
        converted = Bio.Align.Alignment(rows, np.ascontiguousarray(positions[:, is_corner]))
        converted.score = self.score  # type: ignore[attr-defined]
        return converted


def rows_of(records: list[Record], filled: NDArray[np.bool_]) -> list[str]:
    points = np.full(filled.shape, ord(GAP), np.int32)
    points[filled] = code_points("".join(record.letters for record in records))
    return [text_of(row) for row in points]
