"""How one command's results become each of its formats."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.block import Block
from seqcmp.model.errors import SeqcmpError, listed, suggestion
from seqcmp.model.table import one_by_one
from seqcmp.output.fields import Field
from seqcmp.output.formats.csv import CSV
from seqcmp.output.formats.json import JSON
from seqcmp.output.formats.tsv import TSV
from seqcmp.output.stream import OutputStream

Writer = Callable[[OutputStream, Iterable[Any]], None]

LINE_FORMATS = {"json": JSON, "tsv": TSV, "csv": CSV}


class Pairs(Protocol):
    """What a format may need to know of a run before its first result."""

    alphabet: Alphabet
    is_one_pair: bool
    continues: bool  # whether the output is to follow that of an earlier shard
    is_continued: bool  # whether that of a later one is to follow it

    def queries(self) -> list[tuple[str, int]]: ...
    def targets(self) -> list[tuple[str, int]]: ...


@dataclass(frozen=True)
class View:
    fields: Sequence[Field]  # in the order of JSON
    writers: Mapping[str, Writer]  # of its other formats
    # For `--algo all`: the field to tabulate, and the fields that name what an engine was to compare.
    headline: str = ""
    ids: Callable[[Block], dict[str, object]] = lambda block: {"a": block.a[0].id, "b": block.b[0].id}

    def writer(self, format_name: str, field_names: Sequence[str] = ()) -> Writer:
        if format_name in LINE_FORMATS:
            usual = [field for field in self.fields if field.is_column or format_name == "json"]
            return partial(LINE_FORMATS[format_name].write, self.named(*field_names) or usual)
        if format_name not in self.writers:
            formats = listed([*self.writers, *LINE_FORMATS])
            raise SeqcmpError(f"--format {format_name} cannot show what these options give; use {formats}")
        return self.writers[format_name]

    def named(self, *names: str) -> list[Field]:
        fields = {field.name: field for field in self.fields}
        for name in names:
            if name not in fields:
                hint = suggestion(name, fields)
                known = hint if hint.endswith("?") else f"they have {listed(fields, 'and')}"
                raise SeqcmpError(f"--fields: these results have no field {name!r}; {known}")
        return [fields[name] for name in names]


def by_result(writer: Writer) -> Writer:
    """For a writer that cannot take a Table."""
    return lambda out, results: writer(out, one_by_one(results))
