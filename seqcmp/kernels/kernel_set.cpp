// One instruction set's kernels. The build names the table through KERNEL_SET.
#include "affine_global.h"
#include "affine_local.h"
#include "bit_tile.h"
#include "kernels.h"
#include "many_pairs.h"
#include "pair_hmm.h"
#include "pair_lanes.h"
#include "pattern_filter.h"
#include "slice_tile.h"
#include "striped_pair.h"
#include "splice_sweep.h"
#include "target_bounds.h"
#include "target_lanes.h"
#include "window_band.h"

namespace {

// The widths keep a traced tile, and a profile of 256 letters in 8-byte lanes, within SCRATCH_BYTES.
TileShape shape(Recurrence recurrence) {
    switch (recurrence) {
        case AFFINE_GLOBAL: return {AFFINE_ROWS, 8192, 2048, 0};
        case AFFINE_LOCAL: return {AFFINE_ROWS, 1024, 1024, 0};
        case LEVENSHTEIN: return {BitTile<LevenshteinRule>::ROWS, 65536, 4096, SliceTile<LevenshteinCell>::ROWS};
        default: return {BitTile<SubsequenceRule>::ROWS, 65536, 4096, SliceTile<IndelCell>::ROWS};
    }
}

template <bool Traced, class Entry>
void affine_tile(const Model& model, const Tile& tile, Peak* peak, Cursor* cursor) {
    if (model.recurrence == AFFINE_LOCAL) local_tile<Traced, Entry>(model, tile, peak, cursor);
    else global_tile<Traced, Entry>(model, tile, cursor);
}

template <bool Traced>
void run_tile(const Model& model, const Tile& tile, Peak* peak, Cursor* cursor) {
    if (model.recurrence == LEVENSHTEIN) bit_tile<Traced, LevenshteinRule>(tile, cursor);
    else if (model.recurrence == COMMON_SUBSEQUENCE) bit_tile<Traced, SubsequenceRule>(tile, cursor);
    else if (model.width == 1) affine_tile<Traced, uint8_t>(model, tile, peak, cursor);
    else if (model.width == 2) affine_tile<Traced, int16_t>(model, tile, peak, cursor);
    else if (model.width == 4) affine_tile<Traced, int32_t>(model, tile, peak, cursor);
    else affine_tile<Traced, int64_t>(model, tile, peak, cursor);
}

void sweep(const Model* model, const Tile* tile, Peak* peak) {
    if (tile->rows != shape(model->recurrence).tall_rows) run_tile<false>(*model, *tile, peak, nullptr);
    else if (model->recurrence == LEVENSHTEIN) SliceTile<LevenshteinCell>(*tile).fill();
    else SliceTile<IndelCell>(*tile).fill();
}

void trace(const Model* model, const Tile* tile, Cursor* cursor) { run_tile<true>(*model, *tile, nullptr, cursor); }

}  // namespace

extern const KernelSet KERNEL_SET;
const KernelSet KERNEL_SET = {
    score_targets, bound_targets, align_group,
    shape, sweep, trace, slide, 8 * VECTOR_BYTES, lane_scratch, load_lanes, measure_lanes, measure_pairs,
    slice_text, filter_ends, align_short, sweep_spliced, link_pivots,
};
