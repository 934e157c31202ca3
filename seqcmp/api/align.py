"""The public functions for pairwise alignment."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import fields, replace
from operator import index
from typing import Any, NamedTuple, TypedDict, Unpack

from seqcmp.api.arguments import Letters, records_of, resources_of
from seqcmp.compare.align import AlignComparer
from seqcmp.compare.align_reports import AlignReporter, Optima
from seqcmp.compare.requests import (
    GapRegionsSource,
    GapTableSource,
    MatrixSource,
    ScoringRequest,
    check_genetic_code_is_used,
)
from seqcmp.compare.schemes import scheme_of
from seqcmp.model.align_report import AlignReport
from seqcmp.model.alignment import Alignment, AlignModel
from seqcmp.model.encoding import Encoder
from seqcmp.model.ends import free_ends_of
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.numbers import Number
from seqcmp.model.record import Record
from seqcmp.model.resources import DEFAULT_MAX_MEMORY, Resources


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
    request = ScoringRequest(matrix, match, mismatch, gap_open, gap_extend, gap, gap_log, gap_table, gap_regions)
    aligner, pair, restored = _prepared(
        a,
        b,
        mode,
        request,
        free_ends,
        strand,
        ambiguous,
        circular,
        alphabet,
        ignore_case,
        algo,
        max_memory,
        codons,
        genetic_code,
    )
    alignment = restored(aligner.best(*pair))
    assert isinstance(alignment, Alignment)
    return alignment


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
    request = ScoringRequest(matrix, match, mismatch, gap_open, gap_extend, gap, gap_log, gap_table, gap_regions)
    aligner, pair, _ = _prepared(
        a,
        b,
        mode,
        request,
        free_ends,
        strand,
        ambiguous,
        circular,
        alphabet,
        ignore_case,
        algo,
        max_memory,
        codons,
        genetic_code,
    )
    return replace(aligner, score_only=True).best(*pair).score


def align_all(a: Letters, b: Letters, mode: str = "global", **options: Unpack[AlignOptions]) -> Iterator[Alignment]:
    """Each optimal alignment, lazily. There may be astronomically many: see `align_count`.

    The keywords are those of `align`, with linear or affine gaps.
    """
    reporter, pair, restored = _reporter(AlignReport(all=True), a, b, mode, options)
    return map(restored, Optima(reporter, *pair))


def align_count(a: Letters, b: Letters, mode: str = "global", **options: Unpack[AlignOptions]) -> int:
    """The exact number of alignments that `align_all` gives, found without listing them."""
    reporter, pair, _ = _reporter(AlignReport(count=True), a, b, mode, options)
    return Optima(reporter, *pair).count()


def align_hits(a: Letters, b: Letters, hits: int, **options: Unpack[AlignOptions]) -> list[Alignment]:
    """The `hits` best local alignments that share no aligned pair, best first; fewer if no more score above 0.

    The keywords are those of `align`, with linear or affine gaps.
    """
    if index(hits) < 1:
        raise SeqcmpError(f"hits is {hits}; ask for at least 1")
    reporter, pair, restored = _reporter(AlignReport(hits=hits), a, b, "local", options)
    return [restored(hit) for hit in reporter.hits(*pair) if hit.length]


def _reporter(
    report: AlignReport, a: Letters, b: Letters, mode: str, options: AlignOptions
) -> tuple[AlignReporter, _Pair, _Restorer]:
    others: dict[str, Any] = dict(options)
    for keyword in others.keys() - AlignOptions.__optional_keys__:
        raise TypeError(f"got an unexpected keyword argument {keyword!r}")
    request = ScoringRequest(*(others.pop(each.name, None) for each in fields(ScoringRequest)))
    aligner, pair, restored = _prepared(a, b, mode, request, **others)
    return AlignReporter(aligner, report, aligner.algo), pair, restored


def _prepared(
    a: Letters,
    b: Letters,
    mode: str,
    request: ScoringRequest,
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
) -> tuple[AlignComparer, _Pair, _Restorer]:
    check_genetic_code_is_used(codons, genetic_code)
    chosen, (first, second) = records_of([a, b], alphabet)
    if codons:
        from seqcmp.compare.codons import check_pair_settings, codon_scheme
        from seqcmp.model.codon_alignment import in_codons
        from seqcmp.reading.coding import check_coding

        check_pair_settings(strand, circular, algo)
        of_codons = codon_scheme(request, chosen, genetic_code, ambiguous)
        for record in first, second:
            check_coding(record, of_codons.code_number)
        model, proteins = (
            AlignModel(mode, free_ends_of(mode, free_ends), of_codons),
            of_codons.translated([first, second]),
        )
        aligner = AlignComparer(replace(model, scheme=of_codons.proteins), algo)
        return (
            aligner,
            _Pair(proteins[0], proteins[1], resources_of(max_memory)),
            lambda found: in_codons(found, first, second, model),
        )
    scheme = scheme_of(request, Encoder(chosen, ignore_case), ambiguous)
    aligner = AlignComparer(AlignModel(mode, free_ends_of(mode, free_ends), scheme, circular), algo, strand)
    return aligner, _Pair(first, second, resources_of(max_memory)), lambda found: found
