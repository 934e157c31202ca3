"""The public function for dot plots."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from seqcmp.api.arguments import Letters, records_of, resources_of
from seqcmp.compare.dot_settings import DotRequest, dot_task, path_aligner, settle
from seqcmp.compare.dotplot import DotComparer, DotPainter, in_order, joined
from seqcmp.compare.requests import GapRegionsSource, GapTableSource, MatrixSource, ScoringRequest
from seqcmp.engines.dotplot.catalog import DOTPLOT
from seqcmp.engines.engine import memory_objection
from seqcmp.model.block import Block
from seqcmp.model.dots import SIGNS, Axis, DotMatch, MatchTable
from seqcmp.model.encoding import Encoder
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.numbers import Number
from seqcmp.model.record import Record
from seqcmp.model.resources import DEFAULT_MAX_MEMORY, Resources

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class DotPlot:
    """The matches of two sequences, which are found when first asked for.

    Public: `len()`, iteration over `DotMatch`es, `to_numpy()`, `figure()`, and the settings `word`,
    `window`, `threshold` and `strand`.
    """

    def __init__(self, a: Record, b: Record, encoder: Encoder, request: DotRequest, resources: Resources) -> None:
        self._block, self._resources = Block.crossed([a], [b]), resources
        self._plot = plot = settle(Axis([a]), Axis([b]), encoder, request)
        self._matcher = DotComparer(encoder, plot.rule, plot.strand, request.algo)
        self._aligner = path_aligner(plot, encoder, request)
        rule = plot.rule
        self.word = None if rule.scheme else rule.length
        self.window = rule.length if rule.scheme else None
        self.threshold = rule.threshold / rule.scale if rule.scheme else None
        self.strand = plot.strand

    def __repr__(self) -> str:
        rule = f"word={self.word}" if self.word else f"window={self.window} threshold={self.threshold}"
        return f"<DotPlot {rule} strand={self.strand!r}>"

    def _repr_html_(self) -> str:
        from seqcmp.output.html.notebook import figure_html

        return figure_html(self.figure(), f"A dot plot of {self._plot.rule.description}")

    def __len__(self) -> int:
        return len(self._table)

    def __iter__(self) -> Iterator[DotMatch]:
        return iter(self._table)

    def to_numpy(self) -> NDArray[np.void]:
        """A structured array with the fields a_start, a_end, b_start, b_end, strand, length and score."""
        found = self._table
        columns: dict[str, NDArray[Any]] = {
            **dict(zip(("a_start", "a_end", "b_start", "b_end"), (*found.a_span, *found.b_span), strict=True)),
            "strand": np.array(list(SIGNS))[found.strand.chosen],
            "length": found.length,
            "score": found.score.astype(float),
        }
        table = np.empty(len(found), [(name, column.dtype) for name, column in columns.items()])
        for name, column in columns.items():
            table[name] = column
        return table

    def figure(self) -> "Figure":
        """The plot as a matplotlib figure, which needs no table of the matches, however many they are."""
        from seqcmp.output.dotplot.figure import figure_of, figure_pixels

        painter = DotPainter(self._matcher, *figure_pixels(self._plot), self._aligner)
        return figure_of(next(painter.compare_block(self._block, self._resources)))

    @cached_property
    def _table(self) -> MatchTable:
        task, batches, size = dot_task(self._plot, self._matcher.encoder, self._resources), [], 0
        for batch in self._matcher.batches(self._block, self._plot, task):
            batches.append(batch)
            size += 3 * batch.nbytes  # joining and sorting each make a copy
            if memory_objection(size, self._resources):
                raise SeqcmpError("the matches do not fit in max_memory; raise it, or the word or the threshold")
        return MatchTable.of(self._plot, in_order(self._plot, joined(batches)))


def dotplot(
    a: Letters,
    b: "Letters | None" = None,
    *,
    word: int | None = None,
    window: int | None = None,
    threshold: Number | None = None,
    strand: str | None = None,
    path: bool = False,
    matrix: "MatrixSource | None" = None,
    match: Number | None = None,
    mismatch: Number | None = None,
    gap_open: Number | None = None,
    gap_extend: Number | None = None,
    gap: Number | None = None,
    gap_log: Number | None = None,
    gap_table: "GapTableSource | None" = None,
    gap_regions: "GapRegionsSource | None" = None,
    alphabet: str = "auto",
    ignore_case: bool = False,
    algo: str = "auto",
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> DotPlot:
    """The matches of `a` with `b`, or with itself: exact ones of `word` letters or more, or runs of windows.

    Each keyword means what the flag of that name means to `seqcmp dotplot`. Settings that are left
    out are chosen for the input, and the result tells them.
    """
    DOTPLOT.check_name(algo)
    chosen, records = records_of([a] if b is None else [a, b], alphabet)
    scoring = ScoringRequest(matrix, match, mismatch, gap_open, gap_extend, gap, gap_log, gap_table, gap_regions)
    request = DotRequest(word, window, threshold, strand, scoring, path, algo)
    return DotPlot(records[0], records[-1], Encoder(chosen, ignore_case), request, resources_of(max_memory))
