"""The fields and formats of distances that are measured pair by pair."""

from collections.abc import Iterable, Iterator
from functools import partial
from math import inf, isfinite

from seqcmp.model.distance_model import DistanceModel
from seqcmp.model.distance_table import DistanceTable
from seqcmp.model.edits import Distance
from seqcmp.model.numbers import plain_number
from seqcmp.output.escaping import pictured, visible
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette
from seqcmp.output.terminal.header import write_header
from seqcmp.output.terminal.summary import number_writer
from seqcmp.output.terminal.table import write_table
from seqcmp.output.view import Fields, View, Writer

COLUMNS = ("a", "b", "metric", "algorithm", "distance")


class _NearView(View[Distance]):
    """Leaves out the pairs beyond the limit."""

    def write(self, out: OutputStream, results: Iterable[Distance], format_name: str) -> None:
        super().write(out, (result for result in results if result.value != inf), format_name)


class TablesView(View[DistanceTable]):
    """Writers that take many pairs at once, even for JSON and TSV."""

    def __init__(self, **writers: Writer[DistanceTable]) -> None:
        super().__init__(COLUMNS, lambda table: {}, lambda table: {}, writers)

    def write(self, out: OutputStream, results: Iterable[DistanceTable], format_name: str) -> None:
        self.writers[format_name](out, results)


def pair_view(model: DistanceModel, scripted: bool) -> View[Distance]:
    """Without scripts, its text is for one pair."""

    def fields(result: Distance) -> Fields:
        value = plain_number(result.value) if isfinite(result.value) else None
        found = dict(zip(COLUMNS, (result.a.id, result.b.id, model.metric, result.algorithm, value), strict=True))
        return found if result.script is None else found | {"cigar": result.script.cigar}

    def long_fields(result: Distance) -> Fields:
        return {} if result.script is None else {"script": list(edit_fields(result, model))}

    if scripted:
        return _NearView((*COLUMNS, "cigar"), fields, long_fields, {"text": partial(write_scripts, model=model)})
    return _NearView(COLUMNS, fields, long_fields, {"text": number_writer(fields, ["distance"], True)})


def edit_fields(result: Distance, model: DistanceModel) -> Iterator[Fields]:
    """Where a sequence has no letter in an edit, its position is that of the letter before, or 0."""
    assert result.script is not None
    for (op, a_index, b_index, old, new), cost in zip(result.script, result.script.costs, strict=True):
        fields = {
            "op": op,
            "a_position": result.a.before + a_index + (op != "insert"),
            "b_position": result.b.before + b_index + (op != "delete"),
            "old": old,
            "new": new,
        }
        yield fields | {"cost": cost} if _costs_vary(model) else fields


def write_scripts(out: OutputStream, results: Iterable[Distance], model: DistanceModel) -> None:
    metric = visible(f"{model.description}, {model.encoder.alphabet.label}")
    headings = ["edit", "in A", "in B", "old", "new", *["cost"] * _costs_vary(model)]
    for index, result in enumerate(results):
        assert result.script is not None
        out.write("\n\n" if index or out.continues else "")
        distance = out.paint(str(plain_number(result.script.distance)), palette.HEADING)
        ids = [("A", visible(result.a.id)), ("B", visible(result.b.id))]
        write_header(out, [*ids, ("Distance", f"{distance} ({metric})")])
        if len(result.script):
            out.write("\n")
            write_table(out, headings, map(_cells, edit_fields(result, model)), {1, 2, 5})


def _costs_vary(model: DistanceModel) -> bool:
    return model.weights is not None or model.ambiguous != "literal"


def _cells(edit: Fields) -> list[str]:
    def place(position: int, letter: str | None) -> str:
        return f"after {position}" if letter is None else str(position)

    def shown(letter: str | None) -> str:
        return "" if letter is None else pictured(letter).replace(" ", "\N{OPEN BOX}")

    old, new = edit["old"], edit["new"]
    return [
        edit["op"],
        place(edit["a_position"], old),
        place(edit["b_position"], new),
        shown(old),
        shown(new),
        *([str(edit["cost"])] if "cost" in edit else []),
    ]
