// Edit distances from one text to hundreds of short sequences, one in each bit of a vector.
//
// A vector holds the same cell of all their tables, so a cell is a few logical operations, with none of
// the additions and shifts that carry Myers's recurrence down a word. The text is the rows. Each bit's
// columns are several sequences end to end, dealt longest first so that all bits finish together.
//
// A panel is as many columns as stay in registers, and a sequence starts only at a panel's first.
// A distance is the length of the text plus the differences along the last row. Those are summed in a
// counter that is sliced too, with a vector for each binary digit.
//
// The plain twin is engines/distance/wagner_fischer.py.
#pragma once

#include "bit_cells.h"
#include "bit_lanes.h"

namespace {

template <class Cell>
class BitSlices {
public:
    explicit BitSlices(const Lanes& lanes) : lanes(lanes), panel_size((lanes.letters + 1) * COLUMNS + 1) {
        Scratch scratch(lanes.scratch);
        endings = scratch.take<Ending>(MOST_LANED + 1);
        downs = scratch.take<Slice>(LANE_LENGTH * Cell::PLANES);
        panels = scratch.take<Slice>(0);
    }

    ptrdiff_t load() {
        struct {
            const uint8_t* next;
            int32_t left, member;
        } tapes[BITS] = {};
        const ptrdiff_t count = smaller<ptrdiff_t>(lanes.count, MOST_LANED);
        int32_t dealt = 0, ended = 0;
        for (int32_t number = 0; number == 0 || ended < dealt || fits(dealt, count, number); ++number) {
            Slice* panel = panels + number * panel_size;
            __builtin_memset(panel, 0, panel_size * sizeof(Slice));
            for (int16_t bit = 0; bit < BITS; ++bit) {
                auto& tape = tapes[bit];
                const uint64_t own = uint64_t{1} << (bit & 63);
                if (!tape.left) {
                    if (!fits(dealt, count, number)) continue;
                    tape = {lanes.codes + lanes.starts[lanes.members[dealt]], length_of(lanes, dealt), dealt};
                    ++dealt;
                    panel[panel_size - 1][bit >> 6] |= own;
                }
                const int columns = smaller(tape.left, COLUMNS);
                for (int column = 0; column < columns; ++column)
                    panel[tape.next[column] * COLUMNS + column][bit >> 6] |= own;
                tape.next += columns;
                if (!(tape.left -= columns)) endings[ended++] = {number, bit, int16_t(tape.member)};
            }
            finish(panel);
        }
        endings[ended].panel = -1;
        return dealt;
    }

    NOINLINE void measure(const uint8_t* text, ptrdiff_t length, int32_t* distances) {
        // The sums may be negative, but a distance fits these digits, and so is right modulo their range.
        const int digits = 64 - __builtin_clzll(length + length_of(lanes, 0) + 1);
        Slice sums[MOST_DIGITS] = {};
        const Ending* ending = endings;
        for (int32_t number = 0; ending->panel >= 0; ++number) {
            const Slice *panel = panels + number * panel_size, *filled = panel + lanes.letters * COLUMNS;
            const Slice starting = panel[panel_size - 1];
            Slice last_row[COLUMNS][Cell::PLANES];
            if (any(starting != 0)) sweep<true>(panel, starting, text, length, last_row);
            else sweep<false>(panel, starting, text, length, last_row);

            for (int digit = 0; digit < digits; ++digit) sums[digit] &= ~starting;
            for (int column = 0; column < COLUMNS; ++column) {
                const Slice falls = Cell::falls(last_row[column]);
                Slice carry = (last_row[column][0] | falls) & filled[column];
                for (int digit = 0; digit < digits; ++digit) {
                    const Slice old = sums[digit];
                    sums[digit] = old ^ carry;
                    carry &= old ^ falls;
                }
            }
            for (; ending->panel == number; ++ending) {
                uint64_t sum = 0;
                for (int digit = digits; digit--;)
                    sum += sum + (sums[digit][ending->bit >> 6] >> (ending->bit & 63) & 1);
                distances[ending->member] = (length + sum) & ((1 << digits) - 1);
            }
        }
    }

private:
    static constexpr int BITS = 8 * VECTOR_BYTES, MOST_DIGITS = 16;
    static constexpr int32_t COLUMNS = (VECTOR_BYTES == 64 ? 24 : 10) / Cell::PLANES;
    static_assert(LANE_LENGTH + SLICE_LENGTH < 1 << MOST_DIGITS && MOST_LANED < 1 << 15);

    // The panel in which a sequence ends.
    struct Ending {
        int32_t panel;
        int16_t bit, member;
    };

    const Lanes& lanes;
    const ptrdiff_t panel_size;
    Ending* endings;  // in the order of the panels
    Slice* downs;     // [row][plane]: down the last column swept
    // Each holds [letter][column], the bits unlike that letter; [column], the bits that hold a letter;
    // and then the bits in which a sequence starts.
    Slice* panels;

    bool fits(ptrdiff_t member, ptrdiff_t count, int32_t panel) const {
        return member < count && panel * COLUMNS + larger(length_of(lanes, member), 1) <= SLICE_LENGTH;
    }

    // Turns the bits that hold each letter into those that do not match it.
    void finish(Slice* panel) const {
        for (int column = 0; column < COLUMNS; ++column) {
            Slice* masks = panel + column;
            if (lanes.matches) widen_masks(masks, COLUMNS, lanes);
            for (int letter = 0; letter < lanes.letters; ++letter) {
                masks[lanes.letters * COLUMNS] |= masks[letter * COLUMNS];
                masks[letter * COLUMNS] = ~masks[letter * COLUMNS];
            }
        }
    }

    template <bool Starts>
    NOINLINE void sweep(const Slice* panel, Slice starting, const uint8_t* text, ptrdiff_t length,
                        Slice (*last_row)[Cell::PLANES]) const {
        Slice across[COLUMNS][Cell::PLANES] = {}, *border = downs;
        for (int column = 0; column < COLUMNS; ++column) across[column][0] = ~Slice{};
        // The panels outgrow the cache, and the processor cannot foresee which letters' masks are read.
        const char *ahead = (const char*)(panel + panel_size), *const last = (const char*)(panel + 2 * panel_size);
        for (const uint8_t* end = text + length; text < end; ++text, border += Cell::PLANES) {
            if (ahead < last) {
                __builtin_prefetch(ahead, 0, 2);
                ahead += 64;
            }
            const Slice* unequal = panel + *text * size_t{COLUMNS};
            asm("" : "+r"(unequal));  // on Intel's processors, an operand with an index takes an extra slot
            Slice down[Cell::PLANES];
            for (int plane = 0; plane < Cell::PLANES; ++plane) {
                down[plane] = border[plane];
                if (Starts) down[plane] = Cell::RISING_DOWN[plane] ? down[plane] | starting : down[plane] & ~starting;
            }
#pragma GCC unroll 24
            for (int column = 0; column < COLUMNS; ++column)
                Cell::template advance<Held::ACROSS>(unequal[column], down, across[column]);
            for (int plane = 0; plane < Cell::PLANES; ++plane) border[plane] = down[plane];
        }
#pragma GCC unroll 24
        for (int column = 0; column < COLUMNS; ++column)
            for (int plane = 0; plane < Cell::PLANES; ++plane) last_row[column][plane] = across[column][plane];
    }
};

}  // namespace
