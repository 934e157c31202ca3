"""A grid of distances as tab-separated values, and in PHYLIP's format."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from math import isnan

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.distance_model import DistanceModel
from seqcmp.model.edits import Distance
from seqcmp.model.errors import SeqcmpError, advise
from seqcmp.output.distance.grid import Grid, Results
from seqcmp.output.distance.text import write_shaded
from seqcmp.output.fields import distinct
from seqcmp.output.formats.bulk_rows import Column, Texts, write_rows
from seqcmp.output.formats.checks import check_name, unfit_name
from seqcmp.output.formats.tsv import tsv_cell, tsv_id
from seqcmp.output.html.writers import heat_map_writers
from seqcmp.output.stream import OutputStream
from seqcmp.output.view import View

_NAME_WIDTH = 10
_TREE_PUNCTUATION = "():;,[]"


def grid_view(model: DistanceModel, grid: Grid, strict_names: bool) -> View:
    def write_matrix(out: OutputStream, results: Results) -> None:
        heading = "\t".join(["", *map(tsv_id, grid.b_ids)])
        _write_grid(out, grid, grid.stretches(results, model.self_value), heading, list(map(tsv_id, grid.a_ids)), "\t")

    def write_phylip(out: OutputStream, results: Results) -> None:
        names = _phylip_names(grid.a_ids, strict_names)
        _write_grid(out, grid, grid.stretches(_defined(results, model)), f"{len(names):5}", names, " ")

    text = partial(write_shaded, model=model, grid=grid)
    return View((), {"text": text, "matrix": write_matrix, "phylip": write_phylip, **heat_map_writers(model, grid)})


def _write_grid(
    out: OutputStream,
    grid: Grid,
    stretches: Iterator[tuple[int, NDArray[np.float64]]],
    heading: str,
    labels: list[str],
    separator: str,
) -> None:
    """A stretch may start and end within a row."""
    first = list(islice(stretches, 1))  # so that a run that fails on its first pair prints nothing
    out.write(heading + "\n" if grid.is_headed else "")
    width = grid.width
    for start, values in chain(first, stretches):
        numbers, which = distinct(values)
        cells = [separator + tsv_cell(number) for number in numbers]
        # The cells that open and close a row get texts of their own.
        opening, closing = slice(-start % width, None, width), slice((-start - 1) % width, None, width)
        openings = zip(labels[-(-start // width) :], which[opening].tolist(), strict=False)
        _respell(cells, which, opening, [label + cells[each] for label, each in openings])
        _respell(cells, which, closing, [cells[each] + "\n" for each in which[closing].tolist()])
        write_rows(out, [Column("", which, Texts(cells))], "")


def _respell(cells: list[str], which: NDArray[np.int64], places: slice, texts: list[str]) -> None:
    which[places] = len(cells) + np.arange(len(texts))
    cells += texts


def _phylip_names(ids: list[str], strict: bool) -> list[str]:
    """Padded, so that the relaxed form of short names is the strict one too."""
    owners: dict[str, str] = {}
    for whole in ids:
        check_name("PHYLIP", whole)
        name = whole[:_NAME_WIDTH] if strict else whole
        if strict and (not name.isascii() or set(name) & set(_TREE_PUNCTUATION)):
            raise unfit_name("strict PHYLIP", whole, f"a name is ASCII, without any of {_TREE_PUNCTUATION}")
        if set(name) & set(_TREE_PUNCTUATION):
            advise(
                "tree punctuation",
                f"the id {whole!r} holds one of {_TREE_PUNCTUATION}, which tree builders refuse or take for part of "
                "the tree; rename such records",
            )
        if owners.get(name) == whole:
            raise unfit_name("PHYLIP", whole, "two records have it, and names must be unique")
        if name in owners:
            raise SeqcmpError(
                f"the ids {owners[name]!r} and {whole!r} clash as {name!r} in the ten characters of strict PHYLIP; "
                "rename one, or drop --strict-names"
            )
        owners[name] = whole
    return [name.ljust(_NAME_WIDTH) for name in owners]


def _defined(results: Results, model: DistanceModel) -> Results:
    for result in results:
        for each in [result] if isinstance(result, Distance) else result.part(np.isnan(result.value)):
            if isnan(each.value) and each.a.index != each.b.index:
                raise model.undefined(each.a.id, each.b.id, "PHYLIP has no NA", "use --format matrix")
        yield result
