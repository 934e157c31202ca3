"""The table of `--algo all`: one row for each engine."""

from collections.abc import Iterable
from dataclasses import replace

from seqcmp.model.engine_timing import EngineTiming
from seqcmp.output.fields import Field, field
from seqcmp.output.formats.tsv import bare_text
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.table import write_table
from seqcmp.output.view import View


def timings_view(view: View, one_pair: bool) -> View:
    """Wraps the view of a command."""
    (headline,) = view.named(view.headline)

    def of_result(inner: Field) -> Field:
        def get(timing: EngineTiming) -> object:
            if timing.result is not None:
                return inner.get(timing.result)
            return (view.ids(timing.block) | {"algorithm": timing.algorithm}).get(inner.name)

        return replace(inner, get=get)

    def cells(timing: EngineTiming) -> list[object]:
        if timing.result is None:
            outcome = ["", "", f"skipped: {timing.skipped}"]
        else:
            note = "" if timing.exact else "a heuristic"
            outcome = [bare_text(headline.get(timing.result)), f"{timing.seconds:.4f}", note]
        return [*([] if one_pair else view.ids(timing.block).values()), timing.algorithm, *outcome]

    def write_text(out: OutputStream, timings: Iterable[EngineTiming]) -> None:
        headings = [*([] if one_pair else ["a", "b"]), "engine", headline.name, "seconds", "note"]
        write_table(out, headings, map(cells, timings), {len(headings) - 3, len(headings) - 2})

    fields = [
        *(of_result(each) for each in view.fields if not each.is_long),
        Field("seconds", lambda timing: timing.seconds and round(timing.seconds, 6)),
        field("skipped"),
        *(of_result(each) for each in view.fields if each.is_long),
    ]
    return View(fields, {"text": write_text})
