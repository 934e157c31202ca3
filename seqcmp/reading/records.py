"""Batches into records of the run's alphabet, with warnings about odd ones."""

from itertools import compress, repeat

from seqcmp.model.alphabet import GAP, NUCLEOTIDES, Alphabet
from seqcmp.model.bulk_letters import are_bases
from seqcmp.model.errors import SeqcmpError, advise, warn
from seqcmp.model.features import Annotation
from seqcmp.model.record import Record
from seqcmp.reading.alphabets import SAMPLED_LETTERS, LetterSample
from seqcmp.reading.composition import is_nucleic_record
from seqcmp.reading.letters import DOT, NOT_NUCLEOTIDE, has_other_letter, other_than, respellings
from seqcmp.reading.parsed_records import ParsedRecords
from seqcmp.reading.source import place_in

_REMEMBERED_IDS = 100_000  # a database is streamed, so memory must not grow with it
_WARNINGS_OF_A_KIND = 3


class RecordMaker:
    def __init__(self, name: str, alphabet: Alphabet, is_guess: bool, keep_gaps: bool, is_aligned: bool) -> None:
        self._name = name
        self._alphabet = alphabet
        self._is_guess = is_guess
        self._keep_gaps = keep_gaps
        self._may_have_stops = alphabet is Alphabet.PROTEIN and not (keep_gaps or is_aligned)
        self._respellings = [] if alphabet is Alphabet.TEXT else list(respellings(alphabet, keep_gaps))
        if alphabet.is_nucleic:
            self._respellings.append(("T", "U") if alphabet is Alphabet.RNA else ("U", "T"))
        self._ids: set[str] = set()
        self._warned: dict[str, set[str]] = {}

    def records(self, batch: ParsedRecords) -> list[Record]:
        sequences, qualities = batch.sequences, batch.qualities
        # Nucleotides seldom leave anything to look through again.
        odd = "" if self._alphabet is Alphabet.DNA and are_bases(sequences) else "".join(sequences)
        if self._alphabet.is_nucleic:
            odd = other_than(odd, NUCLEOTIDES.replace("T", "U") if self._alphabet is Alphabet.RNA else NUCLEOTIDES)
        self._check_alphabet(batch, odd)
        drops_gaps = False
        for old, new in self._respellings:
            if old in odd:
                sequences = [each.replace(old, new) for each in sequences]
                drops_gaps = drops_gaps or not new
        if qualities and drops_gaps:
            qualities = list(map(without_gap_qualities, qualities, batch.sequences))

        ids, descriptions = _split_titles(batch.titles)
        self._warn_of_duplicates(ids)
        if not all(sequences):
            for record_id, letters in zip(ids, sequences, strict=True):
                if not letters:
                    self._warn("empty records", record_id, f"record {record_id} is empty, and has length 0")
        if qualities:
            records = list(map(Record, ids, sequences, descriptions, repeat(0), repeat(0), qualities))
        else:
            records = list(map(Record, ids, sequences, descriptions))
        if drops_gaps:
            for record, letters in zip(records, batch.sequences, strict=True):
                record.had_gaps = len(record.letters) < len(letters)
                if record.had_gaps and self._may_have_stops:
                    advise_of_stops(f"{self._name}: record {record.id}", letters)
        if batch.annotations and self._alphabet is not Alphabet.PROTEIN:
            for record, letters, annotation in zip(records, batch.sequences, batch.annotations, strict=True):
                annotate(record, annotation, letters, f"{self._name}, record {record.id}")
        return records

    def _check_alphabet(self, batch: ParsedRecords, odd: str) -> None:
        if self._alphabet.is_nucleic and has_other_letter(odd):
            index = next(index for index, each in enumerate(batch.sequences) if has_other_letter(each))
            letters = batch.sequences[index]
            if self._is_guess and LetterSample("", [letters[:SAMPLED_LETTERS]]).is_protein:
                raise self._mixture(batch, index, "protein")
            stray = next(NOT_NUCLEOTIDE.finditer(letters))[0]
            raise self._fault(
                batch,
                index,
                f"has the stray letter {stray!r}, which is not a nucleotide code; "
                "correct it, or give --alphabet protein if that is what this is",
            )
        if self._alphabet is Alphabet.PROTEIN and self._is_guess:
            for index, letters in enumerate(batch.sequences):
                if is_nucleic_record(letters[:SAMPLED_LETTERS]):
                    raise self._mixture(batch, index, "nucleotides")

    def _mixture(self, batch: ParsedRecords, index: int, kind: str) -> SeqcmpError:
        return self._fault(
            batch,
            index,
            f"looks like {kind}, but the other records are {self._alphabet.label}; "
            "keep the two kinds apart, or give --alphabet protein if all are proteins",
        )

    def _fault(self, batch: ParsedRecords, index: int, message: str) -> SeqcmpError:
        record_id = batch.titles[index].split()[0]
        return SeqcmpError(f"{place_in(self._name, batch.line_of(index))}: record {record_id} {message}")

    def _warn_of_duplicates(self, ids: list[str]) -> None:
        fresh = set(ids)
        if len(fresh) < len(ids) or not self._ids.isdisjoint(fresh):
            seen: set[str] = set()
            for each in ids:
                if each in seen or each in self._ids:
                    self._warn("duplicate ids", each, f"duplicate id {each}; the records stay separate")
                seen.add(each)
        if len(self._ids) < _REMEMBERED_IDS:
            self._ids |= fresh

    def _warn(self, kind: str, record_id: str, message: str) -> None:
        warned = self._warned.setdefault(kind, set())
        if record_id not in warned and len(warned) <= _WARNINGS_OF_A_KIND:
            is_last = len(warned) == _WARNINGS_OF_A_KIND
            warned.add(record_id)
            warn(f"{self._name}: {f'there are more {kind}, which are not listed' if is_last else message}")


def _split_titles(titles: list[str]) -> tuple[list[str], list[str]]:
    # No title is blank, so as many words as titles means that each is a bare id.
    if " " not in titles[0] and len(ids := " ".join(titles).split()) == len(titles):
        return ids, [""] * len(ids)
    parts = list(map(str.split, titles, repeat(None), repeat(1)))
    return [each[0] for each in parts], [each[1].rstrip() if len(each) > 1 else "" for each in parts]


def without_gap_qualities(qualities: str, letters: str) -> str:
    return "".join(compress(qualities, (letter not in (GAP, DOT) for letter in letters)))


def annotate(record: Record, annotation: Annotation, letters: str, place: str) -> None:
    """`letters` are those that the features count, with any gaps that the record has lost."""
    record.circular = annotation.circular
    if annotation.features:
        from seqcmp.reading.features import fitted, without_gaps

        features = fitted(annotation.features, len(letters), annotation.circular, place)
        record.features = without_gaps(features, letters) if record.had_gaps else features


def advise_of_stops(place: str, protein: str) -> None:
    """For a protein that loses its gaps. One with dashes, or with a run of dots, is a row of an alignment."""
    if DOT in protein and GAP not in protein and 3 * DOT not in protein:
        advise("stop", f"{place} holds '.', which is dropped as a gap; if it is a stop, write it as '*'")
