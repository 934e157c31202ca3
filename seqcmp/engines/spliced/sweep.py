"""Drives the vector kernel along the genome, and fills its columns again, last first, for a traceback.

The kernel's whole state is some columns of the transcript, so a copy of it is a checkpoint. The first pass keeps a few.
The traceback goes back to the last of them, and cuts that part in the same way, until a part is narrow enough to keep
whole. Parts before the alignment's start are never filled again.
"""

from collections.abc import Iterator
from typing import Any

import cython
import numpy as np
from cython.cimports.libc.stdint import int64_t, uint8_t
from cython.cimports.seqcmp.engines.native import Codes, Index, first_code
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.kernels.dispatch import active_kernels
from cython.cimports.seqcmp.kernels.kernels import Kernels
from cython.cimports.seqcmp.kernels.splice_model import SPLICE_CARRIED, SpliceModel, SplicePeak
from numpy.typing import NDArray

from seqcmp.engines.spliced.catalog import checkpoints_for, lane_width
from seqcmp.engines.spliced.task import SplicedTask, Transcript
from seqcmp.engines.spliced.traceback import Peak, Tile
from seqcmp.model.splicing import IntronCosts

_VECTORS_AT_ONCE = 1 << 18
_Checkpoint = tuple[int, NDArray[Any]]  # a step, and the state before it


def _aligned_zeros(size: int) -> NDArray[np.uint8]:
    memory = np.zeros(size + 64, np.uint8)
    start = -memory.__array_interface__["data"][0] % 64
    return memory[start : start + size]


@cython.final
@cython.cclass
class Sweep:
    model: SpliceModel
    peak: SplicePeak
    kernels: Kernels
    progress: ProgressCheck
    lanes: Index
    borrowed: object  # the arrays that `model` points into
    state: Any
    plan: Any
    saved: Any

    def __init__(self, task: SplicedTask, transcript: Transcript, costs: IntronCosts) -> None:
        """The transcript and B are not empty."""
        self.kernels, self.progress, self.plan = active_kernels(), ProgressCheck(task.resources), checkpoints_for(task)
        width, vector_bytes, rows = lane_width(task), self.kernels.vector_bits // 8, len(transcript.codes)
        self.lanes = vector_bytes // width
        depth = (rows + self.lanes - 1) // self.lanes

        by_row = np.zeros((3, self.lanes * depth), f"i{width}")
        by_row[0] = -1  # the rows past the end are unknown letters, which reach no new score
        by_row[:, :rows] = transcript.codes, transcript.gains, transcript.losses
        profile = _aligned_zeros(by_row.nbytes)
        profile.view(by_row.dtype).reshape(depth, 3, -1)[:] = by_row.reshape(3, -1, depth).transpose(2, 0, 1)
        self.state = _aligned_zeros(vector_bytes * (SPLICE_CARRIED + depth * (3 + task.shortest_intron)))
        self.borrowed = profile, task.b, costs

        b: Codes = task.b
        opening: int64_t[:, ::1] = costs.opening
        closing: int64_t[:, ::1] = costs.closing
        self.model.width, self.model.depth = width, depth
        self.model.profile, self.model.state = _address(profile), _address(self.state)
        self.model.b, self.model.columns = first_code(b), len(b)
        self.model.mismatch = task.scoring.mismatch
        self.model.open, self.model.extend = task.scoring.open, task.scoring.extend
        self.model.shortest_intron = task.shortest_intron
        self.model.opening, self.model.closing = cython.address(opening[0, 0]), cython.address(closing[0, 0])

    def best(self, shares: tuple[float, float], for_traceback: bool) -> Peak:
        """The first pass. It takes the progress from one of `shares` to the other."""
        self.progress.phase(shares[0], shares[1])
        self.saved = self._checkpoints(0, self.model.columns) if for_traceback else []
        reached = self.saved[len(self.saved) - 1][0] if for_traceback else 0
        self._advance(reached, self.model.columns + self.lanes, cython.NULL)
        self.progress.phase(shares[1], shares[1])
        return Peak(self.peak.score, self.peak.column)

    def tiles(self) -> Iterator[Tile]:
        """From the peak's column backwards. Each is overwritten by the next."""
        steps = min(self.plan.tile, self.model.columns) + self.lanes
        table = np.empty((steps, self.model.depth, self.lanes), f"i{self.model.width}")
        # Lane l reaches a column l steps late.
        step, vector, lane = table.strides
        shape = (self.lanes, self.model.depth, steps - self.lanes)
        pairs = np.ndarray(shape, table.dtype, table, strides=(step + lane, vector, step))
        saved, end = self.saved, self.peak.column + 1
        while saved:
            start, state = saved.pop()
            if start >= end:
                continue
            self.state[:] = state
            if end - start > self.plan.tile:
                saved += self._checkpoints(start, end)
                continue
            self._advance(start, end + self.lanes, _address(table.reshape(-1).view(np.uint8)))
            yield Tile(start, pairs[:, :, : end - start])
            end = start

    def _checkpoints(self, start: int, end: int) -> list[_Checkpoint]:
        """Of the parts from `start`, where the state is, to `end`. It leaves the state at the last."""
        size = max((end - start - 1) // self.plan.parts + 1, self.plan.tile)
        saved = [(start, self.state.copy())]
        for step in range(start + size, end, size):
            self._advance(step - size, step, cython.NULL)
            saved.append((step, self.state.copy()))
        return saved

    @cython.cfunc
    def _advance(self, step: Index, end: Index, table: cython.p_char) -> cython.int:
        depth: Index = self.model.depth
        most: Index = _VECTORS_AT_ONCE // depth + 1
        with cython.nogil:
            while step < end:
                steps: Index = min(end - step, most)
                self.kernels.sweep_spliced(
                    cython.address(self.model), step, step + steps, table, cython.address(self.peak)
                )
                step += steps
                if table:
                    table += steps * depth * self.lanes * self.model.width
                self.progress.tick(steps * (2 * depth + 10), step / (1.0 * self.model.columns + self.lanes))
        return 0


@cython.cfunc
def _address(memory: uint8_t[::1]) -> cython.p_char:
    return cython.cast(cython.p_char, cython.address(memory[0]))
