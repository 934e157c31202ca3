// The entries to the two kernels that measure many short pairs.
#pragma once

#include "bit_lanes.h"
#include "bit_slices.h"

namespace {

// The slices' borders and endings, then their masks; or the words' carries and texts, then their masks.
ptrdiff_t lane_scratch(int letters, bool sliced) {
    const ptrdiff_t masks = sliced ? (letters + 2) * (SLICE_LENGTH + 64) : (letters + 33) * (LANE_LENGTH / 64);
    return (2 * LANE_LENGTH + masks) * VECTOR_BYTES + 16 * MOST_LANED;
}

ptrdiff_t load_lanes(const Lanes* lanes) {
    const bool substitutes = lanes->recurrence == LEVENSHTEIN;
    if (lanes->sliced)
        return substitutes ? BitSlices<LevenshteinCell>(*lanes).load() : BitSlices<IndelCell>(*lanes).load();
    return substitutes ? BitLanes<LevenshteinRule>(*lanes).load() : BitLanes<SubsequenceRule>(*lanes).load();
}

void measure_lanes(const Lanes* lanes, const uint8_t* text, ptrdiff_t length, ptrdiff_t limit, int32_t* distances) {
    const bool substitutes = lanes->recurrence == LEVENSHTEIN;
    if (lanes->sliced && substitutes) BitSlices<LevenshteinCell>(*lanes).measure(text, length, distances);
    else if (lanes->sliced) BitSlices<IndelCell>(*lanes).measure(text, length, distances);
    else if (substitutes) BitLanes<LevenshteinRule>(*lanes).measure(SharedText{text, length}, limit, distances);
    else BitLanes<SubsequenceRule>(*lanes).measure(SharedText{text, length}, limit, distances);
}

ptrdiff_t measure_pairs(const Lanes* lanes, const int64_t* texts, ptrdiff_t limit, int32_t* distances) {
    if (lanes->recurrence != LEVENSHTEIN) return BitLanes<SubsequenceRule>(*lanes).measure_pairs(texts, limit, distances);
    return BitLanes<LevenshteinRule>(*lanes).measure_pairs(texts, limit, distances);
}

}  // namespace
