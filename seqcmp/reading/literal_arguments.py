"""Which arguments of a command are literals, and advice on those that may be meant otherwise."""

import os
import re
from collections.abc import Iterable, Sequence

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.errors import advise
from seqcmp.reading.composition import COMMON_AMINO_ACIDS, PEPTIDE_LENGTH, vowel_share
from seqcmp.reading.settings import ReadSettings

_PREFIX = "asis:"
_LONGER_THAN_WORDS = 20  # that lack b, j, o, u and z


def literal_of(argument: str, settings: ReadSettings) -> str | None:
    """None if the argument names a file."""
    if settings.strings:
        return argument
    if not argument.startswith(_PREFIX) or os.path.lexists(argument):
        return None
    return argument.removeprefix(_PREFIX).removeprefix(":")  # EMBOSS writes either one colon or two


def advise_of_file_names(
    texts: Iterable[str], remedy: str = "drop -s to read it, and write a sequence beside it as asis:ACGT"
) -> None:
    """For the arguments of -s."""
    for text in texts:
        if os.path.exists(text) and not os.path.isdir(text):
            advise("file name", f"{text} is a file, but -s compares its name and not its content; {remedy}")


def are_peptides_read_as_text(arguments: Sequence[str], settings: ReadSettings, alphabet: Alphabet) -> bool:
    """Whether the arguments are literals that would be proteins but for their lower case. `alphabet` is the run's."""
    if alphabet is not Alphabet.TEXT or settings.alphabet != "auto" or settings.input_format != "auto":
        return False
    return spell_peptides([literal_of(argument, settings) or "" for argument in arguments])


def spell_peptides(texts: Sequence[str]) -> bool:
    stripped = [text.strip() for text in texts]
    return all(
        (text.islower() or text.isupper()) and re.fullmatch(f"[{COMMON_AMINO_ACIDS}*.]+", text.upper())
        for text in stripped
    ) and any(map(_is_no_word, stripped))


def _is_no_word(letters: str) -> bool:
    return len(letters) >= _LONGER_THAN_WORDS or (len(letters) >= PEPTIDE_LENGTH and vowel_share(letters) < 0.25)
