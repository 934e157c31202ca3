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

template <class T>
void splice_steps(const SpliceModel& model, ptrdiff_t first, ptrdiff_t end, T* table, SplicePeak& peak) {
    constexpr int L = LANES<T>;
    const ptrdiff_t depth = model.depth, shortest = model.shortest_intron, columns = model.columns;
    const Vector<T> zero{}, open = broadcast<T>(model.open), extend = broadcast<T>(model.extend);
    const T* const profile = (const T*)model.profile;
    T* const carried = (T*)model.state;
    T* const cells = carried + SPLICE_CARRIED * L;  // S, E and I of each vector
    T* const recent = cells + 3 * depth * L;        // M of the last `shortest` steps, in a ring

    const auto base = [=, b = model.b](ptrdiff_t column) {
        return (size_t)column < (size_t)columns ? b[column] : (int32_t)SPLICE_UNKNOWN;
    };
    const auto push = [](Vector<T> lanes, int64_t value) { return shift_lanes<T>(lanes, broadcast<T>(value)); };

    // A base is held as its code less SPLICE_UNKNOWN, so that a lane which has yet to start holds an unknown one.
    Vector<T> held = load(carried), loss = load(carried + L), opening = load(carried + 2 * L);
    Vector<T> closing = load(carried + 3 * L), corner = load(carried + 4 * L), insertion = load(carried + 5 * L);
    ptrdiff_t slot = first % shortest;
    for (ptrdiff_t step = first; step < end; ++step) {
        const int32_t letter = base(step);
        held = push(held, letter - SPLICE_UNKNOWN);
        loss = push(loss, letter == SPLICE_UNKNOWN ? 0 : model.mismatch);
        opening = push(opening, model.opening[5 * base(step - shortest + 1) + base(step - shortest + 2)]);
        closing = push(closing, model.closing[5 * base(step - 1) + letter]);
        insertion = shift_lanes<T>(insertion, zero);
        const Vector<T> bases = held + (T)SPLICE_UNKNOWN;
        Vector<T> diagonal = shift_lanes<T>(corner, zero), highest = zero;
        corner = load(cells + 3 * (depth - 1) * L);

        T* const pairs = recent + slot * depth * L;
        for (ptrdiff_t k = 0; k < depth; ++k) {
            const T* const scores = profile + 3 * k * L;
            T* const cell = cells + 3 * k * L;
            const Vector<T> gain = load(scores + L), otherwise = larger(load(scores + 2 * L), loss);
            const Vector<T> pair = diagonal + (load(scores) == bases ? gain : otherwise);
            const Vector<T> deletion = load(cell + L), opened = pair - open;
            const Vector<T> intron = larger(load(cell + 2 * L), load(pairs + k * L) - opening);
            diagonal = load(cell);
            store_lanes(cell, larger(larger(larger(deletion, zero), intron - closing), larger(pair, insertion)));
            store_lanes(cell + L, larger(deletion - extend, opened));
            store_lanes(cell + 2 * L, intron);
            store_lanes(pairs + k * L, pair);
            insertion = larger(insertion - extend, opened);
            highest = larger(highest, pair);
        }
        if (table) __builtin_memcpy(table + (step - first) * depth * L, pairs, depth * VECTOR_BYTES);
        if (++slot == shortest) slot = 0;

        if (!any(highest >= broadcast<T>(peak.score ? peak.score : 1))) continue;
        T scores[L];
        store_lanes(scores, highest);
        for (int lane = 0; lane < L; ++lane)
            if (scores[lane] > peak.score || (scores[lane] == peak.score && step - lane < peak.column))
                peak = {scores[lane], step - lane};
    }
    const Vector<T> kept[SPLICE_CARRIED] = {held, loss, opening, closing, corner, insertion};
    __builtin_memcpy(carried, kept, sizeof kept);
}

void sweep_spliced(const SpliceModel* model, ptrdiff_t first, ptrdiff_t end, char* table, SplicePeak* peak) {
    if (model->width == 2) splice_steps(*model, first, end, (int16_t*)table, *peak);
    else splice_steps(*model, first, end, (int32_t*)table, *peak);
}

}  // namespace
