"""The public function for dot plots."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.api.arguments import Letters, records_of, resources_of
from seqcmp.compare.dot_settings import DotRequest
from seqcmp.compare.dotplot import DotPlotter, joined
from seqcmp.compare.requests import GapRegionsSource, GapTableSource, MatrixSource, ScoringRequest
from seqcmp.engines.dotplot.catalog import DOTPLOT
from seqcmp.engines.engine import memory_objection
from seqcmp.model.dots import SIGNS, Matches
from seqcmp.model.encoding import Encoder
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.numbers import Number
from seqcmp.model.resources import DEFAULT_MAX_MEMORY

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROWS_AT_ONCE = 4096


class DotMatch(NamedTuple):
    """A stretch of one diagonal. Both spans are slices of the forward strand."""

    a_span: tuple[int, int]
    b_span: tuple[int, int]
    strand: str
    length: int
    score: float


class DotPlot:
    """The matches of two sequences, which are found when first asked for.

    Public: `len()`, iteration over `DotMatch`es, `to_numpy()`, `figure()`, and the settings `word`,
    `window`, `threshold` and `strand`.
    """

    def __init__(self, plotter: DotPlotter) -> None:
        self._plotter = plotter
        rule = plotter.plot.rule
        self.word = None if rule.scheme else rule.length
        self.window = rule.length if rule.scheme else None
        self.threshold = rule.threshold / rule.scale if rule.scheme else None
        self.strand = plotter.plot.strand

    def __repr__(self) -> str:
        rule = f"word={self.word}" if self.word else f"window={self.window} threshold={self.threshold}"
        return f"<DotPlot {rule} strand={self.strand!r}>"

    def __len__(self) -> int:
        return len(self._matches)

    def __iter__(self) -> Iterator[DotMatch]:
        table = self.to_numpy()
        for first in range(0, len(table), _ROWS_AT_ONCE):
            for a_start, a_end, b_start, b_end, *rest in table[first : first + _ROWS_AT_ONCE].tolist():
                yield DotMatch((a_start, a_end), (b_start, b_end), *rest)

    def to_numpy(self) -> NDArray[np.void]:
        """A structured array with the fields a_start, a_end, b_start, b_end, strand, length and score."""
        a, b, length = (self._matches[name] for name in ("a", "b", "length"))
        columns = {
            "a_start": a,
            "a_end": a + length,
            "b_start": b,
            "b_end": b + length,
            "strand": np.array(list(SIGNS))[self._matches["reverse"]],
            "length": length,
            "score": self._matches["score"] / self._plotter.plot.rule.scale,
        }
        table = np.empty(len(a), [(name, column.dtype) for name, column in columns.items()])
        for name, column in columns.items():
            table[name] = column
        return table

    def figure(self) -> "Figure":
        """The plot as a matplotlib figure, which needs no table of the matches, however many they are."""
        from seqcmp.output.dotplot.figure import figure_of, figure_pixels

        return figure_of(self._plotter.picture(*figure_pixels(self._plotter.plot)))

    @cached_property
    def _matches(self) -> Matches:
        blocks, size = [], 0
        for block in self._plotter.table():
            blocks.append(block)
            size += 3 * block.nbytes  # joining and sorting each make a copy
            if memory_objection(size, self._plotter.task.resources):
                raise SeqcmpError("the matches do not fit in max_memory; raise it, or the word or the threshold")
        return blocks[0] if len(blocks) == 1 else self._plotter.in_order(joined(blocks))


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
    return DotPlot(
        DotPlotter(records[:1], records[-1:], Encoder(chosen, ignore_case), request, resources_of(max_memory))
    )
