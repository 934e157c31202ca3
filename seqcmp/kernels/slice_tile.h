// A tall tile of an edit-distance table, with a cell in each bit of a vector (bit_cells.h).
//
// Each bit owns DEPTH rows. It runs a column behind the bit above, and takes over that one's letters
// and last differences along the row. This needs half the operations of bit_tile.h, but a taller tile
// and a longer ramp, so it is for wide bands. Letters are compared by their bit planes.
//
// Bits are ordered across the lanes first: bit k of lane l is at place k L + l. To move every place up
// by one is then to rotate the lanes and double the first.
#pragma once

#include "bit_cells.h"
#include "substitution.h"

namespace {

template <class Cell>
class SliceTile {
    static constexpr int L = LANES<uint64_t>, PLACES = 64 * L, PLANES = Cell::PLANES, DEPTH = 16;
    static constexpr int RAMP = PLACES - 1, MOST_LETTER_PLANES = 31, BLOCK = 2048;

public:
    static constexpr int ROWS = PLACES * DEPTH;

    NOINLINE explicit SliceTile(const Tile& tile) : tile(tile), row_planes(planes_of(tile.a, ROWS)) {
        for (int plane = 0; plane < row_planes; ++plane)
            pack(row_letters[plane], [a = tile.a, plane](int row) { return a[row] >> plane & 1; });
        for (int plane = 0; plane < PLANES; ++plane)
            pack(downs[plane], [steps = tile.left.steps, plane](int row) { return Cell::down_bit(steps[row], plane); });
    }

    void fill() {
        const ptrdiff_t steps = tile.columns + RAMP;
        for (ptrdiff_t begin = 0, end; begin < steps; begin = end) {
            const bool ramp = begin < RAMP || begin >= tile.columns;
            end = begin >= tile.columns ? steps : ramp ? RAMP : smaller(begin + BLOCK, tile.columns);
            // A plane is left out only while it is clear for every letter on its way, so it stays clear.
            const ptrdiff_t oldest = larger<ptrdiff_t>(begin - PLACES, 0);
            const int planes = larger(row_planes, planes_of(tile.b + oldest, smaller(end, tile.columns) - oldest));
            if (ramp) run<true, 0>(begin, end, planes);
            else if (planes == 2) run<false, 2>(begin, end, planes);
            else if (planes == 3) run<false, 3>(begin, end, planes);
            else run<false, 0>(begin, end, planes);
        }
        write_right();
    }

private:
    const Tile& tile;
    const int row_planes;
    Slice row_letters[MOST_LETTER_PLANES][DEPTH] = {}, downs[PLANES][DEPTH];
    Slice letters[MOST_LETTER_PLANES] = {}, leaving[PLANES] = {}, busy{};  // as the last step left them

    static INLINE Slice moved_up(Slice places, uint64_t entering) {
        const Slice rotated = shift_lanes<uint64_t>(places, places);
        return (rotated + (rotated & Slice{~uint64_t{0}})) | Slice{entering};
    }

    template <class Bit>
    static void pack(Slice* slices, Bit bit_of_row) {
        uint64_t words[L * DEPTH] = {};
        for (int bit = 63; bit >= 0; --bit)
            for (int k = 0; k < L * DEPTH; ++k) words[k] += words[k] + bit_of_row(bit * L * DEPTH + k);
        for (int k = 0; k < L * DEPTH; ++k) slices[k % DEPTH][k / DEPTH] = words[k];
    }

    NOINLINE void write_right() const {
        uint64_t first[L * DEPTH], last[L * DEPTH];
        for (int k = 0; k < L * DEPTH; ++k) {
            first[k] = downs[0][k % DEPTH][k / DEPTH];
            last[k] = downs[PLANES - 1][k % DEPTH][k / DEPTH];
        }
        char* steps = tile.right.steps;
        for (int bit = 0; bit < 64; ++bit)
            for (int k = 0; k < L * DEPTH; ++k) *steps++ = Cell::down_step(first[k] >> bit & 1, last[k] >> bit & 1);
    }

    // On a ramp, places outside the tile keep their state. LetterPlanes is 0 if known only at run time.
    template <bool Ramp, int LetterPlanes>
    NOINLINE void run(ptrdiff_t begin, ptrdiff_t end, int letter_planes) {
        const Tile tile = this->tile;
        Slice down[DEPTH][PLANES];
        for (int row = 0; row < DEPTH; ++row)
            for (int plane = 0; plane < PLANES; ++plane) down[row][plane] = downs[plane][row];

        for (ptrdiff_t step = begin; step < end; ++step) {
            const bool enters = !Ramp || step < tile.columns;
            const int32_t code = enters ? tile.b[step] : 0;
            const uint8_t top = enters ? tile.top.steps[step] : 0;
            if (Ramp) busy = moved_up(busy, enters);
            Slice unequal[DEPTH] = {}, across[PLANES];
            for (int plane = 0; plane < (LetterPlanes ? LetterPlanes : letter_planes); ++plane) {
                letters[plane] = moved_up(letters[plane], code >> plane & 1);
                for (int row = 0; !LetterPlanes && row < DEPTH; ++row)
                    unequal[row] |= row_letters[plane][row] ^ letters[plane];
            }
            for (int plane = 0; plane < PLANES; ++plane)
                across[plane] = moved_up(leaving[plane], Cell::across_bit(top, plane));
#pragma GCC unroll 16
            for (int row = 0; row < DEPTH; ++row) {
                for (int plane = 0; plane < LetterPlanes; ++plane)
                    unequal[row] |= row_letters[plane][row] ^ letters[plane];
                Slice next[PLANES];
                for (int plane = 0; plane < PLANES; ++plane) next[plane] = down[row][plane];
                Cell::advance(unequal[row], next, across);
                for (int plane = 0; plane < PLANES; ++plane)
                    down[row][plane] = Ramp ? (next[plane] & busy) | without(down[row][plane], busy) : next[plane];
            }
            for (int plane = 0; plane < PLANES; ++plane) leaving[plane] = across[plane];
            if (Ramp && step < RAMP) continue;
            const uint64_t first = leaving[0][L - 1] >> 63, last = leaving[PLANES - 1][L - 1] >> 63;
            tile.bottom.steps[step - RAMP] = Cell::across_step(first, last);
        }

        for (int row = 0; row < DEPTH; ++row)
            for (int plane = 0; plane < PLANES; ++plane) downs[plane][row] = down[row][plane];
    }
};

}  // namespace
