"""Planted genes, and an oracle for spliced alignment that tries every gap and intron in turn, on the letters."""

import re
from itertools import product
from typing import NamedTuple

from pairs import random_letters


class Scores(NamedTuple):
    match: float = 2
    mismatch: float = -4
    gap_open: float = 8
    gap_extend: float = 1
    intron: float = 30
    no_signal: float = 6
    min_intron: int = 30

    def of_pair(self, x, y):
        """A small letter of the transcript is in its tail."""
        if x.upper() not in "ACGT" or y not in "ACGT":
            return 0
        return self.mismatch if x.upper() != y else self.match * x.isupper()

    def of_gap(self, length):
        return self.gap_open + (length - 1) * self.gap_extend

    def of_intron(self, letters, direction):
        letters = letters if direction == "+" else reverse_complement(letters)
        thirds = {"GT": 0, "GC": 1, "AT": 1}.get(letters[:2], 3) + {"AG": 0, "AC": 1}.get(letters[-2:], 3)
        return self.intron + thirds * self.no_signal / 3


class Gene(NamedTuple):
    rna: str
    genome: str
    exons: list[tuple[int, int]]


def reverse_complement(letters):
    return letters.translate(str.maketrans("ACGTacgt", "TGCAtgca"))[::-1]


def planted(rng, exons, introns, flank=100, signal="GTAG"):
    """Of exons and introns with these lengths."""
    genome, spans = random_letters(rng, flank), []
    for exon, intron in zip(exons, [*introns, 0], strict=True):
        spans.append((len(genome), len(genome) + exon))
        genome += random_letters(rng, exon)
        genome += signal[:2] + random_letters(rng, intron - 4) + signal[2:] if intron else random_letters(rng, flank)
    return Gene("".join(genome[start:end] for start, end in spans), genome, spans)


def substituted(rng, letters, rate):
    return "".join(rng.choice("ACGT".replace(each, "")) if rng.random() < rate else each for each in letters)


def best_score(a, b, scores):
    """Of this strand of A."""
    best = 0
    for direction in "+-":
        skips = {}  # the least cost of leaving out b[start:end]
        for end in range(len(b)):
            for start in range(1, end):
                is_long = end - start >= scores.min_intron
                as_intron = [scores.of_intron(b[start:end], direction)] if is_long else []
                skips[start, end] = min([scores.of_gap(end - start), *as_intron])
        ending = {}  # in a pair
        for i, j in product(range(len(a)), range(len(b))):
            before = [0]
            if i and j:
                before += [ending[i - 1, j - 1]]
                before += [ending[k - 1, j - 1] - scores.of_gap(i - k) for k in range(1, i)]
                before += [ending[i - 1, k - 1] - skips[k, j] for k in range(1, j)]
            ending[i, j] = max(before) + scores.of_pair(a[i], b[j])
        best = max([best, *ending.values()])
    return best


def rescored(found, a, b, scores):
    """From the CIGAR and the letters. It checks the positions, the exons and the counts on the way."""
    (i, a_end), (j, b_end) = found.a_span, found.b_span
    if found.strand == "-":
        a, i, a_end = reverse_complement(a), len(a) - a_end, len(a) - i
    runs = [(int(length), operation) for length, operation in re.findall(r"(\d+)(\D)", found.cigar)]
    assert re.fullmatch("([=X]+([IDN][=X]+)*)?", "".join(operation for _, operation in runs))
    total, edges = 0, [j]
    for length, operation in runs:
        if operation == "N":
            assert length >= scores.min_intron
            total -= scores.of_intron(b[j : j + length], found.direction or "+")
            edges += [j, j + length]
        elif operation in "ID":
            total -= scores.of_gap(length)
        else:
            pairs = list(zip(a[i : i + length].upper(), b[j : j + length], strict=True))
            assert {x == y and x in "ACGT" for x, y in pairs} == {operation == "="}
            total += sum(map(scores.of_pair, a[i : i + length], b[j : j + length]))
        i, j = i + length * (operation not in "DN"), j + length * (operation != "I")
    assert (i, j) == (a_end, b_end)
    assert found.exons == (list(zip(edges[::2], [*edges[1::2], j], strict=True)) if runs else [])
    for count, operations in (found.length, "=XID"), (found.identities, "="), (found.gaps, "ID"):
        assert count == sum(length for length, operation in runs if operation in operations)
    return total
