"""The public functions for pairwise alignment."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from operator import index
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict, Unpack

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
    codons: bool
    genetic_code: int | None
    alphabet: str
    ignore_case: bool
    algo: str
    max_memory: int | str


class _Pair(NamedTuple):
    a: Record
    b: Record
    resources: Resources


# Gives an alignment of the pair in the caller's letters, which under `codons` are not those that were aligned.
_Restorer = Callable[[Any], Any]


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
    codons: bool = False,
    genetic_code: int | None = None,
) -> Alignment:
    """An optimal alignment. `mode` is "global", "local", "semiglobal" or "overlap".

    Each keyword means what the flag of that name means to `seqcmp align`. A gap of k letters costs
    `gap_open` + (k - 1) `gap_extend`.
    """
    settings = (
        mode, matrix, match, mismatch, gap_open, gap_extend, gap, gap_log, gap_table, gap_regions,
        free_ends, strand, ambiguous, circular, alphabet, ignore_case, algo, max_memory, codons, genetic_code,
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
    codons: bool = False,
    genetic_code: int | None = None,
) -> float:
    """The score of `align` with the same arguments, without the work of finding the alignment."""
    settings = (
        mode, matrix, match, mismatch, gap_open, gap_extend, gap, gap_log, gap_table, gap_regions,
        free_ends, strand, ambiguous, circular, alphabet, ignore_case, algo, max_memory, codons, genetic_code,
    )  # fmt: skip
    found = fast.scorings_of(settings).score(a, b)
    return general_score(a, b, AlignSettings(*settings)) if found is None else found


def align_all(a: Letters, b: Letters, mode: str = "global", **options: Unpack[AlignOptions]) -> Iterator[Alignment]:
    """Each optimal alignment, lazily. There may be astronomically many: see `align_count`.

    The keywords are those of `align`, with linear or affine gaps.
    """
    optima, restored = _optima(AlignReport(all=True), a, b, mode, options)
    return map(restored, optima)


def align_count(a: Letters, b: Letters, mode: str = "global", **options: Unpack[AlignOptions]) -> int:
    """The exact number of alignments that `align_all` gives, found without listing them."""
    optima, _ = _optima(AlignReport(count=True), a, b, mode, options)
    return optima.count()


def align_hits(a: Letters, b: Letters, hits: int, **options: Unpack[AlignOptions]) -> list[Alignment]:
    """The `hits` best local alignments that share no aligned pair, best first; fewer if no more score above 0.

    The keywords are those of `align`, with linear or affine gaps.
    """
    if index(hits) < 1:
        raise SeqcmpError(f"hits is {hits}; ask for at least 1")
    reporter, pair, restored = _reporter(AlignReport(hits=hits), a, b, "local", options)
    return [restored(hit) for hit in reporter.hits(*pair) if hit.length]


def general_alignment(a: Letters, b: Letters, settings: AlignSettings) -> Alignment:
    aligner, pair, restored = _prepared(a, b, settings)
    alignment = restored(aligner.best(*pair))
    assert isinstance(alignment, Alignment)
    return alignment


def general_score(a: Letters, b: Letters, settings: AlignSettings) -> float:
    aligner, pair, _ = _prepared(a, b, settings)
    return replace(aligner, score_only=True).best(*pair).score


def _optima(
    report: AlignReport, a: Letters, b: Letters, mode: str, options: AlignOptions
) -> tuple["Optima", _Restorer]:
    from seqcmp.compare.align_reports import Optima

    reporter, pair, restored = _reporter(report, a, b, mode, options)
    return Optima(reporter, *pair), restored


def _reporter(
    report: AlignReport, a: Letters, b: Letters, mode: str, options: AlignOptions
) -> tuple["AlignReporter", _Pair, _Restorer]:
    from seqcmp.compare.align_reports import AlignReporter

    for keyword in options.keys() - AlignOptions.__optional_keys__:
        raise TypeError(f"got an unexpected keyword argument {keyword!r}")
    aligner, pair, restored = _prepared(a, b, AlignSettings(mode, **options))
    return AlignReporter(aligner, report, aligner.algo), pair, restored


def _prepared(a: Letters, b: Letters, settings: AlignSettings) -> tuple["AlignComparer", _Pair, _Restorer]:
    chosen, (first, second) = records_of([a, b], settings.alphabet)
    if not settings.codons:
        return settings.comparer(chosen), _Pair(first, second, resources_of(settings.max_memory)), lambda found: found
    from seqcmp.compare.align import AlignComparer
    from seqcmp.model.codon_alignment import in_codons
    from seqcmp.model.codons import CodonScheme
    from seqcmp.reading.coding import check_coding

    model = settings.model(chosen)
    scheme = model.scheme
    assert isinstance(scheme, CodonScheme)
    for record in first, second:
        check_coding(record, scheme.code_number)
    proteins = scheme.translated([first, second])
    return (
        AlignComparer(replace(model, scheme=scheme.proteins), settings.algo),
        _Pair(proteins[0], proteins[1], resources_of(settings.max_memory)),
        lambda found: in_codons(found, first, second, model),
    )
