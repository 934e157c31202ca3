"""Everything that settles what the distance between two sequences is."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from math import floor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.columns import ALIKE, SKIPPED, ColumnRules, has_ambiguity
from seqcmp.model.edit_costs import EditCosts, unit_costs
from seqcmp.model.edit_weights import EditWeights
from seqcmp.model.encoding import Encoded, Encoder
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.metrics import COLUMN_METRICS, PROTEIN_METRICS, SITE_METRICS
from seqcmp.model.numbers import plain_number
from seqcmp.model.scheme import Scheme

# Far above any distance, and safe for engines to add to.
_HIGHEST_LIMIT = 1 << 61


@dataclass(frozen=True)
class DistanceModel:
    encoder: Encoder
    metric: str
    ambiguous: str = "literal"
    normalize: bool = False
    most: Fraction | None = None  # only distances up to this are wanted
    weights: EditWeights | None = None  # of `weighted`
    scheme: Scheme | None = None  # of the alignment whose columns are counted, unless the input is one
    circular: bool = False  # whether A is a circle
    needs_evidence: bool = False  # whether a pair that aligns no better than chance has no distance
    stands_for_identity: bool = False  # whether this is the `p` that takes its place where a distance is needed

    @property
    def name(self) -> str:
        return "1 - identity" if self.stands_for_identity else self.metric

    @property
    def is_similarity(self) -> bool:
        return self.metric == "identity"

    @property
    def self_value(self) -> int:
        """That of a sequence with itself."""
        return int(self.is_similarity)

    @property
    def saturates(self) -> bool:
        """Whether it is undefined where too many sites differ."""
        return self.metric in ("jc69", "k2p", *PROTEIN_METRICS)

    @property
    def counts_columns(self) -> bool:
        return self.metric in COLUMN_METRICS

    @property
    def columns(self) -> ColumnRules:
        return ColumnRules(self.encoder.alphabet, self.ambiguous, self.metric in SITE_METRICS)

    @property
    def is_symmetric(self) -> bool:
        return self.weights is None or self.weights.is_symmetric

    @property
    def scale(self) -> int:
        """How many of the engines' units make one."""
        return self.weights.scale if self.weights else 1

    @property
    def description(self) -> str:
        parts = [self.name]
        if self.weights:
            parts.append(self.weights.description)
        if self.metric in SITE_METRICS:
            parts.append(f"aligned under {self.scheme.description}" if self.scheme else "as aligned in the input")
        if self.circular:
            parts.append("with A as a circle")
        if self.normalize:
            parts.append("normalized")
        if self.ambiguous != "literal":
            parts.append(self.columns.description)
        if self.most is not None:
            parts.append(f"at most {plain_number(self.most)}")
        return ", ".join(parts)

    def as_distance(self) -> "DistanceModel":
        return replace(self, metric="p", stands_for_identity=True) if self.is_similarity else self

    def undefined(self, a_id: str, b_id: str, consequence: str, alternative: str) -> SeqcmpError:
        """For an output that needs every distance."""
        reason = "they share no site" + ", or differ at too many" * self.saturates
        reason += ", or are no more alike than chance" * self.needs_evidence
        return SeqcmpError(
            f"the {self.name} distance of {a_id} and {b_id} is undefined, as {reason}, and {consequence}; "
            f"leave one of them out, or {alternative}"
        )

    def free_pairs(self, symbols: Sequence[Hashable]) -> NDArray[np.bool_] | None:
        """Which codes stand opposite each other at no cost, if not only equal ones."""
        return None if self.ambiguous == "literal" else np.isin(self.columns.table(symbols), (ALIKE, SKIPPED))

    def costs_of(self, encoded: Encoded) -> EditCosts | None:
        """None where every edit costs 1."""
        costs = self.weights.costs_of(encoded) if self.weights else None
        if self.ambiguous == "literal" or not has_ambiguity(self.encoder.alphabet, encoded):
            return costs
        return _forgiving(self, costs or unit_costs(self.metric, len(encoded.symbols)), encoded.symbols)

    def divisor(self, a_length: Any, b_length: Any) -> Any:
        """What an engine's number is divided by, for two lengths or two arrays of them.

        To normalize, it is the most that sequences of those lengths can be apart.
        """
        if not self.normalize:
            return self.scale
        substitution, insertion, deletion = (
            self.weights.dearest if self.weights else (1 + (self.metric == "indel"), 1, 1)
        )
        saving = max(insertion + deletion - substitution, 0)
        return np.maximum(a_length * deletion + b_length * insertion - np.minimum(a_length, b_length) * saving, 1)

    def limit(self, a_length: int, b_length: int) -> int | None:
        """The largest number from an engine that is within `most`, for sequences up to those lengths."""
        if self.most is None:
            return None
        return min(floor(self.most * int(self.divisor(a_length, b_length))), _HIGHEST_LIMIT)

    def capped(self, values: Any) -> Any:
        """With infinity for each distance that is not within `most`."""
        return values if self.most is None else np.where(values <= float(self.most), values, np.inf)


@lru_cache(maxsize=8)
def _forgiving(model: DistanceModel, costs: EditCosts, symbols: Sequence[Hashable]) -> EditCosts:
    codes = np.arange(len(symbols), dtype=np.int32)
    table = costs.of_pairs(codes[:, None], codes)
    table[model.free_pairs(symbols)] = 0
    return EditCosts(costs.mismatch, table, costs.insertions, costs.deletions)
