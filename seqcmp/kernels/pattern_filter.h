// Where the last letters of a pattern end within k mismatches or edits, with a stretch of the text in each bit.
//
// The text is turned once into a plane for each letter of the patterns: a vector for each column, whose bits
// mark the stretches that do not match the letter there. A cell then needs only logic, and no shift or carry.
// Counts are held the same way, as a vector for each binary digit. The plain twin is engines/find/sellers.py.
#pragma once

#include "bit_cells.h"
#include "sliced_text.h"
#include "vector.h"

namespace {

// Rows are taken four at a time. A suffix is filled up at its start with rows that match anything.
constexpr int ROW_GROUP = 4;

// The parts of a SlicedText's scratch memory.
struct Planes {
    ptrdiff_t columns;
    Slice* unequal;       // a plane for each letter, and then one of zeros
    Slice* down;          // two for each row
    const Slice** rows;   // the plane of each

    explicit Planes(const SlicedText& text) : columns(text.lead + text.stride) {
        Scratch scratch(text.scratch);
        unequal = scratch.take<Slice>((text.letters + 1) * columns);
        down = scratch.take<Slice>(2 * text.lead);
        rows = scratch.take<const Slice*>(text.lead);
    }

    Slice* of(int letter) const { return unequal + letter * columns; }
};

// Outside the text any letter will do, since it can only add a candidate.
INLINE uint64_t eight_letters(const SlicedText& text, ptrdiff_t position) {
    uint64_t word = 0;
    if (position >= 0 && position + 8 <= text.length) {
        __builtin_memcpy(&word, text.bytes + position, 8);
    } else if (position > -8 && position < text.length) {
        for (int at = 0; at < 8; ++at) {
            stay_scalar();
            if (position + at >= 0 && position + at < text.length) word |= uint64_t{text.bytes[position + at]} << 8 * at;
        }
    }
    return word;
}

// In each word of the vectors, bit j of row i changes places with bit i of row j.
INLINE void transpose_bits(Slice* rows) {
    uint64_t low = 0xffffffff;
    for (int half = 32; half; half >>= 1, low ^= low << half)
        for (int row = 0; row < 64; row = (row + half + 1) & ~half) {
            const Slice swapped = ((rows[row] >> half) ^ rows[row + half]) & low;
            rows[row + half] ^= swapped;
            rows[row] ^= swapped << half;
        }
}

// `digits` holds the eight bits of each of eight columns. Clears in `unequal` the stretches that have the code.
INLINE void clear_code(const Slice* digits, int digit_count, int code, Slice* unequal) {
    Slice differs[8] = {};
    for (int digit = 0; digit < digit_count; ++digit)
        for (int column = 0; column < 8; ++column)
            differs[column] |= digits[8 * column + digit] ^ -uint64_t(code >> digit & 1);
    for (int column = 0; column < 8; ++column) unequal[column] &= differs[column];
}

void slice_text(const SlicedText* tile) {
    const SlicedText text = *tile;
    const Planes planes(text);
    const int digit_count = 32 - __builtin_clz((text.letters - 1) | 1);
    for (ptrdiff_t column = 0; column < planes.columns; column += 8) {
        Slice digits[64];
        for (int lane = 0; lane < 8 * VECTOR_BYTES; ++lane)
            digits[lane % 64][lane / 64] = eight_letters(text, text.first - text.lead + lane * text.stride + column);
        transpose_bits(digits);
        for (int letter = 0; letter < text.letters; ++letter) {
            if (!text.wanted[letter]) continue;
            Slice* unequal = planes.of(letter) + column;
            __builtin_memset(unequal, 0xff, 8 * sizeof(Slice));
            for (uint32_t codes = text.matches ? text.matches[letter] : 1; codes; codes &= codes - 1)
                clear_code(digits, digit_count, text.matches ? __builtin_ctz(codes) : letter, unequal);
        }
    }
    __builtin_memset(planes.of(text.letters), 0, planes.columns * sizeof(Slice));
}

// One suffix against one tile.
class PatternFilter {
    const SlicedText& text;
    const Planes planes;
    const ptrdiff_t rows, limit, most;
    int64_t* const ends;
    ptrdiff_t count = 0;

    NOINLINE void list(Slice within, ptrdiff_t column) {
        for (int word = 0; word < LANES<uint64_t>; ++word)
            for (uint64_t bits = within[word]; bits; bits &= bits - 1) {
                const ptrdiff_t lane = 64 * word + __builtin_ctzll(bits);
                const ptrdiff_t end = text.first + lane * text.stride + column - text.lead + 1;
                if (end <= text.length) ends[count++] = end;
            }
    }

    template <int Digits>
    static INLINE void set(Slice* counter, int64_t value) {
        for (int digit = 0; digit < Digits; ++digit) counter[digit] = broadcast(-uint64_t(value >> digit & 1));
    }

    // A full adder. It leaves the low digit in `digit`, and returns the carry.
    static INLINE Slice add(Slice& digit, Slice x, Slice y) {
        const Slice carry = logic([](auto a, auto b, auto c) { return (a & b) | ((a ^ b) & c); }, x, y, digit);
        digit = logic([](auto a, auto b, auto c) { return a ^ b ^ c; }, x, y, digit);
        return carry;
    }

    // Each window's counter starts `limit` below its greatest value, so that one more mismatch overflows it.
    template <int Digits, int Columns>
    NOINLINE void count_mismatches() {
        for (ptrdiff_t column = text.lead; column < planes.columns && count <= most; column += Columns) {
            Slice counters[Columns][Digits], beyond[Columns] = {};
            for (auto& counter : counters) set<Digits>(counter, ~limit);
            for (ptrdiff_t row = 0; row < rows; row += ROW_GROUP) {
                const Slice* const* group = planes.rows + row;
                for (int each = 0; each < Columns; ++each) {
                    const ptrdiff_t at = column + each + 1 - rows + row;
                    Slice* counter = counters[each];
                    const Slice twos = add(counter[0], group[0][at], group[1][at + 1]);
                    Slice carry = add(counter[1], twos, add(counter[0], group[2][at + 2], group[3][at + 3]));
                    for (int digit = 2; digit < Digits; ++digit) {
                        counter[digit] ^= carry;
                        carry = without(carry, counter[digit]);
                    }
                    beyond[each] |= carry;
                }
            }
            for (int each = 0; each < Columns; ++each)
                if (any((Vector<int8_t>)beyond[each] != -1)) list(~beyond[each], column + each);
        }
    }

    // Takes some columns through every row, and leaves the differences along the last row in `across`.
    NOINLINE void sweep_rows(ptrdiff_t first, ptrdiff_t width, Slice (*across)[2]) {
        __builtin_memset(across, 0, width * sizeof *across);  // a site may start anywhere
        for (ptrdiff_t row = 0; row < rows; row += ROW_GROUP) {
            Slice down[2 * ROW_GROUP];
            const Slice* unequal[ROW_GROUP];
            for (int each = 0; each < 2 * ROW_GROUP; ++each) down[each] = planes.down[2 * row + each];
            for (int each = 0; each < ROW_GROUP; ++each) unequal[each] = planes.rows[row + each] + first;
            for (ptrdiff_t column = 0; column < width; ++column) {
                Slice step[2] = {across[column][0], across[column][1]};
                for (int each = 0; each < ROW_GROUP; ++each)
                    LevenshteinCell::advance(unequal[each][column], down + 2 * each, step);
                across[column][0] = step[0], across[column][1] = step[1];
            }
            for (int each = 0; each < 2 * ROW_GROUP; ++each) planes.down[2 * row + each] = down[each];
        }
    }

    // The counter holds the last row's value less limit + 1, in two's complement, so its sign marks an end.
    // An occurrence spans at most rows + limit columns, so a stretch may start that far before its first.
    template <int Digits>
    NOINLINE void count_edits() {
        constexpr ptrdiff_t WIDTH = 32;  // columns whose planes stay in the first cache
        Slice counter[Digits], across[WIDTH][2];
        set<Digits>(counter, rows - limit - 1);
        for (ptrdiff_t each = 0; each < 2 * rows; ++each)
            planes.down[each] = broadcast(LevenshteinCell::RISING_DOWN[each % 2]);
        for (ptrdiff_t first = text.lead - rows - limit; first < planes.columns && count <= most; first += WIDTH) {
            const ptrdiff_t width = smaller(WIDTH, planes.columns - first);
            sweep_rows(first, width, across);
            for (ptrdiff_t column = 0; column < width; ++column) {
                const Slice falls = across[column][1];
                Slice flips = across[column][0] | falls;
                for (Slice& digit : counter) {
                    const Slice before = digit;
                    digit ^= flips;
                    flips = logic([](auto x, auto y, auto z) { return x & (y ^ z); }, flips, before, falls);
                }
                if (any((Vector<int8_t>)counter[Digits - 1] != 0) && first + column >= text.lead)
                    list(counter[Digits - 1], first + column);
            }
        }
    }

public:
    PatternFilter(const SlicedText& text, const Suffix& suffix, ptrdiff_t most, int64_t* ends)
        : text(text), planes(text), rows((suffix.length + ROW_GROUP - 1) & -ROW_GROUP), limit(suffix.limit),
          most(most), ends(ends) {
        const ptrdiff_t filled = rows - suffix.length;
        for (ptrdiff_t row = 0; row < rows; ++row) {
            stay_scalar();
            planes.rows[row] = planes.of(row < filled ? text.letters : suffix.codes[row - filled] & 0xff);
        }
    }

    ptrdiff_t run(bool edits) {
        if (edits) rows <= 32 ? count_edits<6>() : rows <= 512 ? count_edits<10>() : count_edits<32>();
        else limit < 4 ? count_mismatches<2, 4>() : limit < 32 ? count_mismatches<5, 2>() : count_mismatches<32, 1>();
        return count;
    }
};

ptrdiff_t filter_ends(const SlicedText* text, const Suffix* suffix, ptrdiff_t most, int64_t* ends) {
    return PatternFilter(*text, *suffix, most, ends).run(suffix->edits);
}

}  // namespace
