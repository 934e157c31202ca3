"""Finds longest common subsequences of records."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from seqcmp.compare.lcs_solver import LcsSolver
from seqcmp.compare.lcs_units import Span, units_of
from seqcmp.engines.lcs.catalog import LCS
from seqcmp.model.encoding import CodeArray, Encoder
from seqcmp.model.errors import warn
from seqcmp.model.grid import DIAGONAL, LEFT, UP, cells_of, check_showable
from seqcmp.model.lcs_variant import LcsReport, LcsVariant
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources
from seqcmp.model.subsequence import LcsResult, LengthTable, Positions


@dataclass(frozen=True)
class LcsComparer:
    encoder: Encoder
    algo: str = "auto"
    variant: LcsVariant = field(default_factory=LcsVariant)
    report: LcsReport = field(default_factory=LcsReport)
    spans: Sequence[Span] = ()

    problem = LCS

    def compare(self, a: Record, b: Record, resources: Resources) -> Iterator[LcsResult]:
        return self.compare_all([a, b], resources)

    def compare_all(self, records: Sequence[Record], resources: Resources) -> Iterator[LcsResult]:
        report = self.report
        encoded = units_of(records, self.encoder, self.variant, self.spans)
        if report.table:
            check_showable(*map(len, encoded.codes))
        search = LcsSolver(encoded, self.variant, resources)
        found = search.best(self.algo, traced=not (report.length_only or report.all))
        result = LcsResult(
            records, encoded.units, self.encoder.alphabet, self.variant, found.algorithm, found.length, None
        )
        result.rotation, result.reversed = found.rotation, found.reversed
        result.count = search.count(found.length) if report.count else None
        if report.all:
            yield from self._listing(search, result)
            return
        if not report.length_only:
            result.subsequence = subsequence = search.subsequence(found)
            result.cover = search.cover() if report.certificate else None
            result.table = (
                length_table(encoded.codes[0], encoded.codes[1], subsequence.matched) if report.table else None
            )
        yield result

    def _listing(self, search: LcsSolver, result: LcsResult) -> Iterator[LcsResult]:
        limit = self.report.most_listed
        for number, found in enumerate(search.distinct(result.length), 1):
            if number > limit:
                warn(f"only the first {limit:,} subsequences are listed; raise --limit, or use --count")
                return
            yield replace(result, algorithm=found.algorithm, subsequence=search.subsequence(found), number=number)


def length_table(a: CodeArray, b: CodeArray, matched: Positions) -> LengthTable:
    from seqcmp.engines.lcs.matches import path_through

    values = [[0] * (len(b) + 1) for _ in range(len(a) + 1)]
    arrows = [[0] * (len(b) + 1) for _ in range(len(a) + 1)]
    for i, j in product(range(len(a)), range(len(b))):
        ways = {UP: values[i][j + 1], LEFT: values[i + 1][j], DIAGONAL: values[i][j] + 1 if a[i] == b[j] else -1}
        values[i + 1][j + 1] = best = max(ways.values())
        arrows[i + 1][j + 1] = sum(direction for direction, value in ways.items() if value == best)
    rows, columns = (indexes.astype(a.dtype) for indexes in matched)
    return LengthTable(values, arrows, cells_of(path_through(a, b, rows, columns)))
