"""Every engine of `find`, on every instruction set, against brute force."""

import random
from functools import cache

import pytest
from backends import backends
from occurrences import ANYTHING, check_sites, reverse_complement
from pairs import DNA, MANY_LETTERS, PROTEIN, mutated, random_letters

import seqcmp
from seqcmp.engines.find.catalog import FIND

# For each kind of input: its alphabet, its plain letters, and its codes.
KINDS = {
    "dna": ("dna", DNA, ""),
    "two bases": ("dna", "AT", ""),
    "codes": ("dna", DNA, "NRYSWKMBDHV"),
    "protein": ("protein", PROTEIN, "XBZJ*"),
    "text": ("text", "ab N-", ""),
    "many letters": ("text", MANY_LETTERS, ""),
}
both_distances = pytest.mark.parametrize("distance", ["mismatches", "edits"])


def planted(rng, patterns, length, letters, rate):
    """Random letters, with changed copies of the patterns among them and at both ends."""
    pieces = []
    while sum(map(len, pieces)) < length:
        copy = mutated(rng, rng.choice(patterns), rng.choice((0, rate, 2 * rate)), letters)
        pieces += [random_letters(rng, rng.choice((0, 1, 5, length // 8)), letters), copy]
    return "".join(pieces[1:])


def with_codes(rng, letters, codes):
    return "".join(rng.choice(codes) if codes and rng.random() < 0.15 else letter for letter in letters)


def small_cases(kind):
    alphabet, letters, codes = KINDS[kind]
    rng = random.Random(kind)
    for _ in range(25):
        plain = [random_letters(rng, rng.choice((1, 3, 4, 5, 8, 11, 14)), letters)]
        plain.append((random_letters(rng, rng.randint(1, 3), letters) * 14)[: rng.randint(len(plain[0]), 14)])
        patterns = [each[0] + with_codes(rng, each[1:], codes) for each in plain]
        plain += map(reverse_complement, plain[: 2 * (alphabet == "dna")])
        targets = [with_codes(rng, planted(rng, plain, size, letters, 0.15), codes) for size in (25, 0, 2, 12)]
        if kind == "many letters":
            targets.append(letters)
        fewest = min(sum(letter != ANYTHING[alphabet] for letter in each) for each in patterns)
        yield patterns, targets, rng.randrange(min(fewest, rng.choice((2, 4, 14)))), rng.random() < 0.4


@cache
def checked_small_answers(kind, distance):
    """Those of the plain engine, once brute force has confirmed them."""
    alphabet, answers = KINDS[kind][0], []
    for patterns, targets, limit, circular in small_cases(kind):
        settings = {distance: limit, "circular": circular, "alphabet": alphabet}
        sites = seqcmp.find(patterns, targets, algo="sellers", **settings)
        check_all(sites, patterns, targets, limit, distance, alphabet, circular)
        answers.append((patterns, targets, settings, sites))
    assert sum(len(sites) for *_, sites in answers) > 100
    return answers


def check_all(sites, patterns, targets, limit, distance, alphabet, circular=False):
    assert sites == sorted(sites, key=lambda site: (site.target, site.b_span, site.pattern, site.strand))
    checked = 0
    for number, pattern in enumerate(patterns):
        strands = {"+": pattern} | ({"-": reverse_complement(pattern)} if alphabet == "dna" else {})
        for strand, oriented in strands.items():
            for index, target in enumerate(targets):
                some = [site for site in sites if (site.pattern, site.strand, site.target) == (number, strand, index)]
                check_sites(some, oriented, target, limit, distance == "edits", alphabet, circular)
                checked += len(some)
    assert checked == len(sites)


@backends(FIND)
@both_distances
@pytest.mark.parametrize("kind", KINDS)
def test_small_cases(kind, distance, algo, instruction_set):
    for patterns, targets, settings, sites in checked_small_answers(kind, distance):
        assert seqcmp.find(patterns, targets, algo=algo, **settings) == sites, (patterns, targets, settings)


# Each passes a limit of the kernel: of the digits of a counter, of the longest suffix, or of a tile.
LARGE = [(22, 0, 400_000), (22, 3, 400_000), (23, 4, 200_000), (33, 8, 9000), (90, 2, 9000), (150, 31, 9000)]
LARGE += [(150, 32, 9000), (700, 260, 1200)]


@cache
def large_case(length, limit, size, distance):
    rng = random.Random(length + limit)
    patterns = [random_letters(rng, length), random_letters(rng, length - 12) + "ACGNNNAAAAAA"]
    copies = [each.replace("N", "C") for each in (*patterns, reverse_complement(patterns[0]))]
    pieces = []
    while sum(map(len, pieces)) < size:
        letters = list(rng.choice(copies))
        for position in rng.sample(range(length), limit + rng.choice((0, 0, 1))):
            changes = [DNA[DNA.index(letters[position]) - 1]] * 4 + ["", letters[position] + "G"] * (
                distance == "edits"
            )
            letters[position] = rng.choice(changes)
        pieces += [random_letters(rng, rng.randrange(150), rng.choice((DNA, DNA, "AAAAT", "N"))), "".join(letters)]
    target = "".join(pieces[1:])
    return patterns, target, seqcmp.find(patterns, target, algo="sellers", **{distance: limit})


@backends(FIND)
@both_distances
@pytest.mark.parametrize(("length", "limit", "size"), LARGE)
def test_large_cases_agree_with_the_plain_engine(length, limit, size, distance, algo, instruction_set):
    patterns, target, expected = large_case(length, limit, size, distance)
    assert len(expected) > size / (length + 75) / 4
    assert seqcmp.find(patterns, target, algo=algo, **{distance: limit}) == expected


@both_distances
def test_a_long_pattern_against_brute_force(distance):
    patterns, target, _ = large_case(90, 2, 9000, distance)
    for limit in 2, 9:
        sites = seqcmp.find(patterns, target[:700], **{distance: limit})
        assert sites
        check_all(sites, patterns, [target[:700]], limit, distance, "dna")


@both_distances
@pytest.mark.parametrize("kind", ["dna", "two bases", "codes"])
def test_a_reversed_or_rotated_target_has_the_same_sites(kind, distance):
    def seen(sites, place):
        return sorted((site.pattern, site.distance, site.matched, *place(site)) for site in sites)

    for patterns, (target, *_), limit, _ in small_cases(kind):
        settings, n = {distance: limit, "alphabet": "dna"}, len(target)
        forward, backward = (seqcmp.find(patterns, each, **settings) for each in (target, reverse_complement(target)))
        assert seen(forward, lambda site: (site.strand == "+", site.b_span[0])) == seen(
            backward, lambda site, n=n: (site.strand == "-", n - site.b_span[1])
        )
        whole, turned = (seqcmp.find(patterns, target[at:] + target[:at], circular=True, **settings) for at in (0, 7))
        assert seen(whole, lambda site: site.b_span[:1]) == seen(turned, lambda site, n=n: [(site.b_span[0] + 7) % n])


@both_distances
@pytest.mark.parametrize("letters", [1, 7, 30])
def test_the_cuts_between_blocks_do_not_show(distance, letters, monkeypatch):
    answers = checked_small_answers("two bases", distance)
    monkeypatch.setattr("seqcmp.compare.find.SiteFinder.block_letters", lambda self, patterns: letters)
    for patterns, targets, settings, sites in answers[: 4 * letters]:
        assert seqcmp.find(patterns, targets, **settings) == sites
