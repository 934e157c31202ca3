"""The quick way of api/fast.py against the general route: results, their types, warnings and refusals."""

import inspect
import random
import warnings
from decimal import Decimal
from fractions import Fraction
from itertools import product
from unittest import mock

import numpy as np
import pytest
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord
from oracles import ENDS
from pairs import DNA, PROTEIN, long_pairs, mutated, random_letters, short_pairs

import seqcmp
from seqcmp.api import fast
from seqcmp.api.align_settings import AlignSettings

FUNCTIONS = seqcmp.distance, seqcmp.lcs_length, seqcmp.score, seqcmp.align
MODES = [{"mode": mode} for mode in ("global", "local", "semiglobal", "overlap")]
MIXED_ENDS = [
    {"free_ends": [end for end, is_free in zip(ENDS, chosen, strict=True) if is_free]}
    for chosen in product((False, True), repeat=4)
]
# Between them they need lanes of both widths, and both bytes of a score.
SCORINGS = [
    (DNA, {}),
    ("ACGUacgu" * 4 + "NRY", {"alphabet": "rna", "gap": 8}),
    (DNA, {"match": 1, "mismatch": 0, "gap": 0}),
    ("AC", {"match": 3, "mismatch": -20, "gap_open": 4, "gap_extend": 0}),
    (DNA, {"match": 0, "mismatch": -2, "gap_open": 3, "gap_extend": 1}),
    (DNA, {"match": 30_000, "mismatch": -32_767, "gap_open": 32_767, "gap_extend": 20_000}),
    (PROTEIN + "BZX*", {"alphabet": "protein"}),
    (PROTEIN, {"alphabet": "protein", "matrix": "BLOSUM62", "gap_open": 11, "gap_extend": 1}),
    (PROTEIN, {"alphabet": "protein", "matrix": "GONNET1992", "gap_open": 10.25, "gap_extend": 0.35}),
    ("".join(map(chr, range(128))), {"alphabet": "text"}),
    ("abAB@`", {"alphabet": "text", "ignore_case": True, "match": 2, "gap": 1}),
]


def described(result):
    if not isinstance(result, seqcmp.Alignment):
        return type(result), repr(result)
    model = result.model
    facts = result.path, result.algorithm, result.exact, result.strand, result.rotation, result.a, result.b
    return described(result.score), facts, model.mode, model.free, model.scheme.description, model.scheme.encoder


def outcome(function, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as warned:
        try:
            result = described(function(*arguments, **options))
        except (ValueError, TypeError) as error:
            result = type(error), str(error)
    return result, [str(each.message) for each in warned]


def check(function, *arguments, is_quick=False, **options):
    """With `is_quick`, the general route must not be what answers."""
    shut = {"distance": lambda *_: NotImplemented, "lcs_length": lambda *_: None}
    with mock.patch.multiple(fast, scorings_of=lambda _: fast.Scorings(None), **shut):
        expected = outcome(function, *arguments, **options)
    with mock.patch("seqcmp.engines.engine.Problem.solve", None) if is_quick else warnings.catch_warnings():
        assert outcome(function, *arguments, **options) == expected, (function.__name__, arguments, options)


def test_alignments(instruction_set):
    for shift, (letters, scoring) in enumerate(SCORINGS):
        pairs = [pair for pair in short_pairs(instruction_set + letters, letters) if all(pair)]
        for index, mode in enumerate(MODES + MIXED_ENDS):
            step = 4 if mode in MODES else 20
            for pair, function in product(pairs[(index + shift) % step :: step], FUNCTIONS[2:]):
                check(function, *pair, **mode, **scoring, is_quick=True)


def test_longer_alignments(instruction_set):
    for (letters, scoring), mode in product(SCORINGS, MODES):
        (pair,) = long_pairs(f"{instruction_set}{scoring}{mode}", letters, [600])
        check(seqcmp.score, *pair, **mode, **scoring, is_quick=True)
        check(seqcmp.align, *pair, **mode, **scoring, is_quick=mode != MODES[0] or "*" in letters[-1])


@pytest.mark.parametrize("mode", MODES)
def test_scores_at_the_limits_of_16_bits(mode, instruction_set):
    for size in range(320, 332):
        check(seqcmp.align, "A" * size, "A" * size, **mode, match=100, gap=1, is_quick=True)
    for size in range(125, 168):
        check(seqcmp.align, "A" * size, "C" * size, **mode, mismatch=-250, gap=100, is_quick=True)


def test_the_engine_that_is_named_on_each_side_of_autos_limits():
    text = random_letters(random.Random(1), 2001)
    named = set()
    for (a, b), mode in product([(499, 499), (499, 500), (19, 2000), (20, 1999), (20, 2000), (501, 2001)], MODES):
        check(seqcmp.align, text[:a], text[:b], **mode)
        named.add(seqcmp.align(text[:a], text[:b], **mode).algorithm)
    check(seqcmp.align, "A" * 2000, "A" * 1999, alphabet="protein")
    assert named >= {"simd", "seed-filter"}
    check(seqcmp.align, text[:1900], text[:1900])
    assert seqcmp.align(text[:1900], text[:1900]).algorithm == "wavefront"


@pytest.mark.parametrize("letters", [DNA, PROTEIN, "".join(map(chr, range(128)))])
def test_distances(letters, instruction_set):
    rng, alphabet = random.Random(letters), {DNA: "dna", PROTEIN: "protein"}.get(letters, "text")
    lengths = 191, 192, 193, 256, 257, 258, 511, 513, 1023, 1025, 2049
    lopsided = [(random_letters(rng, rows, letters), random_letters(rng, 8192, letters)) for rows in (1, 256, 900)]
    for a, b in *short_pairs(letters, letters), *long_pairs(instruction_set, letters, lengths), *lopsided:
        check(seqcmp.lcs_length, a, b, alphabet=alphabet, is_quick=True)
        for metric in "levenshtein", "indel", "hamming":
            pair = (a[: len(b)], b[: len(a)]) if metric == "hamming" else (a, b)
            most = max(seqcmp.distance(*pair, metric, alphabet=alphabet) - rng.randrange(2), 0)
            share = most / max(len(pair[0]) + len(pair[1]) if metric == "indel" else max(map(len, pair)), 1)
            options = rng.choice(
                [{}, {"normalize": True}, {"max_distance": most}, {"normalize": True, "max_distance": share}]
            )
            check(seqcmp.distance, *pair, metric, alphabet=alphabet, **options, is_quick=True)


def test_the_choice_of_alphabet():
    rng = random.Random(2)
    kinds = [DNA, "ACGU", "acgt", "ACGTUacgtuNn", "AG", "RYSWKM", PROTEIN, PROTEIN.lower(), "ACGT" * 3 + "E", "a cat"]
    odd = "NRrIiXx*-.?ELeJUOZ 5'\n\0é"

    def text(letters):
        length = rng.choice((0, 1, 3, 7, 8, 10, 12, 19, 20, 21, 50, 60, 120))
        return mutated(rng, random_letters(rng, length, letters), rng.choice((0, 0, 0.03, 0.1)), rng.choice(odd))

    for _ in range(2500):
        letters = rng.choice(kinds)
        a, b = text(letters), text(letters if rng.random() < 0.7 else rng.choice(kinds))
        alphabet = rng.choice(["auto"] * 8 + ["dna", "rna", "protein", "text"])
        function = rng.choice([*FUNCTIONS, seqcmp.align, seqcmp.align])
        check(function, a, b, alphabet=alphabet, ignore_case=rng.random() < 0.2)
    for a, b in ("AC-GT", "AC.GT"), ("MK-LV", "MKEL-"), ("ACGT", "ACG"):
        check(seqcmp.distance, a, b, "hamming")


@pytest.mark.parametrize("function", FUNCTIONS)
def test_every_kind_of_sequence(function):
    def record(letters):
        qualities = {"phred_quality": list(range(len(letters)))}
        return SeqRecord(Seq(letters), "read", annotations={"topology": "circular"}, letter_annotations=qualities)

    kinds = str, str.encode, lambda letters: bytearray(letters.encode()), Seq, MutableSeq, record, np.str_
    pairs = ("GATTACA", "gatcuca"), ("MKVLA", "MKLA"), ("ACGT-ACGT", "ACGACGT"), ("kitten", "sitting")
    for (a, b), first, second in product(pairs, kinds, kinds[::2]):
        check(function, first(a), second(b), is_quick=True)
        check(function, second(a), first(b), is_quick=True)
    for odd in None, 3, ["A", "C"], b"AC\xe9", "\ud800", Seq(None, 3), SeqRecord(None), "A" * 8193:
        check(function, odd, "ACGT")
        check(function, "ACGT", odd)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_no_keyword_is_overlooked(function):
    """Each is tried with values that suit it, or suit another, or are equal to one that has just been cached."""
    values = [1, 1.0, True, 0, False, -2, 0.5, "1", Decimal("sNaN"), Fraction(1, 3), np.int64(2), 10**7, None, [2, 3]]
    values += ["both", "skip", "text", "protein", "local", "gotoh", "indel", "codon", "a", "a-end", "PAM30", "9G", {}]
    keywords = list(inspect.signature(function).parameters)[2:]
    for keyword, value, pair in product(keywords, values, [("TTGACNTAGGCAT", "CCTAGGTCAA"), ("MKVLJ", "kv")]):
        check(function, *pair, **{keyword: value})


def test_letters_that_the_matrix_lacks_are_warned_of_each_time():
    for _ in range(2):
        check(seqcmp.score, "MKVLE", "MKLE", is_quick=True)
        with pytest.warns(seqcmp.SeqcmpWarning, match="has no"):
            seqcmp.score("MKVLE", "MKULE")


def test_the_settings_are_those_of_align_in_order():
    wanted = [(each.name, each.default) for each in inspect.signature(seqcmp.align).parameters.values()][2:]
    assert list(AlignSettings._field_defaults.items()) == wanted
    assert [(each.name, each.default) for each in inspect.signature(seqcmp.Aligner).parameters.values()] == wanted
    for function in seqcmp.score, seqcmp.align:
        with (
            mock.patch.object(fast, "scorings_of", side_effect=StopIteration) as called,
            pytest.raises(StopIteration),
        ):
            function("A", "A", **{name: name for name, _ in wanted})
        called.assert_called_once_with(AlignSettings._fields)


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize("name", ["sse9", "PORTABLE", ""])
def test_the_instruction_set_is_checked_as_ever(function, name, monkeypatch):
    monkeypatch.setenv("SEQCMP_SIMD", name)
    check(function, "GATTACA", "GATCA")
