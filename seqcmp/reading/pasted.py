"""Tells a literal that is a sequence with its layout, as papers and web pages print one, from ordinary words."""

import re
from collections.abc import Sequence

from seqcmp.model.errors import SeqcmpError
from seqcmp.reading.alphabets import LetterSample
from seqcmp.reading.composition import COMMON_AMINO_ACIDS, OLIGO_LENGTH
from seqcmp.reading.letters import (
    END_LABEL,
    GROUP,
    NOT_NUCLEOTIDE,
    NUCLEOTIDE_LETTERS,
    first_stray,
    is_grouped,
    is_numbered,
    is_reversed,
    is_wrapped,
    layout_fault,
    without_layout,
    words_of,
)

_CODE = f"[{NUCLEOTIDE_LETTERS}{NUCLEOTIDE_LETTERS.lower()}]"
_SHORT_LINE = r"[ACGTU]{4,11}\r?\n\Z"
# A quick look at the start, which nearly all text fails within a few characters.
MAYBE_PASTED = re.compile(
    rf"(?:[^A-Za-z]{{0,200}}+{_CODE}){{{OLIGO_LENGTH}}}|[^A-Za-z]{{0,200}}+[{COMMON_AMINO_ACIDS}*.?]{{{GROUP}}}"
    rf"|{_SHORT_LINE}|.{{1,200}}+\n[ACGTUNacgtun]{{20}}"
)
_LONGEST_WORD = 7  # of those that nucleotides spell


def pasted_letters(ids: Sequence[str], texts: Sequence[str]) -> list[str] | None:
    """The letters of each text, if one is plainly a sequence and all the others may be. Otherwise they are text."""
    for name, text in zip(ids, texts, strict=False):
        _check_is_only_sequence(name, text)
    samples = [LetterSample("", [without_layout(text)]) for text in texts]
    pairs = list(zip(texts, samples, strict=True))
    if any(first_stray(sample.letters) or (text and not sample.letters) for text, sample in pairs):
        return None
    is_plain = [_is_nucleotides(text, each) or (each.is_peptide and _is_protein(text, each)) for text, each in pairs]
    if not any(is_plain) or not all(
        plain or _is_protein(*pair) or _may_be_nucleotides(*pair) for plain, pair in zip(is_plain, pairs, strict=True)
    ):
        return None
    for name, text in zip(ids, texts, strict=False):
        _check_is_one_sequence(name, text)
    return [sample.letters for sample in samples]


def has_end_label(text: str) -> bool:
    return bool(END_LABEL.search(text))


def _is_nucleotides(text: str, sample: LetterSample) -> bool:
    if re.match(_SHORT_LINE, text):
        return True
    if has_end_label(text):
        return sample.composition.letters >= OLIGO_LENGTH and not NOT_NUCLEOTIDE.search(sample.letters)
    # A `*` is refused later, by name. Any other letter is more likely text.
    return sample.is_oligo and not NOT_NUCLEOTIDE.search(sample.letters.replace("*", "")) and not _is_words(text)


def _is_words(text: str) -> bool:
    """As "a cat at a tag" is. Codons and blocks of ten are of one length."""
    words = [word.upper() for word in words_of(text)]
    if len(words) < 2 or max(map(len, words)) > _LONGEST_WORD:
        return False
    others = len(re.sub("[ACGTU]", "", "".join(words)))
    if _is_even(words):
        return 6 * others > sum(map(len, words))
    return others > 0 or not {"A", "AT"}.isdisjoint(words[1:-1])


def _is_even(words: list[str]) -> bool:
    return len(set(map(len, words[:-1]))) <= 1 and all(len(last) <= len(words[0]) for last in words[-1:])


def _may_be_nucleotides(text: str, sample: LetterSample) -> bool:
    return sample.may_be_nucleic and (_is_even(words_of(text)) or not _is_words(text))


def _is_protein(text: str, sample: LetterSample) -> bool:
    return sample.letters.isupper() and is_grouped(words_of(text))


def _check_is_only_sequence(name: str, text: str) -> None:
    """Nucleotides that come with something that cannot be dropped in silence would pass for text."""
    if is_reversed(text) and LetterSample("", [re.sub("[^A-Za-z]", "", text)]).may_be_nucleic:
        raise SeqcmpError(f"sequence {name}: {layout_fault(text)}")
    first, _, rest = text.partition("\n")
    title = LetterSample("", [without_layout(first)])
    if not (title.may_be_nucleic or title.is_oligo):
        sample = LetterSample("", [without_layout(rest)])
        if sample.composition.letters >= 20 and _is_nucleotides(rest, sample):
            raise SeqcmpError(
                f"sequence {name} starts with the name {first.strip()[:40]!r}; give only its letters, "
                "or --alphabet text to compare any characters"
            )


def _check_is_one_sequence(name: str, text: str) -> None:
    lines = text.splitlines()
    widths = list(filter(None, (len(without_layout(line)) for line in lines)))
    if not is_wrapped(widths) and not is_numbered(lines):
        raise SeqcmpError(
            f"sequence {name} has lines of different lengths, as a list of sequences has; "
            "give them one by one, or give --alphabet to join them"
        )
