"""How one command's results become each of its formats."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.errors import SeqcmpError, listed
from seqcmp.output.formats.json import write_json_lines
from seqcmp.output.formats.tsv import write_tsv
from seqcmp.output.stream import OutputStream

ResultT = TypeVar("ResultT")
Fields = dict[str, Any]
Writer = Callable[[OutputStream, Iterable[ResultT]], None]


class Pairs(Protocol):
    """What a format may need to know of a run before its first result."""

    alphabet: Alphabet
    is_one_pair: bool
    continues: bool  # whether the output is to follow that of an earlier shard
    is_continued: bool  # whether that of a later one is to follow it

    def queries(self) -> list[tuple[str, int]]: ...
    def targets(self) -> list[tuple[str, int]]: ...


@dataclass(frozen=True)
class View(Generic[ResultT]):
    columns: Sequence[str]  # of the TSV
    fields: Callable[[ResultT], Fields]  # the values of those columns
    long_fields: Callable[[ResultT], Fields]  # the rows and lists that JSON adds
    writers: Mapping[str, Writer[ResultT]]  # of the formats other than those two, or a quicker one of TSV

    def check_format(self, name: str) -> None:
        formats = dict.fromkeys([*self.writers, "json", "tsv"])
        if name not in formats:
            raise SeqcmpError(f"--format {name} cannot show what these options give; use {listed(formats)}")

    def write(self, out: OutputStream, results: Iterable[ResultT], format_name: str) -> None:
        if format_name == "json":
            write_json_lines(out, (self.fields(result) | self.long_fields(result) for result in results))
        elif format_name == "tsv" and "tsv" not in self.writers:
            write_tsv(out, self.columns, map(self.fields, results), headed=not out.continues)
        else:
            self.writers[format_name](out, results)


def span_fields(name: str, span: tuple[int, int]) -> Fields:
    """A slice as 1-based, inclusive positions, or as nulls if it is empty."""
    start, end = span
    return {f"{name}_start": start + 1 if end > start else None, f"{name}_end": end if end > start else None}
