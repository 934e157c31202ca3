"""The writers of `--format html` and `svg`. A page's code is loaded only when one is written."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

from seqcmp.model.table import one_by_one
from seqcmp.output.stream import OutputStream
from seqcmp.output.view import Writer

if TYPE_CHECKING:
    from seqcmp.model.distance_model import DistanceModel
    from seqcmp.output.distance.grid import Grid
    from seqcmp.output.html.parts import Medium, Part
    from seqcmp.output.variants.text import Setting

Page = Callable[[Iterable[Any], "Medium", int | None], "list[Part]"]  # of the results, with any --width


def pair_writers() -> dict[str, Writer]:
    def page(results: Iterable[Any], medium: "Medium", width: int | None) -> "list[Part]":
        from seqcmp.output.html.alignments import pairs_page

        return pairs_page(one_by_one(results), medium, width)

    return _writers(page)


def multiple_writers() -> dict[str, Writer]:
    def page(results: Iterable[Any], medium: "Medium", width: int | None) -> "list[Part]":
        from seqcmp.output.html.alignments import multiple_page

        (alignment,) = results
        return multiple_page(alignment, medium, width)

    return _writers(page)


def variant_writers(setting: "Setting", is_summary: bool) -> dict[str, Writer]:
    def page(results: Iterable[Any], medium: "Medium", width: int | None) -> "list[Part]":
        from seqcmp.output.html.variants import variants_page

        return variants_page(list(results), medium, setting, is_summary)

    return _writers(page)


def heat_map_writers(model: "DistanceModel", grid: "Grid") -> dict[str, Writer]:
    def page(results: Iterable[Any], medium: "Medium", width: int | None) -> "list[Part]":
        from seqcmp.output.html.distances import distances_page

        return distances_page(results, medium, model, grid)

    return _writers(page)


def _writers(page: Page) -> dict[str, Writer]:
    def write(name: str, out: OutputStream, results: Iterable[Any]) -> None:
        from seqcmp.output.html.document import document
        from seqcmp.output.html.parts import Medium

        out.write(document(page(results, Medium(name), out.width), Medium(name)))

    return {name: partial(write, name) for name in ("html", "svg")}
