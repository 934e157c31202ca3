// Upper bounds on the local scores of queries against many targets, one target to a lane of a byte.
// A cell takes four operations where target_lanes.h takes ten, and a bound is seldom 10 extensions too high.
//
// A pass takes 8 columns down the queries, in tiles of a few rows. Row r and column c of a tile hold
// their score plus floor(r, c) = base + (r + c) extend. A gap then keeps its value as it grows, a pair
// gains 2 extend more than its score, and opening costs `opening` = open - extend. With M for a path
// that ends in a pair, and G for one that ends in a gap,
//
//     M(r, c) = max(M(r - 1, c - 1), G(r - 1, c - 1)) + score + 2 extend
//     G(r, c) = max(G(r - 1, c), G(r, c - 1), M(r, c) - opening, floor(r, c)).
//
// This allows all that Gotoh's recurrence does, and also lets a gap turn a corner for nothing. Every
// step is a maximum or a sum, so raising any value keeps all the later ones at least Gotoh's. Two more
// savings only raise values: each two columns share a G, and each four take the floor of their last.
//
// G never falls to the right or downwards, so it also finds the peak. Let a cell of a square of 4 by 4
// score S. Its M is at least S plus the floor of the square's first cell, which is 6 extend below that of
// the last. So S <= G - floor + opening + 6 extend, at the last cell, and only those cells are looked at.
//
// Nothing wraps downwards, as `base` leaves room for the worst pair and an opening. The first sum to wrap
// upwards would start from a cell that scores more than `ceiling`. That cell has raised the bound as
// high, and such a bound is not given.
#pragma once

#include "lane_costs.h"
#include "target_columns.h"
#include "target_profile.h"

namespace {

class BoundSweep {
    using V = Vector<uint8_t>;
    static constexpr int COLUMNS = 8, SQUARE = 4, MOST_TILE_ROWS = 32;
    // What a tile's rows may take of a byte's range.
    static constexpr int MOST_RISE = 40;

    struct Border {
        V paired, gap;
    };

    const LaneModel& model;
    const Search& search;
    const Query* const queries;
    const int64_t count;
    Scratch scratch;
    TargetProfile<uint8_t, COLUMNS> profile;
    TargetColumns<uint8_t, COLUMNS> columns;
    const int64_t opening, base, tile_rows, ceiling;
    int64_t rows = 0;
    V floors[MOST_TILE_ROWS + COLUMNS + 1];  // floor(r, c) is at r + c + 2
    V* peaks;                                // of each query
    uint16_t* places;                        // of each row's scores in the profile
    Border* borders;                         // each row's last column

public:
    static constexpr int64_t CELL_CYCLES = 2;

    // A query is filled up to whole squares with its last letter, which can only raise its scores.
    static int64_t padded(int64_t rows) { return (rows + SQUARE - 1) / SQUARE * SQUARE; }

    NOINLINE BoundSweep(const LaneModel& model, const Search& search, const Query* queries, int64_t count)
        : model(model),
          search(search),
          queries(queries),
          count(count),
          scratch(search.scratch),
          profile(model, queries, count, scratch),
          opening(model.open - model.extend),
          base(opening - model.worst + 2 * model.extend),
          tile_rows(smaller<int64_t>(MOST_TILE_ROWS, padded(1 + MOST_RISE / (model.extend + 1)))),
          ceiling(HIGHEST<uint8_t> - model.best - base - (tile_rows + COLUMNS) * model.extend),
          peaks(scratch.take<V>(count)),
          places(scratch.take<uint16_t>(0)) {
        for (const Query* query = queries; query != queries + count; ++query)
            for (int64_t i = 0; i < padded(query->rows); ++i, stay_scalar())
                places[rows++] = query->codes[smaller(i, query->rows - 1)] * COLUMNS * (VECTOR_BYTES / 8);
        scratch.take<uint16_t>(rows);
        borders = scratch.take<Border>(rows);
        __builtin_memset(borders, 0, rows * sizeof(Border));
        __builtin_memset(peaks, 0, count * sizeof(V));
        for (int k = 0; k <= MOST_TILE_ROWS + COLUMNS; ++k, stay_scalar())
            floors[k] = broadcast<uint8_t>(base + (k - 2) * model.extend);
    }

    int run(const Target* next, const Target* end) {
        if (ceiling <= slack()) return 0;
        while (columns.deal([&] { return next == end ? nullptr : next++; })) {
            profile.fill(columns.codes, 2 * model.extend);
            const V fresh = (V)(load(columns.fresh) != 0);
            int64_t first = 0;
            for (int64_t index = 0; index < count; first += padded(queries[index++].rows))
                peaks[index] = pass(first, padded(queries[index].rows), fresh, without(peaks[index], fresh));
            if (columns.any_ending) collect();
            if (search.tick(search.progress, (rows + 16) * COLUMNS * CELL_CYCLES / CYCLES_PER_NANOSECOND)) return -1;
        }
        return 0;
    }

private:
    int64_t slack() const { return opening + 2 * (SQUARE - 1) * model.extend; }

    NOINLINE void collect() {
#pragma GCC unroll 1
        for (int lane = 0; lane < LANES<uint8_t>; ++lane) {
            const Target* target = columns.take_ended(lane);
            for (int64_t index = 0; target && index < count; ++index)
                if (const int64_t bound = peaks[index][lane] + slack(); bound <= ceiling)
                    queries[index].scores[target->number] = bound;
        }
    }

    // Takes one query's rows, and returns its peak of G - floor.
    NOINLINE V pass(int64_t first, int64_t height, V fresh, V peak) {
        const V open = broadcast<uint8_t>(opening), tile_rise = broadcast<uint8_t>(tile_rows * model.extend);
        // Moves the last pass's border to column -1, or clears it.
        const V pass_rise = broadcast<uint8_t>(COLUMNS * model.extend) | fresh;
        const uint64_t* const scores = (const uint64_t*)profile.vectors();
        const uint16_t *place = places + first, *const end = place + height;
        Border* border = borders + first;

        V diagonals[COLUMNS], gaps[COLUMNS / 2] = {};
#pragma GCC unroll 8
        for (int c = 0; c < COLUMNS; ++c) diagonals[c] = floors[c];
        while (place != end) {
            const V* floor = floors + 2;
            for (const uint16_t* stop = place + smaller(tile_rows, end - place); place != stop;) {
#pragma GCC unroll 1  // unrolled, it runs out of registers
                for (int r = 0; r < SQUARE; ++r, ++place, ++border, ++floor) {
                    const V* const row = (const V*)(scores + *place);
                    V gap = larger(minus_or_zero(border->gap, pass_rise), floor[SQUARE - 1]);
                    V before = minus_or_zero(border->paired, pass_rise);
#pragma GCC unroll 4
                    for (int c = 0; c < COLUMNS; c += 2) {
                        const V left = diagonals[c] + row[c];
                        diagonals[c] = larger(before, gap);
                        before = diagonals[c + 1] + row[c + 1];
                        if (c == SQUARE) gaps[c / 2] = larger(gaps[c / 2], floor[COLUMNS - 1]);
                        gap = larger(gap, gaps[c / 2]);
                        diagonals[c + 1] = larger(left, gap);
                        gaps[c / 2] = gap = larger(gap, larger(left, before) - open);
                    }
                    *border = {before, gap};
                }
                peak = larger(peak, larger(gaps[1] - floor[SQUARE - 2], gaps[3] - floor[COLUMNS - 2]));
            }
#pragma GCC unroll 8
            for (int c = 0; c < COLUMNS; ++c) diagonals[c] -= tile_rise;
#pragma GCC unroll 4
            for (int c = 0; c < COLUMNS / 2; ++c) gaps[c] -= tile_rise;
        }
        return peak;
    }
};

// A target far longer than the rest would keep one lane busy alone; it is left out.
inline const Target* first_worth_a_bound(const Search& search) {
    int64_t first = search.count, letters = 0, best_saving = 0;
    for (int64_t index = search.count - 1; index >= 0; --index) {
        const int64_t length = search.targets[index].length;
        letters += length;
        const int64_t saving = letters / 2 - larger(length, letters / LANES<uint8_t>) * BoundSweep::CELL_CYCLES;
        if (saving > best_saving) best_saving = saving, first = index;
    }
    return search.targets + first;
}

// Gives bounds in place of the scores, all of which must be wanted. -1 if a tick stopped it.
int bound_targets(const LaneModel* model, const Search* search) {
    // Queries share the dealing and the profile, as long as their borders stay in the cache.
    constexpr int64_t SHARED_ROWS = 4096, MOST_ROWS = LANE_SCRATCH_BYTES / (4 * VECTOR_BYTES);
    const Target* const first = first_worth_a_bound(*search);
    for (int64_t start = 0, stop = 0; start < search->query_count; start = stop) {
        int64_t rows = search->queries[stop++].rows + 1;
        while (stop < search->query_count && rows + search->queries[stop].rows < SHARED_ROWS)
            rows += search->queries[stop++].rows + 1;
        if (rows > MOST_ROWS) continue;
        BoundSweep sweep(*model, *search, search->queries + start, stop - start);
        if (sweep.run(first, search->targets + search->count)) return -1;
    }
    return 0;
}

}  // namespace
