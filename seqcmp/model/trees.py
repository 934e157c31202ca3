"""A tree of sequences. Nothing here recurses, since a tree may be as deep as it has leaves."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Self

from seqcmp.model.distance_model import DistanceModel


@dataclass(frozen=True)
class Phylogeny:
    """Nodes are numbered: the leaves first, in the order of the input, and the root last."""

    ids: list[str]
    parents: list[int]  # of each node but the root
    lengths: list[float]  # of the branches to those
    method: str
    is_rooted: bool  # if not, its root is only a node to write it from
    model: DistanceModel

    @property
    def root(self) -> int:
        return len(self.parents)

    @cached_property
    def children(self) -> list[list[int]]:
        """Of each node, in the order of their first leaves."""
        children: list[list[int]] = [[] for _ in range(self.root + 1)]
        for node in range(len(self.ids)):
            while node != self.root:
                siblings = children[self.parents[node]]
                siblings.append(node)
                if len(siblings) > 1:
                    break
                node = self.parents[node]
        return children

    @cached_property
    def preorder(self) -> list[int]:
        order, waiting = [], [self.root]
        while waiting:
            order.append(node := waiting.pop())
            waiting += reversed(self.children[node])
        return order

    def without_negative_branches(self) -> Self:
        return replace(self, lengths=[max(length, 0) for length in self.lengths])

    def midpoint_rooted(self) -> Self:
        """With a new root halfway along the longest path between two leaves. No branch may be negative."""
        if len(self.ids) == 2:
            return self
        below, rest = self._midpoint()
        path = [below]
        while path[-1] != self.root:
            path.append(self.parents[path[-1]])
        # The branches from there up to the old root turn round.
        parents, lengths = [*self.parents, 0], [*self.lengths, 0.0]
        for child, parent in pairwise(path):
            parents[parent], lengths[parent] = child, self.lengths[child]
        parents[below] = parents[path[1]] = self.root + 1
        lengths[below], lengths[path[1]] = rest, self.lengths[below] - rest
        return replace(self, parents=parents, lengths=lengths)

    def _midpoint(self) -> tuple[int, float]:
        """The node just below it, and how far below."""
        # Each node's distance to its farthest leaf, and the child that leads there.
        heights, towards = [0.0] * (self.root + 1), [0] * (self.root + 1)
        longest, top = -1.0, self.root
        for node in reversed(self.preorder):
            if reaches := sorted((heights[child] + self.lengths[child], child) for child in self.children[node]):
                heights[node], towards[node] = reaches[-1]
                if (through := reaches[-1][0] + reaches[-2][0]) >= longest:
                    longest, top = through, node
        below = towards[top]
        while heights[below] > longest / 2:
            below = towards[below]
        return below, min(longest / 2 - heights[below], self.lengths[below])
