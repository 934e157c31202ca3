"""The costs of a weighted distance as users give them, and their exact translation into whole numbers."""

from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from seqcmp.model.alphabet import GAP
from seqcmp.model.edit_costs import EditCosts
from seqcmp.model.encoding import Encoded, Encoder
from seqcmp.model.matrix import Matrix
from seqcmp.model.numbers import plain_number
from seqcmp.model.scheme import Scheme
from seqcmp.model.scoring import Scoring


class EditWeights(Scheme):
    """Costs held as negative scores, so that they are scaled and letters are looked up as for an alignment."""

    without_matrix = "--sub-cost"

    def __init__(
        self, encoder: Encoder, matrix: Matrix | None, substitution: Fraction, insertion: Fraction, deletion: Fraction
    ) -> None:
        scores = matrix and replace(matrix, scores=tuple(tuple(-cost for cost in row) for row in matrix.scores))
        super().__init__(encoder, scores, Fraction(0), -substitution, insertion, deletion)
        self.insertion, self.deletion = insertion, deletion
        self._translated: tuple[Scoring, EditCosts] | None = None

    @property
    def description(self) -> str:
        if self.matrix and self._has_letter_gaps:
            return f"costs from {self.matrix.name}"
        pairs = f"from {self.matrix.name}" if self.matrix else plain_number(-self.mismatch)
        return f"substitution {pairs}, insertion {plain_number(self.insertion)}, deletion {plain_number(self.deletion)}"

    @cached_property
    def is_symmetric(self) -> bool:
        rows = self.matrix.scores if self.matrix else ()
        return self.insertion == self.deletion and rows == tuple(zip(*rows, strict=True))

    @cached_property
    def dearest(self) -> tuple[int, int, int]:
        """The most that a substitution, an insertion and a deletion of any letter cost."""
        costs = [[-self.mismatch], [self.insertion], [self.deletion]]
        if matrix := self.matrix:
            for old, row in zip(matrix.letters, matrix.scores, strict=True):
                for new, score in zip(matrix.letters, row, strict=True):
                    costs[1 if old == GAP else 2 if new == GAP else 0].append(-score * (old != new))
        substitution, insertion, deletion = (self._whole(max(each)) for each in costs)
        return substitution, insertion, deletion

    def costs_of(self, encoded: Encoded) -> EditCosts:
        scoring, latest = self.scoring_of(encoded), self._translated
        if latest is None or latest[0] is not scoring:
            latest = self._translated = scoring, self._costs(scoring, len(encoded.symbols))
        return latest[1]

    def _costs(self, scoring: Scoring, letters: int) -> EditCosts:
        deletions, insertions = scoring.letter_gaps or (
            np.full(letters, self._whole(cost), np.int64) for cost in (self.deletion, self.insertion)
        )
        # A stop that the matrix lacks scores above 0 against itself.
        table = None if scoring.table is None else np.maximum(-scoring.table, 0)
        return EditCosts(-scoring.worst, table, insertions, deletions)
