"""An input in chunks, which can be gone through again without being held in memory."""

import os
import pickle
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import accumulate, count, starmap
from math import inf
from operator import attrgetter
from typing import IO

from seqcmp.model.errors import SeqcmpError
from seqcmp.model.record import Record
from seqcmp.reading.inputs import RecordStream

# A record weighs its letters and this, which stands for the fixed cost of a pair and of an object.
OVERHEAD = 64
_CHUNK_WEIGHT = 1 << 21
_CHUNKS_IN_MEMORY = 4
_VALUES = attrgetter(*[field.name for field in fields(Record)])  # which pickle much faster than a Record


@dataclass
class Chunk:
    records: list[Record]
    is_last: bool
    done: float | None  # the share of the input up to its end

    @property
    def start(self) -> int:
        return self.records[0].index

    @cached_property
    def weights(self) -> list[int]:
        """The weight of the records before each index."""
        return list(accumulate([len(record.letters) + OVERHEAD for record in self.records], initial=0))


class ChunkedInput:
    """Reads its stream only as far as it is asked to. Chunks past the first few wait in a temporary file."""

    def __init__(self, stream: RecordStream, in_one_chunk: bool = False) -> None:
        self.name = stream.name
        self._unread = _chunks(stream, inf if in_one_chunk else _CHUNK_WEIGHT)
        self._kept: list[Chunk | int] = []  # a chunk, or its place in the file
        self._file: IO[bytes] | None = None

    @cached_property
    def first(self) -> Chunk:
        return next(self.chunks())

    @cached_property
    def heads(self) -> list[tuple[str, int]]:
        """The id and whole length of every record."""
        return [(record.id, record.whole_length) for chunk in self.chunks() for record in chunk.records]

    @cached_property
    def size(self) -> int:
        return sum(len(chunk.records) for chunk in self.chunks())

    def chunks(self, last_time: bool = False) -> Iterator[Chunk]:
        """The `last_time` through, nothing more is kept."""
        for position in count():
            if position < len(self._kept):
                yield self._fetch(self._kept[position])
            elif (chunk := next(self._unread, None)) is None:
                return
            else:
                if not last_time:
                    self._kept.append(chunk if position < _CHUNKS_IN_MEMORY else self._store(chunk))
                yield chunk

    def join(self, most_weight: float) -> None:
        """Makes one chunk of all, unless they weigh more than that. Call it before any pass."""
        records: list[Record] = []
        for chunk in self.chunks():
            most_weight -= chunk.weights[-1]
            if most_weight < 0:
                return
            records += chunk.records
        self.hold(records)

    def hold(self, records: list[Record]) -> None:
        """Puts these in the place of all its records, which have been read."""
        self.first = Chunk(records, True, 1.0)
        self._kept = [self.first]

    def close(self) -> None:
        if self._file:
            self._file.close()

    def _store(self, chunk: Chunk) -> int:
        try:
            self._file = self._file or tempfile.TemporaryFile()  # noqa: SIM115
            place = self._file.seek(0, os.SEEK_END)
            pickle.dump(
                (list(map(_VALUES, chunk.records)), chunk.is_last, chunk.done), self._file, pickle.HIGHEST_PROTOCOL
            )
            self._file.flush()
        except OSError as error:
            raise SeqcmpError(
                f"cannot keep a copy of {self.name} in the temporary folder: {error.strerror}; set TMPDIR to another"
            ) from None
        return place

    def _fetch(self, kept: Chunk | int) -> Chunk:
        if isinstance(kept, Chunk):
            return kept
        assert self._file is not None
        self._file.seek(kept)
        values, is_last, done = pickle.load(self._file)
        return Chunk(list(starmap(Record, values)), is_last, done)


def _chunks(stream: RecordStream, full_weight: float) -> Iterator[Chunk]:
    records: list[Record] = []
    weight = 0
    for index, record in enumerate(stream):
        if weight >= full_weight:
            yield Chunk(records, False, stream.fraction_read())
            records, weight = [], 0
        record.index = index
        records.append(record)
        weight += len(record.letters) + OVERHEAD
    if not records:
        raise SeqcmpError(f"{stream.name} holds no sequence")
    yield Chunk(records, True, 1.0)
