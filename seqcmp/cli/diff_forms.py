"""Writes two files' difference in the form asked for. Equal or binary ones are answered before NumPy is loaded."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

from seqcmp.cli.options import ALL_ENGINES
from seqcmp.cli.run import Run
from seqcmp.model.diff_rules import DiffRules
from seqcmp.output.diff.plain_style import PlainDiffStyle
from seqcmp.output.diff.summary import FileStat, dated_name, quoted, stat
from seqcmp.output.terminal import palette
from seqcmp.reading.diff_files import DiffFile, have_same_bytes, too_large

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
    report_identical_files: bool
    labels: tuple[str, ...]


@dataclass(frozen=True)
class DiffWriter:
    run: Run
    form: DiffForm
    rules: DiffRules
    algo: str
    as_text: bool
    strips_returns: bool
    command: str  # with its options as typed, which in folders heads each file's diff
    _stats: list[FileStat] = field(default_factory=list)

    def write(self, old: DiffFile, new: DiffFile, name: str | None = None) -> bool:
        """Returns whether the files differ. `name` is theirs within two folders."""
        is_binary = not self.as_text and (old.is_binary or new.is_binary)
        if self.strips_returns and not is_binary:
            old, new = (file._replace(content=file.content.replace(b"\r\n", b"\n")) for file in (old, new))
        differ = not have_same_bytes(old, new)
        shows_all = self.algo == ALL_ENGINES or (self.form.side_by_side and not self.form.suppress_common_lines)
        if not is_binary and (differ or shows_all):
            self._check_sizes(old, new)
            differ = differ and not (old.is_whole and new.is_whole and self.rules.same(old.content, new.content))
        names = self._labelled(os.fsencode(old.name), os.fsencode(new.name))
        if self.form.stat and differ and (name or not is_binary):
            self._count(old, new, quoted(name) if name else b" => ".join(dict.fromkeys(names)), is_binary)
        elif is_binary or self.form.brief:
            if differ:
                self.write_line(b"%b %b and %b differ" % (b"Files" if self.form.brief else b"Binary files", *names))
        elif self.algo == ALL_ENGINES:
            self._write_timings(old, new)
        elif differ or shows_all:
            parts = self._parts(self._difference(old, new), old, new)
            if name:
                heading = b" ".join([os.fsencode(self.command), *self._labelled(quoted(old.name), quoted(new.name))])
                self.write_line(heading, palette.HEADING)
            self.run.out.binary.writelines(parts)
        if self.form.report_identical_files and not differ:
            self.write_line(b"Files %b and %b are identical" % names)
        return differ

    def write_line(self, text: bytes, style: str = "") -> None:
        self.run.out.binary.write(self._style().line(text, style))

    def finish(self) -> None:
        """Writes the table of --stat, whose columns depend on every file."""
        if self._stats:
            self.run.out.binary.write(stat(self._stats, self._style()))

    def _check_sizes(self, *files: DiffFile) -> None:
        """Whether bytes differ can be told at any size."""
        if not self.form.brief or self.strips_returns or self.rules != DiffRules():
            for file in files:
                if not file.is_whole:
                    raise too_large(file.name)

    def _count(self, old: DiffFile, new: DiffFile, name: bytes, is_binary: bool) -> None:
        if is_binary:
            self._stats.append(FileStat(name, is_binary=True))
        else:
            difference = self._difference(old, new).without_ignored()
            self._stats.append(FileStat(name, difference.deleted, difference.inserted))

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
        labels = self._labelled(dated_name(old.name, old.modified), dated_name(new.name, new.modified))
        context = 3 if self.form.context is None else self.form.context
        return (marked_words if self.rules.words else unified)(difference, labels, context, diff_style)

    def _labelled(self, *names: bytes) -> tuple[bytes, bytes]:
        old, new = *map(os.fsencode, self.form.labels), *names[len(self.form.labels) :]
        return old, new

    def _style(self, *files: DiffFile) -> PlainDiffStyle:
        return self._terminal_style(*files) if self.run.out.color or self.run.out.binary.isatty() else PlainDiffStyle()

    def _terminal_style(self, *files: DiffFile) -> TerminalDiffStyle:
        from seqcmp.compare.diff import changed_spans
        from seqcmp.output.diff.terminal_style import TerminalDiffStyle

        all_crlf = all(file.content.count(b"\n") == file.content.count(b"\r\n") for file in files)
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
