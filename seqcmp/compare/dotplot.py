"""Finds the matches of a dot plot, as a table or as a picture."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from seqcmp.compare.dot_settings import DotRequest, settle
from seqcmp.engines.dotplot.catalog import DOTPLOT, WORD_ENGINE
from seqcmp.engines.dotplot.task import DotTask
from seqcmp.model.dots import MATCH, Axis, Matches
from seqcmp.model.encoding import Encoder
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources

if TYPE_CHECKING:
    from seqcmp.model.alignment import Alignment
    from seqcmp.model.picture import Picture

# A table is sorted in blocks of at least this many matches, so that one of any length streams.
SORTED_BLOCK = 1_000_000
# Within these counts, of matches and of the pixels that they visit, a figure keeps its lines as lines.
_MOST_LINES, _MOST_LINE_PIXELS = 40_000, 400_000
# Past this work, in pixels visited, the matches of words are no longer painted one by one.
_MOST_WORK, _WORK_OF_MATCH = 60_000_000, 20
_CELLS_WORTH_THREADS = 10**8


class DotPlotter:
    def __init__(
        self, a: Sequence[Record], b: Sequence[Record], encoder: Encoder, request: DotRequest, resources: Resources
    ) -> None:
        if request.path and len(a) * len(b) > 1:
            raise SeqcmpError("--path aligns one record with one; choose them with --a-id and --b-id")
        if request.paired and len(a) != len(b):
            raise SeqcmpError(
                f"--paired needs equal numbers of records, but A has {len(a):,} and B has {len(b):,}; "
                "drop --paired to compare each with each"
            )
        self.encoder, self.request = encoder, request
        self.plot, self.task = settle(Axis(a), Axis(b), encoder, request, resources)

    def table(self) -> Iterator[Matches]:
        """The matches in one or more blocks, each in order."""
        return map(self.in_order, _blocks(self._batches(self.task, self.request.algo)))

    def count(self, algo: str, resources: Resources) -> int:
        return sum(map(len, self._batches(replace(self.task, traced=False, resources=resources), algo)))

    def _batches(self, task: DotTask, algo: str) -> Iterator[Matches]:
        return self._pair_by_pair(task, algo) if self.request.paired else DOTPLOT.solve(task, algo)[1]

    def _pair_by_pair(self, task: DotTask, algo: str) -> Iterator[Matches]:
        a, b, listener = self.plot.a, self.plot.b, task.resources.listener

        def listen(done: int, fraction: float) -> None:
            if listener:
                listener((done + fraction) / len(a.records))

        for done, (i, m, j, n) in enumerate(zip(a.starts, a.lengths, b.starts, b.lengths, strict=True)):
            listen(done, 0)
            threads = task.resources.threads if m * n >= _CELLS_WORTH_THREADS else 1
            resources = replace(task.resources, threads=threads, listener=partial(listen, done))
            pair = replace(task, a=task.a[i : i + m], b=task.b[j : j + n], resources=resources)
            for batch in DOTPLOT.solve(pair, algo)[1]:
                batch["a"] += i
                batch["b"] += j
                yield batch

    def in_order(self, matches: Matches) -> Matches:
        """By record of A, record of B, strand, start in A, start in B and length, since reverse matches can tie."""
        a, b = matches["a"], matches["b"]
        pairs = self.plot.a.owners(a) * len(self.plot.b.records) + self.plot.b.owners(b)
        return matches.take(np.lexsort((matches["length"], a * self.plot.b.size + b, 2 * pairs + matches["reverse"])))

    def picture(self, width: int, height: int) -> "Picture":
        from seqcmp.engines.dotplot.raster import Raster
        from seqcmp.model.picture import Picture

        alignment = self._alignment() if self.request.path else None
        engine, batches = DOTPLOT.solve(replace(self.task, traced=False), self.request.algo)
        raster = Raster(self.plot.a.size, self.plot.b.size, width, height)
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
            if is_by_word := engine.name == WORD_ENGINE and visited + _WORK_OF_MATCH * count > _MOST_WORK:
                break
        del batches  # and the index with them, before another is made
        if is_by_word:
            from seqcmp.engines.dotplot.word_index import word_names

            for names in word_names(self.task):
                raster.paint_words(*names, self.task.resources)
        matches = None if lines is None else self.in_order(joined(lines))
        counts = (count - reverse_count, reverse_count)
        return Picture(self.plot, engine.name, raster.weights, counts, matches, is_by_word, alignment)

    def _alignment(self) -> "Alignment":
        from seqcmp.compare.align import AlignComparer
        from seqcmp.compare.schemes import scheme_of
        from seqcmp.model.alignment import Alignment, AlignModel
        from seqcmp.model.ends import free_ends_of

        model = AlignModel("global", free_ends_of("global", ()), scheme_of(self.request.scoring, self.encoder))
        aligner = AlignComparer(model, strand=self.plot.strand)
        alignment = aligner.best(self.plot.a.records[0], self.plot.b.records[0], self.task.resources)
        assert isinstance(alignment, Alignment)
        return alignment


def joined(batches: Iterable[Matches]) -> Matches:
    return np.concatenate([np.zeros(0, np.int64), *(batch.view(np.int64) for batch in batches)]).view(MATCH)


def _blocks(batches: Iterable[Matches]) -> Iterator[Matches]:
    held: list[Matches] = []
    count = 0
    for batch in batches:
        if count >= SORTED_BLOCK:
            block, held, count = joined(held), [], 0
            yield block
        held.append(batch)
        count += len(batch)
    yield joined(held)
