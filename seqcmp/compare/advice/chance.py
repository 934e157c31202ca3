"""Judges whether unrelated sequences would score as much as a pair did, by scoring shuffled ones.

A large pair is judged from a smaller sample. Where chance scores grow with the length, as they do in global alignment
and under cheap gaps, the sample's score is scaled up. Elsewhere they follow Gumbel's law, and grow with the log of the
number of places (Arratia and Waterman, "A phase transition for the score in matching random sequences allowing
deletions", Ann. Appl. Probab. 4 (1994) 200-225).
"""

from math import isqrt, log, sqrt

import numpy as np

from seqcmp.engines.alignment.catalog import ALIGNMENT
from seqcmp.engines.task import AlignTask
from seqcmp.model.alignment import Alignment, Scored
from seqcmp.model.encoding import CodeArray
from seqcmp.model.errors import SeqcmpError
from seqcmp.model.resources import Resources

_SHORTEST, _SHORTEST_LONGER = 8, 50  # a smaller pair is an exercise, and no claim of kinship
_SHUFFLES, _FIRST_SHUFFLES = 12, 2
_SAMPLE_CELLS, _SCALAR_SAMPLE_CELLS = 1_500_000, 40_000
_WIDEST_SAMPLE = 4  # times the shorter sequence, which is room for any chance alignment of it
_DEVIATIONS = 3.5
_GUMBEL_SCALE = 0.78  # in standard deviations
_SCALING_MARGIN = 0.05  # of the way to a perfect score: a long pair does a little better for each letter
_CLEAR_EVIDENCE = 5  # nats
_MOST_LETTERS_SAMPLED = 20_000


def is_by_chance(result: Scored, targets: int) -> bool:
    """`result` is the best of that many targets."""
    sizes = len(result.a.letters), len(result.b.letters)
    if min(sizes) < _SHORTEST or max(sizes) < _SHORTEST_LONGER:
        return False
    if isinstance(result, Alignment) and result.evidence - log(targets) > _CLEAR_EVIDENCE:
        return False
    try:
        return _Shuffler(result).reaches_score(targets)
    except SeqcmpError:  # no engine takes the sample
        return False


class _Shuffler:
    def __init__(self, result: Scored) -> None:
        self._model = model = result.model
        texts = result.a.letters, result.b.letters
        self._sizes = len(texts[0]), len(texts[1])
        # An odd step visits each place of a codon, if it is no multiple of three.
        encoded = model.scheme.encoder.encode(
            *(text[:: len(text) // _MOST_LETTERS_SAMPLED // 6 * 6 + 1] for text in texts)
        )
        self._codes, self._letters = encoded.sequences, len(encoded.symbols)
        self._scoring = model.scheme.scoring_of(encoded)
        self._score = result.score * model.scheme.scale

    def reaches_score(self, targets: int) -> bool:
        free, (m, n) = self._model.free, self._sizes
        shorter, longer = sorted(self._sizes)
        may_move = free.b_start and free.b_end if m <= n else free.a_start and free.a_end
        cells = _SAMPLE_CELLS if self._scoring.is_affine else _SCALAR_SAMPLE_CELLS
        aspect = min(longer / shorter, _WIDEST_SAMPLE) if may_move else longer / shorter
        height = min(shorter, isqrt(int(cells / aspect)))
        if height < min(shorter, 30):
            return False
        width = min(longer, cells // height) if may_move and height == shorter else round(height * aspect)
        growth, perfect = shorter / height, self._perfect(may_move)

        scores = self._scores(height, width, range(_FIRST_SHUFFLES))
        is_linear = (
            growth == 1
            or not all(free)
            or sum(scores) > 1.5 * sum(self._scores(height // 2, width // 2, range(_FIRST_SHUFFLES)))
        )
        scale = growth if is_linear else 1
        places = shorter * longer / (height * width * scale**2) * targets if may_move else 1
        # Most related pairs are far above the first few.
        if self._score > scale * (max(scores) + 30 * self._scoring.best) + _SCALING_MARGIN * abs(perfect) * (scale > 1):
            return False
        scores += self._scores(height, width, range(_FIRST_SHUFFLES, _SHUFFLES))
        spread = max(float(np.std(scores, ddof=1)), self._scoring.best / 2) * sqrt(scale)
        usual = scale * sum(scores) / len(scores) + _GUMBEL_SCALE * spread * log(max(places, 1))
        highest = usual + _DEVIATIONS * spread + _SCALING_MARGIN * (1 - 1 / scale) * (perfect - usual)
        return self._score <= highest and self._score < perfect - abs(perfect - usual) / 10

    def _perfect(self, may_move: bool) -> float:
        """The score of the shorter sequence with a copy of itself in the longer."""
        scoring, (shorter, longer) = self._scoring, sorted(self._sizes)
        codes = self._codes[self._sizes.index(shorter)]
        gap = scoring.open + (longer - shorter - 1) * scoring.extend if longer > shorter and not may_move else 0
        return float(scoring.of_pairs(codes, codes).mean()) * shorter - gap

    def _scores(self, shorter: int, longer: int, seeds: range) -> list[int]:
        model, sizes = self._model, (shorter, longer) if self._sizes[0] <= self._sizes[1] else (longer, shorter)
        scores = []
        for seed in seeds:
            a, b = (_shuffled(self._codes[side], sizes[side], 2 * seed + side) for side in (0, 1))
            task = AlignTask(a, b, self._letters, False, Resources(), self._scoring, model.mode == "local", model.free)
            scores.append(ALIGNMENT.solve(task)[1].value)
        return scores


def _shuffled(codes: CodeArray, size: int, seed: int) -> CodeArray:
    """By a hash, since NumPy's generators take longer to load than the advice may."""
    keys = (np.arange(size, dtype=np.uint64) + np.uint64(seed + 1 << 32)) * np.uint64(0x9E3779B97F4A7C15)
    keys = (keys ^ keys >> np.uint64(29)) * np.uint64(0xBF58476D1CE4E5B9)
    places = np.argsort(keys) if size == len(codes) else (keys >> np.uint64(32)) % np.uint64(len(codes))
    return np.asarray(codes[places], np.int32)
