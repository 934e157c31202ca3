"""Every distance engine against RapidFuzz, with each edit script applied."""

from itertools import chain

import pytest
from backends import backends
from distances import applied
from oracles import slidable_gaps
from pairs import DNA, MANY_LETTERS, PROTEIN, long_pairs, short_pairs
from rapidfuzz.distance import Hamming, Indel, Levenshtein

import seqcmp
from seqcmp.engines.distance.catalog import DISTANCE
from seqcmp.model.errors import EngineRefusal

ORACLES = {"levenshtein": Levenshtein, "indel": Indel, "hamming": Hamming}
FORBIDDEN = {"levenshtein": set(), "indel": {"substitute"}, "hamming": {"insert", "delete"}}
EDITS = ["levenshtein", "indel"]
SERVES = {
    "auto": list(ORACLES),
    "wagner-fischer": EDITS,
    "bit-parallel": EDITS,
    "wavefront": EDITS,
    "simd": EDITS,
    "hamming": ["hamming"],
}


@backends(DISTANCE)
def test_other_metrics_are_refused(algo, instruction_set):
    assert [metric for metric in ORACLES if serves(algo, metric)] == SERVES[algo]


def serves(algo, metric):
    try:
        seqcmp.distance("a", "b", metric, algo=algo)
    except EngineRefusal:
        return False
    return True


@backends(DISTANCE)
@pytest.mark.parametrize("letters", ["01", DNA, DNA + "N", PROTEIN, MANY_LETTERS], ids=len)
def test_distance_and_script(algo, instruction_set, letters):
    for metric in SERVES[algo]:
        for a, b in chain(short_pairs(metric, letters), long_pairs(metric + letters, letters)):
            if metric == "hamming":
                a, b = a[: len(b)], b[: len(a)]
            script = seqcmp.edit_script(a, b, metric, algo=algo, alphabet="text")
            assert script.distance == len(script) == ORACLES[metric].distance(a, b), (metric, a, b)
            assert applied(script, a) == b, (metric, a, b)
            assert not {edit.op for edit in script} & FORBIDDEN[metric], (metric, a, b)
            assert not slidable_gaps(script.cigar, a, b), (metric, a, b)
            assert seqcmp.distance(a, b, metric, algo=algo, alphabet="text") == script.distance, (metric, a, b)
