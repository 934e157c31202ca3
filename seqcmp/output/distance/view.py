"""The fields and formats of distances that are listed pair by pair, and of edit scripts."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from seqcmp.model.distance_model import DistanceModel
from seqcmp.model.edits import Distance
from seqcmp.model.metrics import SITE_METRICS
from seqcmp.model.numbers import plain_number
from seqcmp.output.distance.text import readable
from seqcmp.output.escaping import pictured, visible
from seqcmp.output.fields import A_ID, B_ID, Field, extra_field, field, long_field
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal import palette
from seqcmp.output.terminal.header import write_header
from seqcmp.output.terminal.summary import number_writer, table_writer
from seqcmp.output.terminal.table import write_table
from seqcmp.output.view import View

_DISTANCE = field("distance", "value")


def distance_view(model: DistanceModel, scripted: bool, one_pair: bool) -> View:
    fields = [A_ID, B_ID, Field("metric", lambda result: model.metric), field("algorithm"), _DISTANCE]
    circle = [field("rotation"), field("exact")] * model.circular
    if not scripted:
        fields += circle + [extra_field("sites")] * (model.metric in SITE_METRICS)
        shown = field(model.metric, "value") if model.is_similarity else _DISTANCE
        text = number_writer(shown) if one_pair else table_writer([A_ID, B_ID], [shown], readable(model))
        return View(fields, {"text": text}, "distance")
    # With `--algo all`, a pair beyond the limit has a row, and no script.
    fields += [
        Field("cigar", lambda result: None if result.script is None else result.script.cigar),
        *circle,
        long_field("script", lambda result: None if result.script is None else list(_edits(result, model))),
    ]
    return View(fields, {"text": partial(_write_scripts, model=model)}, "distance")


def _edits(result: Distance, model: DistanceModel) -> Iterator[dict[str, Any]]:
    """Where a sequence has no letter in an edit, its position is that of the letter before, or 0."""
    assert result.script is not None
    for (op, a_index, b_index, old, new), cost in zip(result.script, result.script.costs, strict=True):
        fields = {
            "op": op,
            "a_position": result.a.before + _unrotated(a_index + (op != "insert"), result),
            "b_position": result.b.before + b_index + (op != "delete"),
            "old": old,
            "new": new,
        }
        yield fields | {"cost": cost} if _costs_vary(model) else fields


def _unrotated(position: int, result: Distance) -> int:
    return (position - 1 + result.rotation) % len(result.a.letters) + 1 if result.rotation else position


def _write_scripts(out: OutputStream, results: Iterable[Distance], model: DistanceModel) -> None:
    metric = visible(f"{model.description}, {model.encoder.alphabet.label}")
    headings = ["edit", "in A", "in B", "old", "new", *["cost"] * _costs_vary(model)]
    for index, result in enumerate(results):
        assert result.script is not None
        out.write("\n\n" if index or out.continues else "")
        distance = out.paint(str(plain_number(result.script.distance)), palette.HEADING)
        ids = [("A", visible(result.a.id)), ("B", visible(result.b.id))]
        rotation = [
            ("Rotation", f"{result.rotation:,} (A is read from position {result.a.before + result.rotation + 1:,})")
        ]
        write_header(out, [*ids, ("Distance", f"{distance} ({metric})"), *rotation * model.circular])
        if len(result.script):
            out.write("\n")
            write_table(out, headings, map(_cells, _edits(result, model)), {1, 2, 5})


def _costs_vary(model: DistanceModel) -> bool:
    return model.weights is not None or model.ambiguous != "literal"


def _cells(edit: dict[str, Any]) -> list[str]:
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
