"""What `bit-parallel` and `simd` give for one short pair, with none of their set-up, and without NumPy.

The whole table is filled, in O(mn) time: 64 cells at once for distances (Myers 1999; Allison and Dix 1986),
and by kernels/striped_pair.h for alignments. The GIL is released where that costs next to nothing.
"""

import cython
from cython.cimports.libc.stdint import int8_t, uint32_t, uint64_t
from cython.cimports.libc.string import memset
from cython.cimports.seqcmp.engines.native import Index
from cython.cimports.seqcmp.engines.short_pairs import (
    LONGEST,
    MOST_AFFINE_CELLS,
    WORDS,
    Bytes,
    Codes,
    Steps,
    TileMemory,
    bit_count,
)
from cython.cimports.seqcmp.kernels.dispatch import named_kernels
from cython.cimports.seqcmp.kernels.kernels import COMMON_SUBSEQUENCE, LEVENSHTEIN, Kernels, Model, Tile
from cython.cimports.seqcmp.kernels.short_pair import ShortModel, ShortPair

from seqcmp.engines.seeds.needs import is_short_in_long
from seqcmp.engines.wavefronts.costs import TINY_TABLE
from seqcmp.model.alignment import AlignModel
from seqcmp.model.alphabet import Alphabet
from seqcmp.model.ends import MODES
from seqcmp.model.errors import EngineRefusal
from seqcmp.model.path import Path

# Each is about ten microseconds of work.
_BIT_CELLS_WITH_GIL = cython.declare(Index, 1 << 19)
_AFFINE_CELLS_WITH_GIL = cython.declare(Index, 1 << 16)
_LARGEST_SCORE = (1 << 15) - 1


def choose_kernels(codes: cython.pointer[Codes]) -> cython.bint:
    """False if SEQCMP_SIMD may be wrong."""
    codes.kernels = named_kernels()
    return codes.kernels != cython.NULL


def count_differences(codes: cython.pointer[Codes]) -> Index:
    """Hamming's distance."""
    count: Index = 0
    index: Index
    for index in range(codes.rows):
        count += codes.a[index] != codes.b[index]
    return count


def count_edits(codes: cython.pointer[Codes], substitutes: cython.bint) -> Index:
    """Levenshtein's distance, or else that by insertions and deletions alone."""
    if codes.rows * codes.columns <= _BIT_CELLS_WITH_GIL:
        return _count_edits(codes, substitutes)
    with cython.nogil:
        count: Index = _count_edits(codes, substitutes)
    return count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _count_edits(codes: cython.pointer[Codes], substitutes: cython.bint) -> Index:
    a: Bytes = codes.a
    b: Bytes = codes.b
    rows: Index = codes.rows
    columns: Index = codes.columns
    while rows and columns and a[0] == b[0]:
        a, b, rows, columns = a + 1, b + 1, rows - 1, columns - 1
    while rows and columns and a[rows - 1] == b[columns - 1]:
        rows, columns = rows - 1, columns - 1
    # The longer sequence takes the bits if it fits them, which leaves fewer steps.
    if (rows < columns) == (max(rows, columns) <= 64 * WORDS):
        a, b, rows, columns = b, a, columns, rows
    if rows <= 64 * WORDS:
        return _edits_in_words(a, b, rows, columns, codes.letters, substitutes)
    return _edits_in_tiles(codes.kernels, a, b, rows, columns, substitutes)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _edits_in_tiles(
    kernels: Kernels, a: Bytes, b: Bytes, rows: Index, columns: Index, substitutes: cython.bint
) -> Index:
    """By kernels/bit_tile.h, over the whole width."""
    memory = cython.declare(TileMemory)
    model = cython.declare(Model)
    tile = cython.declare(Tile)
    index: Index
    for index in range(rows):
        memory.a[index] = a[index]
    for index in range(columns):
        memory.b[index] = b[index]
    memset(memory.across, 0, columns)
    memset(memory.down, 0, rows)
    model.recurrence = LEVENSHTEIN if substitutes else COMMON_SUBSEQUENCE
    height: Index = kernels.shape(model.recurrence).rows
    tile.b, tile.columns, tile.scratch = memory.b, columns, memory.scratch
    tile.top.steps = tile.bottom.steps = memory.across
    top: Index = 0
    while top < rows:
        tile.a, tile.rows = cython.address(memory.a[top]), min(height, rows - top)
        tile.left.steps = tile.right.steps = cython.address(memory.down[top])
        kernels.sweep(cython.address(model), cython.address(tile), cython.NULL)
        top += height
    steps: cython.int = 0
    for index in range(rows):
        steps += memory.down[index]
    return rows + columns - (steps if substitutes else 2 * steps)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _edits_in_words(
    a: Bytes, b: Bytes, rows: Index, columns: Index, letters: cython.int, substitutes: cython.bint
) -> Index:
    """In up to four words, which stay in registers."""
    equal = cython.declare(uint64_t[512])  # WORDS for each character of ASCII
    memset(equal, 0, 8 * WORDS * letters)
    top: Index
    row: Index
    for top in range(0, rows, 64):
        words: cython.pointer[uint64_t] = equal + (top >> 6)
        bit: uint64_t = 1
        for row in range(top, min(top + 64, rows)):
            words[WORDS * a[row]] |= bit
            bit += bit
    if substitutes:
        return columns + _levenshtein_strip(equal, b, columns, rows)
    return columns + _indel_strip(equal, b, columns, rows)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _levenshtein_strip(equal: cython.pointer[uint64_t], b: Bytes, columns: Index, height: Index) -> Index:
    """How much the distance rises down the last column."""
    first: Steps = Steps(~cython.cast(uint64_t, 0), 0)
    second: Steps = first
    third: Steps = first
    fourth: Steps = first
    column: Index
    for column in range(columns):
        words: cython.pointer[uint64_t] = equal + WORDS * b[column]
        carry: Steps = _levenshtein_word(cython.address(first), words[0], Steps(1, 0))
        if height > 64:
            carry = _levenshtein_word(cython.address(second), words[1], carry)
            if height > 128:
                carry = _levenshtein_word(cython.address(third), words[2], carry)
                if height > 192:
                    _levenshtein_word(cython.address(fourth), words[3], carry)
    return _rise(first, height) + _rise(second, height - 64) + _rise(third, height - 128) + _rise(fourth, height - 192)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _levenshtein_word(down: cython.pointer[Steps], equal: uint64_t, above: Steps) -> Steps:
    """Moves a word to the next column, and gives the step along its last row."""
    starts: uint64_t = equal | above.falls
    as_diagonal: uint64_t = (((starts & down.rises) + down.rises) ^ down.rises) | starts | down.falls
    rises: uint64_t = down.falls | ~(as_diagonal | down.rises)
    falls: uint64_t = as_diagonal & down.rises
    rises_above: uint64_t = 2 * rises + above.rises
    down.rises = (2 * falls + above.falls) | ~(as_diagonal | rises_above)
    down.falls = as_diagonal & rises_above
    return Steps(rises >> 63, falls >> 63)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _indel_strip(equal: cython.pointer[uint64_t], b: Bytes, columns: Index, height: Index) -> Index:
    """The same for a distance that never stays level, so that one bit tells each step."""
    first: uint64_t = ~cython.cast(uint64_t, 0)
    second: uint64_t = first
    third: uint64_t = first
    fourth: uint64_t = first
    column: Index
    for column in range(columns):
        words: cython.pointer[uint64_t] = equal + WORDS * b[column]
        carry: uint64_t = _indel_word(cython.address(first), words[0], 0)
        if height > 64:
            carry = _indel_word(cython.address(second), words[1], carry)
            if height > 128:
                carry = _indel_word(cython.address(third), words[2], carry)
                if height > 192:
                    _indel_word(cython.address(fourth), words[3], carry)
    # Rows past the last match nothing, and so never fall.
    return height - 2 * (bit_count(~first) + bit_count(~second) + bit_count(~third) + bit_count(~fourth))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _indel_word(rises: cython.pointer[uint64_t], equal: uint64_t, carry: uint64_t) -> uint64_t:
    before: uint64_t = rises[0]
    matched: uint64_t = before & equal
    total: uint64_t = before + matched
    rises[0] = (total + carry) | (before ^ matched)
    return (total < before) | (total + carry < total)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _rise(down: Steps, rows: Index) -> Index:
    """Over a word's first rows."""
    spare: Index = max(64 - rows, 0)
    return bit_count(down.rises << spare) - bit_count(down.falls << spare) if rows > 0 else 0


class ShortAligner:
    """An affine model with literal ambiguity codes, as the kernel takes it. Threads may share one."""

    def __init__(self, model: AlignModel) -> None:
        """Raises EngineRefusal for scores that the kernel cannot take."""
        scheme = model.scheme
        alphabet = scheme.encoder.alphabet
        if not scheme.is_affine or (scheme.matrix and alphabet is Alphabet.TEXT) or scheme.mismatch > 0:
            raise EngineRefusal("takes only affine gaps, and a matrix only for nucleotides and proteins")
        scheme.check_size(2 * LONGEST)
        rows, lacking = scheme.rows_of(scheme.encoder.fixed_codes[0]) if scheme.matrix else ([], [])
        table = [[scheme.whole_matrix[x][y] for y in rows] for x in rows]
        scores = [0, *scheme.whole_pairs, *[each for row in table for each in row]]
        if max(*map(abs, scores), *scheme.whole_gaps) > _LARGEST_SCORE:
            raise EngineRefusal("takes only scores that fit 16 bits")

        self.model, self.scale = model, scheme.scale
        self.may_filter = alphabet.is_nucleic and (model.mode == "local" or model.free == MODES["semiglobal"])
        # Each has a bit for a code: that the matrix lacks, or that scores with itself unlike the first.
        self.lacking = sum([1 << code for code in lacking])
        self.uneven = sum([1 << code for code, row in enumerate(table) if row[code] != table[0][0]])
        kernel = cython.declare(ShortModel)
        memset(cython.address(kernel), 0, cython.sizeof(ShortModel))
        kernel.has_table, kernel.best, kernel.worst = bool(table), max(scores), min(scores)
        kernel.match, kernel.mismatch = scheme.whole_pairs
        kernel.open, kernel.extend = scheme.whole_gaps
        kernel.local = model.mode == "local"
        kernel.free_a_start, kernel.free_a_end, kernel.free_b_start, kernel.free_b_end = model.free
        for x, row in enumerate(table):
            for y, score in enumerate(row):
                whole: cython.int = score
                kernel.low[x][y], kernel.high[x][y] = cython.cast(int8_t, whole), whole >> 8
        self.kernel_model = kernel

    def serves(self, codes: cython.pointer[Codes], traced: cython.bint) -> cython.bint:
        """Whether the pair is short and earns no warning; and if it is traced, whether `auto` would take `simd`."""
        if not 0 < codes.rows * codes.columns <= MOST_AFFINE_CELLS:
            return False
        present: cython.ulong = 0
        index: Index
        if self.kernel_model.has_table:
            for index in range(codes.rows):
                present |= 1 << codes.a[index]
            for index in range(codes.columns):
                present |= 1 << codes.b[index]
        if present & self.lacking:
            return False
        if not traced:
            return True
        if self.may_filter and codes.columns > codes.rows and is_short_in_long(codes.rows, codes.columns):
            return False
        # Wavefronts take only a global alignment, with one score for all matches.
        is_tiny: cython.bint = (codes.rows + 1) * (codes.columns + 1) <= TINY_TABLE
        return is_tiny or present & self.uneven != 0 or any(self.model.free)

    def score(self, codes: cython.pointer[Codes]) -> cython.double:
        pair = cython.declare(ShortPair)
        pair.runs = cython.NULL
        self._solve(codes, cython.address(pair))
        return pair.score / self.scale

    def trace(self, codes: cython.pointer[Codes]) -> tuple[float, Path]:
        buffer = bytearray(4 * (codes.rows + codes.columns))
        end: cython.p_char = cython.cast(cython.p_char, buffer) + len(buffer)
        pair = cython.declare(ShortPair)
        pair.runs = cython.cast(cython.pointer[uint32_t], end)
        self._solve(codes, cython.address(pair))
        runs: cython.p_char = cython.cast(cython.p_char, pair.runs)
        return pair.score / self.scale, Path(runs[: end - runs], pair.a_start, pair.b_start)

    def _solve(self, codes: cython.pointer[Codes], pair: cython.pointer[ShortPair]) -> cython.int:
        pair.a, pair.b, pair.rows, pair.columns = codes.a, codes.b, codes.rows, codes.columns
        is_solved: cython.bint
        if codes.rows * codes.columns <= _AFFINE_CELLS_WITH_GIL:
            is_solved = codes.kernels.align_short(cython.address(self.kernel_model), pair)
        else:
            with cython.nogil:
                is_solved = codes.kernels.align_short(cython.address(self.kernel_model), pair)
        if not is_solved:
            raise MemoryError
        return 0
