"""`seqcmp.dotplot`, the settings that it chooses, and the pixels of its pictures."""

import random
from io import BytesIO

import numpy as np
import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from dots import exact_matches, matches_of, reversed_complement
from pairs import DNA, PROTEIN, mutated, random_letters

import seqcmp
from seqcmp.compare import dotplot
from seqcmp.compare.dot_settings import DotRequest, settle
from seqcmp.compare.dotplot import DotComparer, DotCounter, DotPainter
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.block import Block
from seqcmp.model.dots import Axis
from seqcmp.model.encoding import Encoder
from seqcmp.model.record import Record
from seqcmp.model.resources import Resources


def matcher(a, b, **request):
    """With the block of its two sequences."""
    block, encoder = Block.crossed([Record("a", a)], [Record("b", b)]), Encoder(Alphabet.DNA)
    plot = settle(Axis(block.a), Axis(block.b), encoder, DotRequest(**request))
    return DotComparer(encoder, plot.rule, plot.strand), block


def painted(a, b, width, height, **request):
    comparer, block = matcher(a, b, **request)
    return next(DotPainter(comparer, width, height).compare_block(block, Resources()))


def test_spans_are_slices_of_the_forward_strand():
    a, b = "TTGGGTCAT", "CCATGACCCGG"
    (match,) = plot = seqcmp.dotplot(a.encode(), Seq(b), word=6)
    assert match == seqcmp.DotMatch((2, 9), (2, 9), "-", 7, 7)
    assert reversed_complement(a[slice(*match.a_span)]) == b[slice(*match.b_span)]
    assert (len(plot), plot.word, plot.window, plot.threshold, plot.strand) == (1, 6, None, None, "both")
    assert plot.to_numpy().tolist() == [(2, 9, 2, 9, "-", 7, 7)]


def test_one_sequence_is_compared_with_itself():
    assert matches_of(seqcmp.dotplot("abcAB", word=2, ignore_case=True)) == exact_matches("abcab", "abcab", "+", 2)


@pytest.mark.parametrize(("strand", "signs"), [("forward", "+"), ("reverse", "-")])
def test_one_strand(strand, signs):
    a, b = "ACGTTGCAAC", "GTTGCAACGTA"
    assert matches_of(seqcmp.dotplot(a, b, word=3, strand=strand)) == exact_matches(a, b, signs, 3)


@pytest.mark.parametrize(
    ("letters", "length"), [(DNA, 100), (DNA, 5000), ("AATTCG", 3000), (DNA, 200_000), (PROTEIN, 200), ("abcde ", 900)]
)
def test_chosen_settings_show_signal_and_little_noise(letters, length):
    rng = random.Random(length)
    a, unrelated = random_letters(rng, length, letters), random_letters(rng, length, letters)
    assert len(seqcmp.dotplot(a, unrelated)) <= 12
    plot = seqcmp.dotplot(a, mutated(rng, a, 0.03, letters))
    assert sum(match.length for match in plot) > 0.7 * length
    again = seqcmp.dotplot(a, unrelated, word=plot.word, window=plot.window, threshold=plot.threshold)
    assert repr(again) == repr(plot)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"word": 0}, "whole number"),
        ({"word": 2.5}, "whole number"),
        ({"window": 5, "threshold": float("nan")}, "threshold"),
        ({"strand": "up"}, "no strand"),
        ({"algo": "word-idnex"}, "did you mean word-index"),
        ({"word": 2, "max_memory": "100K"}, "max_memory"),
        ({"word": 2, "max_memory": "100K", "algo": "sampled-seeds"}, "use --algo word-index"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(seqcmp.SeqcmpError, match=message):
        len(seqcmp.dotplot(random_letters(random.Random(1), 400), **options))


def test_a_figure_keeps_names_literal_when_the_caller_saves_it():
    figure = seqcmp.dotplot(SeqRecord(Seq("ACGTTGCA" * 9), r"$\no{$"), "TTGCAACG" * 7, word=5).figure()
    figure.savefig(BytesIO(), format="png", dpi=30)
    assert figure.axes[0].get_xlabel() == r"$\no{$ (bp)"


def related_pair():
    rng = random.Random(2)
    a = random_letters(rng, 90) + "A" * 20
    return a, mutated(rng, a[50:] + reversed_complement(a[:25]), 0.05)


@pytest.mark.parametrize(("width", "height"), [(1, 1), (7, 13), (64, 9), (500, 500)])
def test_a_pixel_weighs_the_pairs_of_letters_in_it(width, height):
    a, b = related_pair()
    weights = painted(a, b, width, height, word=4).weights
    width, height = min(width, len(a)), min(height, len(b))
    expected = np.zeros((2, height, width))
    for i, j, length, strand, _ in exact_matches(a, b, "+-", 4):
        for k in range(length):
            x = i + k if strand == "+" else i + length - 1 - k
            expected["+-".index(strand), (j + k) * height // len(b), x * width // len(a)] += 1
    assert np.array_equal(weights, expected)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("at_once", [20, 10**6])
def test_past_the_work_allowed_a_pixel_weighs_its_pairs_of_words(order, at_once, monkeypatch):
    monkeypatch.setattr("seqcmp.engines.dotplot.raster._TALLIED", at_once)
    monkeypatch.setattr(dotplot, "_MOST_WORK", 0)
    a, b = related_pair()[::order]
    picture = painted(a, b, 11, 17, word=5)
    expected = np.zeros((2, 17, 11))
    for i in range(len(a) - 4):
        for j in range(len(b) - 4):
            for strand, word in enumerate([a[i : i + 5], reversed_complement(a[i : i + 5])]):
                expected[strand, (j + 2) * 17 // len(b), (i + 2) * 11 // len(a)] += word == b[j : j + 5]
    assert picture.caveat
    assert np.array_equal(picture.weights, expected)


@pytest.mark.parametrize("request_", [{"word": 4}, {"window": 12, "threshold": 40}])
def test_blocks_are_the_same_on_any_threads(request_, monkeypatch):
    monkeypatch.setattr(dotplot, "SORTED_PART", 5000)
    rng = random.Random(3)
    a, b = (random_letters(rng, length * (1 if "word" in request_ else 4)) for length in (4000, 3000))
    comparer, block = matcher(a, b, **request_)
    one, three = (list(comparer.compare_block(block, Resources(threads=threads))) for threads in (1, 3))
    assert len(one) > 1
    assert [part.matches.tobytes() for part in one] == [part.matches.tobytes() for part in three]


@pytest.mark.parametrize("algo", ["sampled-seeds", "word-index", "sliding-window"])
def test_a_listener_can_stop_an_engine(algo):
    calls = []

    def listen(fraction):
        assert 0 <= fraction <= 1
        calls.append(fraction)
        if len(calls) > 1:  # the first comes before the engine starts
            raise KeyboardInterrupt

    comparer, block = matcher("AC" * 300_000, "AC" * 200_000, word=20)
    with pytest.raises(KeyboardInterrupt):
        next(DotCounter(comparer, algo).compare_block(block, Resources(listener=listen)))
