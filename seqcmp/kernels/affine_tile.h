// The order in which both affine kernels fill a tile, and the walk back through it.
//
// Each lane owns `depth` consecutive rows, and runs one column behind the lane above. Within a step
// values pass down a lane's rows in registers, so the lanes are shifted once for `depth` vectors.
// A Rule supplies the recurrence; engines/alignment/gotoh.py is the plain twin of both rules.
#pragma once

#include "kernels.h"
#include "substitution.h"
#include "vector.h"

namespace {

constexpr ptrdiff_t AFFINE_ROWS = 512;

enum TraceFlag : uint8_t {
    FROM_PAIR = 1,
    FROM_ABOVE = 2,
    INSERTION_GOES_ON = 4,  // the best gap that leaves this cell downwards was open already
    DELETION_GOES_ON = 8,
    AT_ZERO = 16,
};

// What a cell hands to its right or lower neighbour: a value of H, and one of E or F.
template <class T>
struct Edge {
    Vector<T> value, gap;
};

// A tile in lane order.
template <class T>
struct Skewed {
    int depth;
    ptrdiff_t rows, columns;
    Vector<T>*values, *gaps;  // the left border, turning into the right one
    uint8_t* flags;

    Skewed(const Tile& tile, bool traced, Scratch& scratch)
        : depth((tile.rows + LANES<T> - 1) / LANES<T>),
          rows(tile.rows),
          columns(tile.columns),
          values(scratch.take<Vector<T>>(depth)),
          gaps(scratch.take<Vector<T>>(depth)),
          flags(traced ? scratch.take<uint8_t>((columns + LANES<T>) * depth * LANES<T>) : nullptr) {}

    void set_left(const T* left_values, const T* left_gaps) {
        deal_values<T>(values, depth, rows, left_values);
        deal_values<T>(gaps, depth, rows, left_gaps);
    }

    NOINLINE void get_right(T* right_values, T* right_gaps) const {
        const Skewed self = *this;
        for (ptrdiff_t lane = 0, row = 0; row < self.rows; ++lane)
            for (int k = 0; k < self.depth && row < self.rows; ++k, ++row) {
                right_values[row] = self.values[k][lane];
                right_gaps[row] = self.gaps[k][lane];
            }
    }

    uint8_t flags_at(ptrdiff_t row, ptrdiff_t column) const {
        const int lane = (int)row / depth, k = (int)row % depth;
        return flags[((column + lane) * depth + k) * LANES<T> + lane];
    }
};

// A row of the table, as a rule reads and writes it.
template <class T>
struct Line {
    T *values, *gaps;
};

// Takes everything by value: byte stores could alias a reference, and force reloads in the loop.
template <bool Traced, class T, class Rule, class Scores>
void fill_tile(const Skewed<T> tile, const Line<T> top, const Line<T> bottom, Rule rule, Scores scores) {
    using Flags = typename VectorOf<uint8_t, LANES<T>>::type;
    const int last_lane = (tile.rows - 1) / tile.depth, last_k = (tile.rows - 1) % tile.depth;
    const Vector<T> numbers = lane_numbers<T>();
    Edge<T> above{tile.values[tile.depth - 1], {}};

    const auto run_step = [&](ptrdiff_t step, auto on_ramp) __attribute__((always_inline)) {
        // On a ramp some lanes have not started or have finished, and must keep their border.
        constexpr bool RAMP = decltype(on_ramp)::value;
        const T first_busy = larger<ptrdiff_t>(step - tile.columns + 1, 0);
        const T last_busy = smaller<ptrdiff_t>(step, last_lane);
        const auto busy = (numbers >= first_busy) & (numbers <= last_busy);

        const auto run_row = [&](int k) __attribute__((always_inline)) {
            const Edge<T> before{tile.values[k], tile.gaps[k]};
            Edge<T> left = before;
            const Vector<T> flags = rule.cell(scores.at(k), above, left);
            if constexpr (RAMP) {
                left = {busy ? left.value : before.value, busy ? left.gap : before.gap};
                above.value = busy ? above.value : before.value;
            }
            tile.values[k] = left.value;
            tile.gaps[k] = left.gap;
            if constexpr (Traced) ((Flags*)tile.flags)[step * tile.depth + k] = low_bytes<T>(flags);
        };
        const auto run_rows = [&](int begin, int end) __attribute__((always_inline)) {
            if constexpr (RAMP) {
                for (int k = begin; k < end; ++k) run_row(k);
            } else {
#pragma GCC unroll 2
                for (int k = begin; k < end; ++k) run_row(k);
            }
        };

        const ptrdiff_t entering = RAMP ? smaller(step, tile.columns - 1) : step;
        above = {shift_lanes<T>(above.value, broadcast(top.values[entering])),
                 shift_lanes<T>(above.gap, broadcast(top.gaps[entering]))};
        scores.begin_step(step);
        rule.begin_step(above);
        run_rows(0, last_k + 1);
        if (!RAMP || step >= last_lane) {
            bottom.values[step - last_lane] = above.value[last_lane];
            bottom.gaps[step - last_lane] = above.gap[last_lane];
        }
        run_rows(last_k + 1, tile.depth);
        rule.end_step(tile, step);
    };

    for (ptrdiff_t step = 0; step < tile.columns + last_lane;) {
        if (step < last_lane || step >= tile.columns) run_step(step++, Choice<true>{});
        else
            while (step < tile.columns) run_step(step++, Choice<false>{});
    }
}

template <bool Traced, class T, class Rule>
NOINLINE void fill_with_scores(const Model& model, const Tile& tile, Skewed<T> skewed, Line<T> top, Line<T> bottom,
                               Rule rule, ScoreRange range, Scratch scratch) {
    const bool plain = model.plain >= model.letters || (highest_code(tile.a, tile.rows) < model.plain &&
                                                        highest_code(tile.b, tile.columns) < model.plain);
    if (plain)
        fill_tile<Traced>(skewed, top, bottom, rule, EqualityScores<T>(model, tile, skewed.depth, range, scratch));
    else
        fill_tile<Traced>(skewed, top, bottom, rule, ProfileScores<T>(model, tile, skewed.depth, range, scratch));
}

inline int64_t pair_score(const Model& model, int32_t x, int32_t y) {
    if (x < model.plain && y < model.plain) return x == y ? model.match : model.mismatch;
    return model.table[x * model.letters + y];
}

template <class T>
NOINLINE void walk_back(const Model& model, const Tile& tile, Skewed<T> skewed, ScoreRange range, Cursor& cursor) {
    ptrdiff_t row = tile.rows, column = tile.columns;
    int move = cursor.last_move;
    uint8_t* moves = cursor.moves;
    while (row > 0 && column > 0) {
        const uint8_t flags = skewed.flags_at(row - 1, column - 1);
        const bool in_gap = (move == MOVE_INSERT && flags & INSERTION_GOES_ON) ||
                            (move == MOVE_DELETE && flags & DELETION_GOES_ON);
        if (!in_gap) {
            if (flags & AT_ZERO) {
                cursor.at_local_start = true;
                break;
            }
            // A score that was raised to fit the lanes can only seem to tie.
            const bool paired = flags & FROM_PAIR &&
                                pair_score(model, tile.a[row - 1], tile.b[column - 1]) + range.bias >= range.lowest;
            move = paired ? MOVE_PAIR : flags & FROM_ABOVE ? MOVE_INSERT : MOVE_DELETE;
        }
        *--moves = move;
        row -= move != MOVE_DELETE;
        column -= move != MOVE_INSERT;
    }
    cursor = {row, column, move, cursor.at_local_start, moves};
}

template <class T, class Mask>
INLINE Vector<T> flag_if(Mask holds, TraceFlag flag) {
    return (Vector<T>)holds & (T)flag;
}

}  // namespace
