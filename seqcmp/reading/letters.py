"""What may stand in a sequence, and how the layout around it is taken away."""

import re
import string
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from seqcmp.model.alphabet import GAP, NUCLEOTIDES, Alphabet

MASK = "X"  # RepeatMasker and cross_match write it for N
INOSINE = "I"
MISSING = "?"
DOT = "."  # a gap, though some programs write a stop so
NUCLEOTIDE_LETTERS = NUCLEOTIDES + "U" + MASK + INOSINE
NOT_NUCLEOTIDE = re.compile(f"(?![{NUCLEOTIDE_LETTERS}])[A-Z*]", re.IGNORECASE | re.ASCII)
COMMENT_MARKS = (";", "#")
GROUP = 10  # letters between the spaces of a printed sequence

_PRIME, _DASH = "['`\u00b4\u02b9\u2018\u2019\u2032]", "[-\u2010-\u2014\u2212]"
END_LABEL = re.compile(rf"(?m)^[ \t]*+5{_PRIME} ?{_DASH}?|{_DASH}? ?3{_PRIME}[ \t\r]*+$")

_STRAY = re.compile(r"[^A-Za-z*.?\-]")
_POSITION = re.compile(r"(?<!\S)[0-9]+(?:,[0-9]{3})*(?!\S)")
# Web pages and word processors leave these in pasted text.
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060]")
_NORMAL = (string.ascii_uppercase + "*" + GAP + DOT + MISSING + "\n").encode()
_LOWER_CASE = string.ascii_lowercase.encode()
_TO_UPPER = bytes(range(256)).upper()
_DIGITS, _BLANKS = string.digits.encode(), string.whitespace.encode()
_KINDS = bytes(ord("0" if byte in _DIGITS else " " if byte in _BLANKS else "A") for byte in range(256))
_PHRED_LETTERS = bytes(range(ord("!"), ord("~"))).ljust(256, b"~")
_SLICE = 1 << 20


def words_of(text: str) -> list[str]:
    """The stretches between blanks, less position numbers and the 5' and 3' at the ends."""
    if not text.isascii():
        text = _INVISIBLE.sub("", text)
    if "5" in text or "3" in text:
        text = END_LABEL.sub("", text)
    return [word for word in text.split() if not (word[0].isdigit() and _POSITION.fullmatch(word))]


def without_layout(text: str) -> str:
    if text.isascii():
        data = text.encode()
        if data.isalpha():
            return text
        kinds = data.translate(_KINDS)
        if b"0A" not in kinds and b"A0" not in kinds:
            return data.translate(None, _DIGITS + _BLANKS).decode()
    return "".join(words_of(text))


def first_stray(letters: str) -> str | None:
    if letters.isascii() and letters.encode().isalpha():
        return None
    return found[0] if (found := _STRAY.search(letters)) else None


def is_grouped(words: list[str]) -> bool:
    """Whether the spaces on a line fall as in a printed sequence, and not as in prose."""
    return all(len(word) >= GROUP for word in words[:-1])


def is_wrapped(widths: Sequence[int]) -> bool:
    """Whether lines of these widths could be one sequence."""
    return len(set(widths[:-1])) <= 1 and (not widths or widths[-1] <= widths[0])


def is_numbered(lines: Iterable[str]) -> bool:
    """Whether the lines are printed with positions. A list is more likely to be of primers with their lengths."""
    numbered = [(len(without_layout(line)), _POSITION.findall(line)) for line in lines]
    lengths = [numbers == [str(width)] for width, numbers in numbered if numbers]
    return bool(lengths) and not (len(lengths) > 1 and all(lengths))


def is_reversed(text: str) -> bool:
    return bool(re.match(rf"\s*3{_PRIME}", text))


def other_than(letters: str, known: str) -> str:
    """What is left without the known letters. A chromosome is taken in slices, to save a copy."""
    dropped = known.encode()
    return "".join(
        letters[start : start + _SLICE].encode("ascii", "ignore").translate(None, dropped).decode()
        for start in range(0, len(letters), _SLICE)
    )


def has_other_letter(letters: str) -> bool:
    """Whether any normalised letter is no nucleotide."""
    return bool(other_than(letters, NUCLEOTIDE_LETTERS + GAP + DOT + MISSING))


def normalised(sequences: list[str]) -> list[str] | None:
    """In upper case. None if any holds more than letters, gaps, stops and `?`."""
    joined = "\n".join(sequences)
    if not joined.isascii():
        return None
    data = joined.encode()
    if not (others := data.translate(None, _NORMAL)):
        return sequences
    return None if others.translate(None, _LOWER_CASE) else data.translate(_TO_UPPER).decode().split("\n")


def respellings(alphabet: Alphabet, keep_gaps: bool) -> Iterator[tuple[str, str]]:
    """Each character that is read but is no letter of a biological alphabet, with what it becomes."""
    yield from [(DOT, GAP)] if keep_gaps else [(DOT, ""), (GAP, "")]
    yield from [(MISSING, "X")] if alphabet is Alphabet.PROTEIN else [(MISSING, "N"), (MASK, "N"), (INOSINE, "N")]


def filled_in(row: str, first: str, mark: str) -> str:
    """An alignment may write a mark for each letter that is the same as in its first row."""
    if mark not in row:
        return row
    return "".join([above if letter == mark else letter for letter, above in zip(row, first, strict=True)])


def phred_letters(scores: Sequence[int]) -> str | None:
    """Qualities as FASTQ writes them, which stops at 93. None unless they are all whole numbers that fit a byte."""
    try:
        return bytes(iter(scores)).translate(_PHRED_LETTERS).decode()
    except (TypeError, ValueError):
        return None


def shown_character(character: str) -> str:
    if character.isascii():
        return repr(character)
    return f"{character!r} (U+{ord(character):04X} {unicodedata.name(character, '')}".rstrip() + ")"


def layout_fault(text: str) -> str:
    """What is wrong with a line that has a stray character."""
    if is_reversed(text):
        return "the sequence is written from 3' to 5'; write it from 5' to 3'"
    return stray_message(first_stray(without_layout(text)) or "")


def stray_message(character: str) -> str:
    if character == ">":
        return "'>' inside a sequence line; if two files were joined, put a newline between them"
    return (
        f"stray character {shown_character(character)} in the sequence; "
        "remove it, or give --alphabet text to compare any characters"
    )
