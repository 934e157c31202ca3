"""Notices nucleotides that match on the other strand, or as circles that were cut at different places.

Pieces of some of the shorter records are looked for in the longer ones, before the run and whatever its scoring.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from math import log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqcmp.engines.probes import IN_PROBE, IN_TARGET, SCORE, SECOND_SCORE, SEPARATOR, UNKNOWN, best_stretches
from seqcmp.model.record import Record

_MOST_PROBED, _MOST_TARGETS, _MOST_TARGET_LETTERS = 16, 1000, 20_000_000
_PROBES, _PROBE_LENGTH, _END_PROBE_LENGTH = 16, 200, 40
_SHORTEST = 12
_CHANCE_SEEDS = 20_000  # that the word length allows
_SIGNIFICANT = 7  # nats above the best that chance gives: one run in a thousand
_FAR_BETTER = 3

_CODES = bytes(
    "ACGT".index(base) if (base := chr(byte).upper().replace("U", "T")) in ("A", "C", "G", "T") else UNKNOWN
    for byte in range(128)
).ljust(256)
_COMPLEMENTS = bytes([3, 2, 1, 0, UNKNOWN, SEPARATOR]).ljust(256)
# Such as a poly-A tail, which matches poly-T anywhere.
_SIMPLE_REPEAT = re.compile(rb"(.{1,3}?)\1{4,}", re.DOTALL)


class Orientation(NamedTuple):
    """Each is a pair of A and B that shows it, if one does."""

    reversed: tuple[Record, Record] | None = None
    rotated: tuple[Record, Record] | None = None


class _Probe(NamedTuple):
    record: int
    start: int
    codes: bytes


def orientation_of(a: Sequence[Record], b: Sequence[Record], is_paired: bool, best_only: bool) -> Orientation:
    """With `best_only`, a record of A is judged by its best partner alone."""
    is_swapped = _mean_length(a) > _mean_length(b) and not best_only
    short, long = (b, a) if is_swapped else (a, b)
    if is_paired:
        short, long = short[: len(long)], long[: len(short)]
    short, long = _spread(short, _MOST_PROBED), _spread(long, _MOST_PROBED if is_paired else _MOST_TARGETS)
    if not (probes := [probe for at in range(len(short)) for probe in _probes(short, at)]):
        return Orientation()
    stretches, surprises = _search(probes, long)

    # By strand, record and partner.
    owners = np.eye(len(short))[[probe.record for probe in probes]].T
    support = owners @ np.where(surprises > _SIGNIFICANT, surprises, 0)
    if is_paired:
        support *= np.eye(len(short))
    forward, reverse = support
    lead = reverse - _FAR_BETTER * (forward.max(axis=1, keepdims=True) if best_only else forward)

    def pair(record: int, partner: int) -> tuple[Record, Record]:
        return (long[partner], short[record]) if is_swapped else (short[record], long[partner])

    rotated = None
    for record, own in enumerate(support.transpose(1, 0, 2)):
        rows = [at for at, probe in enumerate(probes) if probe.record == record]
        for strand, partner in _best_few(own, 1 if best_only else 8):
            places = _places(probes, rows, stretches[strand, :, partner], surprises[strand, :, partner], strand)
            if rotated is None and _crosses_origin(
                places, len(short[record].letters), len(long[partner].letters), is_swapped
            ):
                rotated = pair(record, partner)
    return Orientation(pair(*divmod(int(lead.argmax()), len(long))) if lead.max() > 0 else None, rotated)


def _mean_length(records: Sequence[Record]) -> float:
    sample = _spread(records, _MOST_PROBED)
    return sum(len(record.letters) for record in sample) / len(sample)


def _spread(records: Sequence[Record], count: int) -> Sequence[Record]:
    return records if len(records) <= count else [records[at * len(records) // count] for at in range(count)]


def _best_few(support: NDArray[np.float64], count: int) -> list[tuple[int, int]]:
    order = np.argsort(-support, axis=None, kind="stable")[:count].tolist()
    return [divmod(at, support.shape[1]) for at in order if support.flat[at] > 0]


def _codes(letters: str) -> bytes:
    return letters.encode("ascii").translate(_CODES)


def _probes(records: Sequence[Record], index: int) -> list[_Probe]:
    """Evenly spaced pieces, and a short one at each end, where a slight rotation shows."""
    letters = records[index].letters
    size = len(letters)
    if size < _SHORTEST:
        return []
    length = min(size, _PROBE_LENGTH)
    count = min(max(_PROBES // len(records), 2), -(-size // length))
    spans = [(at * (size - length) // max(count - 1, 1), length) for at in range(count)]
    if (end := min(_END_PROBE_LENGTH, size // 3)) >= _SHORTEST:
        spans += [(0, end), (size - end, end)]
    return [
        _Probe(index, start, _SIMPLE_REPEAT.sub(_unless_short, _codes(letters[start : start + length])))
        for start, length in spans
    ]


def _unless_short(repeat: re.Match[bytes]) -> bytes:
    return repeat[0] if len(repeat[0]) < 10 else bytes([UNKNOWN]) * len(repeat[0])


def _search(probes: list[_Probe], targets: Sequence[Record]) -> tuple[NDArray[np.int32], NDArray[np.float64]]:
    """By strand, probe and target: the best stretch, and its score in nats above the best that chance gives."""
    separator, room = bytes([SEPARATOR]), _MOST_TARGET_LETTERS // len(targets)
    forward = [probe.codes for probe in probes]
    pieces = separator.join([b"", *forward, *(each[::-1].translate(_COMPLEMENTS) for each in forward), b""])
    text = separator.join([b"", *(_codes(record.letters[:room]) for record in targets), b""])
    cells = len(pieces) * len(text)
    word = min(max(round(log(max(cells / _CHANCE_SEEDS, 1), 4)), 7), _SHORTEST)
    stretches = best_stretches(pieces, text, word).reshape(2, len(probes), len(targets), -1)

    # Karlin and Altschul's lambda for 1 and -2 is the log of the root of p x^2 = (1 - p)(x + 1).
    shares = np.bincount(np.frombuffer(pieces, np.uint8), minlength=4)[:4] + 25
    p = min(float(shares @ shares / shares.sum() ** 2), 0.45)
    slope = log((1 - p + ((1 - p) ** 2 + 4 * p * (1 - p)) ** 0.5) / (2 * p))
    return stretches, slope * stretches[..., SCORE] - log(cells / 2)


def _places(
    probes: list[_Probe], rows: list[int], stretches: NDArray[np.int32], surprises: NDArray[np.float64], strand: int
) -> list[tuple[int, int]]:
    """Where probes that have one clear place lie in their record and in its partner, in the order of the strand."""
    return sorted(
        (
            found[IN_PROBE] + (-probes[at].start - len(probes[at].codes) if strand else probes[at].start),
            found[IN_TARGET],
        )
        for at in rows
        if surprises[at] > _SIGNIFICANT and (found := stretches[at].tolist())[SECOND_SCORE] < 0.8 * found[SCORE]
    )


def _crosses_origin(places: list[tuple[int, int]], size: int, circle: int, needs_like_sizes: bool) -> bool:
    """Whether they run to the partner's end and go on from its start, as far apart as they are in their record."""
    steps = [(i - last_i, j - last_j) for (last_i, last_j), (i, j) in pairwise(places)]
    backwards = [(ahead, back) for ahead, back in steps if back < -_END_PROBE_LENGTH // 2]
    if len(backwards) != 1 or (needs_like_sizes and circle > 1.25 * size):
        return False
    ahead, back = backwards[0]
    return places[-1][1] < places[0][1] and abs(back + circle - ahead) <= ahead / 4 + size / 50 + 20
