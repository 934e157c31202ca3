"""The marks beside aligned rows: a pair's match bar, and the conservation of several by Clustal's rules."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from seqcmp.model.alphabet import GAP, Alphabet
from seqcmp.model.encoding import Encoder

_PAIR_MARKS = b"|. :?"  # in the order of ColumnKind
_STRONG_GROUPS = ("STA", "NEQK", "NHQK", "NDEQ", "QHRK", "MILV", "MILF", "HY", "FYW")
_WEAK_GROUPS = ("CSA", "ATV", "SAG", "STNK", "STPA", "SGND", "SNDEQK", "NDEQHK", "NEQHRK", "FVLIM", "HFY")


class Conservation(IntEnum):
    NONE = 0
    WEAK = 1  # amino acids of one weak group
    STRONG = 2
    SAME = 3


def match_bar(kinds: NDArray[np.uint8]) -> str:
    return np.frombuffer(_PAIR_MARKS, np.uint8)[kinds].tobytes().decode()


def conservation_of(
    rows: Sequence[str], encoder: Encoder, filled: NDArray[np.bool_] | None = None
) -> NDArray[np.uint8]:
    """The Conservation of each column. One that holds a gap has none. Without `filled`, every `-` is a gap."""
    encoded, symbols = encoder.encode(*rows)
    codes = np.array(encoded)
    levels = np.zeros(codes.shape[1], np.uint8)
    if encoder.alphabet is Alphabet.PROTEIN:
        for level, groups in (Conservation.WEAK, _WEAK_GROUPS), (Conservation.STRONG, _STRONG_GROUPS):
            # A bit for each group that a letter belongs to.
            member = [sum((str(symbol) in group) << bit for bit, group in enumerate(groups)) for symbol in symbols]
            levels[np.bitwise_and.reduce(np.array(member, np.uint16)[codes]) != 0] = level
    if filled is None:
        filled = codes != (symbols.index(GAP) if GAP in symbols else -1)
    levels[((codes == codes[0]) & filled).all(axis=0)] = Conservation.SAME
    return levels


def conservation_line(levels: NDArray[np.uint8]) -> str:
    return np.frombuffer(b" .:*", np.uint8)[levels].tobytes().decode()
