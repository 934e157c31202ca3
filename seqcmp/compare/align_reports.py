"""Goes beyond one best alignment of a pair: every optimum, their number, lesser hits, and the table."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import Any

import numpy as np

from seqcmp.compare.align import SIGNS, AlignComparer
from seqcmp.compare.comparer import PairComparer
from seqcmp.engines.alignment.catalog import ALIGNMENT, HITS, HITS_ABOVE, TABLES
from seqcmp.engines.alignment.gotoh import gap_tables
from seqcmp.engines.alignment.optima import count_optima, list_optima
from seqcmp.engines.engine import AUTO, Engine, Problem
from seqcmp.engines.task import AlignTask
from seqcmp.model.align_report import DEFAULT_LIMIT, AlignReport
from seqcmp.model.alignment import Alignment, FilledTable, Place, Scored
from seqcmp.model.errors import EngineRefusal, SeqcmpError, warn
from seqcmp.model.grid import DIAGONAL, LEFT, UP, cells_of, check_showable
from seqcmp.model.path import Path
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources


@dataclass(frozen=True)
class AlignReporter(PairComparer):
    aligner: AlignComparer
    report: AlignReport
    algo: str = AUTO

    problem = ALIGNMENT

    def __post_init__(self) -> None:
        scheme = self.aligner.model.scheme
        if self.aligner.model.circular:
            raise SeqcmpError(f"{self.report.extra_flags[0]} and --circular cannot be used together; drop one of them")
        if scheme.gap_log or scheme.gap_table:
            flag = "--gap-table" if scheme.gap_table else "--gap-log"
            raise SeqcmpError(f"{self.report.extra_flags[0]} serves linear and affine gaps, and not {flag}; drop one")

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[Scored]:
        report = self.report
        if report.hits:
            yield from self.hits(a, b, resources)
            return
        optima = Optima(self, a, b, resources)
        count = optima.count() if report.count else None
        limit = report.limit or DEFAULT_LIMIT
        for number, alignment in enumerate(optima if report.all else islice(optima, 1), 1):
            if number > limit:
                warn(f"only the first {limit:,} optimal alignments are listed; raise --limit, or use --count")
                return
            alignment.count = count
            alignment.place = Place("Optimum", number) if report.all else None
            yield alignment

    def hits(self, a: Record, b: Record, resources: Resources) -> list[Alignment]:
        """Best first, and of equals the forward strand first. If nothing aligns, the empty alignment."""
        found = self._filtered_hits(a, b, resources)
        if not found:
            tasks = ((sign, self.task(a, b, sign, resources)) for sign in SIGNS[self.aligner.strand])
            found = self._hits_of(HITS, a, b, tasks)
        hits = sorted((hit for hit in found if hit.length), key=lambda hit: -hit.score)[: self.report.hits]
        for number, hit in enumerate(hits, 1):
            hit.place = Place("Hit", number)
        return hits or found[:1]

    def task(self, a: Record, b: Record, sign: str, resources: Resources) -> AlignTask:
        return replace(self.aligner.task(a, b, sign, resources), traced=True, shown=self.report.table)

    def _hits_of(
        self, problem: Problem[AlignTask, Any], a: Record, b: Record, tasks: Iterable[tuple[str, AlignTask]]
    ) -> list[Alignment]:
        """The best of each strand."""
        found = []
        for sign, task in tasks:
            engine, solutions = problem.solve(task, self.algo)
            wanted = zip(range(self.report.hits or 0), solutions, strict=False)
            found += [self.aligner.alignment(a, b, sign, engine, *solution) for _, solution in wanted]
        return found

    def _filtered_hits(self, a: Record, b: Record, resources: Resources) -> list[Alignment]:
        """Those above a score that seeds can prove, if they are enough or it is `min_score`. Otherwise none."""
        aligner, scheme = self.aligner, self.aligner.model.scheme
        if self.algo != AUTO or not aligner.routing.may_filter(len(a.letters), len(b.letters)):
            return []
        (target,) = aligner.targets.targets([b], scheme.encoder, resources.max_memory)
        best = round(replace(aligner, score_only=True).best(a, b, resources).score * scheme.scale)
        # The filter takes only B's length from the task.
        blank, tasks = replace(b, letters=""), {}
        for sign in SIGNS[aligner.strand]:
            lengths_only = np.broadcast_to(np.int32(0), target.length)
            tasks[sign] = replace(self.task(a, blank, sign, resources), b=lengths_only, target=target)
        for least in filter(None, [aligner.least, *(best * tenths // 10 for tenths in (10, 9, 8, 7))]):
            with suppress(EngineRefusal):
                found = self._hits_of(HITS_ABOVE, a, b, ((sign, replace(tasks[sign], least=least)) for sign in tasks))
                if least == aligner.least or len(found) >= (self.report.hits or 0):
                    return found
        return []


class Optima:
    """The optimal alignments of a pair, on each strand that reaches the best score. One table is held at a time."""

    def __init__(self, reporter: AlignReporter, a: Record, b: Record, resources: Resources) -> None:
        if reporter.report.table:
            check_showable(len(a.letters), len(b.letters))
        self._reporter, self._aligner = reporter, reporter.aligner
        self._a, self._b, self._resources = a, b, resources
        self._held: dict[str, tuple[Engine[AlignTask], Any]] = {}
        self._signs = self._best_signs()
        self._filled(self._signs[0])  # so that a refusal comes now, and not with the first item

    def count(self) -> int:
        return sum(count_optima(self._filled(sign)[1]) for sign in self._signs)

    def __iter__(self) -> Iterator[Alignment]:
        for sign in self._signs:
            yield from self._on_strand(sign)

    def _on_strand(self, sign: str) -> Iterator[Alignment]:
        engine, table = self._filled(sign)
        for path in list_optima(table):
            alignment = self._aligner.alignment(self._a, self._b, sign, engine, table.optimum, path)
            if self._reporter.report.table:
                alignment.tables = score_tables(table, path)
            yield alignment

    def _best_signs(self) -> str:
        if len(signs := SIGNS[self._aligner.strand]) == 1:
            return signs
        tasks = (replace(self._aligner.task(self._a, self._b, sign, self._resources), traced=False) for sign in signs)
        forward, reverse = (ALIGNMENT.solve(task)[1].value for task in tasks)
        is_empty = not self._a.letters or (self._aligner.model.mode == "local" and reverse == 0)
        return "+" if forward > reverse or is_empty else "-" if reverse > forward else signs

    def _filled(self, sign: str) -> tuple[Engine[AlignTask], Any]:
        if sign not in self._held:
            self._held.clear()
            task = self._reporter.task(self._a, self._b, sign, self._resources)
            self._held[sign] = TABLES.solve(task, self._reporter.algo)
        return self._held[sign]


def score_tables(table: Any, path: Path) -> list[FilledTable]:
    """The table of best scores; then, if opening a gap costs extra, those of insertions and of deletions."""
    cells = cells_of(path)
    # The lowest bits of a cell's ties are the directions.
    arrows = table.ties & (DIAGONAL | UP | LEFT)
    bypassed = {cell for cell, direction in cells.items() if direction and not arrows[cell] & direction}
    best = FilledTable(table.values.tolist(), arrows.tolist(), cells, bypassed)
    if table.task.scoring.open == table.task.scoring.extend:
        return [best]

    tables = [best]
    for direction, inner, extends in zip((UP, LEFT), *gap_tables(table), strict=True):
        values = np.where(arrows & direction, table.values, inner).astype(object)
        # A border is one gap, or none at all.
        on_border = np.ones_like(extends)
        on_border[1:, 1:] = False
        values[on_border & (arrows != direction)] = None
        extends |= on_border & (arrows == direction) & (np.indices(arrows.shape).sum(axis=0) > 1)
        in_gaps = {
            cell: move * (cells[before] == move)
            for before, cell in pairwise(cells)
            if (move := cells[cell]) == direction
        }
        tables.append(FilledTable(values.tolist(), (extends * direction).tolist(), in_gaps, set()))
    return tables
