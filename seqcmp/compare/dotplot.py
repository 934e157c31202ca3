"""Finds the matches of a dot plot: as a table, as a picture, or only to count them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.compare.comparer import Comparer
from seqcmp.compare.dot_settings import dot_task
from seqcmp.engines.dotplot.catalog import DOTPLOT, WORD_ENGINE
from seqcmp.engines.dotplot.task import DotTask
from seqcmp.model.block import Block, PairShape
from seqcmp.model.dots import MATCH, Axis, Matches, MatchTable, Plot, Rule
from seqcmp.model.encoding import Encoder
from seqcmp.model.resources import Resources

if TYPE_CHECKING:
    from seqcmp.compare.align import AlignComparer
    from seqcmp.model.picture import Picture

# A table is sorted in parts of at least this many matches, so that one of any length streams.
SORTED_PART = 1_000_000
_TABLE_ROWS = 1 << 16  # written at a time, since a row takes several times its size on the way
# Within these counts, of matches and of the pixels that they visit, a figure keeps its lines as lines.
_MOST_LINES, _MOST_LINE_PIXELS = 40_000, 400_000
# Past this work, in pixels visited, the matches of words are no longer painted one by one.
_MOST_WORK, _WORK_OF_MATCH = 60_000_000, 20
_CELLS_WORTH_THREADS = 10**8


class MatchCount(NamedTuple):
    plot: Plot
    algorithm: str
    matches: int


@dataclass(frozen=True)
class DotComparer(Comparer):
    """Gives tables of matches. An engine takes many records at once, laid end to end."""

    encoder: Encoder
    rule: Rule
    strand: str
    algo: str = "auto"
    most_cells: int = 1 << 80  # of a block. Each builds an index, so one block is quickest on one machine

    problem = DOTPLOT

    def block_cells(self, shape: PairShape) -> int:
        return self.most_cells

    def compare_block(self, block: Block, resources: Resources) -> Iterator[MatchTable]:
        plot = self.plot_of(block)
        for matches in _parts(self.batches(block, plot, dot_task(plot, self.encoder, resources))):
            order = _order(plot, matches)
            for start in range(0, len(order), _TABLE_ROWS):
                yield MatchTable.of(plot, matches.take(order[start : start + _TABLE_ROWS]))
            del matches, order  # before the next part is gathered

    def plot_of(self, block: Block) -> Plot:
        return Plot(Axis(block.a), Axis(block.b), self.encoder.alphabet, self.rule, self.strand)

    def batches(self, block: Block, plot: Plot, task: DotTask) -> Iterator[Matches]:
        """Rows that meet the same records of B make one task."""
        rectangles = [([*rows], span) for span, rows in groupby(range(len(block.a)), block.spans.__getitem__)]
        listener = task.resources.listener

        def listen(done: int, fraction: float) -> None:
            if listener:
                listener((done + fraction) / len(rectangles))

        for done, (rows, span) in enumerate(rectangles):
            listen(done, 0)
            in_a, in_b = plot.a.stretch(rows[0], rows[-1]), plot.b.stretch(span[0], span[-1])
            a, b = task.a[in_a], task.b[in_b]
            threads = task.resources.threads if len(rectangles) == 1 or len(a) * len(b) >= _CELLS_WORTH_THREADS else 1
            resources = replace(task.resources, threads=threads, listener=partial(listen, done))
            for batch in DOTPLOT.solve(replace(task, a=a, b=b, resources=resources), self.algo)[1]:
                batch["a"] += in_a.start
                batch["b"] += in_b.start
                yield batch


@dataclass(frozen=True)
class DotCounter(Comparer):
    """What `--algo all` times."""

    matcher: DotComparer
    algo: str = "auto"

    problem = DOTPLOT

    def block_cells(self, shape: PairShape) -> int:
        return self.matcher.block_cells(shape)

    def compare_block(self, block: Block, resources: Resources) -> Iterator[MatchCount]:
        matcher = replace(self.matcher, algo=self.algo)
        plot = matcher.plot_of(block)
        task = replace(dot_task(plot, matcher.encoder, resources), traced=False)
        yield MatchCount(plot, self.algo, sum(map(len, matcher.batches(block, plot, task))))


@dataclass(frozen=True)
class DotPainter(Comparer):
    """Gives a picture of each record of A against each of B, which needs no table of the matches."""

    matcher: DotComparer
    width: int  # in pixels
    height: int
    aligner: "AlignComparer | None" = None  # of the path to draw

    def block_cells(self, shape: PairShape) -> int:
        return self.matcher.block_cells(shape)

    def compare_block(self, block: Block, resources: Resources) -> Iterator["Picture"]:
        from seqcmp.engines.dotplot.raster import Raster
        from seqcmp.model.alignment import Alignment
        from seqcmp.model.picture import Picture

        alignment = self.aligner and self.aligner.best(block.a[0], block.b[0], resources)
        assert isinstance(alignment, Alignment | None)
        plot = self.matcher.plot_of(block)
        task = dot_task(plot, self.matcher.encoder, resources)
        spent = 0.0  # the share of _MOST_WORK, at which the search ends however far it has come

        def listen(fraction: float) -> None:
            if resources.listener:
                resources.listener(max(fraction, spent))

        search = replace(task, traced=False, resources=replace(resources, listener=listen))
        engine, batches = DOTPLOT.solve(search, self.matcher.algo)
        raster = Raster(plot.a.size, plot.b.size, self.width, self.height)
        lines: list[Matches] | None = []
        count = reverse_count = visited = 0
        is_by_word = False
        for batch in batches:
            visited += raster.paint(batch)
            count += len(batch)
            reverse_count += int(batch["reverse"].sum())
            if lines is not None and count <= _MOST_LINES and visited <= _MOST_LINE_PIXELS:
                lines.append(batch)
            else:
                lines = None
            work = (visited + _WORK_OF_MATCH * count) * (engine.name == WORD_ENGINE)
            spent = work / (_MOST_WORK + 1)
            if is_by_word := work > _MOST_WORK:
                break
        del batches  # and the index with them, before another is made
        if is_by_word:
            from seqcmp.engines.dotplot.word_index import word_names

            for names in word_names(task):
                raster.paint_words(*names, resources)
        matches = None if lines is None else in_order(plot, joined(lines))
        counts = (count - reverse_count, reverse_count)
        yield Picture(plot, engine.name, raster.weights, counts, matches, is_by_word, alignment)


def in_order(plot: Plot, matches: Matches) -> Matches:
    return matches.take(_order(plot, matches))


def _order(plot: Plot, matches: Matches) -> NDArray[np.intp]:
    """By record of A, record of B, strand, start in A, start in B and length, since reverse matches can tie."""
    a, b = matches["a"], matches["b"]
    pairs = plot.a.owners(a) * len(plot.b.records) + plot.b.owners(b)
    return np.lexsort((matches["length"], a * plot.b.size + b, 2 * pairs + matches["reverse"]))


def joined(batches: Iterable[Matches]) -> Matches:
    return np.concatenate([np.zeros(0, np.int64), *(batch.view(np.int64) for batch in batches)]).view(MATCH)


def _parts(batches: Iterable[Matches]) -> Iterator[Matches]:
    held: list[Matches] = []
    count = 0
    for batch in batches:
        if count >= SORTED_PART:
            yield _emptied(held)
            count = 0
        held.append(batch)
        count += len(batch)
    yield _emptied(held)


def _emptied(held: list[Matches]) -> Matches:
    part = joined(held)
    held.clear()
    return part
