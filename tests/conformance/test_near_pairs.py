"""The filter for near pairs must lose none: against RapidFuzz, and against measuring every pair."""

import random
from itertools import combinations, product
from unittest import mock

import numpy as np
import pytest
from command import output, refusal, results
from distances import cheapest, differs
from pairs import DNA, MANY_LETTERS, PROTEIN, mutated, random_letters
from rapidfuzz.distance import Hamming, Indel, Levenshtein
from rapidfuzz.process import cdist

import seqcmp
from seqcmp.compare.near_pairs import NearComparer

SCORERS = {"levenshtein": Levenshtein, "indel": Indel, "hamming": Hamming}
ALPHABETS = {DNA: "dna", PROTEIN: "protein"}


def clustered(seed, count, lengths, letters=DNA, adapter="", codes=""):
    """Random sequences, of which half are copies of earlier ones with a few edits. One length is kept exactly."""
    rng, made = random.Random(seed), []
    while len(made) < count:
        if made and rng.random() < 0.5:
            text = rng.choice(made)
            text = mutated(rng, text, rng.choice((0, 1, 2, 4)) / max(len(text), 1), letters + codes)
        else:
            text = adapter + random_letters(rng, rng.choice(lengths) - len(adapter), letters)
        made.append((text + random_letters(rng, lengths[0], letters))[: lengths[0]] if len(lengths) == 1 else text)
    return made


def found(*sides, **options):
    """Fails unless the filter is what answers, even where measuring every pair would be quicker."""
    spying = mock.patch.object(NearComparer, "compare_block", autospec=True, side_effect=NearComparer.compare_block)
    with mock.patch("seqcmp.compare.near_pairs._MOST_PASSED", 1), spying as spy:
        triples = list(zip(*(each.tolist() for each in seqcmp.near_pairs(*sides, **options)), strict=True))
    assert spy.called
    return triples


def within(matrix, most, is_halved):
    return [(i, j, matrix[i, j]) for i, j in np.argwhere(matrix <= most).tolist() if i < j or not is_halved]


INPUTS = {
    "barcodes": (DNA, 1500, [16]),
    "behind one adapter": (DNA, 1000, [40], "ACGGTCATTGCAGTCCAGTA"),
    "several lengths": (DNA, 1500, range(14, 20)),
    "down to none": (PROTEIN, 600, range(30)),
    "long enough for q-grams": (DNA, 400, range(120, 124)),
    "beyond a counter": ("AC", 200, range(600, 603)),
    "proteins": (PROTEIN, 400, range(40, 300)),
    "letters that share a byte": (MANY_LETTERS[::3], 600, [8]),
}


@pytest.mark.parametrize("name", INPUTS)
def test_against_rapidfuzz(name, instruction_set):
    letters, count, lengths, *adapter = INPUTS[name]
    texts, alphabet = (
        clustered(name + instruction_set, count, lengths, letters, *adapter),
        ALPHABETS.get(letters, "text"),
    )
    for metric in list(SCORERS)[: 2 + (len(lengths) == 1)]:
        matrix = cdist(texts, texts, scorer=SCORERS[metric].distance)
        for most in range(4):
            options = {"metric": metric, "max_distance": most, "alphabet": alphabet}
            assert found(texts, **options) == within(matrix, most, True)
            assert found(texts[::3], texts[50:], **options) == within(matrix[::3, 50:], most, False)
        shares = cdist(texts, texts, scorer=SCORERS[metric].normalized_distance, dtype=np.float64)
        near = found(texts, metric=metric, max_distance=0.125, normalize=True, alphabet=alphabet)
        assert [each[:2] for each in near] == [each[:2] for each in within(shares, 0.125 + 1e-12, True)]


@pytest.mark.parametrize("ambiguous", ["match", "skip"])
@pytest.mark.parametrize("metric", SCORERS)
def test_ambiguity_codes(metric, ambiguous):
    texts = clustered(metric, 900, [18], codes="NNRY")
    options = {"metric": metric, "ambiguous": ambiguous, "alphabet": "dna"}
    matrix = seqcmp.distance_matrix(texts, **options)
    for most in range(3):
        near = found(texts, max_distance=most, **options)
        assert near == within(matrix, most, True)
    if metric == "levenshtein":
        for i, j, value in near[::20]:
            assert value == cheapest(texts[i], texts[j], lambda x, y: differs(x, y, ambiguous))


@pytest.mark.parametrize("normalize", [False, True])
def test_costs_that_differ_by_direction(normalize):
    texts, costs = clustered(1, 400, range(20, 24)), {"sub_cost": 1.5, "ins_cost": 0.5, "del_cost": 2}
    options, most = {"metric": "weighted", "normalize": normalize, **costs}, 0.035 if normalize else 1.5
    assert found(texts, max_distance=most, **options) == within(seqcmp.distance_matrix(texts, **options), most, True)


@pytest.mark.parametrize("options", [{"metric": "p", "aligned": True}, {"circular": True}, {"max_distance": 14}])
def test_what_the_filter_cannot_take_is_measured(options):
    texts, options = clustered(2, 40, [16]), {"max_distance": 0.2, **options}
    measured = ((i, j, seqcmp.distance(texts[i], texts[j], **options)) for i, j in combinations(range(40), 2))
    expected = [each for each in measured if each[2] is not None]
    assert expected
    assert list(zip(*seqcmp.near_pairs(texts, **options), strict=True)) == expected


@pytest.fixture
def barcodes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    texts = clustered(3, 300, [16])
    (tmp_path / "a.fa").write_text("".join(f">s{index}\n{text}\n" for index, text in enumerate(texts)))
    return texts


@pytest.mark.parametrize("inputs", ["a.fa", "a.fa a.fa"])
@pytest.mark.parametrize(
    "form", ["", "--format json", "--format matrix", "--script --format tsv", "--metric hamming --format tsv"]
)
def test_the_command_prints_what_it_does_without_the_filter(barcodes, inputs, form):
    line = f"distance {inputs} --max 2 {form} --no-warnings"
    with mock.patch("seqcmp.batch.near_pairs.near_comparer", return_value=None):
        expected = output(line)
    assert output(f"{line} --threads 1") == output(f"{line} --threads 3") == expected
    if form:
        assert "".join(output(f"{line} --shard {part}/3") for part in (1, 2, 3)) == expected


def test_the_commands_pairs(barcodes):
    near = [(f"s{i}", f"s{j}") for i, j in product(range(300), repeat=2) if i < j]
    near = [(a, b) for a, b in near if Levenshtein.distance(barcodes[int(a[1:])], barcodes[int(b[1:])]) <= 1]
    assert [(each["a"], each["b"]) for each in results("distance a.fa --max 1 --no-warnings")] == near


def test_hamming_still_refuses_another_length(barcodes, tmp_path):
    (tmp_path / "b.fa").write_text((tmp_path / "a.fa").read_text() + ">short\nACGT\n")
    for inputs in "b.fa", "b.fa a.fa", "a.fa b.fa":
        assert "short" in refusal(f"distance {inputs} --metric hamming --max 1 --format tsv --no-warnings")
