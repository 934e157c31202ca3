"""What the text of a codon alignment adds: a translation beside each row, and the genetic code."""

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.codons import CODON, CodonScheme, translations
from seqcmp.model.genetic_code import genetic_code
from seqcmp.output.terminal.blocks import Row


def codon_label(scheme: CodonScheme) -> str:
    return f"by codons, in genetic code {scheme.code_number} ({genetic_code(scheme.code_number).name})"


def translation_row(row: Row, letters: str, start: int, scheme: CodonScheme) -> Row:
    """Each residue at the middle of its codon. `row` holds the letters from `start` on."""
    assert row.filled is not None
    middles = np.flatnonzero(row.filled)[1::CODON]
    (residues,) = translations([letters], scheme.code_number)
    text = np.full(len(row.text), ord(" "), np.uint8)
    text[middles] = np.frombuffer(residues.encode(), np.uint8)[start // CODON :][: len(middles)]
    return Row(text.tobytes().decode())


def at_middles(styles: NDArray[np.uint8], row: Row, plain: int) -> NDArray[np.uint8]:
    """For a translation row, from the style of each column of residues. Spaces and a final stop are `plain`."""
    spread = np.full(len(row.text), plain, np.uint8)
    spread[1::CODON][: len(styles)] = styles
    spread[np.frombuffer(row.text.encode(), np.uint8) == ord(" ")] = plain
    return spread
