// The scores of one query against many targets, one target to a lane (Rognes 2011, "Faster
// Smith-Waterman database searches with inter-sequence SIMD parallelisation", BMC Bioinformatics 12:221).
//
// Every lane runs the recurrence of engines/alignment/gotoh.py, its plain twin. A pass takes PASS
// columns down the whole query in registers. Between passes, a lane whose target has ended takes the
// next; as the longest go first, the lanes finish together. O(mn) time and O(m) memory.
//
// No gap opens from a deletion. Putting the insertion first costs no more, so H is the same, and a
// cell no longer waits for the H on its left.
//
// Local scores are tried in bytes, and those that saturate again in wider lanes. A lane holds
// H + zero, with room under `zero` for a gap's first two letters or the worst pair, so nothing wraps
// downwards. A cell exceeds all earlier ones by at most `best`, so nothing wraps upwards before the
// peak has passed HIGHEST - best, and the peak never falls: that is what counts as saturated. Plain
// additions then do, which Intel's cores run on more ports than saturating ones.
//
// In the other modes scores drift with the length, and a bound picks the width (see `fits`).
#pragma once

#include "lane_costs.h"
#include "target_columns.h"
#include "target_profile.h"

namespace {

#if defined(__AVX512BW__) || defined(__aarch64__)
constexpr int PASS = 8;  // with 32 registers
#else
constexpr int PASS = 4;
#endif

enum class Ending { ANYWHERE, LAST_ROW, LAST_ROW_OR_COLUMN };

template <class T>
class TargetSweep {
    using V = Vector<T>;
    static constexpr int64_t CELL_CYCLES = 6;

    const LaneModel& model;
    const Search& search;
    const Query query;
    Scratch scratch;
    TargetProfile<T, PASS> profile;
    const int64_t zero, ceiling;
    T* first_column;  // H(i, 0)
    V* last_column;   // H and E of each row, as the latest pass left them
    int64_t next_target = 0;
    TargetColumns<T, PASS> columns;
    V top{}, peak{}, column_peak{};

public:
    NOINLINE TargetSweep(const LaneModel& model, const Search& search, const Query& query)
        : model(model),
          search(search),
          query(query),
          scratch(search.scratch),
          profile(model, &query, 1, scratch),
          zero(model.local ? LOWEST<T> + larger(model.open + model.extend, -model.worst) : 0),
          ceiling(HIGHEST<T> - (model.local ? model.best : 0)),
          first_column(scratch.take<T>(query.rows + 1)),
          last_column(scratch.take<V>(2 * query.rows)) {}

    template <Ending End>
    int run() {
        next_target = first_worth_a_lane();
        if (next_target == search.count) return 0;
        fill_first_column();
        while (columns.deal([this] { return take_target(); })) {
            profile.fill(columns.codes);
            if (any(load(columns.fresh) != 0)) pass<End, true>();
            else pass<End, false>();
            collect(End == Ending::LAST_ROW_OR_COLUMN ? larger(peak, column_peak) : peak);
            if (search.tick(search.progress, (query.rows + 16) * PASS * CELL_CYCLES / CYCLES_PER_NANOSECOND)) return -1;
        }
        return 0;
    }

private:
    // Outside local mode, H is at most `best` for each pair, and at least the cost of one gap in each
    // sequence. The sums that lead to a cell are lower by at most the worst pair, or a gap's first two letters.
    bool fits(const Target& target) const {
        if (model.local) return ceiling - zero > 4 * (int64_t)model.best;
        const int64_t width = target.length + PASS;
        const int64_t depth = 3 * (int64_t)model.open + (query.rows + width) * model.extend - model.worst;
        return larger(depth, model.best * smaller(query.rows, width)) <= HIGHEST<T>;
    }

    bool awaits(const Target& target) const {
        const int64_t cells = (query.rows + 1) * (target.length + 1);
        return query.scores[target.number] == UNSCORED && cells <= search.most_cells && fits(target);
    }

    // A target far longer than the rest would keep one lane busy alone; it is left out.
    NOINLINE int64_t first_worth_a_lane() const {
        int64_t first = search.count, letters = 0, cycles_alone = 0, best_saving = 0;
        for (int64_t index = search.count - 1; index >= 0; --index) {
            const Target& target = search.targets[index];
            if (!awaits(target)) continue;
            letters += target.length;
            cycles_alone += one_pair_cycles(query.rows * target.length, false);
            const int64_t width = larger(target.length, letters / LANES<T>);
            const int64_t saving = cycles_alone - width * query.rows * CELL_CYCLES;
            if (saving > best_saving) best_saving = saving, first = index;
        }
        return first;
    }

    NOINLINE void fill_first_column() {
        for (int64_t i = 0; i <= query.rows; ++i)
            first_column[i] = i == 0 || model.free_a_start ? zero : -model.open - (i - 1) * model.extend;
        for (int64_t i = 0; model.local && i < 2 * query.rows; ++i) last_column[i] = broadcast<T>(zero);
    }

    const Target* take_target() {
        while (next_target < search.count)
            if (const Target& target = search.targets[next_target++]; awaits(target)) return &target;
        return nullptr;
    }

    NOINLINE void collect(V found) {
        T peaks[LANES<T>];
        if (!columns.any_ending && !any(found > (T)ceiling)) return;
        __builtin_memcpy(peaks, &found, sizeof peaks);
#pragma GCC unroll 1
        for (int index = 0; index < LANES<T>; ++index) {
            if (peaks[index] > ceiling) columns.drop(index);
            if (const Target* target = columns.take_ended(index)) query.scores[target->number] = peaks[index] - zero;
        }
    }

    template <Ending End, bool AnyFresh>
    NOINLINE void pass() {
        constexpr bool LOCAL = End == Ending::ANYWHERE;
        const V open = broadcast<T>(model.open), extend = broadcast<T>(model.extend), floor = broadcast<T>(zero);
        const auto starts = (AnyFresh ? load(columns.fresh) : V{}) != 0;
        // No local H is below the floor, so a minimum starts a lane afresh, and is cheaper than a blend.
        const V cap = starts ? floor : broadcast<T>(HIGHEST<T>);
        const V* const scores = profile.vectors();
        const T* first = first_column;
        V* last = last_column;

        V h[PASS], f[PASS], column_peaks[PASS];
        V corner = starts ? floor : top;
        V best = starts ? broadcast<T>(first[query.rows]) : peak;
#pragma GCC unroll 8
        for (int c = 0; c < PASS; ++c) {
            h[c] = LOCAL || model.free_b_start ? floor : c ? h[c - 1] - extend : starts ? floor - open : top - extend;
            f[c] = h[c] - open;
            column_peaks[c] = h[c];
        }
        top = h[PASS - 1];

        for (const uint8_t *letter = query.codes, *end = letter + query.rows; letter != end; ++letter, last += 2) {
            const V* const row = scores + *letter * PASS;
            const V edge = LOCAL ? floor : broadcast<T>(*++first);
            V paired = corner + row[0];
            V e = LOCAL && AnyFresh ? smaller(last[1], cap) : starts ? edge - open : last[1];
            corner = LOCAL && AnyFresh ? smaller(last[0], cap) : starts ? edge : last[0];
#pragma GCC unroll 8
            for (int c = 0; c < PASS; ++c) {
                const V not_deleted = larger(LOCAL ? larger(paired, floor) : paired, f[c]);
                const V here = larger(not_deleted, e);
                if (c + 1 < PASS) paired = h[c] + row[c + 1];
                h[c] = here;
                if (LOCAL) best = larger(best, not_deleted);
                if (End == Ending::LAST_ROW_OR_COLUMN) column_peaks[c] = larger(column_peaks[c], here);
                const V opened = not_deleted - open;
                e = larger(e - extend, opened);
                f[c] = larger(f[c] - extend, opened);
            }
            last[0] = h[PASS - 1];
            last[1] = e;
        }

        // Padding scores 0, so it cannot raise a local peak. Elsewhere it has to be passed over.
        if constexpr (!LOCAL) {
            column_peak = starts ? floor : column_peak;
#pragma GCC unroll 8
            for (int c = 0; c < PASS; ++c) {
                const auto padded = load(columns.codes[c]) == (T)B_PADDING;
                best = padded ? best : model.free_b_end ? larger(best, h[c]) : h[c];
                column_peak = padded ? column_peak : column_peaks[c];
            }
        }
        peak = best;
    }
};

template <Ending End, class... Widths>
int sweep_targets(const LaneModel& model, const Search& search) {
    constexpr int64_t PROFILE_BYTES = LANE_TABLE_SIDE * PASS * VECTOR_BYTES;
    for (const Query* query = search.queries; query != search.queries + search.query_count; ++query) {
        if (PROFILE_BYTES + (query->rows + 1) * (2 * VECTOR_BYTES + 4) > LANE_SCRATCH_BYTES) continue;
        if ((TargetSweep<Widths>(model, search, *query).template run<End>() || ...)) return -1;
    }
    return 0;
}

// -1 if a tick stopped it.
int score_targets(const LaneModel* model, const Search* search) {
    if (model->local) return sweep_targets<Ending::ANYWHERE, uint8_t, int16_t, int32_t>(*model, *search);
    if (model->free_a_end) return sweep_targets<Ending::LAST_ROW_OR_COLUMN, int16_t, int32_t>(*model, *search);
    return sweep_targets<Ending::LAST_ROW, int16_t, int32_t>(*model, *search);
}

}  // namespace
