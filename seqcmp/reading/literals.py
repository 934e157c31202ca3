"""Sequences that are given as strings."""

import re
from collections.abc import Sequence
from itertools import repeat
from string import ascii_lowercase

from seqcmp.model.alphabet import GAP, Alphabet
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.record import Record
from seqcmp.reading.alphabets import LetterSample, choose_alphabet, named_alphabet, reads_as_sequences
from seqcmp.reading.letters import (
    NOT_NUCLEOTIDE,
    NUCLEOTIDE_LETTERS,
    first_stray,
    shown_character,
    stray_message,
    without_layout,
)

# Most text shows at a glance, by a character that is neither a capital nor a nucleotide.
_TEXT_CHARACTER = re.compile(f"[^A-Z*.\\-{NUCLEOTIDE_LETTERS.lower()}]")
_GLANCE = 100


def read_literals(
    texts: Sequence[str], alphabet: str = "auto", keep_gaps: bool = False
) -> tuple[Alphabet, list[Record]]:
    """Records named a, b, c and so on, with their letters as typed."""
    ids = [_literal_id(index) for index in range(len(texts))]
    chosen = named_alphabet(alphabet)
    if chosen is Alphabet.TEXT or (not chosen and any(map(_TEXT_CHARACTER.search, texts, repeat(0), repeat(_GLANCE)))):
        return Alphabet.TEXT, list(map(Record, ids, texts))
    if chosen:
        texts = [_checked(text, name) for name, text in zip(ids, texts, strict=True)]
    samples = [LetterSample(f"sequence {name}", [text]) for name, text in zip(ids, texts, strict=True)]
    # In capitals, `-` and `.` are more likely punctuation than gaps, unless gaps are expected.
    if not chosen and not reads_as_sequences(samples, GAP if keep_gaps else ""):
        return Alphabet.TEXT, list(map(Record, ids, texts))
    chosen = chosen or choose_alphabet(samples)
    return chosen, [Record(name, _spelt(sample, chosen, keep_gaps)) for name, sample in zip(ids, samples, strict=True)]


def _literal_id(index: int) -> str:
    """After z come aa, ab and so on."""
    before, last = divmod(index, len(ascii_lowercase))
    return (_literal_id(before - 1) if before else "") + ascii_lowercase[last]


def _checked(text: str, name: str) -> str:
    letters = without_layout(text)
    if stray := first_stray(letters):
        raise SeqcmpError(f"sequence {name}: {stray_message(stray)}")
    return letters


def _spelt(sample: LetterSample, alphabet: Alphabet, keep_gaps: bool) -> str:
    letters = sample.letters
    if alphabet.is_nucleic:
        if sample.composition.other and (found := NOT_NUCLEOTIDE.search(letters)):
            raise SeqcmpError(
                f"{sample.name}, position {found.end()}: {shown_character(found[0])} is not a nucleotide "
                "code; correct it, or give --alphabet protein or text"
            )
        letters = letters.replace("X", "N").replace("x", "n")
    return letters.replace(".", GAP) if keep_gaps else letters.replace(".", "").replace(GAP, "")
