"""The one description of how two sequences line up. Rows, CIGARs, counts and edits derive from it."""

from collections.abc import Iterator
from typing import Any

import cython
from cython.cimports.libc.stdint import uint32_t
from cython.cimports.seqcmp.model.path import MOVE_DELETE, MOVE_INSERT, MOVE_PAIR, CodePointer, MovePointer

from seqcmp.model.arrays import NDArray, np

# An insertion is a letter of A alone. A traceback's moves are the same numbers, with every pair as 0.
SAME, DIFFERENT, INSERT, DELETE = range(4)


@cython.cclass
class Path:
    """Runs of one operation, from a start in each sequence. Free overhangs are not part of it."""

    def __init__(self, packed: bytes, a_start: cython.Py_ssize_t, b_start: cython.Py_ssize_t) -> None:
        """`packed` holds a uint32 for each run: its length times four, plus its operation."""
        totals = cython.declare(cython.Py_ssize_t[4], [0, 0, 0, 0])
        runs = cython.cast(cython.pointer[uint32_t], cython.cast(cython.p_char, packed))
        index: cython.Py_ssize_t
        for index in range(len(packed) // 4):
            totals[runs[index] & 3] += runs[index] >> 2
        self.packed = packed
        self.identities = totals[0]
        self.gaps = totals[MOVE_INSERT] + totals[MOVE_DELETE]
        self.length = totals[0] + totals[1] + self.gaps
        self.a_start = a_start
        self.b_start = b_start
        self.a_end = a_start + self.length - totals[MOVE_DELETE]
        self.b_end = b_start + self.length - totals[MOVE_INSERT]

    def __reduce__(self) -> tuple[Any, ...]:
        return Path, (self.packed, self.a_start, self.b_start)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Path) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self.__reduce__())

    def __repr__(self) -> str:
        return f"Path({self.cigar!r}, a_start={self.a_start}, b_start={self.b_start})"

    @property
    def cigar(self) -> str:
        runs = cython.cast(cython.pointer[uint32_t], cython.cast(cython.p_char, self.packed))
        # Written backwards, as digits come. A run takes at most ten of them and a letter.
        buffer = bytearray(3 * len(self.packed))
        text: cython.p_char = buffer
        symbols: cython.p_char = b"=XID"
        position: cython.Py_ssize_t = len(buffer)
        index: cython.Py_ssize_t
        for index in range(len(self.packed) // 4 - 1, -1, -1):
            position -= 1
            text[position] = symbols[runs[index] & 3]
            length: uint32_t = runs[index] >> 2
            while length:
                position -= 1
                text[position] = 48 + length % 10
                length //= 10
        cigar: str = text[position : len(buffer)].decode("ascii")
        return cigar

    def runs(self) -> Iterator[tuple[int, int, int, int]]:
        """Each run's operation and length, and where it starts in A and in B."""
        in_a, in_b = int(self.a_start), int(self.b_start)
        for run in memoryview(self.packed).cast("I"):
            operation, length = run & 3, run >> 2
            yield operation, length, in_a, in_b
            in_a += length * (operation != DELETE)
            in_b += length * (operation != INSERT)

    def columns(self) -> NDArray["np.uint8"]:
        """The operation of each column."""
        runs = np.frombuffer(self.packed, np.uint32)
        return np.repeat((runs & 3).astype(np.uint8), runs >> 2)

    def positions(self, operation: int) -> tuple[NDArray["np.intp"], NDArray["np.intp"]]:
        """Where the columns of SAME, or of DIFFERENT, lie in A and in B."""
        columns = self.columns()
        in_a = np.flatnonzero(columns[columns != DELETE] == operation)
        in_b = np.flatnonzero(columns[columns != INSERT] == operation)
        return in_a + self.a_start, in_b + self.b_start

    def rows(self, a: str, b: str) -> tuple[str, str]:
        return _row(self, a[self.a_start : self.a_end], DELETE), _row(self, b[self.b_start : self.b_end], INSERT)


@cython.cfunc
def _row(path: Path, letters: str, gap: cython.uint) -> str:
    """The letters, with a dash in each column whose operation is `gap`."""
    runs = cython.cast(cython.pointer[uint32_t], cython.cast(cython.p_char, path.packed))
    pieces = []
    start: cython.Py_ssize_t = 0
    end: cython.Py_ssize_t = 0
    index: cython.Py_ssize_t
    for index in range(len(path.packed) // 4):
        if runs[index] & 3 == gap:
            pieces.append(letters[start:end])
            pieces.append("-" * (runs[index] >> 2))
            start = end
        else:
            end += runs[index] >> 2
    pieces.append(letters[start:])
    return "".join(pieces)


def path_of_columns(columns: NDArray["np.uint8"], a_start: int = 0, b_start: int = 0) -> Path:
    """The path with one operation for each column."""
    starts = np.flatnonzero(np.diff(columns.astype(np.int8), prepend=-1))
    runs = np.diff(starts, append=len(columns)) * 4 + columns[starts]
    return Path(runs.astype(np.uint32).tobytes(), a_start, b_start)


def traced_path(
    moves: MovePointer,
    count: cython.Py_ssize_t,
    a: CodePointer,
    b: CodePointer,
    a_start: cython.Py_ssize_t,
    b_start: cython.Py_ssize_t,
) -> Path:
    """The path of a traceback's moves, first to last. `a` and `b` are the whole sequences."""
    buffer = bytearray(4 * count)
    runs = cython.cast(cython.pointer[uint32_t], cython.cast(cython.p_char, buffer))
    used: cython.Py_ssize_t = 0
    i: cython.Py_ssize_t = a_start
    j: cython.Py_ssize_t = b_start
    index: cython.Py_ssize_t
    previous: cython.int = -1
    for index in range(count):
        move: cython.int = moves[index]
        operation: cython.int = (a[i] != b[j]) if move == MOVE_PAIR else move
        if operation != previous:
            runs[used] = previous = operation
            used += 1
        runs[used - 1] += 4
        i += move != MOVE_DELETE
        j += move != MOVE_INSERT
    return Path(cython.cast(cython.p_char, runs)[: 4 * used], a_start, b_start)
