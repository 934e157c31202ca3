"""Newick, by Olsen's grammar of 1990."""

import re
from collections.abc import Iterable

from seqcmp.model.errors import advise
from seqcmp.model.trees import Phylogeny
from seqcmp.output.escaping import visible
from seqcmp.output.stream import OutputStream

# Outside quotes an underscore stands for a space. A backslash stays outside, where no reader takes it for an escape.
_BARE = re.compile(r"[A-Za-z0-9.|/\\+-]+")
_MISREAD = re.compile(r"^'''|(?<!\\)(\\\\)*\\'")


def write_newick(out: OutputStream, trees: Iterable[Phylogeny]) -> None:
    for tree in trees:
        for name in tree.ids:
            if _MISREAD.search(_label(name)):
                advise(
                    "newick quotes",
                    f"the id {name!r} is quoted as Newick asks, but Biopython misreads an apostrophe at the start "
                    "of a label, and a backslash before a quote; rename such records",
                )
        out.write(newick(tree) + "\n")


def newick(tree: Phylogeny) -> str:
    pieces: list[str] = []
    waiting: list[int | str] = [";", tree.root]
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            pieces.append(item)
        elif item < len(tree.ids):
            pieces.append(_label(tree.ids[item]))
        else:
            pieces.append("(")
            for place, child in enumerate(reversed(tree.children[item])):
                waiting += [f":{tree.lengths[child]:.12g}{',' if place else ')'}", child]
    return "".join(pieces)


def _label(name: str) -> str:
    shown = visible(name)
    return shown if _BARE.fullmatch(shown) else "'" + shown.replace("'", "''") + "'"
