"""Writes two files' difference in the form asked for. Equal or binary ones are answered before NumPy is loaded."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from seqcmp.cli.options import ALL_ENGINES
from seqcmp.cli.run import Run
from seqcmp.model.diff_rules import DiffRules
from seqcmp.output.diff.plain_style import PlainDiffStyle
from seqcmp.output.diff.summary import dated_name, stat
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
class DiffWriter:
    run: Run
    form: DiffForm
    rules: DiffRules
    algo: str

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
                self.run.out.binary.write(self._style(old, new).line(b"%b %b and %b differ" % (subject, *names)))
        elif self.algo == ALL_ENGINES:
            self._write_timings(old, new)
        elif differ or self.form.side_by_side:
            self.run.out.binary.writelines(self._parts(self._difference(old, new), old, new))
        return differ

    def _difference(self, old: DiffFile, new: DiffFile) -> Difference:
        from seqcmp.compare.diff import DiffComparer

        with self.run.showing_progress() as resources:
            return DiffComparer(self.rules, self.algo).difference(old.content, new.content, resources)

    def _parts(self, difference: Difference, old: DiffFile, new: DiffFile) -> Iterable[bytes]:
        from seqcmp.output.diff.patch import normal, unified
        from seqcmp.output.diff.words import marked_words

        if self.form.side_by_side:
            from seqcmp.output.diff.columns import side_by_side

            return side_by_side(difference, self._terminal_style(old, new), not self.form.suppress_common_lines)
        diff_style = self._style(old, new)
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

    def _style(self, old: DiffFile, new: DiffFile) -> PlainDiffStyle:
        return (
            self._terminal_style(old, new) if self.run.out.color or self.run.out.binary.isatty() else PlainDiffStyle()
        )

    def _terminal_style(self, old: DiffFile, new: DiffFile) -> TerminalDiffStyle:
        from seqcmp.compare.diff import changed_spans
        from seqcmp.output.diff.terminal_style import TerminalDiffStyle

        all_crlf = all(file.content.count(b"\n") == file.content.count(b"\r\n") for file in (old, new))
        return TerminalDiffStyle(self.run.out, partial(changed_spans, rules=self.rules), all_crlf)

    def _write_timings(self, old: DiffFile, new: DiffFile) -> None:
        from seqcmp.compare.diff import DiffComparer
        from seqcmp.model.block import Block
        from seqcmp.model.record import Record
        from seqcmp.output.fields import Field
        from seqcmp.output.view import View

        a, b = (Record(file.name, file.content.decode("latin-1")) for file in (old, new))
        view = View([Field("changed", lambda found: found.deleted + found.inserted)], {}, "changed")
        self.run.write_block(DiffComparer(self.rules, self.algo), view, Block.crossed([a], [b]))
