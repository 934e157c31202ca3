// The recurrence of engines/spliced/scalar.py, a column of the transcript at a time.
//
// Each lane has a stretch of the transcript, and runs one column behind the lane above it. So what it needs from that
// lane is ready, and no gap has to be corrected afterwards. That matters here: past a gene, the intron state keeps
// whole columns high, and the lazy loop of a striped kernel would never rest.
#pragma once

#include "splice_model.h"
#include "vector.h"

namespace {

template <class T>
INLINE void store_lanes(T* address, Vector<T> vector) {
    __builtin_memcpy(address, &vector, sizeof vector);
}

// What a step needs besides the columns. It is carried from one call to the next, at the start of the state.
template <class T>
struct SpliceLanes {
    Vector<T> bases;  // each code less SPLICE_UNKNOWN, so that a lane which has yet to start holds an unknown base
    Vector<T> loss, opening, closing;  // the least that the base scores, and the costs of an intron
    Vector<T> corner;                  // S in the lane's last row, a step before the latest
    Vector<T> insertion;               // F below that row
};

// One step. `cells` holds S, E and I of each vector. `pairs` holds M of `shortest_intron` steps ago, and gets the new.
// It returns the highest M of each lane.
template <class T>
NOINLINE Vector<T> splice_column(const SpliceModel& model, SpliceLanes<T>& lanes, T* cells, T* pairs) {
    constexpr int L = LANES<T>;
    const Vector<T> zero{}, open = broadcast<T>(model.open), extend = broadcast<T>(model.extend);
    const Vector<T> bases = lanes.bases + (T)SPLICE_UNKNOWN, loss = lanes.loss;
    const Vector<T> opening = lanes.opening, closing = lanes.closing;
    const T* profile = (const T*)model.profile;
    const T* const end = cells + 3 * model.depth * L;
    Vector<T> diagonal = shift_lanes<T>(lanes.corner, zero), insertion = shift_lanes<T>(lanes.insertion, zero);
    Vector<T> highest = zero;
    for (; cells < end; cells += 3 * L, profile += 3 * L, pairs += L) {
        const Vector<T> gain = load(profile + L), otherwise = larger(load(profile + 2 * L), loss);
        const Vector<T> pair = diagonal + (load(profile) == bases ? gain : otherwise);
        const Vector<T> deletion = load(cells + L), opened = pair - open;
        const Vector<T> intron = larger(load(cells + 2 * L), load(pairs) - opening);
        diagonal = load(cells);
        store_lanes(cells, larger(larger(larger(deletion, zero), intron - closing), larger(pair, insertion)));
        store_lanes(cells + L, larger(deletion - extend, opened));
        store_lanes(cells + 2 * L, intron);
        store_lanes(pairs, pair);
        insertion = larger(insertion - extend, opened);
        highest = larger(highest, pair);
    }
    lanes.corner = diagonal;
    lanes.insertion = insertion;
    return highest;
}

template <class T>
void splice_steps(const SpliceModel& model, ptrdiff_t first, ptrdiff_t end, T* table, SplicePeak& peak) {
    constexpr int L = LANES<T>;
    static_assert(sizeof(SpliceLanes<T>) == SPLICE_CARRIED * VECTOR_BYTES);
    const ptrdiff_t rows = model.depth * L, shortest = model.shortest_intron;
    SpliceLanes<T>& lanes = *(SpliceLanes<T>*)model.state;
    T* const cells = (T*)model.state + SPLICE_CARRIED * L;
    T* const recent = cells + 3 * rows;  // M of the last `shortest` steps, in a ring

    const auto base = [b = model.b, columns = model.columns](ptrdiff_t column) {
        return (size_t)column < (size_t)columns ? b[column] : (int32_t)SPLICE_UNKNOWN;
    };
    const auto push = [](Vector<T>& vector, int64_t value) { vector = shift_lanes<T>(vector, broadcast<T>(value)); };

    ptrdiff_t slot = first % shortest;
    for (ptrdiff_t step = first; step < end; ++step) {
        const int32_t letter = base(step);
        push(lanes.bases, letter - SPLICE_UNKNOWN);
        push(lanes.loss, letter == SPLICE_UNKNOWN ? 0 : model.mismatch);
        push(lanes.opening, model.opening[5 * base(step - shortest + 1) + base(step - shortest + 2)]);
        push(lanes.closing, model.closing[5 * base(step - 1) + letter]);
        T* const pairs = recent + slot * rows;
        const Vector<T> highest = splice_column(model, lanes, cells, pairs);
        if (table) __builtin_memcpy(table + (step - first) * rows, pairs, rows * sizeof(T));
        if (++slot == shortest) slot = 0;

        if (!any(highest >= broadcast<T>(peak.score ? peak.score : 1))) continue;
        T scores[L];
        store_lanes(scores, highest);
        for (int lane = 0; lane < L; ++lane)
            if (scores[lane] > peak.score || (scores[lane] == peak.score && step - lane < peak.column))
                peak = {scores[lane], step - lane};
    }
}

void sweep_spliced(const SpliceModel* model, ptrdiff_t first, ptrdiff_t end, char* table, SplicePeak* peak) {
    if (model->width == 2) splice_steps(*model, first, end, (int16_t*)table, *peak);
    else splice_steps(*model, first, end, (int32_t*)table, *peak);
}

}  // namespace
