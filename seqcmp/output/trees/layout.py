"""Where a tree's nodes are drawn, and what is said of it, in the terminal and in a figure alike."""

from math import floor, log10
from typing import NamedTuple

from seqcmp.model.metrics import SHARE_METRICS
from seqcmp.model.numbers import counted
from seqcmp.model.trees import Phylogeny
from seqcmp.output.escaping import visible

_TITLES = {"nj": "neighbour joining", "upgma": "UPGMA", "wpgma": "WPGMA"}
_UNITS = {"levenshtein": "edit", "indel": "edit", "hamming": "difference", "snps": "SNP"}
_BARS_ACROSS = 4  # at least


class Layout(NamedTuple):
    tree: Phylogeny  # as it is drawn
    depths: list[float]  # of each node, from the root
    rows: list[float]  # a leaf's is whole
    leaves: list[int]  # from the top down
    notes: list[tuple[str, str]]  # labelled, and safe to print

    @property
    def scale_bar(self) -> tuple[float, str]:
        """A round length and its caption. The length is 0 if every branch's is."""
        if not (most := max(self.depths) / _BARS_ACROSS):
            return 0, "every distance is 0"
        power = 10.0 ** floor(log10(most))
        length = next((step * power for step in (5, 2) if step * power <= most), power)
        model, number = self.tree.model, f"{length:,.{max(-floor(log10(length)), 0)}f}"
        if model.metric in SHARE_METRICS:
            return length, f"{number} {'substitutions' if model.saturates else 'differences'} per site"
        if model.normalize or model.metric not in _UNITS:
            return length, number
        return length, f"{number} {_UNITS[model.metric]}{'s' * (length != 1)}"


def layout_of(built: Phylogeny) -> Layout:
    tree = built if built.is_rooted else built.without_negative_branches().midpoint_rooted()
    depths, rows = [0.0] * (tree.root + 1), [0.0] * (tree.root + 1)
    for node in tree.preorder[1:]:
        depths[node] = depths[tree.parents[node]] + tree.lengths[node]
    leaves = [node for node in tree.preorder if node < len(tree.ids)]
    for row, leaf in enumerate(leaves):
        rows[leaf] = row
    for node in reversed(tree.preorder):
        if children := tree.children[node]:
            rows[node] = (rows[children[0]] + rows[children[-1]]) / 2
    return Layout(tree, depths, rows, leaves, _notes(built))


def _notes(tree: Phylogeny) -> list[tuple[str, str]]:
    model = tree.model
    root = "assumes one rate of change in all lineages" if tree.is_rooted else "unrooted; drawn from its midpoint"
    notes = [
        ("Tree", f"{_TITLES[tree.method]}, {counted(len(tree.ids), 'sequence')}"),
        ("Distance", f"{visible(model.description)}, {model.encoder.alphabet.label}"),
        ("Root", root),
    ]
    if negative := [length for length in tree.lengths if length < 0]:
        notes.append(("Branches", f"{len(negative):,} below 0 (down to {min(negative):.2g}), drawn as 0"))
    return notes
