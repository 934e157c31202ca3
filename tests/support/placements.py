"""Seeded targets and queries that try to hide the best alignment from a filter of seeds."""

import random
from pathlib import Path

from pairs import DNA, mutated, random_letters

CODES = "NNNRYKS"


def reverse_complement(text):
    return text.translate(str.maketrans("ACGTRYKM", "TGCAYRMK"))[::-1]


def substituted(text, positions, letters=None):
    changed = list(text)
    for position in positions:
        changed[position] = letters or DNA[(DNA.find(changed[position]) + 1) % 4]
    return "".join(changed)


def _traps(rng, query):
    """For each trap, the copies of the query that it plants. The likelier to be found comes first."""
    size = len(query)
    cut, step = rng.randrange(1, size), rng.choice((6, 7, 8, 10, 12, 12))
    everywhere = range(rng.randrange(step), size, step)
    some = sorted(rng.sample(range(size), rng.randrange(min(size // 10, 12) + 1)))
    clustered = substituted(query, range(size // 2, min(size // 2 + len(everywhere) + rng.randrange(3), size)))
    # In a seed's last letter and the next one's first, one edit breaks two.
    borders = range(step, size, 2 * step)
    return {
        "one copy": [mutated(rng, query, rng.choice((0, 0.01, 0.03, 0.08)))],
        "equal copies": [substituted(query, some)] * 3,
        "near copies": [mutated(rng, query, 0.015) for _ in range(4)],
        "both strands": [substituted(query, some), reverse_complement(substituted(query, some))],
        "a better copy with no long seed": [clustered, substituted(query, everywhere)],
        "a deletion in every seed": [clustered, "".join(x + "G" * (at in everywhere) for at, x in enumerate(query))],
        "insertions across borders": [
            clustered,
            "".join(x for at, x in enumerate(query) if at not in borders and at + 1 not in borders),
        ],
        "a code in every seed": [substituted(query, some), substituted(query, everywhere, rng.choice(CODES))],
        "a run of N": [substituted(query, some), query[:cut] + "N" * rng.randrange(2, 30) + query[cut + 9 :]],
        "a long run of N": [substituted(query, some), "N" * (size + 20)],
        "a long deletion": [substituted(query, some), query[:cut] + random_letters(rng, 18 * len(some)) + query[cut:]],
        "a long insertion": [clustered, query[:cut] + query[cut + rng.randrange(1, 40) :]],
        "short ends": [substituted(query, some), query[rng.randrange(14) : size - rng.randrange(14)]],
        "a chimera": [query[:cut], reverse_complement(query[cut:])],
        "in tandem": [mutated(rng, query * 3, 0.01)],
        "absent": [],
    }


def _query(rng):
    size = rng.choice((3, 11, 12, 24, 36, 60, 100, 150, 151, 300))
    kind = rng.randrange(8)
    if kind == 0:
        return mutated(rng, random_letters(rng, rng.choice((1, 2, 5, 12, 31))) * size, 0.02)[:size].ljust(size, "A")
    return random_letters(rng, size)


def hidden_queries(seed, count=6):
    """A target, and queries that each have a trap in it. Copies lie at its very ends too, or hang over them."""
    rng = random.Random(seed)
    queries, copies = [], []
    for _ in range(count):
        traps = _traps(rng, query := _query(rng))
        names = [name for name in traps if seed % 3 == 0 or not {"N", "code"} & set(name.split())]
        copies += traps[rng.choice(names)]
        if rng.random() < 0.15:
            query = substituted(query, rng.sample(range(len(query)), 2), rng.choice(CODES))
        queries.append(reverse_complement(query) if rng.random() < 0.3 else query)
    rng.shuffle(copies)
    spaced = [random_letters(rng, rng.choice((0, 1, 40, 400)) * bool(at)) + copy for at, copy in enumerate(copies)]
    target = "".join(spaced) or "A"
    return target[rng.choice((0, 0, 2, 9)) : len(target) - rng.choice((0, 0, 2, 9))], queries


def genome(seed, size=12_000):
    return random_letters(random.Random(seed), size)


def reads_of(text, count, rate=0.015, size=150):
    rng = random.Random(count)
    reads = [mutated(rng, text[at : at + size], rate) for at in rng.sample(range(len(text) - size), count)]
    return [reverse_complement(read) if at % 2 else read for at, read in enumerate(reads)]


def write(queries, targets):
    for name, texts in ("a", queries), ("b", targets):
        Path(f"{name}.fa").write_text("".join(f">{name}{at}\n{text}\n" for at, text in enumerate(texts)))
