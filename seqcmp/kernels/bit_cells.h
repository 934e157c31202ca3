// The edit-distance recurrences as logic alone, for vectors that hold an independent cell in each bit.
//
// A step is an entry of a border (kernels.h). The plain twins are the two wagner_fischer.py in
// engines/lcs and engines/distance.
#pragma once

#include "vector.h"

namespace {

using Slice = Vector<uint64_t>;
enum class Held { NEITHER, ACROSS };

// A cell takes the difference that its left neighbour has from the one above that (`down`), and that its
// upper neighbour has from the one before that (`across`), and leaves its own in their place.
struct LevenshteinCell {
    // Plane 0 marks a rise by one, and plane 1 a fall.
    static constexpr int PLANES = 2;
    static constexpr uint64_t RISING_DOWN[] = {~uint64_t{0}, 0};

    static INLINE uint64_t down_bit(uint8_t step, int plane) { return step == 2 * plane; }
    static INLINE uint64_t across_bit(uint8_t step, int plane) { return step == 2 * plane; }
    static INLINE uint8_t down_step(uint64_t rises, uint64_t falls) { return 1 - rises + falls; }
    static INLINE uint8_t across_step(uint64_t rises, uint64_t falls) { return 1 - rises + falls; }

    // The order matters: what a loop `Holds` for several cells must keep its registers, or it is copied and spilt.
    template <Held Holds = Held::NEITHER>
    static INLINE void advance(Slice unequal, Slice* down, Slice* across) {
        const auto rise = [](auto fell, auto rose, auto grew) { return fell | without(grew, rose); };
        const auto grow = [](auto unlike, auto x, auto y) { return without(without(unlike, x), y); };
        const Slice grows = logic(grow, unequal, across[1], down[1]);
        if constexpr (Holds == Held::ACROSS) {
            const Slice rises_down = logic(rise, across[1], across[0], grows), falls_down = without(across[0], grows);
            across[0] = logic(rise, down[1], down[0], grows);
            across[1] = without(down[0], grows);
            down[0] = rises_down;
            down[1] = falls_down;
        } else {
            const Slice rose = across[0], falls_across = without(down[0], grows);
            across[0] = logic(rise, down[1], down[0], grows);
            down[0] = logic(rise, across[1], rose, grows);
            down[1] = without(rose, grows);
            across[1] = falls_across;
        }
    }

    static INLINE Slice falls(const Slice* across) { return across[1]; }
};

// The indel distance never stays level. `down` marks its falls and `across` its rises, which saves negations.
struct IndelCell {
    static constexpr int PLANES = 1;
    static constexpr uint64_t RISING_DOWN[] = {0};

    static INLINE uint64_t down_bit(uint8_t step, int) { return step; }
    static INLINE uint64_t across_bit(uint8_t step, int) { return step ^ 1; }
    static INLINE uint8_t down_step(uint64_t falls, uint64_t) { return falls; }
    static INLINE uint8_t across_step(uint64_t rises, uint64_t) { return rises ^ 1; }

    template <Held = Held::NEITHER>
    static INLINE void advance(Slice unequal, Slice* down, Slice* across) {
        const Slice fell = down[0], rose = across[0];
        across[0] = logic([](auto x, auto y, auto z) { return (x & z) | y; }, rose, fell, unequal);
        down[0] = logic([](auto x, auto y, auto z) { return without(y, without(z, x)); }, fell, rose, unequal);
    }

    static INLINE Slice falls(const Slice* across) { return ~across[0]; }
};

}  // namespace
