"""Decides which nucleotide sequences run the other way from the first. A heuristic."""

from math import log

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.task import AlignTask
from seqcmp.model.encoding import CodeArray
from seqcmp.model.ends import ALL_FREE
from seqcmp.model.packed import reverse_complement_codes
from seqcmp.model.resources import Resources
from seqcmp.model.scoring import table_scoring

_WORD = 12
_CLEAR_LEAD = 4.5  # standard deviations; one chance match gives several words
_PASSES = 3
_MOST_ASKED = 8
_SIGNIFICANT = 12  # points above chance, for the scores below: one pair in a thousand
_NATS_IN_A_POINT = 0.625


def turned_by_words(sequences: list[CodeArray]) -> list[bool | None]:
    """By the words that each shares with those already decided. None where they do not tell."""
    is_seen, turned = np.zeros(4**_WORD, bool), [False, *[None] * (len(sequences) - 1)]
    is_seen[_words(sequences[0])] = True
    for _ in range(_PASSES):
        before = turned.count(None)
        for index, codes in enumerate(sequences):
            if turned[index] is None:
                strands = _words(codes), _words(_reversed(codes))
                # A repeat, such as a tail of A, counts once.
                forward, reverse = (_distinct(words[is_seen[words]]) for words in strands)
                if (forward - reverse) ** 2 > _CLEAR_LEAD**2 * (forward + reverse):
                    turned[index] = reverse > forward
                    is_seen[strands[reverse > forward]] = True
        if turned.count(None) in (0, before):
            break
    return turned


def turned_sequences(sequences: list[CodeArray], letters: int, resources: Resources) -> list[bool]:
    """Where words do not tell, local alignments with some of the decided sequences do, the first one first."""
    turned, table = turned_by_words(sequences), np.zeros((letters, letters), np.int64)
    table[:4, :4] = 5 * np.eye(4) - 3
    scoring = table_scoring(7, 2, table)
    asked = [
        _reversed(codes) if turn else codes for codes, turn in zip(sequences, turned, strict=True) if turn is not None
    ]
    for index, codes in enumerate(sequences):
        if turned[index] is not None:
            continue
        best, strands = [0, 0], (codes, _reversed(codes))
        for other in asked[:_MOST_ASKED]:
            for at, strand in enumerate(strands):
                pair = AlignTask(strand, other, letters, False, resources, scoring, True, ALL_FREE)
                best[at] = max(best[at], ALIGNMENT.solve(pair)[1].value)
            if max(best) > log(len(codes) * len(other) + 1) / _NATS_IN_A_POINT + _SIGNIFICANT:
                asked.append(strands[best[1] > best[0]])
                break
        turned[index] = best[1] > best[0]
    return list(map(bool, turned))


def _reversed(codes: CodeArray) -> CodeArray:
    return reverse_complement_codes(codes.astype(np.uint8)).astype(np.int32)


def _distinct(words: NDArray[np.int32]) -> int:
    return int(np.count_nonzero(np.diff(np.sort(words), prepend=-1)))


def _words(codes: CodeArray) -> NDArray[np.int32]:
    """Those of plain bases."""
    count = max(len(codes) - _WORD + 1, 0)
    words, highest = np.zeros(count, np.int32), np.zeros(count, np.int32)
    for offset in range(_WORD):
        words = words << 2 | codes[offset : offset + count]
        np.maximum(highest, codes[offset : offset + count], out=highest)
    return words[highest < 4]
