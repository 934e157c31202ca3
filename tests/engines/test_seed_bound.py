"""The inequality of seeds/bound.py, on alignments whose few edits are the cheapest ways to break seeds."""

import random
from itertools import groupby

import numpy as np
import pytest

from seqcmp.engines.seeds.bound import LossBound
from seqcmp.engines.seeds.target import Target
from seqcmp.model.scoring import table_scoring

LETTERS = 6  # four bases and two codes


def random_scoring(rng):
    low = rng.choice((2, 8, 40))
    table = np.array([[rng.randint(-low, -low // 2) for _ in range(LETTERS)] for _ in range(LETTERS)])
    table[range(4), range(4)] = rng.choices(rng.choice(([1], [5], [2, 3, 9])), k=4)
    table[:4, 4:] = rng.choice((-low, -1, 0, 1))
    opening = rng.choice((0, 1, 4, 10, 20, 60))
    return table_scoring(opening, min(opening, rng.choice((0, 1, 1, 3, 60))), table)


def random_columns(rng, query, seed_length, local):
    """Pairs of a row of the query and a code of the target. Either is None in a gap."""
    first, stop = (rng.choice((0, 1, seed_length + 1)) * local for _ in range(2))
    columns = [(row, query[row]) for row in range(first, len(query) - stop)]
    kinds = rng.sample(["different", "code", "insertion", "deletion"], rng.randint(1, 2))
    for _ in range(rng.randrange(5)):
        at = rng.randrange(seed_length, len(columns), seed_length) - first % seed_length - rng.randrange(2)
        size, kind = rng.choice((1, 1, 2, 2, seed_length + 2)), rng.choice(kinds)
        if kind == "deletion":
            columns[at:at] = [(None, rng.randrange(4))] * size
            continue
        letter = {"different": rng.randrange(4), "code": rng.choice((4, 5)), "insertion": None}[kind]
        columns[at : at + size] = [(row, code if row is None else letter) for row, code in columns[at : at + size]]
    return columns


def score_and_gaps(columns, query, scoring):
    """With the letters of each gap, negative for an insertion."""
    score, gaps = 0, []
    for sign, run in groupby(columns, lambda column: (column[0] is None) - (column[1] is None)):
        pairs = list(run)
        if sign:
            score -= scoring.open + (len(pairs) - 1) * scoring.extend
            gaps.append(sign * len(pairs))
        else:
            score += sum(scoring.table[query[row], code] for row, code in pairs)
    return score, gaps


@pytest.mark.parametrize("local", [False, True])
def test_no_alignment_breaks_more_seeds_than_its_loss_pays_for(local):
    rng, tight = random.Random(local), 0
    for trial in range(2500):
        scoring, length = random_scoring(rng), rng.choice((3, 6, 12))
        query = rng.choices(range(4), k=7 * length)
        columns = random_columns(rng, query, length, local)
        score, gaps = score_and_gaps(columns, query, scoring)
        target = Target(bytes([*(code for _, code in columns if code is not None), *[0] * 200]))
        bound = LossBound(target, scoring, LETTERS, local)
        loss = bound.ceilings[query].sum() - score
        price, rate, budget, spread = bound.terms(length, np.array([len(query)]), np.array([loss]))[0].tolist()

        windows = {tuple(columns[at : at + length]) for at in range(len(columns))}
        seeds = [tuple(enumerate(query[row : row + length], row)) for row in range(0, len(query), length)]
        broken = sum(seed not in windows for seed in seeds)
        charged = price * broken + rate * sum(map(abs, gaps))
        assert price == 0 or charged <= budget, trial
        assert np.ptp(np.cumsum([0, *gaps])) <= spread, trial
        tight += 0 < charged == budget
    assert tight > 30
