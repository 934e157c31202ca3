"""For every engine and option, a pair gives the same value, engine and refusal alone as in a block."""

import random
from pathlib import Path

import pytest
from backends import backends
from command import arguments, output
from pairs import DNA, MANY_LETTERS, mutated, random_letters

from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.distance.catalog import DISTANCE
from seqcmp.engines.engine import Problem
from seqcmp.engines.lanes.needs import LONGEST_IN_BITS
from seqcmp.engines.lcs.catalog import LCS
from seqcmp.model.errors import SeqcmpError

pytestmark = pytest.mark.filterwarnings("ignore::seqcmp.SeqcmpWarning")

ALIGN_OPTIONS = [
    "global",
    "global --score-only --strand both",
    "local --gap 4 --strand both",
    "semiglobal --score-only --match 2 --mismatch -4 --gap 6",
    "overlap --gap-log 1",
    "semiglobal --ambiguous match --strand both",
    "local --ambiguous skip",
    "global --match 999999999 --mismatch -1 --gap 1",
    "global --max-memory 1K",
    "global --score-only --max-memory 1M",
]
DISTANCE_OPTIONS = [
    "",
    "--ambiguous match",
    "--ambiguous skip --metric indel --max 12",
    "--ambiguous match --script",
    "--normalize --max 0.2",
    "--metric weighted --ins-cost 0.5 --ambiguous match",
    "--metric hamming --ambiguous skip",
    "--metric k2p --ambiguous skip",
    "--metric p --aligned --ambiguous literal",
    "--ambiguous match --max-memory 1M",
    "--max-memory 20",
]
LCS_OPTIONS = ["--length-only", "--length-only --max-memory 100K", "--length-only --max-memory 20", ""]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def short_inputs():
    """The targets have the query's length until the last, and some have ambiguity codes."""
    rng = random.Random(1)
    query = random_letters(rng, 40)
    changed = ["".join(rng.choice(codes) if rng.random() < 0.2 else x for x in query) for codes in (DNA, "NR", DNA)]
    return query, [*changed, mutated(rng, query, 0.2) + "A" * 9]


def outcome(line):
    """The lines that are printed, and the refusal that they end in."""
    try:
        output([*arguments(line), "--format", "json", "-t", "1", "-o", "out"])
    except SeqcmpError as error:
        return None, str(error)
    return Path("out").read_text().splitlines(), None


def check(command, query, targets):
    Path("a.fa").write_text(f">q\n{query}\n", "utf-8")
    alone = []
    for count, target in enumerate(targets, 1):
        Path("b.fa").write_text(f">t{count}\n{target}\n", "utf-8")
        lines, refusal = outcome(f"{command} a.fa b.fa")
        alone += lines or []
        # A refused pair is followed by another, so that it is in a block even if it is the first.
        if refusal or count == len(targets):
            texts = [*targets, query][: count + bool(refusal)]
            Path("b.fa").write_text("".join(f">t{n}\n{text}\n" for n, text in enumerate(texts, 1)), "utf-8")
            assert outcome(f"{command} a.fa b.fa") == (None if refusal else alone, refusal), command
            return


@backends(ALIGNMENT)
def test_alignments(algo, instruction_set):
    for options in ALIGN_OPTIONS:
        check(f"align {options} --algo {algo}", *short_inputs())


@backends(DISTANCE)
def test_distances(algo, instruction_set):
    query, targets = short_inputs()
    for options in DISTANCE_OPTIONS:
        check(f"distance {options} --algo {algo}", query, targets)
        check(f"distance {options} --algo {algo}", query, targets[:-1])


@backends(LCS)
def test_common_subsequences(algo, instruction_set):
    for options in LCS_OPTIONS:
        check(f"lcs {options} --algo {algo}", *short_inputs())


@pytest.mark.parametrize(
    "command",
    [
        "align global --score-only",
        "align global --algo simd",
        "distance",
        "distance --ambiguous match",
        "distance --ambiguous match --algo bit-parallel",
        "distance --metric weighted --sub-cost 1.5",
        "distance --metric p --ambiguous skip",
        "lcs --length-only",
    ],
)
@pytest.mark.parametrize("length", [2100, LONGEST_IN_BITS + 20])
def test_pairs_on_both_sides_of_the_limits_of_a_block(command, length):
    rng = random.Random(2)
    query = random_letters(rng, length)
    longest = (query * 4)[:LONGEST_IN_BITS]
    check(command, query, [query[:30] + "N", mutated(rng, query, 0.002), query[:1800], longest, longest + "N"])


@pytest.mark.parametrize("command", ["align local --score-only", "distance", "lcs --length-only"])
@pytest.mark.parametrize("letters", [100, 200, 700])
def test_more_letters_than_the_kernels_take(command, letters):
    rng = random.Random(3)
    query, *targets = (random_letters(rng, 120, MANY_LETTERS[:letters]) for _ in range(5))
    check(f"{command} --alphabet text", query, targets)


@pytest.mark.parametrize(
    "command",
    [
        "align local",
        "align global --score-only",
        "distance",
        "distance --ambiguous match --algo bit-parallel",
        "distance --metric weighted",
        "distance --metric hamming",
        "distance --metric p",
        "lcs --length-only",
    ],
)
def test_a_block_does_not_go_pair_by_pair(command, monkeypatch):
    """Or the tests above would compare one route with itself."""
    query, targets = short_inputs()
    Path("a.fa").write_text("".join(f">t{n}\n{text}\n" for n, text in enumerate([query, *targets[:-1]])))
    monkeypatch.setattr(Problem, "solve", None)
    assert len(outcome(f"{command} a.fa")[0]) == 6


def test_bit_parallel_matches_ambiguity_codes_in_a_lone_pair():
    assert output("distance -s ACGTNACGT ACGTAACGA --ambiguous match --algo bit-parallel") == "1\n"
