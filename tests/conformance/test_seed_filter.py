"""The seed filter against the plain sweep, on input that is built to break its proof."""

import json
import random
from pathlib import Path

import pytest
from command import output
from oracles import rescore
from pairs import DNA, mutated, random_letters
from placements import genome, hidden_queries, reads_of, reverse_complement, substituted, write

import seqcmp
from seqcmp.engines.seeds import needs, search, windows
from seqcmp.engines.seeds.search import TargetSearch
from seqcmp.kernels.dispatch import USABLE
from seqcmp.model.errors import EngineRefusal

# Not symmetric, with letters of unequal worth, and a cheap transition.
LOPSIDED = "  A C G T N R Y K M S\n" + "".join(
    f"{row} {scores}\n"
    for row, scores in zip(
        "ACGTNRYKMS",
        [
            "4 -5 -1 -6 0 2 -3 -3 5 -3",
            "-7 9 -6 2 0 -3 4 -3 1 1",
            "1 -6 8 -5 -1 3 -3 1 -3 1",
            "-6 -2 -7 5 0 -3 1 1 -3 -3",
        ]
        + ["-1 -2 0 1 -1 -1 -1 -1 -1 2"] * 6,
        strict=True,
    )
)
SCORINGS = [
    "",
    "--match 2 --mismatch -3 --gap-open 7 --gap-extend 2",
    "--match 2 --mismatch -4 --gap 6",
    "--gap-open 3 --gap-extend 0.25",
    "--match 1 --mismatch -9 --gap-open 30 --gap-extend 0",
    "--match 1 --mismatch -30 --gap-open 12 --gap-extend 1",
    "--matrix lopsided.txt --gap-open 9 --gap-extend 1",
    "--ambiguous match",
    "--ambiguous skip",
    "--match 0 --mismatch -1 --gap 1",
    "--match 1 --mismatch 0 --gap 0",
    "--match 3 --mismatch 1 --gap-open 4 --gap-extend 1",
    "--match 499999999 --mismatch -400000000 --gap-open 999999999 --gap-extend 49999999",
]

pytestmark = pytest.mark.filterwarnings("ignore::seqcmp.SeqcmpWarning")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("lopsided.txt").write_text(LOPSIDED)
    monkeypatch.setattr(needs, "FEWEST_CELLS", 0)  # or these small targets would only be swept


@pytest.fixture
def swept(monkeypatch):
    """The cells of each sweep of a whole target."""
    cells, sweep = [], TargetSearch.sweep
    monkeypatch.setattr(TargetSearch, "sweep", lambda self, *rest: cells.append(self.open_cells) or sweep(self, *rest))
    return cells


def results(options, keeps_engine=False):
    lines = output(f"align {options} a.fa b.fa --alphabet dna --format json").splitlines()
    return [json.loads(line) | ({} if keeps_engine else {"algorithm": None}) for line in lines]


def check(options, algo="seed-filter"):
    assert results(f"{options} --algo {algo} -t 1") == results(f"{options} --algo gotoh -t 1"), options


@pytest.mark.parametrize("mode", ["local", "semiglobal"])
@pytest.mark.parametrize("scoring", SCORINGS)
def test_traps(mode, scoring):
    first = 12 * SCORINGS.index(scoring)
    for seed in range(first, first + (6 if scoring else 24)):
        target, queries = hidden_queries(seed, 8)
        write(queries, [target])
        check(f"{mode} {scoring} --strand {('both', 'both', 'forward', 'reverse')[seed % 4]}")


@pytest.mark.parametrize("instruction_set", USABLE, indirect=True)
@pytest.mark.parametrize("options", ["local", "semiglobal", "local --score-only", "semiglobal --score-only"])
def test_enough_queries_to_fill_the_lanes(options, instruction_set):
    target, queries = hidden_queries(7, 24)
    write([*queries, "", "N" * 30, *reads_of(target, 16, size=60)], [target, ""])
    check(f"{options} --strand both")


@pytest.mark.parametrize("mode", ["local", "semiglobal"])
@pytest.mark.parametrize("scoring", SCORINGS[:7])
def test_a_goal_that_only_just_admits_the_best(mode, scoring):
    """With --min-score at the optimum, the bound has no slack to hide a fault in."""
    for seed in range(9):
        target, queries = hidden_queries(1000 + seed, 2)
        write(queries[:1], [target])
        (best,) = results(f"{mode} {scoring} --algo gotoh --strand both")
        assert results(f"{mode} {scoring} --algo seed-filter --strand both --min-score {best['score']}") == [best]


@pytest.mark.parametrize("mode", ["local", "semiglobal"])
@pytest.mark.parametrize("wanted", ["--top 1", "--top 2 --score-only", "--min-score 280", "--top 2 --min-score 150"])
def test_several_targets(mode, wanted):
    target, queries = hidden_queries(11, 12)
    rng, third = random.Random(1), len(target) // 3
    write(queries, [target[:third], mutated(rng, target, 0.01), target[third:], target, "ACGT"])
    check(f"{mode} --strand both {wanted}")


@pytest.mark.parametrize("options", ["local", "semiglobal --score-only", "local --top 3"])
def test_more_targets_than_queries(options):
    rng = random.Random(12)
    queries = [random_letters(rng, size) for size in (40, 70, 55)]
    write(queries, [genome(at, 90 + at) + mutated(rng, queries[at % 3], at / 200) for at in range(60)])
    check(f"{options} --strand both")


@pytest.mark.parametrize("mode", ["local", "semiglobal"])
def test_a_sweep_in_parts(mode, monkeypatch):
    monkeypatch.setattr(windows, "PART_LETTERS", 1)
    monkeypatch.setattr(search, "_LONGEST_IN_LANES", 0)
    rng = random.Random(2)
    unit = random_letters(rng, 333)
    for query in [mutated(rng, unit[at : at + 40], 0.3) for at in range(0, 290, 29)]:
        write([query], [random_letters(rng, rng.randrange(300)) + unit * 6])
        check(f"{mode} --strand both")
        check(f"{mode} --match 2 --mismatch -3 --gap 4")


@pytest.mark.parametrize("stride", [2, 3, 8])
def test_an_index_of_some_of_the_positions(stride, monkeypatch, swept):
    monkeypatch.setattr("seqcmp.engines.seeds.target.index_stride", lambda *_: stride)
    text = genome(3, 3000)
    write([text[:90], text[-90:], *reads_of(text, 8, 0.01)], [text])
    check("local --strand both")
    assert not swept
    for seed in range(6):
        target, queries = hidden_queries(seed)
        write(queries, [target])
        check("semiglobal --strand both")


@pytest.mark.parametrize("options", ["local", "semiglobal", "local --ambiguous match", f"local {SCORINGS[1]}"])
def test_alike_queries_need_no_sweep(options, swept):
    """Or the tests above would compare one sweep with another."""
    text = genome(4)
    write(reads_of(text, 40, 0.01), [substituted(text, [5000], "R"), genome(5)])
    found = results(f"{options} --strand both --top 1", keeps_engine=True)
    assert [(each["b"], each["algorithm"]) for each in found] == [("b0", "seed-filter")] * 40
    assert not swept


def test_a_minimum_rules_out_absent_queries_without_a_sweep(swept):
    write(reads_of(genome(5), 10), [genome(4)])
    assert results("local --strand both --min-score 650") == []
    assert not swept
    assert len(results("local --strand both")) == 10
    assert swept == [2 * sum(map(len, reads_of(genome(5), 10))) * 12_000]


@pytest.mark.parametrize("wanted", ["--hits 1", "--hits 3", "--hits 7", "--hits 9 --min-score 650", "--hits 2 --top 1"])
def test_hits(wanted):
    rng = random.Random(6)
    query, near = random_letters(rng, 150), [mutated(rng, genome(6, 150), 0.01) for _ in range(2)]
    copies = [near[0], reverse_complement(query), near[1] + near[1], query, reverse_complement(near[0])]
    write([query], [random_letters(rng, 2400).join(copies)])
    options = f"local --strand both {wanted}"
    assert results(options) == results(f"{options} --algo waterman-eggert")
    engines = {each["algorithm"] for each in results(options, keeps_engine=True)}
    assert engines == {"waterman-eggert" if wanted == "--hits 7" else "seed-filter"}


@pytest.mark.parametrize("fewest_cells", [0, needs.FEWEST_CELLS])
@pytest.mark.parametrize("options", ["local --strand both", "semiglobal --score-only", "local --algo seeded"])
def test_a_pair_alone_is_as_in_a_block_of_mixed_engines(options, fewest_cells, monkeypatch):
    monkeypatch.setattr(needs, "FEWEST_CELLS", fewest_cells)
    text = genome(7)
    queries, targets = [*reads_of(text, 4), text[50:65], genome(8, 100)], [text[:500], text, genome(9, 10_000)]
    alone = []
    for query in queries:
        for target in targets:
            write([query], [target])
            alone += results(options, keeps_engine=True)
    write(queries, targets)
    together = results(options, keeps_engine=True)
    assert [each | {"a": "a0", "b": "b0"} for each in together] == alone
    assert {each["algorithm"] for each in alone} == ({"seeded"} if "seeded" in options else {"simd", "seed-filter"})


@pytest.mark.parametrize("mode", ["local", "semiglobal"])
def test_the_heuristic_gives_real_alignments_and_says_what_it_is(mode):
    for seed in range(12):
        target, queries = hidden_queries(seed)
        for query in queries:
            found = seqcmp.align(query, target, mode, algo="seeded", alphabet="dna")
            assert (found.algorithm, found.exact) == ("seeded", False)
            assert found.score == rescore(found, query, target, mode, matrix="NUC.4.4", gap_open=10, gap_extend=0.5)
            assert found.score <= seqcmp.score(query, target, mode, algo="simd", alphabet="dna")


def test_the_heuristic_places_distant_queries_without_a_sweep(swept):
    text = genome(10)
    write(reads_of(text, 20, 0.12, 600), [text])
    quick = results("local --strand both --algo seeded")
    assert not swept
    assert [each["score"] for each in quick] == [each["score"] for each in results("local --strand both --algo simd")]


@pytest.mark.parametrize("algo", ["seed-filter", "seeded"])
@pytest.mark.parametrize(
    ("mode", "options", "reason"),
    [
        ("global", {}, "local and semiglobal"),
        ("local", {"alphabet": "protein"}, "only nucleotides"),
        ("local", {"gap_log": 1}, "linear or affine"),
        ("local", {"max_memory": "1K"}, "--max-memory"),
    ],
)
def test_refusals(algo, mode, options, reason):
    with pytest.raises(EngineRefusal, match=reason):
        seqcmp.align(DNA * 10, DNA * 100, mode, algo=algo, **options)
