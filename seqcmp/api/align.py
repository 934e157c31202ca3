"""The public functions for pairwise alignment."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from operator import index
from typing import TYPE_CHECKING, NamedTuple, TypedDict, Unpack

from seqcmp.api import fast
from seqcmp.api.align_settings import AlignSettings
from seqcmp.api.arguments import Letters, records_of, resources_of
from seqcmp.compare.requests import GapRegionsSource, GapTableSource, MatrixSource
from seqcmp.model.align_report import AlignReport
from seqcmp.model.alignment import Alignment
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.numbers import Number
from seqcmp.model.record import Record
from seqcmp.model.resources import DEFAULT_MAX_MEMORY, Resources

if TYPE_CHECKING:
    from seqcmp.compare.align import AlignComparer
    from seqcmp.compare.align_reports import AlignReporter, Optima


class AlignOptions(TypedDict, total=False):
    """The keywords of `align`."""

    matrix: "MatrixSource | None"
    match: Number | None
    mismatch: Number | None
    gap_open: Number | None
    gap_extend: Number | None
    gap: Number | None
    gap_log: Number | None
    gap_table: "GapTableSource | None"
    gap_regions: "GapRegionsSource | None"
    free_ends: str | Iterable[str]
    strand: str
    ambiguous: str
    alphabet: str
    ignore_case: bool
    algo: str
    max_memory: int | str


class _Pair(NamedTuple):
    a: Record
    b: Record
    resources: Resources


def align(
    a: Letters,
    b: Letters,
    mode: str = "global",
    *,
    matrix: "MatrixSource | None" = None,
    match: Number | None = None,
    mismatch: Number | None = None,
    gap_open: Number | None = None,
    gap_extend: Number | None = None,
    gap: Number | None = None,
    gap_log: Number | None = None,
    gap_table: "GapTableSource | None" = None,
    gap_regions: "GapRegionsSource | None" = None,
    free_ends: str | Iterable[str] = (),
    strand: str = "forward",
    ambiguous: str = "literal",
    circular: bool = False,
    alphabet: str = "auto",
    ignore_case: bool = False,
    algo: str = "auto",
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> Alignment:
    """An optimal alignment. `mode` is "global", "local", "semiglobal" or "overlap".

    Each keyword means what the flag of that name means to `seqcmp align`. A gap of k letters costs
    `gap_open` + (k - 1) `gap_extend`.
    """
    settings = (
        mode, matrix, match, mismatch, gap_open, gap_extend, gap, gap_log, gap_table, gap_regions,
        free_ends, strand, ambiguous, circular, alphabet, ignore_case, algo, max_memory,
    )  # fmt: skip
    return fast.scorings_of(settings).align(a, b) or general_alignment(a, b, AlignSettings(*settings))


def score(
    a: Letters,
    b: Letters,
    mode: str = "global",
    *,
    matrix: "MatrixSource | None" = None,
    match: Number | None = None,
    mismatch: Number | None = None,
    gap_open: Number | None = None,
    gap_extend: Number | None = None,
    gap: Number | None = None,
    gap_log: Number | None = None,
    gap_table: "GapTableSource | None" = None,
    gap_regions: "GapRegionsSource | None" = None,
    free_ends: str | Iterable[str] = (),
    strand: str = "forward",
    ambiguous: str = "literal",
    circular: bool = False,
    alphabet: str = "auto",
    ignore_case: bool = False,
    algo: str = "auto",
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> float:
    """The score of `align` with the same arguments, without the work of finding the alignment."""
    settings = (
        mode, matrix, match, mismatch, gap_open, gap_extend, gap, gap_log, gap_table, gap_regions,
        free_ends, strand, ambiguous, circular, alphabet, ignore_case, algo, max_memory,
    )  # fmt: skip
    found = fast.scorings_of(settings).score(a, b)
    return general_score(a, b, AlignSettings(*settings)) if found is None else found


def align_all(a: Letters, b: Letters, mode: str = "global", **options: Unpack[AlignOptions]) -> Iterator[Alignment]:
    """Each optimal alignment, lazily. There may be astronomically many: see `align_count`.

    The keywords are those of `align`, with linear or affine gaps.
    """
    return iter(_optima(AlignReport(all=True), a, b, mode, options))


def align_count(a: Letters, b: Letters, mode: str = "global", **options: Unpack[AlignOptions]) -> int:
    """The exact number of alignments that `align_all` gives, found without listing them."""
    return _optima(AlignReport(count=True), a, b, mode, options).count()


def align_hits(a: Letters, b: Letters, hits: int, **options: Unpack[AlignOptions]) -> list[Alignment]:
    """The `hits` best local alignments that share no aligned pair, best first; fewer if no more score above 0.

    The keywords are those of `align`, with linear or affine gaps.
    """
    if index(hits) < 1:
        raise SeqcmpError(f"hits is {hits}; ask for at least 1")
    reporter, pair = _reporter(AlignReport(hits=hits), a, b, "local", options)
    return [hit for hit in reporter.hits(*pair) if hit.length]


def general_alignment(a: Letters, b: Letters, settings: AlignSettings) -> Alignment:
    aligner, pair = _prepared(a, b, settings)
    alignment = aligner.best(*pair)
    assert isinstance(alignment, Alignment)
    return alignment


def general_score(a: Letters, b: Letters, settings: AlignSettings) -> float:
    aligner, pair = _prepared(a, b, settings)
    return replace(aligner, score_only=True).best(*pair).score


def _optima(report: AlignReport, a: Letters, b: Letters, mode: str, options: AlignOptions) -> "Optima":
    from seqcmp.compare.align_reports import Optima

    reporter, pair = _reporter(report, a, b, mode, options)
    return Optima(reporter, *pair)


def _reporter(
    report: AlignReport, a: Letters, b: Letters, mode: str, options: AlignOptions
) -> tuple["AlignReporter", _Pair]:
    from seqcmp.compare.align_reports import AlignReporter

    for keyword in options.keys() - AlignOptions.__optional_keys__:
        raise TypeError(f"got an unexpected keyword argument {keyword!r}")
    aligner, pair = _prepared(a, b, AlignSettings(mode, **options))
    return AlignReporter(aligner, report, aligner.algo), pair


def _prepared(a: Letters, b: Letters, settings: AlignSettings) -> tuple["AlignComparer", _Pair]:
    chosen, (first, second) = records_of([a, b], settings.alphabet)
    return settings.comparer(chosen), _Pair(first, second, resources_of(settings.max_memory))
