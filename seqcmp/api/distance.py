"""The public functions for distances."""

from collections.abc import Sequence
from math import isfinite
from typing import TYPE_CHECKING, Any

from seqcmp.api import fast
from seqcmp.api.arguments import Itemized, Items, is_letters, items_of, resources_of
from seqcmp.compare.requests import DEFAULT_AMBIGUOUS, DistanceRequest, MatrixSource, ScoringRequest
from seqcmp.model.edits import EditScript
from seqcmp.model.encoding import Encoder
from seqcmp.model.metrics import SHARE_METRICS
from seqcmp.model.numbers import Number, plain_number
from seqcmp.model.resources import DEFAULT_MAX_MEMORY

if TYPE_CHECKING:
    from seqcmp.compare.distance import DistanceComparer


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
    if (
        sub_cost is ins_cost is del_cost is matrix is match is mismatch is gap_open is gap_extend is gap is None
        and not (aligned or circular)
        and ambiguous == "literal"
        and algo == "auto"
        and max_memory is DEFAULT_MAX_MEMORY
    ):
        found = fast.distance(a, b, metric, normalize, max_distance, alphabet, ignore_case)
        if found is not NotImplemented:
            return found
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


def _prepared(
    sequences: Sequence[Items],
    request: DistanceRequest,
    scoring: ScoringRequest,
    alphabet: str,
    ignore_case: bool,
    algo: str,
    scripted: bool = False,
) -> tuple["DistanceComparer", Itemized]:
    from seqcmp.compare.distance import DistanceComparer
    from seqcmp.compare.distance_models import check_request, model_of

    check_request(request, scoring, scripted)
    itemized = items_of(sequences, alphabet, ignore_case, request.keeps_gaps)
    if scoring.matrix is not None and not all(map(is_letters, sequences)):
        raise TypeError("a matrix applies only to str, bytes, Seq and SeqRecord")
    comparer = DistanceComparer(model_of(request, scoring, Encoder(itemized.alphabet, ignore_case)), algo, scripted)
    comparer.check_engine()
    return comparer, itemized
