"""Sequences that a caller holds as strings, of which only those that are looked at become records."""

from collections.abc import Callable, Sequence
from typing import Any

from seqcmp.model.record import Record


class LazyRecords(Sequence[Record]):
    def __init__(self, texts: list[str], id_of: Callable[[int], str], start: int = 0) -> None:
        """`start` is the index of the first."""
        self.texts, self._id_of, self._start = texts, id_of, start
        self._made: dict[int, Record] = {}  # since comparers know a record by its identity

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return LazyRecords(self.texts[at], self._id_of, self._start + at.indices(len(self))[0])
        index = range(self._start, self._start + len(self))[at]
        if index not in self._made:
            self._made[index] = Record(self._id_of(index), self.texts[at], index=index)
        return self._made[index]

    def made(self) -> list[Record]:
        """All at once, to be numbered by a Pairing."""
        return list(map(Record, map(self._id_of, range(self._start, self._start + len(self))), self.texts))


def texts_of(records: Sequence[Record]) -> list[str]:
    return records.texts if isinstance(records, LazyRecords) else [record.letters for record in records]
