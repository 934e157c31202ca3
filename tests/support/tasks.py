"""Tasks for calling engines directly, with resources that the public functions do not offer."""

from seqcmp.api.arguments import records_of
from seqcmp.compare.align import AlignComparer
from seqcmp.compare.requests import ScoringRequest
from seqcmp.compare.schemes import scheme_of
from seqcmp.engines.task import DistanceTask
from seqcmp.model.alignment import AlignModel
from seqcmp.model.encoding import Encoder, encode_items
from seqcmp.model.ends import free_ends_of
from seqcmp.model.resources import Resources

MAPPER = {"match": 2, "mismatch": -4, "gap_open": 6, "gap_extend": 2}


def align_task(a, b, mode="global", scoring=MAPPER, **resources):
    alphabet, records = records_of([a, b], "auto")
    model = AlignModel(mode, free_ends_of(mode, ()), scheme_of(ScoringRequest(**scoring), Encoder(alphabet)))
    return AlignComparer(model).task(*records, "+", Resources(**resources))


def distance_task(a, b, metric="levenshtein", limit=None, **resources):
    codes, symbols = encode_items(a, b)
    return DistanceTask(*codes, len(symbols), True, Resources(**resources), metric, limit)


def outline(solution):
    """What two engines must share to have found the very same path."""
    value, path = solution
    return value, path.a_start, path.b_start, path.packed
