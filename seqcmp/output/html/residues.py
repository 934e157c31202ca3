"""The colours of letters: Clustal X's for amino acids, and the usual four for bases.

Full colour goes to what a reader looks for: what is conserved in proteins, and what differs in anything else.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alphabet import Alphabet
from seqcmp.model.encoding import code_points
from seqcmp.output.html.blocks import TINT_NAMES
from seqcmp.output.html.parts import Key

_AMINO_ACIDS = [
    Key("hydrophobic", "blue", "AILMFWV"),
    Key("positive", "red", "KR"),
    Key("negative", "magenta", "DE"),
    Key("polar", "green", "NQST"),
    Key("aromatic", "cyan", "HY"),
    Key("cysteine", "pink", "C"),
    Key("glycine", "orange", "G"),
    Key("proline", "yellow", "P"),
]
_BASES = [Key("", "green", "A"), Key("", "blue", "C"), Key("", "yellow", "G")]
_OTHER = "grey"
_MOST_PALE = 300_000  # letters; more would double a page's size, for colour that says little
_PALE = np.array([TINT_NAMES.index(f"pale-{name}") if f"pale-{name}" in TINT_NAMES else 0 for name in TINT_NAMES])


class Colouring(NamedTuple):
    alphabet: Alphabet
    letter_count: int

    @property
    def has_pale(self) -> bool:
        return self.alphabet is not Alphabet.TEXT and self.letter_count <= _MOST_PALE

    @property
    def keys(self) -> list[Key]:
        if self.alphabet is Alphabet.TEXT:
            return [Key("differs", "orange")]
        if self.alphabet is Alphabet.PROTEIN:
            return [*_AMINO_ACIDS, Key("other", _OTHER, "X")]
        return [*_BASES, Key("", "red", "U" if self.alphabet is Alphabet.RNA else "T"), Key("a code", _OTHER, "N")]

    def strength_keys(self, full: str, rest: str) -> list[Key]:
        if self.alphabet is Alphabet.TEXT:
            return []
        weak = Key(f"pale: {rest}", "pale-blue") if self.has_pale else Key(f"no colour: {rest}")
        return [Key(f"full colour: {full}", "blue"), weak]

    def hues(self, text: str) -> NDArray[np.uint8]:
        """The full tint of each letter."""
        table = np.full(128, TINT_NAMES.index("orange" if self.alphabet is Alphabet.TEXT else _OTHER), np.uint8)
        for _, colour, letters, _ in self.keys:
            group = "TU" if letters in ("T", "U") else letters
            table[list((group + group.lower()).encode())] = TINT_NAMES.index(colour)
        return table[np.minimum(code_points(text), 127)]

    def tints(
        self, hues: NDArray[np.uint8], filled: NDArray[np.bool_], is_full: NDArray[np.bool_]
    ) -> NDArray[np.uint8]:
        return (np.where(is_full, hues, _PALE.astype(np.uint8)[hues] if self.has_pale else 0) * filled).astype(np.uint8)
