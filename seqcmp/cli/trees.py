"""The trees of `seqcmp distance`."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from seqcmp.cli.destination import lacks_unicode
from seqcmp.cli.formats import CHOOSING_SUFFIXES, FIGURE_FORMATS, SUFFIX_FORMATS
from seqcmp.cli.help import GENERAL
from seqcmp.cli.options import ALL_ENGINES, BatchOptions, Name, OutputOptions, is_given, section, suffix_of
from seqcmp.cli.run import Run
from seqcmp.compare.requests import DistanceRequest
from seqcmp.engines.trees.catalog import DEFAULT_METHOD, TREES
from seqcmp.model.errors import SeqcmpError, listed

if TYPE_CHECKING:
    from seqcmp.batch.pairing import Pairing
    from seqcmp.compare.distance import DistanceComparer
    from seqcmp.output.view import Writer

_TREE_FORMATS = ("text", "newick", *FIGURE_FORMATS)

tree_option = section(GENERAL)(
    "--tree",
    type=Name("kind of tree", TREES.engine_names),
    metavar="METHOD",
    help="Draw the tree of one input, or write it as newick: nj (neighbour joining, the default for newick), "
    "upgma or wpgma.",
)


def chosen_tree(method: str | None, output: OutputOptions) -> tuple[str | None, OutputOptions]:
    """The method, if a tree is wanted. The name of its file may set the format."""
    named = (SUFFIX_FORMATS | CHOOSING_SUFFIXES).get(suffix_of(output.output), "")
    if method is None:
        if output.format in ("png", "pdf"):
            raise SeqcmpError(f"{output.format.upper()} is for the figure of a tree; give --tree nj or --tree upgma")
        if output.format != "newick":
            return None, output
    if named in FIGURE_FORMATS and is_given("format") and output.format != named:
        raise SeqcmpError(f"{output.output} names a figure, but --format is {output.format}; change one of them")
    if named in _TREE_FORMATS and not (is_given("format") or output.fields):
        output = replace(output, format=named)
    if output.format not in _TREE_FORMATS:
        raise SeqcmpError(f"{output.format} cannot hold a tree; drop --tree, or use --format {listed(_TREE_FORMATS)}")
    if output.format in FIGURE_FORMATS and output.width:
        raise SeqcmpError("--width counts columns of text; drop it, and save SVG or PDF for a figure of any size")
    return method or DEFAULT_METHOD, output


def check_tree_options(inputs: int, request: DistanceRequest, script: bool, algo: str, batch: BatchOptions) -> None:
    if batch.shard:
        raise SeqcmpError("a tree cannot be joined from parts; drop --shard, and use --threads or --scheduler")
    if batch.paired:
        raise SeqcmpError("a tree needs every distance, and --paired measures only some; drop it, and give one input")
    if inputs > 1:
        raise SeqcmpError("a tree is of one input, and two were given; join them, as in `cat A B | seqcmp distance -`")
    if request.max_distance is not None:
        raise SeqcmpError("a tree needs every distance, and --max leaves some out; drop it")
    if script or algo == ALL_ENGINES:
        raise SeqcmpError(f"a tree has no place for what {'--script' if script else '--algo all'} gives; drop it")


def write_tree(run: Run, method: str, comparer: "DistanceComparer", pairing: "Pairing") -> None:
    from seqcmp.compare.advice.twilight import watch_for_chance
    from seqcmp.compare.trees import TreeBuilder
    from seqcmp.output.view import View

    name = run.output.format
    if name in ("png", "pdf") and run.out.binary.isatty():
        raise SeqcmpError(f"a {name.upper()} file cannot be shown here; add -o tree.{name}")
    model = comparer.model
    builder = TreeBuilder(model, method, [each for each, _ in pairing.queries()], run.resources)
    view = View((), {name: _writer(run.output)})
    run.write_pairs(
        comparer, view, pairing, watch=lambda results: iter([builder.build(watch_for_chance(model, results))])
    )


def _writer(output: OutputOptions) -> "Writer":
    if output.format == "newick":
        from seqcmp.output.formats.newick import write_newick

        return write_newick
    if output.format == "text":
        from seqcmp.output.trees.text import write_drawings

        return partial(write_drawings, is_ascii=lacks_unicode(output.output))
    from seqcmp.output.trees.figure import write_figures

    return partial(write_figures, output.format)
