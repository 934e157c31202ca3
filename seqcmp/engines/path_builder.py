"""Collects the moves of a traceback, last first, into a Path."""

import cython
from cython.cimports.libc.stdint import uint8_t
from cython.cimports.libc.string import memset
from cython.cimports.seqcmp.engines.native import Codes, Index, first_code
from cython.cimports.seqcmp.model.path import MOVE_DELETE, MOVE_INSERT, Path, traced_path


class PathBuilder:
    """Stands at the cell (`row`, `column`) of the table, having come from the cell that it was made at."""

    def __init__(self, a: Codes, b: Codes, row: Index, column: Index) -> None:
        self.a = a
        self.b = b
        self.row = row
        self.column = column
        self.buffer = bytearray(row + column)
        self.moves = self.end = cython.cast(cython.p_uchar, self.buffer) + row + column

    def back(self, move: cython.int, count: Index) -> cython.void:
        self.moves -= count
        memset(self.moves, move, count)
        self.row -= count * (move != MOVE_DELETE)
        self.column -= count * (move != MOVE_INSERT)

    def back_to(self, row: Index, column: Index) -> cython.void:
        """Goes to an earlier cell by gaps alone. Read forwards, A's letters come first."""
        self.back(MOVE_DELETE, self.column - column)
        self.back(MOVE_INSERT, self.row - row)

    def follow(self, table: uint8_t[:, ::1]) -> cython.void:
        """Goes to the origin by a table of moves that lacks the first row and column."""
        while self.row > 0 and self.column > 0:
            self.back(table[self.row - 1, self.column - 1], 1)
        self.back_to(0, 0)

    def path(self) -> Path:
        """The path from the current cell on."""
        count: Index = self.end - self.moves
        return traced_path(self.moves, count, first_code(self.a), first_code(self.b), self.row, self.column)
