"""The run of `seqcmp diff`. Files that are the same, or binary, are answered before NumPy is loaded."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from seqcmp.cli.options import ALL_ENGINES
from seqcmp.cli.progress import progress_reporter
from seqcmp.model.diff_rules import DiffRules
from seqcmp.model.resources import Listener, Resources
from seqcmp.output.diff.plain_style import PlainDiffStyle
from seqcmp.output.diff.summary import dated_name, stat
from seqcmp.output.stream import OutputStream
from seqcmp.reading.diff_files import DiffFile

if TYPE_CHECKING:
    from seqcmp.model.difference import Difference
    from seqcmp.output.diff.terminal_style import TerminalDiffStyle


@dataclass(frozen=True)
class DiffForm:
    unified: bool
    context: int | None
    normal: bool
    side_by_side: bool
    suppress_common_lines: bool
    stat: bool
    brief: bool
    labels: tuple[str, ...]


@dataclass(frozen=True)
class DiffRun:
    out: OutputStream
    form: DiffForm
    rules: DiffRules
    algo: str
    max_memory: int
    threads: int | None

    def write(self, old: DiffFile, new: DiffFile, as_text: bool, strips_returns: bool) -> bool:
        """Returns whether the files differ."""
        is_binary = not as_text and (old.is_binary or new.is_binary)
        if strips_returns and not is_binary:
            old, new = (file._replace(content=file.content.replace(b"\r\n", b"\n")) for file in (old, new))
        differ = old.content != new.content and (is_binary or not self.rules.same(old.content, new.content))
        if is_binary or self.form.brief:
            if differ:
                subject = b"Files" if self.form.brief else b"Binary files"
                names = self._labelled(os.fsencode(old.name), os.fsencode(new.name))
                self.out.binary.write(self._pen(old, new).line(b"%b %b and %b differ" % (subject, *names)))
        elif self.algo == ALL_ENGINES:
            self._write_trials(old, new)
        elif differ or self.form.side_by_side:
            self.out.binary.writelines(self._parts(self._difference(old, new), old, new))
        return differ

    def _resources(self, listener: Listener | None = None) -> Resources:
        from seqcmp.batch.threads import allowed_cores

        return Resources(self.max_memory, self.threads or allowed_cores(), listener)

    def _difference(self, old: DiffFile, new: DiffFile) -> Difference:
        from seqcmp.compare.diff import DiffComparer

        with progress_reporter() as progress:
            resources = self._resources(progress.update)
            return DiffComparer(self.rules, self.algo).difference(old.content, new.content, resources)

    def _parts(self, difference: Difference, old: DiffFile, new: DiffFile) -> Iterable[bytes]:
        from seqcmp.output.diff.patch import normal, unified
        from seqcmp.output.diff.words import marked_words

        if self.form.side_by_side:
            from seqcmp.output.diff.columns import side_by_side

            return side_by_side(difference, self._diff_style(old, new), not self.form.suppress_common_lines)
        diff_style = self._pen(old, new)
        if self.form.normal:
            return normal(difference, diff_style)
        if self.form.stat:
            names = self._labelled(os.fsencode(old.name), os.fsencode(new.name))
            return [stat(names, difference.deleted, difference.inserted, diff_style)]
        labels = self._labelled(dated_name(old.name, old.modified), dated_name(new.name, new.modified))
        context = 3 if self.form.context is None else self.form.context
        return (marked_words if self.rules.words else unified)(difference, labels, context, diff_style)

    def _labelled(self, *names: bytes) -> tuple[bytes, bytes]:
        old, new = *map(os.fsencode, self.form.labels), *names[len(self.form.labels) :]
        return old, new

    def _pen(self, old: DiffFile, new: DiffFile) -> PlainDiffStyle:
        return self._diff_style(old, new) if self.out.color or self.out.binary.isatty() else PlainDiffStyle()

    def _diff_style(self, old: DiffFile, new: DiffFile) -> TerminalDiffStyle:
        from seqcmp.compare.diff import changed_spans
        from seqcmp.output.diff.terminal_style import TerminalDiffStyle

        all_crlf = all(file.content.count(b"\n") == file.content.count(b"\r\n") for file in (old, new))
        return TerminalDiffStyle(self.out, partial(changed_spans, rules=self.rules), all_crlf)

    def _write_trials(self, old: DiffFile, new: DiffFile) -> None:
        from seqcmp.batch.all_engines import AllEngines
        from seqcmp.compare.diff import DiffComparer
        from seqcmp.model.record import Record
        from seqcmp.output.timings import trials_view
        from seqcmp.output.view import View

        a, b = (Record(file.name, file.content.decode("latin-1")) for file in (old, new))
        view: View[Difference] = View(
            ["changed"], lambda each: {"changed": each.deleted + each.inserted}, lambda _: {}, {}
        )
        trials = AllEngines(DiffComparer(self.rules)).compare(a, b, self._resources())
        trials_view(view, "changed", one_pair=True).write(self.out, trials, "text")
