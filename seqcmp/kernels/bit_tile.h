// The order in which the bit-vector kernels fill a tile, and the walk back through it.
//
// Word w holds rows 64 w to 64 w + 63 and runs w columns behind the first, so no word waits for a
// carry: it was made in the step before, one lane down. Letters are compared by their bit planes,
// which needs no table and so serves alphabets of any size.
#pragma once

#include "bit_rules.h"
#include "substitution.h"

namespace {

template <class Rule>
class BitTile {
public:
    static constexpr int WORDS = Rule::VECTORS * LANES<uint64_t>, ROWS = 64 * WORDS;

    NOINLINE BitTile(const Tile& tile, bool is_traced) : tile(tile) {
        planes = larger(planes_of(tile.a, tile.rows), planes_of(tile.b, tile.columns));
        Scratch scratch(tile.scratch);
        row_planes = scratch.take<uint64_t>(planes * WORDS);
        column_planes = scratch.take<uint64_t>(planes * SPAN);
        traced = scratch.take<uint64_t>(is_traced ? (tile.columns + WORDS) * Rule::TRACED * WORDS : 0);
        for (int plane = 0; plane < planes; ++plane)
            pack(row_planes + plane * WORDS, [a = tile.a, plane](ptrdiff_t row) { return a[row] >> plane & 1; });
        for (int bit = 0; bit < Rule::BITS; ++bit)
            pack(column[bit], [left = tile.left, bit](int row) { return Rule::column_bit(left.steps[row], bit); });
    }

    template <bool Traced>
    void fill() {
        const ptrdiff_t steps = tile.columns + WORDS - 1;
        for (ptrdiff_t begin = 0, end; begin < steps; begin = end) {
            const bool ramp = begin < WORDS - 1 || begin >= tile.columns;
            end = begin >= tile.columns ? steps : ramp ? WORDS - 1 : smaller(begin + BLOCK, tile.columns);
            prepare(begin, end);
            if (ramp) run<Traced, true, 0>(begin, end);
            else if (planes == 2) run<Traced, false, 2>(begin, end);
            else if (planes == 3) run<Traced, false, 3>(begin, end);
            else run<Traced, false, 0>(begin, end);
            write_bottom(begin, end);
        }
    }

    void write_right() const {
        char* steps = tile.right.steps;
        for (int word = 0; 64 * word < tile.rows; ++word) {
            const uint64_t first = column[0][word], last = column[Rule::BITS - 1][word];
            const uint64_t count = smaller<ptrdiff_t>(64, tile.rows - 64 * word);
            for (uint64_t bit = 0; bit < count; ++bit)
                steps[64 * word + bit] = Rule::column_step(first >> bit & 1, last >> bit & 1);
        }
    }

    void walk_back(Cursor& cursor) const {
        ptrdiff_t row = tile.rows - 1, column = tile.columns - 1;
        uint8_t* moves = cursor.moves;
        while (row >= 0 && column >= 0) {
            const uint64_t* words = traced + (column + row / 64) * Rule::TRACED * WORDS + row / 64;
            const int move = Rule::move(tile.a[row] == tile.b[column], words[0] >> row % 64 & 1,
                                        words[(Rule::TRACED - 1) * WORDS] >> row % 64 & 1);
            *--moves = move;
            row -= move != MOVE_DELETE;
            column -= move != MOVE_INSERT;
        }
        cursor = {row + 1, column + 1, MOVE_PAIR, false, moves};
    }

private:
    // Steps are prepared a block at a time, so that what they read stays in the first-level cache.
    static constexpr ptrdiff_t BLOCK = 256, SPAN = BLOCK + WORDS, L = LANES<uint64_t>;

    const Tile& tile;
    int planes;
    uint64_t *row_planes, *column_planes, *traced;
    alignas(64) uint64_t column[Rule::BITS][WORDS], carries[Rule::BITS][WORDS] = {};
    alignas(64) uint64_t entering[Rule::BITS][BLOCK], leaving[Rule::BITS][BLOCK];

    template <class Bit>
    void pack(uint64_t* words, Bit bit_of_row) const {
        for (int word = 0; word < WORDS; ++word) {
            const int64_t count = smaller<ptrdiff_t>(64, tile.rows - 64 * word);
            uint64_t bits = 0;
            for (int64_t bit = 0; bit < count; ++bit) bits |= (uint64_t)bit_of_row(64 * word + bit) << bit;
            words[word] = bits;
        }
    }

    // Lays out, last column first, a full word for each clear bit of each letter that the steps meet.
    NOINLINE void prepare(ptrdiff_t begin, ptrdiff_t end) {
        const ptrdiff_t first = larger<ptrdiff_t>(begin - WORDS + 1, 0), stop = smaller(end, tile.columns);
        const int32_t* last_letter = tile.b + stop - 1;
        for (int plane = 0; plane < planes; ++plane) {
            uint64_t* words = column_planes + plane * SPAN + end - stop;
            for (ptrdiff_t j = 0; j < stop - first; ++j) words[j] = (int64_t)((last_letter[-j] >> plane & 1) - 1);
        }
        const char* steps = tile.top.steps;
        for (int bit = 0; bit < Rule::BITS; ++bit)
            for (ptrdiff_t j = begin; j < stop; ++j) entering[bit][j - begin] = Rule::carry(steps[j], bit);
    }

    // Planes is 0 when their number is known only at run time.
    template <bool Traced, bool Ramp, int Planes>
    void run(ptrdiff_t begin, ptrdiff_t end) {
        const int plane_count = Planes ? Planes : planes;
        const uint64_t columns = tile.columns;
        const uint64_t* __restrict rows = row_planes;
        const uint64_t* __restrict letters = column_planes + end - 1;
        Words* __restrict trace = (Words*)traced;
        Words state[Rule::VECTORS][Rule::BITS], carry[Rule::VECTORS][Rule::BITS];
        for (int k = 0; k < Rule::VECTORS; ++k)
            for (int bit = 0; bit < Rule::BITS; ++bit) {
                state[k][bit] = load(column[bit] + k * L);
                carry[k][bit] = load(carries[bit] + k * L);
            }

        for (ptrdiff_t step = begin; step < end; ++step) {
            // Last vector first, so that each still finds the carries of the step before.
#pragma GCC unroll 4
            for (int k = Rule::VECTORS - 1; k >= 0; --k) {
                Words equal = ~Words{}, next[Rule::BITS], marks[Rule::TRACED];
                for (int plane = 0; plane < plane_count; ++plane)
                    equal &= load(rows + plane * WORDS + k * L) ^ load(letters + plane * SPAN - step + k * L);
                for (int bit = 0; bit < Rule::BITS; ++bit) {
                    const Words below = k ? carry[k - 1][bit] : broadcast(entering[bit][step - begin]);
                    carry[k][bit] = shift_lanes<uint64_t>(carry[k][bit], below);
                    next[bit] = state[k][bit];
                }
                Rule::advance(equal, next, carry[k], marks);
                const auto busy = (uint64_t)(step - k * L) - lane_numbers<uint64_t>() < columns;
                for (int bit = 0; bit < Rule::BITS; ++bit)
                    state[k][bit] = Ramp ? (busy ? next[bit] : state[k][bit]) : next[bit];
                if constexpr (Traced)
                    for (int mark = 0; mark < Rule::TRACED; ++mark)
                        trace[(step * Rule::TRACED + mark) * Rule::VECTORS + k] = marks[mark];
            }
            for (int bit = 0; bit < Rule::BITS; ++bit)
                leaving[bit][step - begin] = carry[Rule::VECTORS - 1][bit][L - 1];
        }

        for (int k = 0; k < Rule::VECTORS; ++k)
            for (int bit = 0; bit < Rule::BITS; ++bit) {
                ((Words*)column[bit])[k] = state[k][bit];
                ((Words*)carries[bit])[k] = carry[k][bit];
            }
    }

    NOINLINE void write_bottom(ptrdiff_t begin, ptrdiff_t end) const {
        char* __restrict bottom = tile.bottom.steps;
        for (ptrdiff_t step = larger<ptrdiff_t>(begin, WORDS - 1); step < end; ++step)
            bottom[step - (WORDS - 1)] =
                Rule::row_step(leaving[0][step - begin], leaving[Rule::BITS - 1][step - begin]);
    }
};

template <bool Traced, class Rule>
void bit_tile(const Tile& tile, Cursor* cursor) {
    BitTile<Rule> bits(tile, Traced);
    bits.template fill<Traced>();
    if constexpr (Traced) bits.walk_back(*cursor);
    else bits.write_right();
}

}  // namespace
