"""The public function for searching many sequences."""

from collections.abc import Iterable
from contextlib import closing
from typing import NamedTuple

from seqcmp.api.arguments import Letters, one_or_several, records_of
from seqcmp.compare.align import AlignComparer
from seqcmp.compare.requests import GapRegionsSource, GapTableSource, MatrixSource, ScoringRequest
from seqcmp.compare.schemes import scheme_of
from seqcmp.model.alignment import Alignment, AlignModel
from seqcmp.model.encoding import Encoder
from seqcmp.model.ends import free_ends_of
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.numbers import Number
from seqcmp.model.resources import DEFAULT_MAX_MEMORY, Resources
from seqcmp.model.sizes import parse_size
from seqcmp.model.table import one_by_one


class Hit(NamedTuple):
    """An alignment, with the indexes of its two sequences in the arguments of `search` or `search_database`.

    Only the second gives `bits`, `evalue`, `bias` and, for a translated search, `frame`. Otherwise they are None.
    """

    query: int
    target: int
    alignment: Alignment

    @property
    def bits(self) -> float | None:
        return getattr(self.alignment, "bits", None)

    @property
    def evalue(self) -> float | None:
        return getattr(self.alignment, "evalue", None)

    @property
    def bias(self) -> float | None:
        return getattr(self.alignment, "bias", None)

    @property
    def frame(self) -> int | None:
        return getattr(self.alignment, "frame", None)


def check_top(top: int | None) -> None:
    if top is not None and (isinstance(top, bool) or not hasattr(top, "__index__") or top < 1):
        raise SeqcmpError(f"top is {top!r}; give a whole number from 1, or None for every hit")


def search(
    queries: "Letters | Iterable[Letters]",
    targets: "Letters | Iterable[Letters] | None" = None,
    mode: str = "local",
    *,
    top: int | None = None,
    min_score: Number | None = None,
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
) -> list[Hit]:
    """Aligns each query with each target, or without targets, the queries with each other.

    With `top`, each query keeps that many hits, best first; ties, and all hits without `top`, are in
    the order of the targets. `min_score` drops those below it. The other keywords are those of `align`.
    For E-values, use `search_database`.
    """
    from seqcmp.batch.best_hits import BestHits, lowest_score
    from seqcmp.batch.pairing import Pairing
    from seqcmp.batch.threads import ThreadRunner

    check_top(top)
    first, second = one_or_several(queries, "search"), [] if targets is None else one_or_several(targets, "search")
    chosen, records = records_of(first + second, alphabet)
    request = ScoringRequest(matrix, match, mismatch, gap_open, gap_extend, gap, gap_log, gap_table, gap_regions)
    scheme = scheme_of(request, Encoder(chosen, ignore_case), ambiguous)
    aligner = AlignComparer(AlignModel(mode, free_ends_of(mode, free_ends), scheme, circular), algo, strand)
    aligner.problem.check_name(algo)
    lowest, resources = lowest_score(min_score), Resources(parse_size(max_memory))
    best, runner = BestHits(aligner.scorer(lowest, top), top, lowest), ThreadRunner(resources)

    if len(first) < 2 if targets is None else not (first and second):
        return []
    sides = [side for side in (records[: len(first)], records[len(first) :]) if side]
    with closing(Pairing.of_records(chosen, *sides)) as pairing:
        if aligner.filters(pairing.shape):
            pairing.hold_targets(resources.max_memory)
        return [Hit(each.a.index, each.b.index, each) for each in one_by_one(best.results(runner, aligner, pairing))]
