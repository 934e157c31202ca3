"""The records of one input, handed out as they are read."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from operator import length_hint

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.record import Record
from seqcmp.reading.alphabets import SAMPLED_LETTERS, LetterSample
from seqcmp.reading.letters import DOT
from seqcmp.reading.parsed_records import ParsedRecords
from seqcmp.reading.records import RecordMaker
from seqcmp.reading.selection import Selection
from seqcmp.reading.source import Source

_SAMPLED_RECORDS = 1000


class RecordStream:
    """The chosen records of one input, which can be gone through once."""

    def __init__(self, name: str, groups: Iterable[list[Record]], source: Source | None = None) -> None:
        self.name = name
        self._source = source
        self._group: Iterator[Record] = iter(())
        self._made = 0
        self._fraction = 0.0
        self._records: Iterator[Record] = chain.from_iterable(map(self._start_group, groups))

    def __iter__(self) -> Iterator[Record]:
        return self._records

    def check_each(self, check: Callable[[Record], None]) -> None:
        """As it is handed out. Call this before taking any."""

        def checked(record: Record) -> Record:
            check(record)
            return record

        self._records = map(checked, self._records)

    def fraction_read(self) -> float | None:
        """About what share of the input has been handed out, if its size is known."""
        if self._source is None or (read := self._source.fraction_read()) is None:
            return None
        if self._made:
            self._fraction = max(self._fraction, read * (1 - length_hint(self._group) / self._made))
        return self._fraction

    def _start_group(self, records: list[Record]) -> Iterator[Record]:
        self._made += len(records)
        self._group = iter(records)
        return self._group


class SampledInput:
    """The first records of an input, which are read ahead to choose the alphabet by."""

    def __init__(self, source: Source, batches: Iterator[ParsedRecords], selection: Selection) -> None:
        self._source = source
        self._selection = selection
        self._batches = selection.chosen(batches, source.name)
        self._held: list[ParsedRecords] = []
        sampled: list[str] = []
        room = SAMPLED_LETTERS
        while room and len(sampled) < _SAMPLED_RECORDS and (batch := next(self._batches, None)):
            self._held.append(batch)
            for letters in batch.sequences[: _SAMPLED_RECORDS - len(sampled)]:
                sampled.append(letters[:room])
                room -= len(sampled[-1])
        self.sample = LetterSample(source.name, sampled)

    @property
    def is_aligned(self) -> bool:
        """Whether the records are of one length, as rows are. No alignment ends in a column of gaps."""
        rows = [letters for batch in self._held for letters in batch.sequences]
        return len(rows) > 1 and len(set(map(len, rows))) == 1 and not all(row.endswith(DOT) for row in rows)

    def stream(self, alphabet: Alphabet, is_guess: bool, keep_gaps: bool) -> RecordStream:
        name, selection = self._source.name, self._selection
        maker = RecordMaker(name, alphabet, is_guess, keep_gaps, self.is_aligned)

        def records(batch: ParsedRecords) -> list[Record]:
            made = maker.records(batch)
            return [selection.cut(record, name) for record in made] if selection.span else made

        # Faults in the first records are raised now, before any output.
        first = [record for batch in self._held for record in records(batch)]
        return RecordStream(name, chain(iter([first]), map(records, self._batches)), self._source)
