"""What `auto` picks for each shape of input, and the memory limit of engines whose needs depend on the data."""

import random

import numpy as np
import pytest
from pairs import mutated, random_letters
from rapidfuzz.distance import LCSseq

import seqcmp
from seqcmp.engines.lcs.catalog import LCS
from seqcmp.engines.lcs.choice import Forecast
from seqcmp.engines.task import Task
from seqcmp.model.resources import Resources

rng = random.Random(1)
LONG, OTHER = random_letters(rng, 20_000), random_letters(rng, 20_000)
SHAPES = {
    "near-identical": (LONG, mutated(rng, LONG, 0.001), "myers"),
    "diverged": (LONG, mutated(rng, LONG, 0.2), "bit-parallel"),
    "unrelated": (LONG, OTHER, "bit-parallel"),
    "unrelated between equal ends": (LONG + LONG[:9000] + OTHER, LONG + OTHER[:9000] + OTHER, "bit-parallel"),
    "unrelated, one twice as long": (LONG, OTHER[:10_000], "bit-parallel"),
    "short in long": (OTHER[:500], LONG, "nakatsu"),
    "long around short": (LONG, OTHER[:500], "nakatsu"),
    "large alphabet": (rng.sample(range(20_000), 20_000), list(range(20_000)), "hunt-szymanski"),
}


@pytest.mark.parametrize(("a", "b", "engine"), SHAPES.values(), ids=SHAPES)
def test_auto_suits_the_input(a, b, engine):
    found = seqcmp.lcs(a, b)
    assert (found.algorithm, found.length) == (engine, LCSseq.similarity(a, b))
    assert seqcmp.lcs_length(a, b) == found.length


@pytest.mark.parametrize("algo", ["hunt-szymanski", "hirschberg-77", "nakatsu", "pevzner-waterman", "guo-hwang"])
def test_links_keep_within_the_limit(algo):
    a, b = LONG[:2000], OTHER[:2000]
    with pytest.raises(seqcmp.SeqcmpError, match=r"--max-memory.*--algo .*hirschberg"):
        seqcmp.lcs(a, b, algo, max_memory="130K")
    assert seqcmp.lcs(a, b, max_memory="130K").length == LCSseq.similarity(a, b)


def test_a_search_that_is_about_to_be_dropped_reports_no_progress():
    """Its slow pace would otherwise be taken for that of the whole run."""
    heard, codes = [], np.zeros(100_000, np.int32)
    forecast = Forecast(Task(codes, codes, 4, True, Resources(listener=heard.append)))
    _, give_up = forecast.opening()
    for pairs in 90_000, 10:
        assert not give_up(10_000, 200, pairs)
        forecast.trial.resources.listener(0.25)
    assert heard == [0.25, 0]


def test_short_memory_is_refused_where_what_fits_would_take_far_longer(monkeypatch):
    monkeypatch.setattr("seqcmp.engines.lcs.choice._LEAST_PATIENCE", 1e7)
    lines = np.arange(100_000, dtype=np.int32)
    shuffled, swapped = np.random.default_rng(0).permutation(lines), lines.copy()
    swapped[[5, 50_000]] = 50_000, 5
    with pytest.raises(seqcmp.SeqcmpError, match=r"hunt-szymanski needs about .* raise --max-memory"):
        LCS.solve(Task(lines, shuffled, len(lines), True, Resources(1_000_000)))
    engine, (length, _) = LCS.solve(Task(lines, swapped, len(lines), True, Resources(2_800_000)))
    assert (engine.name, length) == ("myers", len(lines) - 2)
