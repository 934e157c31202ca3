"""Sequences that are given as strings: with --strings, after `asis:`, or to a Python function."""

import re
from collections.abc import Sequence
from itertools import repeat
from string import ascii_lowercase

from seqcmp.model.alphabet import GAP, NUCLEOTIDES, Alphabet
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.record import Record
from seqcmp.reading.alphabets import LetterSample, choose_alphabet, named_alphabet, nucleic_kind, reads_as_sequences
from seqcmp.reading.letters import (
    INOSINE,
    NOT_NUCLEOTIDE,
    NUCLEOTIDE_LETTERS,
    first_stray,
    layout_fault,
    respellings,
    shown_character,
    without_layout,
)
from seqcmp.reading.pasted import MAYBE_PASTED, has_end_label, pasted_letters
from seqcmp.reading.records import advise_of_stops

# Most text shows at a glance, by a character that is neither a capital nor a nucleotide.
TEXT_CHARACTER = re.compile(f"[^A-Z*.\\-{NUCLEOTIDE_LETTERS.replace(INOSINE, '').lower()}]")
GLANCE = 100
_CODES = f"{NUCLEOTIDES}U{NUCLEOTIDES.lower()}u".encode()


def read_literals(
    texts: Sequence[str], alphabet: str = "auto", keep_gaps: bool = False
) -> tuple[Alphabet, list[Record]]:
    """Records named a, b, c and so on, with their letters in the case that they were typed in."""
    ids = ascii_lowercase if len(texts) <= len(ascii_lowercase) else list(map(literal_id, range(len(texts))))
    if alphabet != "auto":
        chosen = named_alphabet(alphabet) or Alphabet.TEXT
        return chosen, list(map(literal_record, ids, texts, repeat(chosen), repeat(keep_gaps)))

    if not any(map(TEXT_CHARACTER.search, texts, repeat(0), repeat(GLANCE))):
        if _is_plain_dna("".join(texts)):
            return Alphabet.DNA, list(map(Record, ids, texts))
        samples = _samples(ids, texts)
        # In capitals, `-` and `.` are more likely punctuation than gaps, unless gaps are expected.
        if reads_as_sequences(samples, GAP if keep_gaps else ""):
            return _records(ids, texts, choose_alphabet(samples), keep_gaps)
    if any(map(MAYBE_PASTED.match, texts)) and (letters := pasted_letters(ids, texts)):
        samples = _samples(ids, letters)
        chosen = nucleic_kind(samples) if any(map(has_end_label, texts)) else choose_alphabet(samples)
        return _records(ids, letters, chosen, keep_gaps)
    return Alphabet.TEXT, list(map(Record, ids, texts))


def literal_id(index: int) -> str:
    """After z come aa, ab and so on."""
    before, last = divmod(index, len(ascii_lowercase))
    return (literal_id(before - 1) if before else "") + ascii_lowercase[last]


def literal_record(record_id: str, text: str, alphabet: Alphabet, keep_gaps: bool) -> Record:
    if alphabet is Alphabet.TEXT:
        return Record(record_id, text)
    letters = without_layout(text)
    if first_stray(letters):
        raise SeqcmpError(f"sequence {record_id}: {layout_fault(text)}")
    return _spelt(record_id, letters, alphabet, keep_gaps)


def _is_plain_dna(letters: str) -> bool:
    return letters.isascii() and letters != "" and not letters.encode().translate(None, b"ACGTNacgtn")


def _samples(ids: Sequence[str], texts: Sequence[str]) -> list[LetterSample]:
    return [LetterSample(f"sequence {name}", [text]) for name, text in zip(ids, texts, strict=False)]


def _records(
    ids: Sequence[str], sequences: Sequence[str], alphabet: Alphabet, keep_gaps: bool
) -> tuple[Alphabet, list[Record]]:
    if alphabet.is_nucleic and not "".join(sequences).encode().translate(None, _CODES):
        return alphabet, list(map(Record, ids, sequences))
    return alphabet, list(map(_spelt, ids, sequences, repeat(alphabet), repeat(keep_gaps)))


def _spelt(record_id: str, letters: str, alphabet: Alphabet, keep_gaps: bool) -> Record:
    if alphabet is Alphabet.PROTEIN:
        if letters.isalpha():
            return Record(record_id, letters)
        if not keep_gaps:
            advise_of_stops(f"sequence {record_id}", letters)
    elif not (others := letters.encode().translate(None, _CODES)):
        return Record(record_id, letters)
    elif NOT_NUCLEOTIDE.search(others.decode()) and (found := NOT_NUCLEOTIDE.search(letters)):
        raise SeqcmpError(
            f"sequence {record_id}, position {found.end()}: {shown_character(found[0])} is not a nucleotide "
            "code; correct it, or give --alphabet protein or text"
        )
    length = len(letters)
    for old, new in respellings(alphabet, keep_gaps):
        letters = letters.replace(old, new).replace(old.lower(), new.lower())
    return Record(record_id, letters, had_gaps=len(letters) < length)
