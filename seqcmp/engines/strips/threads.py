"""Fills a block of the table, a strip to each thread. Each strip runs a tile behind the one above.

Strips are claimed, not dealt, so the leader never waits for a thread that has yet to be given a core.
Every cell is computed from the same neighbours by whichever thread, so no result depends on them.
"""

import threading

import cython
import numpy as np
from cython.cimports.seqcmp.engines.native import Index, Score
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.engines.strips.entries import shifted, total
from cython.cimports.seqcmp.engines.strips.threads import (
    MOST_THREADS,
    NARROWEST_TILE,
    Strip,
    count_down,
    load_shared,
    sched_yield,
    store_shared,
    usleep,
)
from cython.cimports.seqcmp.kernels.dispatch import active_kernels
from cython.cimports.seqcmp.kernels.kernels import AFFINE_LOCAL, SCRATCH_BYTES, Model, Peak, Tile

from seqcmp.model.resources import Resources


class StripThreads:
    """The calling thread leads. Within a `with`, up to `size` - 1 others help it."""

    def prepare(self, model: Model, resources: Resources, size: Index) -> "StripThreads":
        """Stands for `__init__`, which cannot take a C struct."""
        self.model = model
        self.kernels = active_kernels()
        self.shape = self.kernels.shape(model.recurrence)
        self.progress = ProgressCheck(resources)
        self.size = min(size, MOST_THREADS)
        self.memory = bytearray(self.size * cython.sizeof(Strip))
        self.strips = cython.cast(cython.pointer[Strip], cython.cast(cython.p_char, self.memory))
        self.unclaimed = self.dismissed = 0
        self.fraction = 0.0
        return self

    def __enter__(self) -> None:
        helpers: list[threading.Thread] = []
        self.helpers = helpers
        for _ in range(self.size - 1):
            thread = threading.Thread(target=self._help, args=[np.empty(SCRATCH_BYTES, np.int8)], daemon=True)
            try:
                thread.start()
            except RuntimeError:  # the system has no more threads to give
                break
            helpers.append(thread)

    def __exit__(self, *_: object) -> None:
        store_shared(cython.address(self.dismissed), 1)
        for thread in self.helpers:
            thread.join()
        self.dismissed = 0

    def _help(self, scratch: cython.char[::1]) -> None:
        idle: Index = 0
        with cython.nogil:
            while not load_shared(cython.address(self.dismissed)):
                if load_shared(cython.address(self.unclaimed)) > 0:
                    self._fill_unclaimed(cython.address(scratch[0]), False)
                    idle = 0
                elif idle < 1000:
                    idle += 1
                    sched_yield()
                else:
                    usleep(200)

    def rows_for(self, columns: Index, rows_left: Index) -> Index:
        """The height of a block that keeps threads busy: each needs a few tiles to make up for its late start."""
        tall: Index = self.shape.tall_rows
        # A strip is as much wider than the band as it is high, so a tall one pays only in a wide band.
        if 0 < tall <= rows_left and 2 * columns >= 3 * tall:
            return tall * max(min(self.size, rows_left // tall, columns // (2 * tall)), 1)
        return self.shape.rows * max(min(self.size, columns // (2 * NARROWEST_TILE)), 1)

    def fill_block(self, block: Tile, peak: cython.pointer[Peak]) -> cython.int:
        """As the kernels fill a tile, with the borders written in place."""
        if block.columns == 0:
            return 0
        self.block = block
        tall: Index = self.shape.tall_rows
        self.strip_rows = tall if tall and block.rows % tall == 0 else self.shape.rows
        self.count = (block.rows - 1) // self.strip_rows + 1
        self.tile_columns = self.shape.columns
        if self.count > 1:
            narrowest: Index = tall if self.strip_rows == tall else NARROWEST_TILE
            self.tile_columns = min(max(block.columns // (8 * self.count), narrowest), self.shape.columns)
        corner: Score = block.corner
        index: Index
        for index in range(self.count):
            if index:
                corner += total(
                    block.left.steps, (index - 1) * self.strip_rows, index * self.strip_rows, self.model.width
                )
                corner -= self.model.open * self.strip_rows
            self.strips[index].done = 0
            self.strips[index].corner = corner
            self.strips[index].peak = peak[0]
        store_shared(cython.address(self.unclaimed), self.count)
        self._fill_unclaimed(block.scratch, True)
        self._await(self.count - 1, block.columns, True)
        for index in range(self.count):
            found: Peak = self.strips[index].peak
            if found.row and (found.score > peak.score or not peak.row):
                peak[0] = Peak(found.score, index * self.strip_rows + found.row, found.column)
        return 0

    def fill_tile(self, tile: cython.pointer[Tile], peak: cython.pointer[Peak]) -> Score:
        """Returns the corner of the next tile, which only the local kernel needs."""
        corner: Score = 0
        if self.model.recurrence == AFFINE_LOCAL:
            corner = tile.corner + total(tile.top.steps, 0, tile.columns, self.model.width)
            corner -= self.model.open * tile.columns
        self.kernels.sweep(cython.address(self.model), tile, peak)
        return corner

    def _fill_unclaimed(self, scratch: cython.p_char, leading: cython.bint) -> cython.int:
        while True:
            remaining: Index = count_down(cython.address(self.unclaimed))
            if remaining <= 0:
                return 0
            # A copy, since the leader moves on as soon as the last tile is done.
            block: Tile = self.block
            index: Index = self.count - remaining
            strip: cython.pointer[Strip] = cython.address(self.strips[index])
            top: Index = index * self.strip_rows
            tile: Tile = block
            tile.a += top
            tile.rows = min(self.strip_rows, block.rows - top)
            tile.left = tile.right = shifted(block.left, top, self.model.width)
            tile.corner = strip.corner
            tile.scratch = scratch
            column: Index = 0
            while column < block.columns:
                tile.b = block.b + column
                tile.columns = min(self.tile_columns, block.columns - column)
                tile.top = tile.bottom = shifted(block.top, column, self.model.width)
                if not self._await(index - 1, column + tile.columns, leading):
                    return 0
                found: Peak = Peak(strip.peak.score, 0, 0)
                tile.corner = self.fill_tile(cython.address(tile), cython.address(found))
                if found.row and (found.score > strip.peak.score or not 0 < strip.peak.row <= found.row):
                    strip.peak = Peak(found.score, found.row, column + found.column)
                column += tile.columns
                store_shared(cython.address(strip.done), column)
                if leading:
                    self.progress.tick(64 * tile.columns, self.fraction)

    def _await(self, strip: Index, columns: Index, leading: cython.bint) -> cython.bint:
        """False if the leader has given up. The strip above the first is always done."""
        while not load_shared(cython.address(self.dismissed)):
            if strip < 0 or load_shared(cython.address(self.strips[strip].done)) >= columns:
                return True
            if leading:
                self.progress.tick(1000, self.fraction)
            sched_yield()
        return False
