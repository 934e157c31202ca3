"""The heuristics that aim at the true alignment, on families whose history is known."""

import random
from itertools import combinations
from math import exp, prod

import numpy as np
import pytest
from Bio import SeqIO
from command import EXAMPLES
from pairs import DNA, PROTEIN, random_letters

import seqcmp
from seqcmp.engines.multiple import seed_tree, weighted_profiles
from seqcmp.engines.multiple.links import LANES, Linker
from seqcmp.engines.multiple.sum_of_pairs import letter_counts

HEURISTICS = ["consistency", "progressive"]
GLOBINS = [str(record.seq) for record in SeqIO.parse(EXAMPLES / "globins.fa", "fasta")]


def substituted(rng, text, rate, letters):
    return "".join(rng.choice(letters) if each != "-" and rng.random() < rate else each for each in text)


def true_rows(rng, count, length, rate, letters):
    """The leaves of a random tree, whose branches substitute and delete."""
    rows = [random_letters(rng, length, letters)]
    while len(rows) < count:
        parent = rows.pop(rng.randrange(len(rows)))
        for _ in range(2):
            child, at, size = substituted(rng, parent, rate, letters), rng.randrange(length - 4), rng.randrange(5)
            rows.append(child[:at] + "-" * size + child[at + size :])
    return rows


def ungapped(rows):
    return [row.replace("-", "") for row in rows]


def aligned_pairs(rows):
    columns = [[(at, int(place)) for at, place in enumerate(column) if place] for column in places(rows).T]
    return {pair for column in columns for pair in combinations(column, 2)}


def places(rows):
    is_letter = np.array([[each != "-" for each in row] for row in rows])
    return np.cumsum(is_letter, axis=1) * is_letter


def share_found(rows, truth):
    assert ungapped(rows) == ungapped(truth)
    return len(aligned_pairs(rows) & aligned_pairs(truth)) / len(aligned_pairs(truth))


def turned(text):
    return text[::-1].translate(str.maketrans("ACGT", "TGCA"))


GAPS = {"open": [0.2, 0.05], "extend": [0.3, 0.8], "overhang": 0.25}


def paths(m, n):
    """Every list of paired letters that starts and ends on a border, and has no gap in both sequences at once."""

    def onward(path):
        i, j = path[-1]
        if i == m - 1 or j == n - 1:
            yield path
        else:
            for step in {(i + 1, each) for each in range(j + 1, n)} | {(each, j + 1) for each in range(i + 1, m)}:
                yield from onward([*path, step])

    return [path for i in range(m) for j in range(n) if not i * j for path in onward([(i, j)])]


def linked(codes, odds):
    """The chances that the kernel gives, for odds by letter, place and lane."""
    lengths = np.count_nonzero(odds[0], axis=0).astype(np.int32)[None]
    links = Linker(lengths, len(codes), GAPS).links(codes, [odds.reshape(len(odds), -1).astype(np.float32)])
    chances = np.zeros((len(codes), odds[0].size))
    chances[links[:, 0], links[:, 1]] = links[:, 2] / 4096
    return chances.reshape(len(codes), -1, LANES)


def test_the_pair_hmm_against_summing_every_path(instruction_set):
    rng = np.random.default_rng(1)
    codes, lengths = rng.integers(3, size=5).astype(np.int32), 1 + np.arange(LANES) % 6
    odds = rng.uniform(0.2, 4, (3, 6, LANES)) * (np.arange(6)[:, None] < lengths)
    found = linked(codes, odds)
    for lane, n in enumerate(lengths):
        expected, total = np.zeros((5, 6)), 0
        for path in paths(5, n):
            gaps = [sum(step) - 2 for step in np.diff(path, axis=0) if sum(step) > 2]
            weight = prod(odds[codes[i], j, lane] for i, j in path)
            weight *= GAPS["overhang"] ** ((path[0] != (0, 0)) + (path[-1] != (4, n - 1)))
            weight *= prod(np.dot(GAPS["open"], np.power(GAPS["extend"], size - 1)) for size in gaps)
            total += weight
            expected[*zip(*path, strict=True)] += weight
        is_listed = (found[..., lane] > 0) | (expected > 0.04 * total)
        assert found[..., lane][is_listed] == pytest.approx(expected[is_listed] / total, abs=0.001)


def test_the_pair_hmm_keeps_its_scale_on_long_copies(instruction_set):
    codes = np.random.default_rng(2).integers(20, size=600).astype(np.int32)
    odds = np.where(np.arange(20)[:, None] == codes, exp(6), exp(-6))[..., None].repeat(LANES, axis=2)
    assert linked(codes, odds).diagonal().min() > 0.99


@pytest.mark.parametrize("letters", [DNA, PROTEIN])
@pytest.mark.parametrize("algo", HEURISTICS)
def test_most_of_the_true_alignment_is_found(algo, letters):
    for count in 3, 20:
        truth = true_rows(random.Random(count), count, 150, 0.06, letters)
        assert (
            share_found(seqcmp.align_multiple(ungapped(truth), algo=algo).rows, truth) > 0.92
        )  # gaps in repeats are ambiguous


def test_the_rows_do_not_depend_on_the_instruction_set(instruction_set, monkeypatch):
    sequences = ungapped(true_rows(random.Random(5), 20, 100, 0.3, PROTEIN))
    rows = seqcmp.align_multiple(sequences, algo="consistency").rows
    monkeypatch.setenv("SEQCMP_SIMD", "portable")
    assert seqcmp.align_multiple(sequences, algo="consistency").rows == rows


@pytest.mark.parametrize("algo", HEURISTICS)
def test_no_end_residue_is_stranded(algo):
    for sequences in GLOBINS, [each[::-1] for each in GLOBINS]:
        for row in seqcmp.align_multiple(sequences, algo=algo).rows:
            assert "-" not in row.strip("-")[:2] + row.strip("-")[-2:]


def test_end_letters_stay_apart_only_where_most_rows_have_them():
    def attached(*rows):
        codes = np.array([[-1 if each == "-" else ord(each) for each in row] for row in rows], np.int32)
        weighted_profiles._attach_end(codes[0], np.flatnonzero(codes[0] >= 0), letter_counts(codes, 128) > 1)
        return "".join("-" if code < 0 else chr(code) for code in codes[0])

    assert attached("V---LSPAD", "PIVDLSAAE", "MKFALSADQ") == "---VLSPAD"
    assert attached("M---LSPAD", "MIVDLSAAE", "MKFALSADQ") == "M---LSPAD"


@pytest.mark.parametrize(("letters", "length"), [(DNA, 600), (DNA, 4000), (PROTEIN, 300)])
@pytest.mark.parametrize(("wholes", "parts"), [(6, 3), (1, 6), (2, 12)])
@pytest.mark.parametrize("algo", ["auto", "progressive"])
def test_fragments_lie_inside(algo, letters, length, wholes, parts):
    rng = random.Random(length)
    ancestor, size = random_letters(rng, length, letters), length // 7
    truth = [substituted(rng, ancestor, 0.04, letters) for _ in range(wholes + parts)]
    for at in range(parts):
        start = at * (length - size) // (parts - 1)
        truth[at] = ("-" * start + truth[at][start : start + size]).ljust(length, "-")
    assert seqcmp.align_multiple(ungapped(truth), algo=algo).rows == truth


@pytest.mark.parametrize("length", [400, 3000])
@pytest.mark.parametrize("algo", ["auto", "progressive"])
def test_runs_of_n_open_no_gaps(algo, length):
    rng = random.Random(length)
    ancestor = random_letters(rng, length, DNA)
    rows = [substituted(rng, ancestor, 0.03, DNA) for _ in range(6)]
    for at, start in enumerate([0, length // 3, length // 3 + 20, length - length // 5]):
        rows[at] = rows[at][:start] + "N" * (length // 5) + rows[at][start + length // 5 :]
    assert seqcmp.align_multiple(rows, algo=algo).rows == rows


def test_a_long_row_of_n_lies_over_the_others():
    letters = random_letters(random.Random(1), 3000, DNA)
    assert seqcmp.align_multiple(["N" * 3000, letters, letters[:2900], "N" * 2000]).length == 3000


@pytest.mark.parametrize("algo", HEURISTICS)
def test_given_gap_costs_are_obeyed(algo):
    def gaps_within(**costs):
        rows = seqcmp.align_multiple(GLOBINS, algo=algo, **costs).rows
        return sum(len(list(filter(None, row.split("-")))) - 1 for row in rows)

    assert gaps_within(gap_open=500, gap_extend=50) < gaps_within() / 2 < gaps_within(gap_open=1, gap_extend=0.5) / 3


def test_auto():
    costs = [{}, {"matrix": "PAM250"}, {"gap_open": 11}, {"alphabet": "text"}]
    chosen = [seqcmp.align_multiple(GLOBINS, **each).algorithm for each in costs]
    assert chosen == ["consistency", "consistency", "progressive", "progressive"]
    assert seqcmp.align_multiple(GLOBINS[1:3]).score == seqcmp.score(*GLOBINS[1:3])


@pytest.mark.parametrize("algo", HEURISTICS)
@pytest.mark.parametrize(
    "sequences", [["", "", ""], ["", "ACGT", ""], ["A", "", "C", "A"], ["NNN", "NN", "N"], ["ACG"]]
)
def test_next_to_nothing(algo, sequences):
    found = seqcmp.align_multiple(sequences, algo=algo, alphabet="dna")
    assert ungapped(found.rows) == sequences
    assert found.length == max(map(len, sequences))


@pytest.mark.parametrize("letters", [DNA, PROTEIN])
def test_a_tree_from_seeds(letters, monkeypatch):
    monkeypatch.setattr(seed_tree, "_MOST_AT_ONCE", 8)
    monkeypatch.setattr(seed_tree, "_SEEDS", 4)
    truth = true_rows(random.Random(1), 40, 120, 0.03, letters)
    assert share_found(seqcmp.align_multiple(ungapped(truth), algo="progressive").rows, truth) > 0.88
    assert set(seqcmp.align_multiple(truth[:1] * 200, alphabet="protein").rows) == set(ungapped(truth[:1]))


def test_a_band_loses_little(monkeypatch):
    truth = true_rows(random.Random(2), 8, 700, 0.03, DNA)
    truth[1], truth[3] = truth[1][:200] + "-" * 200 + truth[1][400:], "-" * 150 + truth[3][150:]
    monkeypatch.setattr(weighted_profiles, "WHOLE_TABLE_CELLS", 0)
    assert share_found(seqcmp.align_multiple(ungapped(truth), algo="progressive").rows, truth) > 0.98


@pytest.mark.parametrize(("length", "rate"), [(25, 0.02), (300, 0.02), (300, 0.12)])
def test_both_strands(length, rate):
    rng = random.Random(length)
    sequences, strands = ungapped(true_rows(rng, 6, length, rate, DNA)), list("+-+--+")
    given = [each if strand == "+" else turned(each) for each, strand in zip(sequences, strands, strict=True)]
    found = seqcmp.align_multiple(given, strand="both")
    assert (found.strands, found.rows) == (strands, seqcmp.align_multiple(sequences).rows)
    assert list(found.to_biopython()) == found.rows


def with_flanks(rng, domains, letters):
    starts = [rng.choice([0, 10, 80, 250]) for _ in domains]
    return starts, [
        random_letters(rng, start, letters) + domain + random_letters(rng, rng.choice([0, 30, 200]), letters)
        for start, domain in zip(starts, domains, strict=True)
    ]


def assert_near(found, starts, domains, slack):
    ends = np.add(starts, list(map(len, domains)))
    assert np.abs(np.subtract([found.starts, found.ends], [starts, ends])).max() <= slack


@pytest.mark.parametrize(("letters", "rate"), [(PROTEIN, 0.12), (DNA, 0.04)])
@pytest.mark.parametrize("count", [3, 12])
def test_local_finds_a_planted_domain(letters, rate, count):
    for seed in range(4):
        rng = random.Random(seed)
        domains = ungapped(true_rows(rng, count, 90, rate, letters))
        starts, sequences = with_flanks(rng, domains, letters)
        found = seqcmp.align_multiple(sequences, local=True)
        assert ungapped(found.rows) == [
            each[slice(*at)] for each, *at in zip(sequences, found.starts, found.ends, strict=True)
        ]
        assert list(found.to_biopython()) == found.rows
        assert not found.exact
        assert_near(found, starts, domains, 10)


def test_local_leaves_out_what_only_most_share():
    rng = random.Random(1)
    common, other = (random_letters(rng, size, PROTEIN) for size in (60, 120))
    domains = [substituted(rng, common, 0.2, PROTEIN) for _ in range(8)]
    sequences = [each + substituted(rng, other, 0.1 if at else 1, PROTEIN) for at, each in enumerate(domains)]
    assert_near(seqcmp.align_multiple(sequences, local=True), [0] * 8, domains, 8)


def test_local_passes_over_a_few_fragments_in_a_large_family():
    rng = random.Random(3)
    domains = [substituted(rng, random_letters(random.Random(9), 100, PROTEIN), 0.2, PROTEIN) for _ in range(40)]
    found = seqcmp.align_multiple([*domains, domains[0][:45], domains[1][55:]], local=True)
    assert found.length >= 90


def test_local_on_both_strands():
    rng = random.Random(2)
    domains = [substituted(rng, random_letters(random.Random(9), 100, DNA), 0.03, DNA) for _ in range(4)]
    starts, sequences = with_flanks(rng, domains, DNA)
    starts[2], sequences[2] = len(sequences[2]) - starts[2] - 100, turned(sequences[2])
    found = seqcmp.align_multiple(sequences, local=True, strand="both")
    assert found.strands == list("++-+")
    assert list(found.to_biopython()) == found.rows
    assert_near(found, starts, domains, 10)


def test_local_is_exact_for_two():
    found, pair = seqcmp.align_multiple(GLOBINS[1:3], local=True), seqcmp.align(*GLOBINS[1:3], "local")
    assert (found.exact, found.score, found.rows) == (True, pair.score, [pair.aligned_a, pair.aligned_b])
    assert list(zip(found.starts, found.ends, strict=True)) == [pair.a_span, pair.b_span]


@pytest.mark.parametrize("letters", [DNA, PROTEIN])
@pytest.mark.parametrize("count", [3, 10])
def test_local_says_when_nothing_is_shared(letters, count):
    for seed in range(5):
        rng = random.Random(seed)
        with pytest.warns(seqcmp.SeqcmpWarning, match="chance|no region"):
            seqcmp.align_multiple([random_letters(rng, 300, letters) for _ in range(count)], local=True)


def test_local_names_a_sequence_without_the_region():
    with pytest.warns(seqcmp.SeqcmpWarning, match="^f is no more like"):
        found = seqcmp.align_multiple([*GLOBINS[:5], random_letters(random.Random(1), 200, PROTEIN)], local=True)
    assert found.ends[0] - found.starts[0] > 100
