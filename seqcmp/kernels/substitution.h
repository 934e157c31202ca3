// Substitution scores for a skewed tile (see affine_tile.h): at step t, lane l of vector k needs the
// score of a[l * depth + k] against b[t - l]. Both sources give score + bias, raised to `lowest`.
#pragma once

#include "kernels.h"
#include "vector.h"

namespace {

struct ScoreRange {
    int64_t bias, lowest;

    int64_t fit(int64_t score) const { return larger(score + bias, lowest); }
};

// Deals a column of the tile out to the lanes. Rows past the end repeat the last one.
template <class T, class Source>
INLINE void deal_rows(Vector<T>* vectors, int depth, ptrdiff_t rows, Source value_of_row) {
    T* lanes = (T*)vectors;
    for (int lane = 0; lane < LANES<T>; ++lane)
        for (int k = 0; k < depth; ++k)
            lanes[k * LANES<T> + lane] = (T)value_of_row(smaller<ptrdiff_t>(lane * depth + k, rows - 1));
}

template <class T, class Value>
NOINLINE void deal_values(Vector<T>* vectors, int depth, ptrdiff_t rows, const Value* values) {
    deal_rows<T>(vectors, depth, rows, [=](ptrdiff_t row) { return values[row]; });
}

NOINLINE int32_t highest_code(const int32_t* codes, ptrdiff_t count) {
    int32_t highest = 0;
    for (ptrdiff_t i = 0; i < count; ++i) highest = larger(highest, codes[i]);
    return highest;
}

// How many bit planes tell these codes apart: at least two, so that DNA has one loop.
inline int planes_of(const int32_t* codes, ptrdiff_t count) {
    return 32 - __builtin_clz(highest_code(codes, count) | 3);
}

// One score for equal letters and one for the rest: a comparison and a blend.
template <class T>
class EqualityScores {
    Vector<T> match, mismatch, column_letters{};
    Vector<T>* row_letters;
    const T* first_column;

    static NOINLINE void reverse(T* reversed, const int32_t* codes, ptrdiff_t count) {
        for (ptrdiff_t j = 0; j < count; ++j) reversed[j] = (T)codes[count - 1 - j];
    }

public:
    EqualityScores(const Model& model, const Tile& tile, int depth, ScoreRange range, Scratch& scratch)
        : match(broadcast<T>(range.fit(model.match))),
          mismatch(broadcast<T>(range.fit(model.mismatch))),
          row_letters(scratch.take<Vector<T>>(depth)) {
        deal_values<T>(row_letters, depth, tile.rows, tile.a);
        T* reversed = scratch.take<T>(tile.columns + 2 * LANES<T>) + LANES<T>;
        reverse(reversed, tile.b, tile.columns);
        first_column = reversed + tile.columns - 1;
    }

    INLINE void begin_step(ptrdiff_t step) { column_letters = load(first_column - step); }
    INLINE Vector<T> at(int k) { return row_letters[k] == column_letters ? match : mismatch; }
};

// Any matrix. A profile gives b[t]'s scores for all lanes at once; lane l must see them l steps
// later. Stage s holds back by 2^s steps the lanes whose number has bit s set, so the delay costs
// log(lanes) blends, whatever the alphabet.
template <class T>
class ProfileScores {
    static constexpr int STAGES = __builtin_ctz(LANES<T>);
    const int32_t* b;
    ptrdiff_t columns;
    int depth;
    Vector<T>*profiles, *held;
    const Vector<T>*current = nullptr, *previous = nullptr;
    Vector<T>* slots[STAGES] = {};
    Vector<T> numbers = lane_numbers<T>();

    static NOINLINE void build_profiles(const Model& model, const Tile& tile, int depth, ScoreRange range,
                                        Vector<T>* profiles, bool* built) {
        __builtin_memset(built, 0, model.letters);
        for (const int32_t *b = tile.b, *end = b + tile.columns; b < end; ++b) {
            if (built[*b]) continue;
            built[*b] = true;
            deal_rows<T>(profiles + *b * depth, depth, tile.rows,
                         [scores = model.table + *b, range, a = tile.a, letters = model.letters](ptrdiff_t row) {
                             return range.fit(scores[a[row] * letters]);
                         });
        }
    }

public:
    ProfileScores(const Model& model, const Tile& tile, int depth, ScoreRange range, Scratch& scratch)
        : b(tile.b),
          columns(tile.columns),
          depth(depth),
          profiles(scratch.take<Vector<T>>(model.letters * depth)),
          held(scratch.take<Vector<T>>(LANES<T> * depth)) {
        build_profiles(model, tile, depth, range, profiles, scratch.take<bool>(model.letters));
        current = profiles + b[0] * depth;
    }

    INLINE void begin_step(ptrdiff_t step) {
        previous = current;
        current = profiles + b[smaller(step, columns - 1)] * depth;
#pragma GCC unroll 8
        for (int stage = 1; stage < STAGES; ++stage) {
            const ptrdiff_t delay = 1 << stage;
            slots[stage] = held + (delay + (step & (delay - 1))) * depth;
        }
    }

    INLINE Vector<T> at(int k) {
        Vector<T> scores = (numbers & 1) != 0 ? previous[k] : current[k];
#pragma GCC unroll 8
        for (int stage = 1; stage < STAGES; ++stage) {
            const Vector<T> delayed = slots[stage][k];
            slots[stage][k] = scores;
            scores = (numbers & broadcast<T>(1 << stage)) != 0 ? delayed : scores;
        }
        return scores;
    }
};

}  // namespace
