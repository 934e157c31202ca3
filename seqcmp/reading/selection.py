"""Picks records by id, and parts of them by position."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from seqcmp.model.errors import SeqcmpError, suggestion
from seqcmp.model.numbers import counted
from seqcmp.model.record import Record
from seqcmp.reading.parsed_records import ParsedRecords

_NUMBER = r"\s*([0-9]{1,18}|[0-9]{1,3}(?:,[0-9]{3}){1,5})\s*"
_RANGE = re.compile(f"{_NUMBER}-{_NUMBER}")
_REMEMBERED_IDS = 2000  # to suggest from


@dataclass(frozen=True)
class Selection:
    side: str = ""  # "a" or "b", as in the flags
    id: str | None = None
    span: tuple[int, int] | None = None  # 1-based and inclusive

    @classmethod
    def parse(cls, side: str, record_id: str | None, positions: str | None) -> "Selection":
        if positions is None:
            return cls(side, record_id)
        flag = f"--{side}-range {positions}"
        if not (found := _RANGE.fullmatch(positions)):
            raise SeqcmpError(f"{flag} is not a range; write START-END, such as 101-200")
        start, end = (int(number.replace(",", "")) for number in found.groups())
        if start == 0:
            raise SeqcmpError(f"{flag} starts at 0; the first letter of a record is 1")
        if end < start:
            raise SeqcmpError(f"{flag} ends before it starts; write {end}-{start}")
        return cls(side, record_id, (start, end))

    def chosen(self, batches: Iterator[ParsedRecords], name: str) -> Iterator[ParsedRecords]:
        """Every record that has the id, since ids may repeat."""
        if self.id is None:
            yield from batches
            return
        seen: list[str] = []
        is_found = False
        for batch in batches:
            ids = [title.split(None, 1)[0] for title in batch.titles]
            if self.id in ids:
                is_found = True
                yield batch.only([index for index, each in enumerate(ids) if each == self.id])
            elif not is_found and len(seen) < 2 * _REMEMBERED_IDS:
                seen += ids[:_REMEMBERED_IDS] if len(seen) < _REMEMBERED_IDS else []
                seen += [each for each in ids if self.id in each][:3]
        if not is_found:
            raise self.missing(name, seen)

    def missing(self, name: str, ids: list[str]) -> SeqcmpError:
        hint = suggestion(str(self.id)[:100], [each[:100] for each in ids])
        remedy = hint or f"an id is the first word of a header, such as {ids[0][:100]}"
        return SeqcmpError(f"{name} has no record {self.id!r} (--{self.side}-id); {remedy}")

    def cut(self, record: Record, name: str) -> Record:
        if self.span is None:
            return record
        start, end = self.span
        length = len(record.letters)
        if end > length:
            raise SeqcmpError(
                f"{name}: --{self.side}-range {start}-{end} is outside record {record.id}, "
                f"which has {counted(length, 'letter')}"
            )
        part = slice(start - 1, end)
        qualities = record.qualities and record.qualities[part]
        circular = record.circular and (start, end) == (1, length)
        letters, before, after = record.letters[part], start - 1, length - end
        return Record(
            record.id,
            letters,
            record.description,
            before,
            after,
            qualities,
            0,
            record.had_gaps,
            circular,
            record.features,
        )
