"""The public functions for distances."""

from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import closing
from dataclasses import replace
from math import isfinite
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqcmp.api.arguments import Itemized, Items, is_letters, items_of, resources_of
from seqcmp.compare.distance import DistanceComparer
from seqcmp.compare.distance_models import check_request, model_of
from seqcmp.compare.requests import DEFAULT_AMBIGUOUS, DistanceRequest, MatrixSource, ScoringRequest
from seqcmp.model.alphabet import GAP
from seqcmp.model.edits import EditScript
from seqcmp.model.encoding import Encoder, text_of
from seqcmp.model.metrics import SHARE_METRICS
from seqcmp.model.numbers import Number, plain_number
from seqcmp.model.record import Record
from seqcmp.model.resources import DEFAULT_MAX_MEMORY, Resources
from seqcmp.model.sizes import parse_size

_FIRST_STAND_IN = 0x100  # clear of the gap


def distance(
    a: Items,
    b: Items,
    metric: str = "levenshtein",
    *,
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
) -> float | Any:
    """The distance between two sequences of letters, or of any hashable items.

    `metric` is "levenshtein", "indel", "weighted", "hamming", "p", "jc69", "k2p", "identity", "snps",
    "poisson" or "kimura"; the last four skip ambiguity codes unless `ambiguous` is given. Each keyword means
    what the flag of that name means to `seqcmp distance`, and `max_distance` is `--max`. A count of
    edits is an int. The result is None if it is undefined, or beyond `max_distance`.
    """
    request = DistanceRequest(
        metric, normalize, max_distance, ambiguous, aligned, sub_cost, ins_cost, del_cost, circular
    )
    scoring = ScoringRequest(matrix, match, mismatch, gap_open, gap_extend, gap)
    comparer, itemized = _prepared([a, b], request, scoring, alphabet, ignore_case, algo)
    value = comparer.measure(itemized.encoded, resources_of(max_memory)).value
    if not isfinite(value):
        return None
    return value if normalize or metric in SHARE_METRICS else plain_number(value)


def edit_script(
    a: Items,
    b: Items,
    metric: str = "levenshtein",
    *,
    ambiguous: str = "literal",
    sub_cost: Number | None = None,
    ins_cost: Number | None = None,
    del_cost: Number | None = None,
    matrix: "MatrixSource | None" = None,
    alphabet: str = "auto",
    ignore_case: bool = False,
    algo: str = "auto",
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> EditScript:
    """The cheapest edits that turn `a` into `b`, under "levenshtein", "indel", "weighted" or "hamming"."""
    request = DistanceRequest(metric, ambiguous=ambiguous, sub_cost=sub_cost, ins_cost=ins_cost, del_cost=del_cost)
    comparer, itemized = _prepared([a, b], request, ScoringRequest(matrix), alphabet, ignore_case, algo, scripted=True)
    found = comparer.measure(itemized.encoded, resources_of(max_memory))
    script = comparer.script_of(found, itemized.encoded, *itemized.items)
    assert script is not None
    return script


def distance_matrix(
    a: Iterable[Items],
    b: Iterable[Items] | None = None,
    metric: str = "levenshtein",
    *,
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
) -> NDArray[np.float64]:
    """The `distance` from each sequence of `a`, a row, to each of `b`, or of `a` itself without `b`.

    An undefined distance is NaN, and one beyond `max_distance` is infinity.
    """
    request = DistanceRequest(
        metric, normalize, max_distance, ambiguous, aligned, sub_cost, ins_cost, del_cost, circular
    )
    scoring = ScoringRequest(matrix, match, mismatch, gap_open, gap_extend, gap)
    rows, columns = _collection(a), _collection(() if b is None else b)
    comparer, itemized = _prepared(rows + columns, request, scoring, alphabet, ignore_case, algo)
    records = _named_records(itemized, rows, columns)
    targets = None if b is None else records[len(rows) :]
    return _matrix(comparer, records[: len(rows)], targets, Resources(parse_size(max_memory)))


def _named_records(itemized: Itemized, *sides: Sequence[object]) -> list[Record]:
    """Named for messages by their ids or places. Items other than letters get a character each."""
    ids = [
        getattr(sequence, "id", f"{name}[{index}]")
        for name, side in zip("ab", sides, strict=True)
        for index, sequence in enumerate(side)
    ]
    if all(isinstance(each, str) for each in itemized.items):
        return list(map(Record, ids, map(str, itemized.items)))
    codes, symbols = itemized.encoded
    points = np.array([ord(GAP) if each == GAP else _FIRST_STAND_IN + at for at, each in enumerate(symbols)], np.int32)
    return [Record(name, text_of(points[each])) for name, each in zip(ids, codes, strict=True)]


def _matrix(
    comparer: DistanceComparer, a: list[Record], b: list[Record] | None, resources: Resources
) -> NDArray[np.float64]:
    from seqcmp.batch.pairing import Kind, Pairing
    from seqcmp.batch.runners import pair_results
    from seqcmp.batch.threads import ThreadRunner

    matrix = np.zeros((len(a), len(a if b is None else b)))
    if b is None:
        np.fill_diagonal(matrix, comparer.model.self_value)
    if matrix.size <= (b is None):
        return matrix
    with closing(Pairing.of_records(comparer.model.encoder.alphabet, *([a] if b is None else [a, b]))) as pairing:
        if pairing.a.size and not comparer.model.is_symmetric:  # read to the end, so that it can be gone through twice
            pairing.kind = Kind.CROSS
        for found in pair_results(ThreadRunner(resources), replace(comparer, is_mirrored=b is None), pairing):
            rows, columns = found.a.index, found.b.index
            matrix[rows, columns] = found.value
            if pairing.kind is Kind.WITHIN:
                matrix[columns, rows] = found.value
    return matrix


def _collection(sequences: Iterable[Items]) -> list[Items]:
    if is_letters(sequences) or isinstance(sequences, Set | Mapping):
        raise TypeError(f"distance_matrix takes lists of sequences, not a {type(sequences).__name__}")
    return list(sequences)


def _prepared(
    sequences: Sequence[Items],
    request: DistanceRequest,
    scoring: ScoringRequest,
    alphabet: str,
    ignore_case: bool,
    algo: str,
    scripted: bool = False,
) -> tuple[DistanceComparer, Itemized]:
    check_request(request, scoring, scripted)
    itemized = items_of(sequences, alphabet, ignore_case, request.keeps_gaps)
    if scoring.matrix is not None and not all(map(is_letters, sequences)):
        raise TypeError("a matrix applies only to str, bytes, Seq and SeqRecord")
    comparer = DistanceComparer(model_of(request, scoring, Encoder(itemized.alphabet, ignore_case)), algo, scripted)
    comparer.check_engine()
    return comparer, itemized
