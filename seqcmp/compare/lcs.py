"""Finds longest common subsequences of records."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from seqcmp.compare.comparer import Comparer, PairComparer, SolvedInBulk
from seqcmp.compare.lcs_solver import LcsSolver
from seqcmp.compare.lcs_units import Span, units_of
from seqcmp.engines.engine import AUTO
from seqcmp.engines.lcs.catalog import LCS
from seqcmp.engines.many import NO_CODES, ManyTasks
from seqcmp.engines.task import Task
from seqcmp.model.block import Block, PairShape
from seqcmp.model.encoding import CodeArray, Encoder
from seqcmp.model.errors import warn
from seqcmp.model.grid import DIAGONAL, LEFT, UP, cells_of, check_showable
from seqcmp.model.lcs_variant import LcsReport, LcsVariant
from seqcmp.model.packed import PackedBlock
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.model.subsequence import FilledLengths, LcsResult, LengthTable, Positions


@dataclass(frozen=True)
class LcsComparer(PairComparer):
    encoder: Encoder
    algo: str = "auto"
    variant: LcsVariant = field(default_factory=LcsVariant)
    report: LcsReport = field(default_factory=LcsReport)
    spans: Sequence[Span] = ()

    problem = LCS

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[LcsResult]:
        return self.compare_all([a, b], resources)

    def block_cells(self, shape: PairShape) -> int:
        is_in_bulk = self._wants_plain_lengths and self.algo in (AUTO, "bit-parallel")
        return 300_000_000 if is_in_bulk else super().block_cells(shape)

    def compare_many(self, block: Block, resources: Resources) -> SolvedInBulk | None:
        if not self._wants_plain_lengths or (pairs := PackedBlock.of(block, self.encoder)) is None:
            return None
        settings = Task(NO_CODES, NO_CODES, len(pairs.symbols), False, resources)
        if (solved := LCS.solve_many(ManyTasks(pairs, settings), self.algo)) is None:
            return None
        engine, found = solved
        table = LengthTable(*pairs.record_columns(block), self.encoder.alphabet, engine.name, found.values)
        return SolvedInBulk(table, found.is_solved)

    @property
    def _wants_plain_lengths(self) -> bool:
        return self.variant == LcsVariant() and self.report == LcsReport(length_only=True)

    def compare_all(self, records: Sequence[Record], resources: Resources) -> Iterator[LcsResult]:
        report = self.report
        encoded = units_of(records, self.encoder, self.variant, self.spans)
        if report.table:
            check_showable(*map(len, encoded.codes))
        solver = LcsSolver(encoded, self.variant, resources)
        found = solver.best(self.algo, traced=not (report.length_only or report.all))
        result = LcsResult(
            records, encoded.units, self.encoder.alphabet, self.variant, found.algorithm, found.length, None
        )
        result.rotation, result.reversed = found.rotation, found.reversed
        result.count = solver.count(found.length) if report.count else None
        if report.all:
            yield from self._listing(solver, result)
            return
        if not report.length_only:
            result.subsequence = subsequence = solver.subsequence(found)
            result.cover = solver.cover() if report.certificate else None
            result.table = (
                length_table(encoded.codes[0], encoded.codes[1], subsequence.matched) if report.table else None
            )
        yield result

    def _listing(self, solver: LcsSolver, result: LcsResult) -> Iterator[LcsResult]:
        limit = self.report.most_listed
        for number, found in enumerate(solver.distinct(result.length), 1):
            if number > limit:
                warn(f"only the first {limit:,} subsequences are listed; raise --limit, or use --count")
                return
            yield replace(result, algorithm=found.algorithm, subsequence=solver.subsequence(found), number=number)


@dataclass(frozen=True)
class MultipleLcsComparer(Comparer):
    """Finds the subsequence that is common to all the records of a block."""

    comparer: LcsComparer

    def compare_block(self, block: Block, resources: Resources) -> Iterator[LcsResult]:
        return self.comparer.compare_all(block.a, resources)


def length_table(a: CodeArray, b: CodeArray, matched: Positions) -> FilledLengths:
    from seqcmp.engines.lcs.matches import path_through

    values = [[0] * (len(b) + 1) for _ in range(len(a) + 1)]
    arrows = [[0] * (len(b) + 1) for _ in range(len(a) + 1)]
    for i, j in product(range(len(a)), range(len(b))):
        ways = {UP: values[i][j + 1], LEFT: values[i + 1][j], DIAGONAL: values[i][j] + 1 if a[i] == b[j] else -1}
        values[i + 1][j + 1] = best = max(ways.values())
        arrows[i + 1][j + 1] = sum(direction for direction, value in ways.items() if value == best)
    rows, columns = (indexes.astype(a.dtype) for indexes in matched)
    return FilledLengths(values, arrows, cells_of(path_through(a, b, rows, columns)))
