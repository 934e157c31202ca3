"""Every optimal alignment of a filled table, counted or listed.

An alignment is a path through the states of the cells, and has only one such path, so none comes twice.
A local one starts after a cell of score 0, and ends at any cell that holds the optimum.
"""

from collections.abc import Iterator

import cython
from cython.cimports.seqcmp.engines.alignment.table import (
    AT_BEST,
    BY_DELETION,
    BY_INSERTION,
    BY_PAIR,
    START,
    Table,
    move_of,
    preferred,
)
from cython.cimports.seqcmp.engines.native import Index, first_code
from cython.cimports.seqcmp.model.path import traced_path

from seqcmp.model.path import Path


def count_optima(table: Table) -> int:
    """Passes the number of ways to finish backwards, through only the cells that optimal paths cross."""
    total: object = 0
    # Three numbers a column, one for each state, at 3 x column + state / 2.
    here: list[object] = [0] * (3 * table.n + 3)
    above: list[object] = [0] * (3 * table.n + 3)
    low: Index = table.n + 1
    high: Index = -1
    i: Index
    j: Index
    states: cython.int
    state: cython.int
    for i in range(table.m, -1, -1):
        for j, states in _ends_in_row(table, i):
            total += _add(here, j, states, 1)
            low, high = min(low, j), max(high, j)
        j, low_above, high_above = high, table.n + 1, -1
        while j >= low:
            for state in (BY_PAIR, BY_INSERTION, BY_DELETION):
                ways = here[3 * j + state // 2]
                if not ways:
                    continue
                here[3 * j + state // 2] = 0
                earlier: Index = j - (state != BY_INSERTION)
                started = _add(here if state == BY_DELETION else above, earlier, table.states_before(i, j, state), ways)
                if started:
                    total += started
                if state == BY_DELETION:
                    low = min(low, earlier)
                else:
                    low_above, high_above = min(low_above, earlier), max(high_above, earlier)
                table.progress.tick(300, 1)
            j -= 1
        table.progress.tick(max(high - low, 0), 1)
        here, above, low, high = above, here, low_above, high_above
    return total  # type: ignore[return-value]


@cython.cfunc
def _add(row: list, j: Index, states: cython.int, ways: object) -> object:  # type: ignore[type-arg]
    """Gives the ways that reach a start, and adds the others to the row."""
    state: cython.int
    for state in (BY_PAIR, BY_INSERTION, BY_DELETION):
        if states & state:
            row[3 * j + state // 2] += ways
    return ways if states & START else 0


def list_optima(table: Table) -> Iterator[Path]:
    """By their ends in row order, then depth first. The first is the table's own `path`."""
    for i in range(table.end_row, table.m + 1):
        for j, states in _ends_in_row(table, i):
            moves = bytearray(i + j)
            forks = [(i, j, states, i + j)] if states else []
            while forks:
                yield _next_path(table, moves, forks)


@cython.cfunc
def _next_path(table: Table, buffer: bytearray, forks: list[tuple[int, int, int, int]]) -> Path:
    """Goes on from the latest fork, keeping the moves after it. A fork is a cell, its untried states and its move."""
    moves: cython.p_uchar = buffer
    i: Index
    j: Index
    states: cython.int
    first: Index
    i, j, states, first = forks.pop()
    while True:
        state: cython.int = preferred(states & table.states(i, j) or states)
        if states != state:
            forks.append((i, j, states - state, first))
        if state == START:
            path: Path = traced_path(moves + first, len(buffer) - first, first_code(table.a), first_code(table.b), i, j)
            return path
        first -= 1
        moves[first] = move_of(state)
        states = table.states_before(i, j, state)
        i, j = i - (state != BY_DELETION), j - (state != BY_INSERTION)


@cython.cfunc
def _ends_in_row(table: Table, i: Index) -> list[tuple[int, int]]:
    """The columns where optima end, each with the states that they may end in."""
    if table.m == 0 or table.n == 0 or (table.local and table.optimum == 0):
        # However an empty alignment is placed, there is only one.
        return [(table.end_column, table.states(i, table.end_column))] if i == table.end_row else []
    if i < table.end_row:
        return []
    ends = []
    j: Index
    for j in range(table.end_column if i == table.end_row else 0, table.n + 1):
        if table.kept_ties[i, j] & AT_BEST:
            states: cython.int = table.states(i, j)
            # A gap along a free end is overhang, of an alignment that ends earlier.
            if table.free_a_end and j == table.n and not table.local:
                states &= ~BY_INSERTION
            if table.free_b_end and i == table.m and not table.local:
                states &= ~BY_DELETION
            ends.append((j, states))
    table.progress.tick(table.n, 1)
    return ends
