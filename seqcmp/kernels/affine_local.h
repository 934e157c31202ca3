// Smith and Waterman's recurrence with Gotoh's gaps.
//
// The floor at zero and the search for the best cell need H itself, so a tile is filled with
// H - base, in the narrowest lanes that hold its range:
//
//   no cell exceeds the borders' maximum by more than `best` for each row, and
//   none is below zero, or below the top border's minimum less one gap down the whole tile.
//
// Candidates fall short of a cell by at most a further 2 open. Long, high-scoring alignments
// therefore still run in 16 bits.
#pragma once

#include "affine_tile.h"

namespace {

template <class T, bool Traced>
struct LocalRule {
    Vector<T> open, extend, zero;
    Vector<T> next_diagonal;
    Peak* peak;  // its score is relative to the base
    Vector<T> wanted, diagonal{}, highest{};

    INLINE void begin_step(Edge<T> above) {
        diagonal = next_diagonal;
        next_diagonal = above.value;
        highest = zero;
    }

    INLINE Vector<T> cell(Vector<T> score, Edge<T>& above, Edge<T>& left) {
        const Vector<T> pair = diagonal + score;
        const Vector<T> best = larger(larger(larger(pair, zero), left.gap), above.gap);
        const Vector<T> opened = best - open, deletion = left.gap - extend, insertion = above.gap - extend;
        const Vector<T> flags = flag_if<T>(best == pair, FROM_PAIR) | flag_if<T>(best == above.gap, FROM_ABOVE) |
                                flag_if<T>(insertion > opened, INSERTION_GOES_ON) |
                                flag_if<T>(deletion > opened, DELETION_GOES_ON) | flag_if<T>(best == zero, AT_ZERO);
        highest = larger(highest, best);
        diagonal = left.value;
        left = {best, larger(deletion, opened)};
        above = {best, larger(insertion, opened)};
        return flags;
    }

    INLINE void end_step(const Skewed<T>& tile, ptrdiff_t step) {
        if (!Traced && __builtin_expect(any(highest >= wanted), false))
            wanted = broadcast(record_peak(tile, step, highest, *peak));
    }

    // Only the lanes that reached the score in hand are searched. Returns the new score to reach.
    static NOINLINE T record_peak(Skewed<T> tile, ptrdiff_t step, Vector<T> highest, Peak& peak) {
        const int end_lane = smaller<ptrdiff_t>(step + 1, LANES<T>);
        for (int lane = larger<ptrdiff_t>(step - tile.columns + 1, 0); lane < end_lane; ++lane) {
            if (highest[lane] < peak.score) continue;
            for (ptrdiff_t k = 0, row = lane * tile.depth + 1; k < tile.depth && row <= tile.rows; ++k, ++row) {
                const int64_t score = tile.values[k][lane];
                if (score > peak.score || (score == peak.score && (peak.row == 0 || row < peak.row)))
                    peak = {score, row, step - lane + 1};
            }
        }
        return peak.score;
    }
};

// A border as values of H, and of the gap that leaves each cell.
struct Scores {
    int64_t *values, *gaps;
    int64_t lowest, highest;
};

template <class Entry>
NOINLINE Scores decode(Border border, ptrdiff_t count, int64_t corner, int64_t open, Scratch& scratch) {
    Scores scores{scratch.take<int64_t>(count), scratch.take<int64_t>(count), corner, corner};
    const Entry *steps = (Entry*)border.steps, *gaps = (Entry*)border.gaps;
    for (ptrdiff_t i = 0; i < count; ++i) {
        scores.gaps[i] = corner + gaps[i] - 2 * open;
        scores.values[i] = corner += steps[i] - open;
    }
    for (ptrdiff_t i = 0; i < count; ++i) {
        scores.lowest = smaller(scores.lowest, scores.values[i]);
        scores.highest = larger(scores.highest, scores.values[i]);
    }
    return scores;
}

// Leaves room before the first entry for the corner, which encode() needs.
template <class T>
NOINLINE Line<T> narrow(Scores scores, ptrdiff_t count, int64_t base, Scratch& scratch) {
    const Line<T> line{scratch.take<T>(count + 1) + 1, scratch.take<T>(count)};
    for (ptrdiff_t i = 0; i < count; ++i) line.values[i] = scores.values[i] - base;
    for (ptrdiff_t i = 0; i < count; ++i) line.gaps[i] = scores.gaps[i] - base;
    return line;
}

template <class Entry, class T>
NOINLINE void encode(Line<T> line, ptrdiff_t count, T corner, T open, Border border) {
    Entry *steps = (Entry*)border.steps, *gaps = (Entry*)border.gaps;
    line.values[-1] = corner;
    for (ptrdiff_t i = 0; i < count; ++i) steps[i] = line.values[i] - line.values[i - 1] + open;
    for (ptrdiff_t i = 0; i < count; ++i) gaps[i] = line.gaps[i] - line.values[i - 1] + 2 * open;
}

struct LocalTile {
    Scores top, left;
    int64_t base, reach;  // every value lies within `reach` of `base`
};

template <bool Traced, class Entry, class T>
void fill_local(const Model& model, const Tile& tile, LocalTile local, Peak* peak, Cursor* cursor, Scratch scratch) {
    const Line<T> top = narrow<T>(local.top, tile.columns, local.base, scratch);
    const Line<T> left = narrow<T>(local.left, tile.rows, local.base, scratch);
    const T top_right = top.values[tile.columns - 1], bottom_left = left.values[tile.rows - 1];
    Skewed<T> skewed(tile, Traced, scratch);
    skewed.set_left(left.values, left.gaps);

    // A floor or a wanted score beyond the reach is never met, and may stand at its edge.
    const auto relative = [&](int64_t score) { return smaller(larger(score - local.base, -local.reach), local.reach); };
    Peak found{relative(Traced ? 0 : peak->score), 0, 0};
    const LocalRule<T, Traced> rule{broadcast<T>(model.open), broadcast<T>(model.extend), broadcast<T>(relative(0)),
                                    broadcast<T>(tile.corner - local.base), &found, broadcast<T>(found.score)};
    const ScoreRange range{0, -2 * model.open};
    fill_with_scores<Traced>(model, tile, skewed, top, top, rule, range, scratch);

    if constexpr (Traced) return walk_back(model, tile, skewed, range, *cursor);
    skewed.get_right(left.values, left.gaps);
    encode<Entry, T>(top, tile.columns, bottom_left, model.open, tile.bottom);
    encode<Entry, T>(left, tile.rows, top_right, model.open, tile.right);
    if (found.row) *peak = {found.score + local.base, found.row, found.column};
}

template <bool Traced, class Entry>
void local_tile(const Model& model, const Tile& tile, Peak* peak, Cursor* cursor) {
    Scratch scratch(tile.scratch);
    const Scores top = decode<Entry>(tile.top, tile.columns, tile.corner, model.open, scratch);
    const Scores left = decode<Entry>(tile.left, tile.rows, tile.corner, model.open, scratch);
    const int64_t highest = larger(top.highest, left.highest) + model.best * smaller(tile.rows, tile.columns);
    const int64_t lowest =
        larger<int64_t>(smaller(top.lowest - model.open - model.extend * tile.rows, left.lowest), 0) - 2 * model.open;
    const LocalTile local{top, left, (lowest + highest) / 2, (highest - lowest) / 2 + 2};

    if constexpr (sizeof(Entry) <= 2)
        if (local.reach + model.open <= INT16_MAX && model.letters <= 1 << 16)
            return fill_local<Traced, Entry, int16_t>(model, tile, local, peak, cursor, scratch);
    if constexpr (sizeof(Entry) <= 4)
        if (local.reach + model.open <= INT32_MAX)
            return fill_local<Traced, Entry, int32_t>(model, tile, local, peak, cursor, scratch);
    fill_local<Traced, Entry, int64_t>(model, tile, local, peak, cursor, scratch);
}

}  // namespace
