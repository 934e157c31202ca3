"""Which pairs go to the seed filter, and how they are handed over without copying a target that it will index."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil
from typing import TYPE_CHECKING, Any

import numpy as np

from seqcmp.compare.target_cache import TargetCache
from seqcmp.engines.alignment.catalog import SEED_ENGINES
from seqcmp.engines.engine import AUTO
from seqcmp.engines.seeds.needs import SHORTEST_TARGET, has_room_for_two, is_short_in_long, pays_to_index
from seqcmp.engines.task import AlignTask
from seqcmp.model.alignment import Alignment, AlignModel, Scored
from seqcmp.model.block import Block, PairShape
from seqcmp.model.encoding import Encoded
from seqcmp.model.ends import MODES
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources

if TYPE_CHECKING:
    from seqcmp.engines.many import ManyPlacements

# Of a block for the seed filter, whose time follows its queries' letters.
_FILTERED_LETTERS, _FILTERED_PAIRS = 1 << 19, 200_000


def filtered_block_cells(shape: PairShape) -> int:
    weight = shape.pair_cells * shape.row_pairs / shape.row_weight  # of a usual query
    return int(min(_FILTERED_LETTERS, weight * (_FILTERED_PAIRS // shape.row_pairs + 1)) * shape.row_weight)


@dataclass(frozen=True)
class FilterRouting:
    model: AlignModel
    algo: str
    signs: str
    targets: TargetCache
    wants_runner_up: bool
    margin: float  # with `top`, as in ManyPlacements
    top: int | None

    def may_filter(self, rows: int, columns: int) -> bool:
        return self._is_served and self._suits(rows, columns)

    def filters_run(self, shape: PairShape) -> bool:
        """Whether its longest target is indexed for its usual queries."""
        rows, columns = shape.usual_query, shape.longest_target
        return self.may_filter(rows, columns) and self._indexes(shape.queries * rows * columns)

    def filters_pair(self, a: Record, b: Record) -> bool:
        """Whether B is indexed for this A alone, or has been for others."""
        rows, columns = len(a.letters), len(b.letters)
        return self.may_filter(rows, columns) and (self._indexes(rows * columns) or b in self.targets)

    def placements(
        self, block: Block, resources: Resources, settings_of: Callable[[Encoded], AlignTask]
    ) -> "ManyPlacements | None":
        """The pairs that are for the seed filter, if any are."""
        if not self._is_served:
            return None
        if not self.wants_runner_up and self.algo == AUTO and all(len(b.letters) < SHORTEST_TARGET for b in block.b):
            return None
        from seqcmp.engines.many import ManyPlacements
        from seqcmp.model.packed import PackedBlock, numbered_pairs

        scheme, (*_, rows, columns) = self.model.scheme, numbered_pairs(block.spans)
        a_lengths = np.array([len(a.letters) for a in block.a])[rows]
        b_lengths = np.array([len(b.letters) for b in block.b])[columns]
        is_wanted = self._suits(a_lengths, b_lengths)
        if not is_wanted.any():
            return None

        # One record may stand in many columns.
        _, firsts, of_columns = np.unique([id(b) for b in block.b], return_index=True, return_inverse=True)
        records, of_pairs = [block.b[first] for first in firsts.tolist()], of_columns[columns]
        is_met = np.bincount(of_pairs[is_wanted], minlength=len(records)) > 0
        cells = np.bincount(of_pairs, is_wanted * a_lengths * b_lengths, len(records))
        is_indexed = is_met & (self._indexes(cells) | [b in self.targets for b in records])
        indexed = [records[each] for each in np.flatnonzero(is_indexed).tolist()]
        targets = self.targets.targets(indexed, scheme.encoder, resources.max_memory)

        pairs = PackedBlock.of(block, scheme.encoder, np.flatnonzero((is_indexed | ~is_met)[of_columns]).tolist())
        assert pairs is not None
        encoded = pairs.encoded(self.signs)
        encoded.sequences.extend(np.array([*target.bases, *target.ambiguity_codes], np.int32) for target in targets)
        scheme.check_size(int((a_lengths + b_lengths).max()))
        return ManyPlacements(
            pairs,
            replace(settings_of(encoded), is_nucleic=True),
            self.signs,
            is_wanted=is_wanted,
            lengths=b_lengths,
            targets=targets,
            chosen=np.where(is_wanted & is_indexed[of_pairs], np.cumsum(is_indexed)[of_pairs] - 1, -1),
            top=self.top,
            margin=ceil(self.margin * scheme.scale),
        )

    @cached_property
    def second_search(self) -> "FilterRouting | None":
        """The seed filter's, if a runner-up is wanted and the search itself does not look for one."""
        if not self.wants_runner_up or self._is_served:
            return None
        second = replace(self, model=replace(self.model, circular=False), algo=AUTO)
        return second if second._is_served else None

    def runner_up_to(self, hit: Alignment, best_of: Callable[[Record, Record], Scored]) -> float | None:
        """The score of another place for a hit that some other search found, perhaps across a circle's origin."""
        rows, size = len(hit.a.letters), len(hit.b.letters)
        found = best_of(hit.a, hit.b) if self.may_filter(rows, size) else None
        if not isinstance(found, Alignment):
            return None
        (start, end), (own_start, own_end) = found.b_span, hit.b_span
        is_same = found.strand == hit.strand and (start == own_start or (end - own_end) % size == 0)
        return found.runner_up if is_same else found.score

    @cached_property
    def _is_served(self) -> bool:
        model = self.model
        is_plain = model.scheme.encoder.alphabet.is_nucleic and model.scheme.is_affine and not model.circular
        is_inside = model.mode == "local" or model.free == MODES["semiglobal"]
        return is_plain and is_inside and self.algo in (AUTO, *SEED_ENGINES)

    def _suits(self, rows: Any, columns: Any) -> Any:
        """For a pair of these lengths, or for each of two arrays of them."""
        is_long = has_room_for_two if self.wants_runner_up else is_short_in_long
        return is_long(rows, columns) | (self.algo != AUTO)

    def _indexes(self, cells: Any) -> Any:
        """Whether a target whose pairs have so many cells is indexed. Otherwise a sweep gives the same."""
        needs_seeds = self.algo == "seeded" or self.wants_runner_up
        return pays_to_index(cells * len(self.signs)) | needs_seeds
