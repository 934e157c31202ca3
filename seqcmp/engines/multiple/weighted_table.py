"""Aligns two weighted profiles by Gotoh's three tables, and merges them.

Two columns score the logarithm of the mean odds of their letters, times the shares of rows that have a letter in each
(Edgar, Nucleic Acids Res. 32 (2004) 1792). A gap costs in proportion to the rows that it parts and the rows that it
skips, so it is cheap where there are gaps already. Half of the opening is paid at each of its ends.

The tables hold whole numbers, so that equal choices tie, and gaps go leftmost. Time and memory are those of the band.
"""

import cython
import numpy as np
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t
from cython.cimports.libc.string import memcpy
from cython.cimports.seqcmp.engines.native import MINUS_INFINITY, Index, Score
from cython.cimports.seqcmp.engines.progress_check import ProgressCheck
from cython.cimports.seqcmp.model.path import MOVE_DELETE, MOVE_INSERT, MOVE_PAIR
from numpy.typing import NDArray

from seqcmp.model.resources import Resources

_PER_NAT = cython.declare(cython.float, 1 << 20)
_WHOLE = cython.declare(cython.float, 1 << 10)
_LEAST_SHARE = cython.declare(cython.float, 1e-4)
_SHIFT = cython.declare(cython.float, 0.1)  # nats that any two letters earn


def best_moves(
    a: cython.float[:, ::1],
    b: cython.float[:, ::1],
    band: int64_t[:, ::1],
    support: NDArray[np.float32] | None,
    costs: tuple[float, ...],
    resources: Resources,
) -> NDArray[np.uint8]:
    """A move for each column. Row i of the table has the cells from `band[0, i]` to before `band[1, i]`.

    `costs` are those of opening and extending a gap, within and then at an end. `support` is added to the scores of the
    pairs of columns. It is quickest if A has the fewer letters in a column.
    """
    m: Index = a.shape[1]
    n: Index = b.shape[1]
    letters: Index = a.shape[0] // 2
    a_gaps: int64_t[:, ::1] = _gap_factors(a, costs[0], costs[1], costs[2], costs[3])
    b_gaps: int64_t[:, ::1] = _gap_factors(b, costs[0], costs[1], costs[2], costs[3])
    has_support: cython.bint = support is not None
    added: cython.float[:, ::1] = support
    origins: int64_t[::1] = np.empty(m + 1, np.int64)  # where each row's cell 0 would be
    cells: Index = 0
    i: Index
    j: Index
    for i in range(m + 1):
        origins[i] = cells - band[0, i]
        cells += band[1, i] - band[0, i]
    # The best last move in the low bits, and then whether each kind of gap goes on from the cell before.
    choices: uint8_t[::1] = np.empty(cells, np.uint8)
    latest: int64_t[:, ::1] = np.full((2, n + 2), MINUS_INFINITY, np.int64)
    bests: cython.pointer[Score] = cython.address(latest[0, 1])
    insertions: cython.pointer[Score] = cython.address(latest[1, 1])
    sums: cython.float[::1] = np.zeros(n + 1, np.float32)
    gains: int32_t[::1] = np.zeros(n + 1, np.int32)
    moves = np.empty(m + n, np.uint8)
    steps: uint8_t[::1] = moves
    progress = ProgressCheck(resources)

    with cython.nogil:
        for i in range(m + 1):
            start: Index = band[0, i]
            stop: Index = band[1, i]
            if i:
                skip: Index = max(start - 1, 0)
                _score_pairs(
                    cython.address(a[0, i - 1]),
                    m,
                    cython.address(b[letters, skip]),
                    n,
                    letters,
                    stop - 1 - skip,
                    cython.address(added[i - 1, skip]) if has_support else cython.NULL,
                    cython.address(sums[0]),
                    cython.address(gains[skip + 1]),
                )
            _fill_row(
                cython.address(a_gaps[i, 0]),
                cython.address(b_gaps[0, 0]),
                cython.address(gains[0]),
                start,
                stop,
                i == 0,
                bests,
                insertions,
                cython.address(choices[0]) + origins[i],
            )
            progress.tick(4 * (stop - start) + letters, (i + 1.0) / (m + 1))

        i, j = m, n
        first: Index = m + n
        move: cython.int = MOVE_PAIR
        goes_on: cython.bint = False
        while i or j:
            choice: cython.int = choices[origins[i] + j]
            if not goes_on:
                move = choice & 3
            goes_on = move != MOVE_PAIR and choice >> move & 1
            first -= 1
            steps[first] = move
            i -= move != MOVE_DELETE
            j -= move != MOVE_INSERT
    return moves[first:]


@cython.cfunc
def _gap_factors(
    profile: cython.float[:, ::1],
    opening: cython.double,
    extending: cython.double,
    end_opening: cython.double,
    end_extending: cython.double,
) -> int64_t[:, ::1]:
    """For each place: half the cost of opening a gap there, that of extending it, and the last column's share."""
    n: Index = profile.shape[1]
    shares: cython.p_float = cython.address(profile[profile.shape[0] - 1, 0])
    factors: int64_t[:, ::1] = np.empty((n + 1, 4), np.int64)
    j: Index
    for j in range(n + 1):
        before: cython.float = shares[max(j - 1, 0)]
        after: cython.float = shares[min(j, n - 1)]
        is_end: cython.bint = j == 0 or j == n
        parted: cython.double = (before + after) / 2
        factors[j, 0] = cython.cast(Score, _WHOLE * parted * (end_opening if is_end else opening) / 2 + 0.5)
        factors[j, 1] = cython.cast(Score, _WHOLE * parted * (end_extending if is_end else extending) + 0.5)
        factors[j, 2] = cython.cast(Score, _WHOLE * before + 1)
    return factors


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _score_pairs(
    column: cython.p_float,
    m: Index,
    against: cython.p_float,
    n: Index,
    letters: Index,
    count: Index,
    support: cython.p_float,
    sums: cython.p_float,
    gains: cython.pointer[int32_t],
) -> cython.void:
    """Of one column of A with `count` of B."""
    j: Index
    letter: Index
    for j in range(count):
        sums[j] = 0
    for letter in range(letters):
        frequency: cython.float = column[letter * m]
        if frequency > 0:
            for j in range(count):
                sums[j] += frequency * against[letter * n + j]
    for j in range(count):
        sums[j] = _logarithm(sums[j]) + _SHIFT
    if support:
        for j in range(count):
            sums[j] += support[j]
    scale: cython.float = _PER_NAT * column[2 * letters * m]
    for j in range(count):
        gains[j] = cython.cast(int32_t, sums[j] * scale * against[letters * n + j])


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _logarithm(x: cython.float) -> cython.float:
    """To four decimals. Unlike the C library's, it is the same everywhere, and loops over it are vectorised."""
    bits: int32_t = 0
    one: cython.float = 1
    log_two: cython.float = 0.6931472
    two_thirds: cython.float = 0.6766
    memcpy(cython.address(bits), cython.address(x), 4)
    power: int32_t = (bits - 0x3F3504F3) >> 23  # which leaves x within a factor of root 2 of 1
    bits -= power * (1 << 23)
    memcpy(cython.address(x), cython.address(bits), 4)
    ratio: cython.float = (x - one) / (x + one)
    return cython.cast(cython.float, power) * log_two + ratio * (one + one + two_thirds * ratio * ratio)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _fill_row(
    a: cython.pointer[Score],
    b: cython.pointer[Score],
    gains: cython.pointer[int32_t],
    start: Index,
    stop: Index,
    is_first: cython.bint,
    bests: cython.pointer[Score],
    insertions: cython.pointer[Score],
    choices: cython.pointer[uint8_t],
) -> cython.void:
    a_opening: Score = a[0]
    a_extending: Score = a[1]
    a_share: Score = a[2]
    diagonal: Score = 0 if is_first else bests[start - 1]
    left: Score = MINUS_INFINITY
    deleted: Score = MINUS_INFINITY
    bests[start - 1] = MINUS_INFINITY
    j: Index
    for j in range(start, stop):
        above: Score = bests[j]
        down: Score = a_share * b[4 * j]
        along: Score = a_opening * b[4 * j + 2]
        inserts_on: cython.int = insertions[j] > above - down
        deletes_on: cython.int = deleted > left - along
        inserted: Score = max(insertions[j], above - down) - a_share * b[4 * j + 1]
        deleted = max(deleted, left - along) - a_extending * b[4 * j + 2]
        paired: Score = diagonal + gains[j]
        upper: Score = max(paired, inserted - down)
        left = max(upper, deleted - along)
        move: cython.int = (left != paired) * (MOVE_DELETE - (left == upper))
        choices[j] = move | inserts_on << MOVE_INSERT | deletes_on << MOVE_DELETE
        bests[j], insertions[j], diagonal = left, inserted, above


def merged(
    a: cython.float[:, ::1], b: cython.float[:, ::1], moves: uint8_t[::1], b_weight: cython.float
) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
    """The profile of both, where B has that share of the weight; and B's share of each column's letters."""
    length: Index = len(moves)
    last: Index = a.shape[0] - 1
    profile, b_parts = np.empty((last + 1, length), np.float32), np.empty(length, np.float32)
    both: cython.float[:, ::1] = profile
    parts: cython.float[::1] = b_parts
    sources: int32_t[:, ::1] = np.empty((2, length), np.int32)
    one: cython.float = 1
    i: Index = 0
    j: Index = 0
    at: Index
    row: Index
    with cython.nogil:
        for at in range(length):
            sources[0, at], sources[1, at] = min(i, a.shape[1] - 1), min(j, b.shape[1] - 1)
            of_a: cython.float = (one - b_weight) * a[last, i] if moves[at] != MOVE_DELETE else 0
            of_b: cython.float = b_weight * b[last, j] if moves[at] != MOVE_INSERT else 0
            both[last, at], parts[at] = max(of_a + of_b, _LEAST_SHARE), of_b / (of_a + of_b)
            i += moves[at] != MOVE_DELETE
            j += moves[at] != MOVE_INSERT
        for row in range(last):
            for at in range(length):
                both[row, at] = (one - parts[at]) * a[row, sources[0, at]] + parts[at] * b[row, sources[1, at]]
    return profile, b_parts


def unlikeness(a: cython.float[:, ::1], b: cython.float[:, ::1], moves: uint8_t[::1]) -> float:
    """The share of the pairs of letters, one of each profile in one column, that differ."""
    letters: Index = a.shape[0] // 2
    pairs: cython.double = 1e-9
    same: cython.double = 0
    i: Index = 0
    j: Index = 0
    at: Index
    letter: Index
    for at in range(len(moves)):
        if moves[at] == MOVE_PAIR:
            share: cython.double = a[2 * letters, i] * b[2 * letters, j]
            pairs += share
            for letter in range(letters):
                same += share * a[letter, i] * b[letter, j]
        i += moves[at] != MOVE_DELETE
        j += moves[at] != MOVE_INSERT
    return float(1 - same / pairs)
