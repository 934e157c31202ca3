"""Each tree engine against its definition, and against Biopython's constructor."""

import numpy as np
import pytest
from phylogenies import biopython_tree, clades_of, textbook_nj, textbook_upgma, unrooted

from seqcmp.engines.trees.catalog import TREES
from seqcmp.engines.trees.task import TreeTask
from seqcmp.model.resources import Resources


def solved(method, matrix, listener=None):
    triangle = matrix[np.tril_indices(len(matrix), -1)].astype(float)
    return TREES.solve(TreeTask(method, len(matrix), triangle, Resources(listener=listener)))[1]


def clades(method, matrix, name=int):
    parents, lengths = solved(method, matrix)
    below = [frozenset([name(leaf)] if leaf < len(matrix) else []) for leaf in range(len(parents) + 1)]
    for node, parent in enumerate(parents):
        below[parent] |= below[node]
    return dict(zip(below, lengths.tolist(), strict=False))


def symmetric(values):
    return np.tril(values, -1) + np.tril(values, -1).T


def random_matrix(seed, size, kind):
    rng = np.random.default_rng([seed, size])
    if kind == "points":
        points = rng.normal(size=(size, 3))
        return np.linalg.norm(points - points[:, None], axis=2)
    if kind == "star":
        arms = rng.random(size)
        return symmetric(arms + arms[:, None] + rng.random((size, size)) / 100)
    return symmetric(rng.integers(0, 5, (size, size)) if kind == "ties" else rng.random((size, size)))


def paths_of_random_tree(seed, size, steps):
    """With its branches. Each has one of `steps` as its length."""
    rng, matrix, branches = np.random.default_rng(seed), np.zeros((size, size)), {}
    clusters = [frozenset([leaf]) for leaf in range(size)]
    while len(clusters) > 1:
        pair = [clusters.pop(rng.integers(len(clusters))) for _ in range(2)]
        for each in pair:
            branches[each], is_inside = float(rng.choice(steps)), np.isin(np.arange(size), list(each))
            matrix += branches[each] * (is_inside != is_inside[:, None])
        clusters.append(pair[0] | pair[1])
    return matrix, unrooted(branches)


@pytest.mark.parametrize("kind", ["points", "any", "ties"])
@pytest.mark.parametrize("size", [2, 3, 4, 5, 7, 12, 25])
def test_biopython_agrees_even_on_ties(size, kind):
    for seed in range(6):
        matrix, ids = random_matrix(seed, size, kind), list(map(str, range(size)))
        joined, averaged = (clades_of(biopython_tree(method, matrix, ids)) for method in ("nj", "upgma"))
        assert unrooted(clades("nj", matrix, str)) == pytest.approx(unrooted(joined))
        assert clades("wpgma", matrix, str) == pytest.approx(averaged)


@pytest.mark.parametrize("kind", ["points", "any", "star"])
@pytest.mark.parametrize("size", [2, 3, 4, 9, 30])
def test_upgma_takes_the_mean_over_pairs_of_leaves(size, kind):
    matrix = random_matrix(0, size, kind)
    assert clades("upgma", matrix) == pytest.approx(textbook_upgma(matrix))


def test_upgma_and_wpgma_part_at_four_leaves():
    """The last leaf is 10, 10 and 16 from the others: a mean of 12, or by halves of 13."""
    matrix = symmetric(np.array([[0, 0, 0, 0], [2, 0, 0, 0], [4, 4, 0, 0], [10, 10, 16, 0]]))
    assert [clades(method, matrix)[frozenset([3])] for method in ("upgma", "wpgma")] == [6, 6.5]


@pytest.mark.parametrize("kind", ["points", "any", "star"])
def test_the_rows_that_nj_skips_hold_no_better_pair(kind):
    matrix = random_matrix(1, 450, kind)
    assert unrooted(clades("nj", matrix)) == pytest.approx(textbook_nj(matrix))


@pytest.mark.parametrize("steps", [[0.1, 0.7, 3], [0, 0, 1, 2]])
@pytest.mark.parametrize("size", [4, 40, 400])
def test_nj_recovers_a_tree_from_its_paths(size, steps):
    matrix, branches = paths_of_random_tree(size, size, steps)
    found = unrooted(clades("nj", matrix))
    assert {side: length for side, length in found.items() if length} == pytest.approx(
        {side: length for side, length in branches.items() if length}
    )


@pytest.mark.parametrize("method", TREES.engine_names)
@pytest.mark.parametrize("distance", [0, 0.1])
def test_equal_distances_give_a_star(method, distance):
    _, lengths = solved(method, np.full((300, 300), distance))
    assert lengths[:300] == pytest.approx(distance / 2)
    assert not lengths[300:].any()


@pytest.mark.parametrize("method", TREES.engine_names)
def test_a_listener_can_stop_an_engine(method):
    def stop(fraction):
        assert 0 <= fraction < 1
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solved(method, random_matrix(0, 1500, "any"), stop)
