"""The table of `--algo all`: one row for each engine."""

from collections.abc import Iterable
from typing import Any

from seqcmp.model.engine_timing import EngineTiming
from seqcmp.output.formats.tsv import tsv_cell
from seqcmp.output.stream import OutputStream
from seqcmp.output.terminal.table import write_table
from seqcmp.output.view import Fields, View


def trials_view(view: View[Any], headline: str, one_pair: bool) -> View[EngineTiming]:
    """Wraps the view of a command whose main number is the field `headline`."""

    def fields(trial: EngineTiming) -> Fields:
        known = {**trial.ids, "algorithm": trial.algorithm}
        if trial.result is None:
            return dict.fromkeys(view.columns) | known | {"seconds": None, "skipped": trial.skipped}
        return view.fields(trial.result) | {"seconds": round(trial.seconds, 6), "skipped": None}

    def long_fields(trial: EngineTiming) -> Fields:
        return {} if trial.result is None else view.long_fields(trial.result)

    def cells(trial: EngineTiming) -> list[object]:
        if trial.result is None:
            outcome = ["", "", f"skipped: {trial.skipped}"]
        else:
            note = "" if trial.exact else "a heuristic"
            outcome = [tsv_cell(view.fields(trial.result)[headline]), f"{trial.seconds:.4f}", note]
        return [*([] if one_pair else trial.ids.values()), trial.algorithm, *outcome]

    def write_text(out: OutputStream, trials: Iterable[EngineTiming]) -> None:
        headings = [*([] if one_pair else ["a", "b"]), "engine", headline, "seconds", "note"]
        write_table(out, headings, map(cells, trials), {len(headings) - 3, len(headings) - 2})

    return View((*view.columns, "seconds", "skipped"), fields, long_fields, {"text": write_text})
