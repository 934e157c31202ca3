"""Trees worked out from their definitions, and a form in which trees can be compared."""

from io import StringIO
from itertools import combinations

import numpy as np
from Bio import Phylo
from Bio.Phylo.TreeConstruction import DistanceMatrix, DistanceTreeConstructor


def read_newick(text):
    return Phylo.read(StringIO(text), "newick")


def biopython_tree(method, matrix, ids):
    triangle = DistanceMatrix(list(ids), [list(map(float, row[: at + 1])) for at, row in enumerate(matrix)])
    return getattr(DistanceTreeConstructor(), method)(triangle)


def clades_of(tree):
    """The length of the branch above each set of leaves."""
    return {
        frozenset(leaf.name for leaf in clade.get_terminals()): clade.branch_length
        for clade in tree.find_clades()
        if clade is not tree.root
    }


def unrooted(clades):
    """Each branch is named by the side that lacks the first leaf. The two at a root of two children become one."""
    leaves, splits = frozenset().union(*clades), {}
    for clade, length in clades.items():
        side = leaves - clade if min(leaves) in clade else clade
        splits[side] = splits.get(side, 0) + length
    return splits


def textbook_nj(matrix):
    clusters, clades, matrix = [frozenset([leaf]) for leaf in range(len(matrix))], {}, matrix.copy()
    while (count := len(clusters)) > 2:
        sums = matrix.sum(axis=1)
        criterion = (count - 2) * matrix - sums - sums[:, None] + np.diag([np.inf] * count)
        i, j = sorted(divmod(criterion.argmin(), count))
        clades[clusters[i]] = matrix[i, j] / 2 + (sums[i] - sums[j]) / (2 * count - 4)
        clades[clusters[j]] = matrix[i, j] - clades[clusters[i]]
        matrix[i] = matrix[:, i] = (matrix[i] + matrix[j] - matrix[i, j]) / 2
        matrix = np.delete(np.delete(matrix, j, 0), j, 1)
        clusters[i] |= clusters.pop(j)
    return unrooted(clades | {clusters[0]: matrix[0, 1], clusters[1]: 0})


def textbook_upgma(matrix):
    """Every mean is taken afresh, over the pairs of leaves."""
    heights, clades = {frozenset([leaf]): 0 for leaf in range(len(matrix))}, {}

    def mean(pair):
        return matrix[np.ix_(*map(list, pair))].mean()

    while len(heights) > 1:
        pair = min(combinations(heights, 2), key=mean)
        clades |= {each: mean(pair) / 2 - heights.pop(each) for each in pair}
        heights[pair[0] | pair[1]] = mean(pair) / 2
    return clades
