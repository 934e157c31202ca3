"""Deals a block of pairs to the kernel that suits it: a pair in each lane, or one query against a target in each."""

import numpy as np

from seqcmp.engines.lanes.bands import align_pairs
from seqcmp.engines.lanes.search import score_rows
from seqcmp.engines.lanes.sweeps import UNSCORED
from seqcmp.engines.lanes.task import LaneTask, Sequences
from seqcmp.engines.many import ManyAlignments, ManySolutions
from seqcmp.model.packed import PackedBlock


def align_block(tasks: ManyAlignments, most_cells: int) -> ManySolutions:
    pairs, settings, signs = tasks.pairs, tasks.settings, tasks.signs
    in_a, in_b = pairs.rows + pairs.height * np.arange(len(signs))[:, None], pairs.columns.astype(np.int64)
    if tasks.swapped is None:
        border = pairs.starts[pairs.height]
        a = strands_of(pairs, signs)
        b = Sequences(pairs.codes[border:], pairs.starts[pairs.height : -1] - border, pairs.lengths[pairs.height :])
    else:
        a = b = Sequences(pairs.codes, pairs.starts[:-1], pairs.lengths)
        in_b += pairs.height
        in_a, in_b = np.where(tasks.swapped, in_b, in_a), np.where(tasks.swapped, in_a[0], in_b)
    task = LaneTask(
        a, b, settings.letters, settings.scoring, settings.local, settings.free, most_cells, settings.resources
    )

    paths = runs = None
    if settings.traced or pairs.is_paired:
        paths, runs = align_pairs(task, in_a, in_b, settings.traced)
        values = paths["score"].reshape(len(signs), -1)
    else:
        spans = np.tile(pairs.firsts, len(signs)), np.tile(pairs.stops, len(signs))
        values = score_rows(task, *spans, settings.least or 0, tasks.top, tasks.margin).reshape(len(signs), -1)
    best = (values[-1] > values[0]).astype(np.intp)
    if paths is not None and settings.traced and len(signs) > 1:
        paths = paths[best * pairs.pair_count + np.arange(pairs.pair_count)]
    reverse = np.array([sign == "-" for sign in signs])[best]
    found = ManySolutions(values.min(axis=0) != UNSCORED, values.max(axis=0), reverse)
    return found._replace(paths=paths, runs=runs) if settings.traced else found


def strands_of(pairs: PackedBlock, signs: str) -> Sequences:
    """All of A's sequences on one strand, and then on any other."""
    edges, lengths = pairs.starts[: pairs.height + 1], pairs.lengths[: pairs.height]
    size = edges[-1]
    if signs == "+":
        return Sequences(pairs.codes[: size + 1], edges[:-1], lengths)
    starts = [before * size + (edges[:-1] if sign == "+" else size - edges[1:]) for before, sign in enumerate(signs)]
    codes = np.concatenate([*map(pairs.a_codes, signs), pairs.codes[-1:]])
    return Sequences(codes, np.concatenate(starts), np.tile(lengths, len(signs)))
