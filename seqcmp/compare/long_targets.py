"""Picks out the pairs of a block that are for the seed filter, without copying a target that it will index."""

from dataclasses import replace
from math import ceil

import numpy as np

from seqcmp.compare.align import SIGNS, AlignComparer
from seqcmp.engines.many import ManyPlacements
from seqcmp.model.block import Block
from seqcmp.model.packed import PackedBlock, numbered_pairs
from seqcmp.model.resources import Resources


def placements_of(aligner: AlignComparer, block: Block, resources: Resources) -> ManyPlacements | None:
    """None if there are no such pairs."""
    scheme, signs, (*_, rows, columns) = aligner.model.scheme, SIGNS[aligner.strand], numbered_pairs(block.spans)
    a_lengths = np.array([len(a.letters) for a in block.a])[rows]
    b_lengths = np.array([len(b.letters) for b in block.b])[columns]
    is_wanted = aligner.suits_filter(a_lengths, b_lengths)
    if not is_wanted.any():
        return None

    # One record may stand in many columns.
    _, firsts, of_columns = np.unique([id(b) for b in block.b], return_index=True, return_inverse=True)
    records, of_pairs = [block.b[first] for first in firsts.tolist()], of_columns[columns]
    is_met = np.bincount(of_pairs[is_wanted], minlength=len(records)) > 0
    cells = np.bincount(of_pairs, is_wanted * a_lengths * b_lengths, len(records))
    is_indexed = is_met & (aligner.indexes(cells) | [b in aligner.targets for b in records])
    indexed = [records[each] for each in np.flatnonzero(is_indexed).tolist()]
    targets = aligner.targets.targets(indexed, scheme.encoder, resources.max_memory)

    pairs = PackedBlock.of(block, scheme.encoder, np.flatnonzero((is_indexed | ~is_met)[of_columns]).tolist())
    assert pairs is not None
    encoded = pairs.encoded(signs)
    encoded.sequences.extend(np.array([*target.bases, *target.ambiguity_codes], np.int32) for target in targets)
    scheme.check_size(int((a_lengths + b_lengths).max()))
    return ManyPlacements(
        pairs,
        replace(aligner.block_settings(encoded, resources), is_nucleic=True, least=aligner.least),
        signs,
        is_wanted=is_wanted,
        lengths=b_lengths,
        targets=targets,
        chosen=np.where(is_wanted & is_indexed[of_pairs], np.cumsum(is_indexed)[of_pairs] - 1, -1),
        top=aligner.top,
        margin=ceil(aligner.margin * scheme.scale),
    )
