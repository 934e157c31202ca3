"""Aligns a block of pairs at once, with a pair in each lane of a vector."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from seqcmp.compare.align import SIGNS, AlignComparer
from seqcmp.engines.engine import AUTO
from seqcmp.engines.lanes.bands import align_pairs
from seqcmp.engines.lanes.sweeps import LARGEST_SCORE, MEMORY, MOST_LETTERS, UNSCORED
from seqcmp.engines.lanes.targets import score_rows
from seqcmp.engines.lanes.task import LaneTask, Sequences
from seqcmp.engines.wavefronts.costs import SMALL_TABLE
from seqcmp.model.alignment import Scored
from seqcmp.model.alignment_table import AlignmentTable
from seqcmp.model.alphabet import reverse_complement
from seqcmp.model.block import Block
from seqcmp.model.encoding import Encoded
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.packed import PackedBlock
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources

_ENGINE = "simd"
_MOST_CELLS = 100_000_000  # of a pair in a lane; the one-pair engine is as quick on a larger
_FEWEST_IN_BULK = 32


def for_many_pairs(aligner: AlignComparer, paired: bool, in_bulk: bool) -> "AlignComparer | BlockAligner":
    if aligner.algo in (AUTO, _ENGINE) and aligner.model.scheme.is_affine:
        return BlockAligner(aligner, paired, in_bulk)
    return aligner


@dataclass(frozen=True)
class BlockAligner:
    """Gives what its aligner would, and leaves to that the pairs that lanes would not speed up."""

    aligner: AlignComparer
    paired: bool  # whether a record of A meets only one of B
    in_bulk: bool  # whether a AlignmentTable may stand for consecutive results

    @property
    def block_cells(self) -> int:
        # A query must meet many targets for the lanes to finish together.
        return 4_000_000_000 if self.aligner.score_only and not self.paired else 400_000_000

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[Scored]:
        if resources.listener:
            resources.listener(0)  # a block is long, and the engine never reports on a short pair
        return self.aligner.compare(a, b, resources)

    def compare_block(self, block: Block, resources: Resources) -> Iterator[Scored | AlignmentTable]:
        table = self._table(block, resources)
        if table is None:
            for a, b in block.pairs():
                yield from self.compare(a, b, resources)
            return
        start = 0
        for stop in [*np.flatnonzero(np.isnan(table.scores)).tolist(), len(table)]:
            if self.in_bulk and stop - start >= _FEWEST_IN_BULK:
                yield table.part(slice(start, stop))
            elif stop > start:
                yield from table.part(slice(start, stop))
            if stop < len(table):
                yield from self.compare(block.a[table.in_a[stop]], block.b[table.in_b[stop]], resources)
            start = stop + 1

    @property
    def _most_cells(self) -> int:
        """Up to here a pair alone gets the same engine, so no result shows which way it went."""
        may_take_wavefront = self.aligner.algo == AUTO and not any(self.aligner.model.free)
        return SMALL_TABLE if may_take_wavefront else _MOST_CELLS

    def _table(self, block: Block, resources: Resources) -> AlignmentTable | None:
        """A pair that is left to the aligner has a score of NaN."""
        model, signs, traced = self.aligner.model, SIGNS[self.aligner.strand], not self.aligner.score_only
        if resources.max_memory < MEMORY or len(block.a) == 1 == len(block.b):
            return None
        packed = PackedBlock(block, model.scheme.encoder)
        if (task := self._task(packed, resources)) is None:
            return None

        paths = runs = None
        if traced or self.paired:
            in_a = packed.rows + packed.height * np.arange(len(signs))[:, None]
            paths, runs = align_pairs(task, in_a, packed.columns.astype(np.int64), traced)
            values = paths["score"]
        else:
            values = score_rows(task, np.tile(packed.firsts, len(signs)), np.tile(packed.stops, len(signs)))
        values = values.reshape(len(signs), -1)
        scores = np.where(values.min(axis=0) == UNSCORED, np.nan, values.max(axis=0) / model.scheme.scale)
        strands = (values[-1] > values[0]).astype(np.intp)  # of two that score the same, the forward one
        reverse = np.array([sign == "-" for sign in signs])[strands]
        table = AlignmentTable(block.a, block.b, model, _ENGINE, packed.rows, packed.columns, scores, reverse)
        if traced and paths is not None:
            table.paths = paths if len(signs) == 1 else paths[strands * len(table) + np.arange(len(table))]
            table.runs = runs
        return table

    def _task(self, packed: PackedBlock, resources: Resources) -> LaneTask | None:
        model, height = self.aligner.model, packed.height
        if len(packed.symbols) > MOST_LETTERS:
            return None
        a, border = self._strands(packed), packed.starts[height]
        b = Sequences(packed.codes[border:], packed.starts[height:-1] - border, packed.lengths[height:])
        try:
            scoring = model.scheme.scoring_of(
                Encoded([each.codes[:-1].view(np.int8) for each in (a, b)], packed.symbols)
            )
        except SeqcmpError:
            return None  # it is raised again in its pair's turn
        if max(scoring.best, -scoring.worst, scoring.open) > LARGEST_SCORE:
            return None
        letters, local = len(packed.symbols), model.mode == "local"
        return LaneTask(a, b, letters, scoring, local, model.free, self._most_cells, resources)

    def _strands(self, packed: PackedBlock) -> Sequences:
        """All of A's sequences on one strand, and then on any other."""
        starts, lengths = packed.starts[: packed.height + 1], packed.lengths[: packed.height]
        size = starts[-1]
        if self.aligner.strand == "forward":
            return Sequences(packed.codes[: size + 1], starts[:-1], lengths)
        encoder = self.aligner.model.scheme.encoder
        (complements,), _ = encoder.encode(reverse_complement("".join(map(str, packed.symbols)), encoder.alphabet))
        forward = packed.codes[:size].tobytes()
        reverse = forward[::-1].translate(bytes(complements[::-1].tolist()).ljust(256))
        if self.aligner.strand == "reverse":
            return Sequences(np.frombuffer(reverse + b"\0", np.uint8), size - starts[1:], lengths)
        both = np.frombuffer(forward + reverse + b"\0", np.uint8)
        return Sequences(both, np.append(starts[:-1], 2 * size - starts[1:]), np.tile(lengths, 2))
