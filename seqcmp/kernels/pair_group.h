// Which pairs share the lanes of one sweep (see pair_lanes.h), and how their paths are handed back.
#pragma once

#include "lane_costs.h"
#include "lanes.h"

namespace {

template <class T>
struct UnsignedOf;

template <>
struct UnsignedOf<int16_t> {
    using type = uint16_t;
};

template <>
struct UnsignedOf<int32_t> {
    using type = uint32_t;
};

// A table, and a band of its diagonals.
struct Shape {
    int64_t rows, columns, low, high;
    bool plain;

    explicit Shape(const BandedPair& pair)
        : rows(pair.rows), columns(pair.columns), low(pair.low), high(pair.high), plain(pair.plain) {}

    Shape joined(Shape other) const {
        other.rows = larger(rows, other.rows);
        other.columns = larger(columns, other.columns);
        other.low = smaller(low, other.low);
        other.high = larger(high, other.high);
        other.plain &= plain;
        return other;
    }

    int64_t width() const { return smaller(columns, high - low + 1); }
    int64_t cells() const { return (rows + 1) * (width() + 1); }

    // Within the band, a cell can be reached by one gap along the border and then pairs alone. That
    // bounds H from below, and the sums that lead to a cell are lower by at most a gap's first two
    // letters. As much again lies below the value that stands for minus infinity.
    template <class T>
    bool fits(const LaneModel& model) const {
        const int64_t pairs = smaller(rows, columns), gap = larger(high, -low);
        const int64_t depth = 4 * (int64_t)model.open + gap * model.extend - pairs * model.worst;
        return larger(larger(depth, pairs * model.best), width()) < HIGHEST<T>;
    }

    template <class T>
    int64_t scratch_bytes(bool traced) const {
        const int64_t flag_vectors = traced * rows * (width() / (2 * sizeof(T)) + 1);
        return (2 * rows + 5 * columns + 72 + flag_vectors) * VECTOR_BYTES;
    }
};

struct PairGroup {
    Shape shape;
    int count;
    BandedPair* pairs[LANES<int16_t>];

    int64_t cycles_alone(bool traced) const {
        int64_t cycles = 0;
#pragma GCC unroll 1
        for (int lane = 0; lane < count; ++lane) cycles += one_pair_cycles(Shape(*pairs[lane]).cells(), traced);
        return cycles;
    }
};

// At least one pair, and those after it that can join without much waste.
template <class T>
PairGroup take_group(const LaneModel& model, BandedBatch& batch) {
    PairGroup group{Shape(batch.pairs[*batch.order]), 0, {}};
    for (; batch.count > 0 && group.count < LANES<T>; --batch.count, ++batch.order) {
        BandedPair& pair = batch.pairs[*batch.order];
        const Shape own(pair), joined = group.shape.joined(own);
        const bool wasteful = own.plain != group.shape.plain || joined.cells() > 2 * group.shape.cells() + own.cells();
        if (group.count > 0 && (wasteful || !joined.fits<T>(model))) break;
        group.shape = joined;
        group.pairs[group.count++] = &pair;
    }
    return group;
}

// Collects the runs of a path, last first.
class BackwardPath {
    uint32_t* const runs;
    ptrdiff_t count = 0;
    int64_t totals[4] = {};

public:
    enum Operation { SAME, DIFFERENT, INSERT, DELETE };

    explicit BackwardPath(uint32_t* runs) : runs(runs) {}

    INLINE void add(Operation operation, int64_t length) {
        if (length == 0) return;
        if (count == 0 || (runs[count - 1] & 3) != operation) runs[count++] = operation;
        runs[count - 1] += 4 * length;
        totals[operation] += length;
    }

    void hand_over(BandedPair& pair, int64_t similar, BandedBatch& batch) const {
        pair.identities = totals[SAME];
        pair.similarities = totals[SAME] + similar;
        pair.gaps = totals[INSERT] + totals[DELETE];
        pair.length = totals[SAME] + totals[DIFFERENT] + pair.gaps;
        pair.first_run = batch.used_runs;
        pair.end_run = batch.used_runs += count;
        for (ptrdiff_t index = 0; index < count; ++index) batch.runs[pair.first_run + index] = runs[count - 1 - index];
    }
};

}  // namespace
