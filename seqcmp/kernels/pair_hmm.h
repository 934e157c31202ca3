// The chance that two letters are aligned, by the forward and backward sums of a pair HMM, with a pivot in each lane.
//
// M sums the odds of the alignments that end by pairing i with j. X and Y sum those that end in a gap of either kind:
//
//   M(i, j) = odds(i, j) (S(i-1, j-1) + start(i, j))    S = M + open[0] (X0 + Y0) + open[1] (X1 + Y1)
//   X(i, j) = M(i-1, j) + extend X(i-1, j)              Y(i, j) = M(i, j-1) + extend Y(i, j-1)
//
// `start` is 1 in the corner and `overhang` along the borders. The backward sums are the same from the other corner.
//
// Each lane is rescaled by powers of two, on its own, and the arithmetic is plain products and sums in a fixed order.
// So the results do not depend on the vector's width. `start` is never below FLOOR, which keeps clear of the slow
// subnormal numbers, and overrates only cells that are 2^140 times less likely than the best of their row.
#pragma once

#include "posteriors.h"
#include "vector.h"

namespace {

class PairHmm {
    using Floats = Vector<float>;
    using Ints = Vector<int32_t>;
    using Bits = Vector<uint32_t>;
    static constexpr int WIDTH = LANES<float>, STEP = 30;
    static constexpr float FLOOR = 0x1p-90f, LOW = 0x1p50f, HIGH = 0x1p90f, UP = 0x1p30f, DOWN = 0x1p-30f;

    struct Cell {
        Floats sum, down[2];  // S, and the X of the row below
    };

    const PivotTable& table;
    const int first_lane;
    const Ints lengths;
    ptrdiff_t columns = 0;
    Cell* cells;
    Floats *last_column, *backward;  // 1 where a pivot ends, and the backward M
    Ints* backward_exponents;
    Floats unit, total;  // the odds 1, and those of all whole alignments, at the present scale
    Ints exponent;       // true odds are 2^exponent times what is held

public:
    PairHmm(const PivotTable& table, int first_lane)
        : table(table), first_lane(first_lane), lengths(load(table.lengths + first_lane)) {
        for (int lane = 0; lane < WIDTH; ++lane) columns = larger<ptrdiff_t>(columns, lengths[lane]);
        Scratch scratch(table.scratch);
        cells = scratch.take<Cell>(columns);
        last_column = scratch.take<Floats>(columns);
        backward = scratch.take<Floats>(table.rows * columns);
        backward_exponents = scratch.take<Ints>(table.rows);
        for (int32_t j = 0; j < columns; ++j) last_column[j] = lengths == j + 1 ? broadcast(1.f) : Floats{};
    }

    Link* list(Link* links) {
        if (!columns) return links;
        sum_backward();
        const Floats whole = total;
        const Ints whole_exponent = exponent;
        restart();
        for (ptrdiff_t i = 0; i < table.rows; ++i)
            links = forward_row(i, whole, exponent + backward_exponents[i] - whole_exponent, links);
        return links;
    }

private:
    void restart() {
        for (ptrdiff_t j = 0; j < columns; ++j) cells[j] = Cell{};
        unit = broadcast(0x1p80f), total = Floats{}, exponent = broadcast(-80);
    }

    const float* odds_of(ptrdiff_t i) const { return table.odds + table.codes[i] * table.columns * PIVOT_LANES + first_lane; }

    // What a sweep carries along a row.
    struct Sweep {
        const GapOdds gaps;
        Floats diagonal{}, along[2]{}, highest{};

        INLINE void advance(Cell& cell, Floats paired) {
            const Floats short_gaps = cell.down[0] + along[0], long_gaps = cell.down[1] + along[1];
            diagonal = cell.sum;
            cell.sum = paired + (short_gaps * gaps.open[0] + long_gaps * gaps.open[1]);
            for (int kind = 0; kind < 2; ++kind) {
                cell.down[kind] = paired + cell.down[kind] * gaps.extend[kind];
                along[kind] = paired + along[kind] * gaps.extend[kind];
            }
            highest = larger(highest, paired);
        }
    };

    NOINLINE void sum_backward() {
        restart();
        const float overhang = table.gaps.overhang;
        for (ptrdiff_t i = table.rows - 1; i >= 0; --i) {
            const bool is_border = i == table.rows - 1;
            const Floats start = larger(unit * (is_border ? overhang : 0), broadcast(FLOOR));
            const Floats more_at_end = unit * (is_border ? 1 - overhang : overhang);
            const float* odds = odds_of(i);
            const Floats* is_last = last_column;
            Floats* paired = backward + i * columns;
            Cell* row = cells;
            Sweep sweep{table.gaps};
            Floats all{};
            for (ptrdiff_t j = columns - 1; j >= 0; --j) {
                const Floats here = load(odds + j * PIVOT_LANES) * (sweep.diagonal + (start + is_last[j] * more_at_end));
                paired[j] = here;
                all += here;
                sweep.advance(row[j], here);
            }
            if (!i) total += all * overhang;
            total += paired[0] * (i ? overhang : 1 - overhang);
            backward_exponents[i] = exponent;
            rescale(larger(sweep.highest, total));
        }
    }

    // A pair's chance is its backward M, times the forward sum before it, times 2^shift / whole.
    NOINLINE Link* forward_row(ptrdiff_t i, Floats whole, Ints shift, Link* links) {
        // The bits of a float are nearly its logarithm, so their sum tests a product that might not fit.
        const Ints power = smaller(larger(((Ints)(whole * table.least) >> 23) + 127 - shift, broadcast(255)), broadcast(510));
        const Bits least = (Bits)power << 23 | ((Bits)(whole * table.least) & 0x7fffff);
        double factors[WIDTH];
        ptrdiff_t room[WIDTH];
        for (int lane = 0; lane < WIDTH; ++lane) {
            const uint64_t bits = uint64_t(1023 + smaller(larger(shift[lane], -500), 500)) << 52;
            __builtin_memcpy(factors + lane, &bits, sizeof bits);
            factors[lane] *= double(CERTAIN) / larger(whole[lane], FLOOR);
            room[lane] = table.most_links;
        }

        const float overhang = table.gaps.overhang;
        const Floats start = larger(unit * (i ? 0 : overhang), broadcast(FLOOR));
        const float* odds = odds_of(i);
        const Floats* after = backward + i * columns;
        Cell* row = cells;
        Sweep sweep{table.gaps};
        sweep.diagonal = unit * (i ? overhang : 1 - overhang);
        for (ptrdiff_t j = 0, stop = columns; j < stop; ++j) {
            const Floats before = sweep.diagonal + start;
            sweep.advance(row[j], load(odds + j * PIVOT_LANES) * before);
            for (unsigned likely = lanes_above((Bits)before + (Bits)after[j], least); likely; likely &= likely - 1) {
                const int lane = __builtin_ctz(likely);
                const double chance = smaller(factors[lane] * before[lane] * after[j][lane], double(CERTAIN));
                *links = {int32_t(i), int32_t(j * PIVOT_LANES + first_lane + lane), int32_t(chance)};
                links += chance >= 1 && room[lane]-- > 0;
            }
        }
        rescale(sweep.highest);
        return links;
    }

    static INLINE unsigned lanes_above(Bits x, Bits y) {
#if defined(__AVX512BW__)
        return _mm512_cmpgt_epu32_mask((__m512i)x, (__m512i)y);
#elif defined(__AVX2__)
        return _mm256_movemask_ps((__m256)(x > y));
#elif defined(__SSE2__)
        return _mm_movemask_ps((__m128)(x > y));
#else
        const Ints bits = (x > y) & Ints{1, 2, 4, 8};
        return bits[0] | bits[1] | bits[2] | bits[3];
#endif
    }

    NOINLINE void rescale(Floats highest) {
        highest = larger(highest, unit);
        const Ints is_high = highest > HIGH, is_low = highest < LOW;
        if (!any(is_high | is_low)) return;
        const Floats factor = is_high ? broadcast(DOWN) : is_low ? broadcast(UP) : broadcast(1.f);
        exponent += (is_high & STEP) - (is_low & STEP);
        unit = larger(unit * factor, broadcast(FLOOR));
        total *= factor;
        for (ptrdiff_t j = 0; j < columns; ++j)
            cells[j] = {cells[j].sum * factor, {cells[j].down[0] * factor, cells[j].down[1] * factor}};
    }
};

ptrdiff_t link_pivots(const PivotTable* table) {
    Link* links = table->links;
    for (int lane = 0; lane < PIVOT_LANES; lane += LANES<float>) links = PairHmm(*table, lane).list(links);
    return links - table->links;
}

}  // namespace
