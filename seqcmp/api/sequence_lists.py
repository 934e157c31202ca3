"""Turns the lists of sequences that callers pass into records, with little work for each sequence."""

from collections.abc import Iterable, Sequence, Set
from typing import Any, NamedTuple

import numpy as np

from seqcmp.api.arguments import items_of, listed_sequences, records_of
from seqcmp.model.alphabet import GAP, Alphabet
from seqcmp.model.encoding import text_of
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.lazy_records import LazyRecords
from seqcmp.reading.alphabets import LetterSample

_FIRST_STAND_IN = 0x100  # clear of the gap


class Sides(NamedTuple):
    alphabet: Alphabet
    a: LazyRecords
    b: LazyRecords | None


def collections_of(function: str, a: Iterable[Any], b: Iterable[Any] | None, paired: bool = False) -> list[list[Any]]:
    """One list or two."""
    given = [a] if b is None else [a, b]
    for side in given:
        if isinstance(side, Set):
            raise TypeError(f"{function} takes a list of sequences, not a {type(side).__name__}")
    sides = [listed_sequences(side, function) for side in given]
    if paired and b is None:
        raise SeqcmpError("paired takes the nth sequence of two lists; give a second one")
    if paired and len(sides[0]) != len(sides[1]):
        raise SeqcmpError(
            f"paired needs equal numbers of sequences, but a has {len(sides[0]):,} and b has {len(sides[1]):,}; "
            "drop it to compare each with each"
        )
    return sides


def letter_sides(lists: list[list[Any]], alphabet: str, keep_gaps: bool = False) -> Sides:
    """Named for messages by their ids or places."""
    sequences = lists[0] + lists[1] if lists[1:] else lists[0]
    if chosen := _evident_alphabet(sequences, alphabet):
        return _sides(chosen, sequences, lists)
    chosen, records = records_of(sequences, alphabet, keep_gaps)
    return _sides(chosen, [record.letters for record in records], lists)


def item_sides(lists: list[list[Any]], alphabet: str, ignore_case: bool) -> Sides:
    """For sequences of any items, which get a character each."""
    _, (codes, symbols), chosen = items_of([each for side in lists for each in side], alphabet, ignore_case)
    points = np.array([ord(GAP) if each == GAP else _FIRST_STAND_IN + at for at, each in enumerate(symbols)], np.int32)
    return _sides(chosen, [text_of(points[each]) for each in codes], lists)


def _sides(alphabet: Alphabet, texts: list[str], lists: list[list[Any]]) -> Sides:
    def side(name: str, sequences: list[Any], own: list[str]) -> LazyRecords:
        return LazyRecords(own, lambda index: getattr(sequences[index], "id", None) or f"{name}[{index}]")

    count = len(lists[0])
    return Sides(
        alphabet, side("a", lists[0], texts[:count]), side("b", lists[1], texts[count:]) if lists[1:] else None
    )


def _evident_alphabet(sequences: Sequence[Any], alphabet: str) -> Alphabet | None:
    """That which `records_of` would choose, where all of them at once show it, and need no cleaning."""
    if not {*map(type, sequences)} <= {str}:
        return None
    if alphabet == "text":
        return Alphabet.TEXT
    joined, breaks = "\n".join(sequences), len(sequences) - 1
    if not joined.isascii() or len(joined) <= max(breaks, 0):
        return None
    letters = joined.encode()
    if alphabet in ("auto", "dna") and letters.translate(None, b"ACGTNacgtn") == b"\n" * breaks:
        return Alphabet.DNA
    if alphabet not in ("auto", "protein") or letters.translate(None, bytes(range(65, 91))) != b"\n" * breaks:
        return None
    if alphabet == "auto":
        # Nucleotides among proteins are refused. Nine in ten of their letters are these.
        others = letters.translate(None, b"ACGTUNXI").split(b"\n")
        doubtful = [text for text, rest in zip(sequences, others, strict=True) if 10 * len(rest) <= len(text)]
        samples = (LetterSample("", [text]) for text in sequences)
        if any(LetterSample("", [text]).is_nearly_nucleic for text in doubtful):
            return None
        if not any(sample.is_protein and sample.composition.other for sample in samples):
            return None
    return Alphabet.PROTEIN
