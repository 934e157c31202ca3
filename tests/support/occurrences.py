"""What `find` must report, by brute force over every stretch of a target."""

import re

MEANINGS = {
    "dna": dict(zip("RYSWKMBDHV", ("AG", "CT", "CG", "AT", "GT", "AC", "CGT", "AGT", "ACT", "ACG"), strict=True)),
    "protein": {"B": "DN", "Z": "EQ", "J": "IL"},
    "text": {},
}
ANYTHING = {"dna": "N", "protein": "X", "text": None}


def reverse_complement(letters):
    return letters.translate(str.maketrans("ACGTRYKMBDHV", "TGCAYRMKVHDB"))[::-1]


def matches(mine, theirs, alphabet):
    return mine in (theirs, ANYTHING[alphabet]) or theirs in MEANINGS[alphabet].get(mine, "")


def occurrences(pattern, target, limit, edits, alphabet, circular=False):
    """The distance of each (start, end) that is within the limit. On a circle, an end may pass the length."""
    found = {}
    for start in range(len(target)):
        letters = (target[start:] + target[:start] * circular)[: len(pattern) + limit * edits]
        if not edits:
            if len(letters) == len(pattern):
                found[start, start + len(pattern)] = sum(
                    not matches(*pair, alphabet) for pair in zip(pattern, letters, strict=True)
                )
            continue
        column = list(range(len(pattern) + 1))
        for length, letter in enumerate(letters, 1):
            before, column = column, [length]
            for i, mine in enumerate(pattern):
                column.append(min(before[i] + (not matches(mine, letter, alphabet)), before[i + 1] + 1, column[i] + 1))
            found[start, start + length] = column[-1]
            if min(column) > limit:
                break
    return {span: distance for span, distance in found.items() if distance <= limit}


def is_inside(inner, outer):
    return inner != outer and outer[0] <= inner[0] and inner[1] <= outer[1]


def unrolled(spans, length, circular):
    """With their copies one turn earlier and later."""
    turns = (-length, 0, length) if circular else (0,)
    return {(start + turn, end + turn): value for (start, end), value in spans.items() for turn in turns}


def check_sites(sites, pattern, target, limit, edits, alphabet, circular=False):
    """`sites` are those of one pattern on one strand of one target, and `pattern` is turned to that strand."""
    expected = occurrences(pattern, target, limit, edits, alphabet, circular)
    reported = {site.b_span: site.distance for site in sites}
    assert len(reported) == len(sites)
    assert reported.items() <= expected.items()
    for site in sites:
        letters = (target * 2)[slice(*site.b_span)]
        assert site.matched == (reverse_complement(letters) if site.strand == "-" else letters)
        assert rescored(site.cigar, pattern, letters, alphabet) == site.distance
    if not edits:
        assert reported == expected
        return

    every, around = (unrolled(each, len(target), circular) for each in (expected, reported))
    for (start, end), distance in expected.items():
        assert any(s < end and start < e and d <= distance for (s, e), d in around.items())
    assert not any(is_inside(inner, outer) for inner in reported for outer in around)
    # There is a site for each tight occurrence that is in no other.
    tight = {x: d for x, d in expected.items() if not any(c <= d and is_inside(y, x) for y, c in every.items())}
    outer = unrolled(tight, len(target), circular)
    kept = {x: d for x, d in tight.items() if not any(is_inside(x, y) for y in outer)}
    assert sorted(kept.values()) == sorted(reported.values())
    for span, distance in kept.items():
        assert any(d == distance and (span == site or is_inside(span, site)) for site, d in around.items())


def rescored(cigar, pattern, letters, alphabet):
    operations = "".join(operation * int(count) for count, operation in re.findall(r"(\d+)([=XID])", cigar))
    mine, theirs = iter(pattern), iter(letters)
    for operation in operations:
        pair = None if operation == "D" else next(mine), None if operation == "I" else next(theirs)
        assert operation in "ID" or matches(*pair, alphabet) == (operation == "=")
    assert (next(mine, None), next(theirs, None)) == (None, None)
    return len(operations) - operations.count("=")
