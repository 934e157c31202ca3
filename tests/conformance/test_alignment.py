"""Every exact alignment engine against Biopython, with each alignment rescored."""

from functools import cache
from itertools import combinations

import pytest
from backends import backends
from oracles import ENDS, biopython_score, rescore, slidable_gaps
from pairs import DNA, MANY_LETTERS, PROTEIN, long_pairs, short_pairs

import seqcmp
from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.model.errors import EngineRefusal


def by_equality(match, mismatch, gap_open, gap_extend):
    return {"match": match, "mismatch": mismatch, "gap_open": gap_open, "gap_extend": gap_extend}


def by_matrix(matrix, gap_open, gap_extend):
    return {"matrix": matrix, "gap_open": gap_open, "gap_extend": gap_extend}


# The letters, the alphabet and the scoring. Between them they need lanes of every width.
SCORINGS = {
    "emboss-dna": (DNA, "dna", by_matrix("NUC.4.4", 10, 0.5)),
    "ambiguous-dna": (DNA * 3 + "NRY", "dna", by_matrix("NUC.4.4", 8, 8)),
    "mapper": (DNA, "dna", by_equality(2, -4, 6, 2)),
    "linear": (DNA, "dna", by_equality(1, -1, 1, 1)),
    "free-gaps": (DNA, "dna", by_equality(1, 0, 0, 0)),
    "flat-gaps": (DNA, "dna", by_equality(3, -20, 4, 0)),
    "costs": (DNA, "dna", by_equality(0, -2, 3, 1)),
    "emboss-protein": (PROTEIN, "protein", by_matrix("BLOSUM62", 10, 0.5)),
    "linear-protein": (PROTEIN, "protein", by_matrix("PAM250", 8, 8)),
    "decimal-matrix": (PROTEIN, "protein", by_matrix("GONNET1992", 10.25, 0.35)),
    "large": (DNA, "dna", by_equality(30_000, -50_000, 90_000, 20_000)),
    "huge": (DNA, "dna", by_equality(999_999_999, -1_000_000_000, 999_999_937, 999_999_937)),
    "many-letters": (MANY_LETTERS, "text", by_equality(2, -1, 2, 1)),
}
MODES = [(mode, ()) for mode in ("global", "local", "semiglobal", "overlap")]
MIXED_ENDS = [("global", ends) for count in (1, 2, 3) for ends in combinations(ENDS, count)]
LINEAR = {"ambiguous-dna", "linear", "free-gaps", "linear-protein", "huge"}
# One score for a match and one for a mismatch, in a simple ratio. NUC.4.4 is so on A, C, G and T.
SIMPLE = {"emboss-dna", "mapper", "linear", "free-gaps", "flat-gaps", "costs", "large", "many-letters"}
ANY_MODE = MODES + MIXED_ENDS
NOT_LOCAL = [mode for mode in ANY_MODE if mode[0] != "local"]
INSIDE = [("local", ()), ("semiglobal", ()), ("global", ("b-start", "b-end"))]
# The modes and scorings that each engine must serve. It must refuse the others.
SERVES = {
    "auto": (ANY_MODE, SCORINGS),
    "needleman-wunsch": (NOT_LOCAL, LINEAR),
    "smith-waterman": ([("local", ())], LINEAR),
    "gotoh": (ANY_MODE, SCORINGS),
    "hirschberg": (ANY_MODE, LINEAR),
    "myers-miller": (ANY_MODE, SCORINGS),
    "waterman-smith-beyer": (ANY_MODE, SCORINGS),
    "concave": (ANY_MODE, SCORINGS),
    "crochemore-landau-ziv-ukelson": (ANY_MODE, LINEAR),
    "waterman-eggert": ([("local", ())], SCORINGS),
    "simd": (ANY_MODE, SCORINGS),
    "wavefront": ([("global", ())], SIMPLE),
    # These pairs are too small to be indexed: test_seed_filter.py has the rest.
    "seed-filter": (INSIDE, {name for name, (_, alphabet, _) in SCORINGS.items() if alphabet == "dna"}),
}
# These get shorter pairs.
CUBIC = {"waterman-smith-beyer"}
# These have no lanes or strips whose edges need every length, so a sample of the pairs does for them.
SCALAR = {engine.name for engine in ALIGNMENT.engines if not engine.vectorised and not engine.tentative}


@cache
def expected(a, b, name, mode, free_ends):
    return biopython_score(a, b, mode, free_ends=free_ends, **SCORINGS[name][2])


def check(algo, pairs, name, mode, free_ends):
    assert pairs
    _, alphabet, scoring = SCORINGS[name]
    options = {"algo": algo, "alphabet": alphabet, "free_ends": free_ends, **scoring}
    modes, scorings = SERVES[algo]
    if (mode, free_ends) not in modes or name not in scorings:
        with pytest.raises(EngineRefusal):
            seqcmp.align(*[SCORINGS[name][0][-20:]] * 2, mode, **options)
        return
    for a, b in pairs:
        case = (a, b, name, mode, free_ends)
        alignment = seqcmp.align(a, b, mode, **options)
        assert alignment.score == pytest.approx(expected(*case), rel=1e-12, abs=1e-6), case
        assert rescore(alignment, a, b, mode, free_ends=free_ends, **scoring) == alignment.score, case
        assert seqcmp.score(a, b, mode, **options) == alignment.score, case
        assert not slidable_gaps(alignment.cigar, a[slice(*alignment.a_span)], b[slice(*alignment.b_span)]), case


@backends(ALIGNMENT)
def test_short_pairs(algo, instruction_set):
    step = 8 if algo in SCALAR else 2
    for shift, name in enumerate(SCORINGS):
        for index, mode in enumerate(MODES):
            check(algo, list(short_pairs(name, SCORINGS[name][0]))[(index + 2 * shift) % step :: step], name, *mode)


@backends(ALIGNMENT)
def test_every_mix_of_free_ends(algo, instruction_set):
    step = 3 if algo in SCALAR else 1
    for index, (mode, ends) in enumerate(MIXED_ENDS):
        for name in "mapper", "linear":
            check(algo, list(short_pairs(str(ends)))[index % step : 27 : step], name, mode, ends)


@backends(ALIGNMENT)
def test_pairs_of_several_strips(algo, instruction_set):
    for index, name in enumerate(SCORINGS):
        if algo not in SCALAR or name in ("mapper", "linear-protein"):
            for (mode, ends), length in zip(MODES, ((511, 1025, 513, 512) * 2)[index % 4 :], strict=False):
                lengths = (length // 8 if algo in CUBIC else length,)
                check(algo, list(long_pairs(name + mode, SCORINGS[name][0], lengths)), name, mode, ends)
