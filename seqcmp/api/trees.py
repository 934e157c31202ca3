"""The public function for trees."""

from collections.abc import Iterable
from contextlib import closing
from io import BytesIO
from typing import TYPE_CHECKING

from seqcmp.api.arguments import Letters, listed_sequences, records_of
from seqcmp.compare.distance import DistanceComparer
from seqcmp.compare.distance_models import check_request, model_of
from seqcmp.compare.requests import DEFAULT_AMBIGUOUS, DistanceRequest, MatrixSource, ScoringRequest
from seqcmp.compare.trees import TreeBuilder
from seqcmp.engines.trees.catalog import DEFAULT_METHOD, TREES
from seqcmp.model.encoding import Encoder
from seqcmp.model.errors import SeqcmpError, check_choice
from seqcmp.model.numbers import Number
from seqcmp.model.resources import DEFAULT_MAX_MEMORY, Resources
from seqcmp.model.sizes import parse_size
from seqcmp.model.trees import Phylogeny

if TYPE_CHECKING:
    import Bio.Phylo.BaseTree
    from matplotlib.figure import Figure


class Tree:
    """A tree of sequences, which `str` draws.

    Public: `ids`, `method`, `rooted`, `newick`, `to_biopython()` and `figure()`.
    """

    def __init__(self, tree: Phylogeny) -> None:
        self._tree = tree
        self.ids, self.method, self.rooted = list(tree.ids), tree.method, tree.is_rooted

    def __repr__(self) -> str:
        return f"<Tree method={self.method!r} leaves={len(self.ids)}>"

    def __str__(self) -> str:
        from seqcmp.output.stream import OutputStream
        from seqcmp.output.trees.text import write_drawings

        write_drawings(OutputStream(file := BytesIO()), [self._tree])
        return file.getvalue().decode().removesuffix("\n")

    def _repr_html_(self) -> str:
        from seqcmp.output.html.notebook import drawing_html

        return drawing_html(str(self))

    @property
    def newick(self) -> str:
        from seqcmp.output.formats.newick import newick

        return newick(self._tree)

    def to_biopython(self) -> "Bio.Phylo.BaseTree.Tree":
        """The tree of `newick`, with its ids as they were given and every digit of its lengths."""
        from Bio.Phylo import BaseTree

        tree = self._tree
        clades = [BaseTree.Clade(length) for length in [*tree.lengths, None]]
        for clade, name in zip(clades, tree.ids, strict=False):
            clade.name = name
        for clade, children in zip(clades, tree.children, strict=True):
            clade.clades = [clades[child] for child in children]
        return BaseTree.Tree(clades[tree.root], rooted=tree.is_rooted)

    def figure(self) -> "Figure":
        from seqcmp.output.trees.figure import figure_of

        return figure_of(self._tree)


def tree(
    sequences: Iterable[Letters],
    method: str = DEFAULT_METHOD,
    *,
    metric: str = "levenshtein",
    ids: Iterable[str] | None = None,
    normalize: bool = False,
    ambiguous: str = DEFAULT_AMBIGUOUS,
    aligned: bool = False,
    circular: bool = False,
    sub_cost: Number | None = None,
    ins_cost: Number | None = None,
    del_cost: Number | None = None,
    matrix: "MatrixSource | None" = None,
    match: Number | None = None,
    mismatch: Number | None = None,
    gap_open: Number | None = None,
    gap_extend: Number | None = None,
    gap: Number | None = None,
    alphabet: str = "auto",
    ignore_case: bool = False,
    algo: str = "auto",
    max_memory: int | str = DEFAULT_MAX_MEMORY,
) -> Tree:
    """The tree of the sequences' distances, by "nj" (neighbour joining), "upgma" or "wpgma".

    `ids` names the leaves. Without it, a SeqRecord has its own id, and others are a, b, c and so on. Each
    other keyword means what the flag of that name means to `seqcmp distance`.
    """
    from seqcmp.batch.pairing import Pairing
    from seqcmp.batch.runners import pair_results
    from seqcmp.batch.threads import ThreadRunner

    check_choice("kind of tree", method, TREES.engine_names)
    request = DistanceRequest(metric, normalize, None, ambiguous, aligned, sub_cost, ins_cost, del_cost, circular)
    scoring = ScoringRequest(matrix, match, mismatch, gap_open, gap_extend, gap)
    check_request(request, scoring, scripted=False)
    if len(given := listed_sequences(sequences, "tree")) < 2:
        raise SeqcmpError(f"a tree needs two or more sequences, and got {len(given)}")
    chosen, records = records_of(given, alphabet, request.keeps_gaps)
    names = [record.id for record in records] if ids is None else ids
    if isinstance(names, str):
        raise TypeError("ids is a list of names, not one name")
    if len(names := list(map(str, names))) != len(records):
        raise SeqcmpError(f"there are {len(names):,} ids for {len(records):,} sequences; give one for each")
    for record, name in zip(records, names, strict=True):
        record.id = name

    model = model_of(request, scoring, Encoder(chosen, ignore_case)).as_distance()
    comparer, resources = DistanceComparer(model, algo, is_mirrored=True), Resources(parse_size(max_memory))
    comparer.check_engine()
    builder = TreeBuilder(model, method, names, resources)
    with closing(Pairing.of_records(chosen, records, in_memory=True)) as pairing:
        return Tree(builder.build(pair_results(ThreadRunner(resources), comparer, pairing)))
