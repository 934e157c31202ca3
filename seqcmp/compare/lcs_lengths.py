"""The lengths alone for a block of pairs, with the short ones side by side in vector lanes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from seqcmp.compare.lcs import LcsComparer
from seqcmp.engines.distance import many_pairs
from seqcmp.engines.engine import AUTO
from seqcmp.model.block import Block
from seqcmp.model.lcs_variant import LcsReport, LcsVariant
from seqcmp.model.packed import PackedBlock
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.model.subsequence import LcsResult

_ENGINE = "bit-parallel"


@dataclass(frozen=True)
class BlockLengths:
    """No result shows how the pairs were cut into blocks."""

    finder: LcsComparer

    block_cells = 300_000_000

    @staticmethod
    def serves(finder: LcsComparer) -> bool:
        is_plain = finder.variant == LcsVariant() and finder.report == LcsReport(length_only=True)
        return is_plain and finder.algo in (AUTO, _ENGINE)

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[LcsResult]:
        return self.compare_block(Block([a], [b], [range(1)]), resources)

    def compare_block(self, block: Block, resources: Resources) -> Iterator[LcsResult]:
        finder, has_room = self.finder, resources.max_memory >= many_pairs.LEAST_MEMORY
        packed = PackedBlock(block, finder.encoder)
        sizes = packed.pair_lengths()
        is_short = (np.maximum(*sizes) <= many_pairs.LONGEST) & has_room
        lengths = np.full(packed.pair_count, -1)
        if packed.fits_bytes and is_short.any():
            indels = many_pairs.distances(packed, "indel", None, None, resources)
            lengths = np.where(indels >= 0, (np.add(*sizes) - indels) // 2, -1)
        for pair, length, short in zip(block.pairs(), lengths.tolist(), is_short.tolist(), strict=True):
            if length >= 0:
                yield LcsResult(pair, (), finder.encoder.alphabet, finder.variant, _ENGINE, length, None)
            else:
                yield from (replace(finder, algo=_ENGINE) if short else finder).compare(*pair, resources)
