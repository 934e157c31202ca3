"""The public functions that give the distances or scores of many pairs as arrays."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqcmp.api.align_settings import AlignSettings
from seqcmp.api.arguments import Items, Letters, is_letters, threaded_resources
from seqcmp.api.sequence_lists import Sides, collections_of, item_sides, letter_sides
from seqcmp.batch.pairing import Pairing
from seqcmp.batch.planning import plan_lazy_pairs
from seqcmp.batch.runners import pair_results
from seqcmp.batch.threads import ThreadRunner
from seqcmp.compare.align import AlignComparer
from seqcmp.compare.comparer import Comparer
from seqcmp.compare.distance import DistanceComparer
from seqcmp.compare.distance_models import check_request, model_of
from seqcmp.compare.requests import (
    DEFAULT_AMBIGUOUS,
    DistanceRequest,
    GapRegionsSource,
    GapTableSource,
    MatrixSource,
    ScoringRequest,
)
from seqcmp.model.encoding import Encoder
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.lazy_records import LazyRecords
from seqcmp.model.numbers import Number
from seqcmp.model.resources import DEFAULT_MAX_MEMORY, Resources
from seqcmp.model.triangle import Triangle

Values = NDArray[np.float64]


def distance_matrix(
    a: Iterable[Items],
    b: Iterable[Items] | None = None,
    metric: str = "levenshtein",
    *,
    paired: bool = False,
    threads: int | None = 1,
    normalize: bool = False,
    max_distance: Number | None = None,
    ambiguous: str = DEFAULT_AMBIGUOUS,
    aligned: bool = False,
    circular: bool = False,
    sub_cost: Number | None = None,
    ins_cost: Number | None = None,
    del_cost: Number | None = None,
    matrix: "MatrixSource | None" = None,
    match: Number | None = None,
    mismatch: Number | None = None,
    gap_open: Number | None = None,
    gap_extend: Number | None = None,
    gap: Number | None = None,
    alphabet: str = "auto",
    ignore_case: bool = False,
    algo: str = "auto",
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> Values:
    """The `distance` from each sequence of `a`, a row, to each of `b`, or of `a` itself without `b`.

    If `paired`, it is a vector: from the nth of `a` to the nth of `b`. An undefined distance is NaN, and one
    beyond `max_distance` is infinity. `threads` may be None, for every core allowed.
    """
    request = DistanceRequest(
        metric, normalize, max_distance, ambiguous, aligned, sub_cost, ins_cost, del_cost, circular
    )
    scoring = ScoringRequest(matrix, match, mismatch, gap_open, gap_extend, gap)
    lists, resources = collections_of("distance_matrix", a, b, paired), threaded_resources(max_memory, threads)
    measurer, sides = _measurer(lists, request, scoring, alphabet, ignore_case, algo)
    if paired:
        return _paired(measurer, sides, resources, "value")
    is_halved = b is None and measurer.model.is_symmetric
    if max_distance is None:
        found = _matrix(measurer, sides, is_halved, resources, "value")
    else:
        found = np.full((len(lists[0]), len(lists[-1])), np.inf)
        for rows, columns, values in _near(measurer, sides, is_halved, resources):
            found[rows, columns] = values
            if is_halved:
                found[columns, rows] = values
    if is_halved:
        np.fill_diagonal(found, measurer.model.self_value)
    return found


def near_pairs(
    a: Iterable[Items],
    b: Iterable[Items] | None = None,
    metric: str = "levenshtein",
    *,
    max_distance: Number,
    threads: int | None = 1,
    normalize: bool = False,
    ambiguous: str = DEFAULT_AMBIGUOUS,
    aligned: bool = False,
    circular: bool = False,
    sub_cost: Number | None = None,
    ins_cost: Number | None = None,
    del_cost: Number | None = None,
    matrix: "MatrixSource | None" = None,
    match: Number | None = None,
    mismatch: Number | None = None,
    gap_open: Number | None = None,
    gap_extend: Number | None = None,
    gap: Number | None = None,
    alphabet: str = "auto",
    ignore_case: bool = False,
    algo: str = "auto",
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> tuple[NDArray[np.int64], NDArray[np.int64], Values]:
    """The rows, columns and distances of the pairs within `max_distance`, row by row. No matrix is made.

    Without `b`, each pair within `a` comes once, from the earlier sequence to the later. The other
    keywords are those of `distance_matrix`.
    """
    if max_distance is None:
        raise SeqcmpError("max_distance is None; give a number, or use distance_matrix for every pair")
    request = DistanceRequest(
        metric, normalize, max_distance, ambiguous, aligned, sub_cost, ins_cost, del_cost, circular
    )
    scoring = ScoringRequest(matrix, match, mismatch, gap_open, gap_extend, gap)
    lists, resources = collections_of("near_pairs", a, b), threaded_resources(max_memory, threads)
    measurer, sides = _measurer(lists, request, scoring, alphabet, ignore_case, algo)
    none = np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0)
    rows, columns, values = map(np.hstack, zip(none, *_near(measurer, sides, b is None, resources), strict=True))
    return rows, columns, values


def scores(
    a: Iterable[Letters],
    b: Iterable[Letters] | None = None,
    mode: str = "global",
    *,
    paired: bool = False,
    threads: int | None = 1,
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
) -> Values:
    """The `score` of each sequence of `a`, a row, with each of `b`, or of `a` itself without `b`.

    If `paired`, it is a vector: of the nth of `a` with the nth of `b`. `threads` may be None, for every core allowed.
    """
    lists, resources = collections_of("scores", a, b, paired), threaded_resources(max_memory, threads)
    sides = letter_sides(lists, alphabet)
    settings = AlignSettings(
        mode, matrix, match, mismatch, gap_open, gap_extend, gap, gap_log, gap_table, gap_regions,
        free_ends, strand, ambiguous, circular, alphabet, ignore_case, algo,
    )  # fmt: skip
    scorer = replace(settings.comparer(sides.alphabet), score_only=True)
    scorer.problem.check_name(algo)
    if scorer.model.scheme.gap_regions:  # which know a sequence that has no id as "a" or "b"
        a_side, b_side = sides.a, sides.a if sides.b is None else sides.b
        sides = sides._replace(
            a=LazyRecords(a_side.texts, lambda index: getattr(lists[0][index], "id", "a")),
            b=LazyRecords(b_side.texts, lambda index: getattr(lists[-1][index], "id", "b")),
        )
    if paired:
        return _paired(scorer, sides, resources, "score")
    is_halved = sides.b is None and _is_symmetric(scorer)
    found = _matrix(scorer, sides, is_halved, resources, "score")
    if is_halved:
        np.fill_diagonal(found, _paired(scorer, sides._replace(b=sides.a), resources, "score"))
    return found


def _measurer(
    lists: list[list[Any]],
    request: DistanceRequest,
    scoring: ScoringRequest,
    alphabet: str,
    ignore_case: bool,
    algo: str,
) -> tuple[DistanceComparer, Sides]:
    check_request(request, scoring, scripted=False)
    if all({*map(type, side)} <= {str} or all(map(is_letters, side)) for side in lists):
        sides = letter_sides(lists, alphabet, request.keeps_gaps)
    elif scoring.matrix is None:
        sides = item_sides(lists, alphabet, ignore_case)
    else:
        raise TypeError("a matrix applies only to str, bytes, Seq and SeqRecord")
    model = model_of(request, scoring, Encoder(sides.alphabet, ignore_case))
    measurer = DistanceComparer(model, algo, is_mirrored=sides.b is None)
    measurer.check_engine()
    return measurer, sides


def _is_symmetric(scorer: AlignComparer) -> bool:
    """Whether a pair surely scores the same either way round."""
    model, matrix = scorer.model, scorer.model.scheme.matrix
    is_plain = scorer.strand == "forward" and scorer.algo == "auto" and not model.circular
    is_mirrored = matrix is None or matrix.scores == tuple(zip(*matrix.scores, strict=True))
    return is_plain and is_mirrored and model.free[:2] == model.free[2:]


def _pairing(sides: Sides, is_within: bool) -> Pairing | None:
    """None if there is no pair."""
    given = [sides.a] if is_within else [sides.a, sides.a if sides.b is None else sides.b]
    if min(map(len, given)) <= is_within:
        return None
    return Pairing.of_records(sides.alphabet, *(side.made() for side in given), in_memory=True)


def _values(results: Iterable[Any], attribute: str) -> Iterator[Values]:
    return (np.atleast_1d(getattr(result, attribute)) for result in results)


def _joined(parts: Iterable[Values], *shape: int) -> Values:
    found, filled = np.empty(shape), 0
    for part in parts:
        found.ravel()[filled : filled + len(part)] = part
        filled += len(part)
    return found


def _paired(comparer: Comparer, sides: Sides, resources: Resources, attribute: str) -> Values:
    assert sides.b is not None
    results = ThreadRunner(resources).run(comparer, plan_lazy_pairs(sides.a, sides.b, comparer))
    return _joined(_values(results, attribute), len(sides.a))


def _matrix(comparer: Comparer, sides: Sides, is_halved: bool, resources: Resources, attribute: str) -> Values:
    """If it `is_halved`, each pair is compared once, and the diagonal is 0."""
    size, width = len(sides.a), len(sides.a if sides.b is None else sides.b)
    if (pairing := _pairing(sides, is_halved)) is None:
        return np.zeros((size, width))
    with closing(pairing):
        sorts = is_halved and isinstance(comparer, DistanceComparer) and comparer.gains_by_sorting
        ranks = pairing.sort_longest_first() if sorts else None
        parts = _values(pair_results(ThreadRunner(resources), comparer, pairing), attribute)
        return Triangle(size, parts, ranks).rows(0, size) if is_halved else _joined(parts, size, width)


def _near(
    measurer: DistanceComparer, sides: Sides, is_within: bool, resources: Resources
) -> Iterator[tuple[Any, Any, Any]]:
    """The row, column and distance of a pair that is within the limit, or arrays of them."""
    from seqcmp.batch.near_pairs import near_comparer

    if pairing := _pairing(sides, is_within):
        with closing(pairing):
            comparer = near_comparer(measurer, pairing, resources.max_memory) or replace(measurer, drops_far=True)
            for found in pair_results(ThreadRunner(resources), comparer, pairing):
                yield found.a.index, found.b.index, found.value
