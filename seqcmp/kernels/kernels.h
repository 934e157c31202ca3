// What the engines see of the vector kernels.
//
// H(i, j) is the best score of a[:i] against b[:j]. E and F are the best that end in a gap along a
// row and down a column. A kernel fills one rectangular tile of that table, from its top and left
// borders, and returns the bottom and right ones. Borders hold differences between neighbours
// (Suzuki and Kasahara 2018), which are small at any length:
//
//   along a row:    step[j] = H(i, j) - H(i, j-1) + open    gap[j] = F(i+1, j) - H(i, j-1) + 2 open
//   down a column:  step[i] = H(i, j) - H(i-1, j) + open    gap[i] = E(i, j+1) - H(i-1, j) + 2 open
//
// So step <= gap <= step + open - extend. Under linear gaps the two are equal, and the bit-vector
// kernels use `steps` alone.
//
// This header is shared between instruction sets, so it must hold no function bodies.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "lanes.h"
#include "posteriors.h"
#include "short_pair.h"
#include "sliced_text.h"
#include "splice_model.h"

enum Recurrence { AFFINE_GLOBAL, AFFINE_LOCAL, LEVENSHTEIN, COMMON_SUBSEQUENCE };

// The same numbers as seqcmp.model.path, where a pair is further told apart as same or different.
enum Move { MOVE_PAIR = 0, MOVE_INSERT = 2, MOVE_DELETE = 3 };

struct Model {
    Recurrence recurrence;
    int width;             // bytes in one border entry: 1, 2, 4 or 8
    int32_t letters;       // codes are below this
    int32_t plain;         // codes below this score `match` or `mismatch` against each other
    const int64_t* table;  // letters x letters, for the other codes
    int64_t match, mismatch;
    int64_t best;  // no pair scores more, and it is not negative
    int64_t open, extend;
};

struct Border {
    char* steps;
    char* gaps;
};

struct Tile {
    const int32_t* a;
    const int32_t* b;
    ptrdiff_t rows, columns;
    Border top, left;
    Border bottom, right;  // may be the same memory as top and left
    int64_t corner;        // H above and left of the first cell
    char* scratch;         // SCRATCH_BYTES of it
};

// The first cell of a tile, in row order, with the highest score that is at least `score`.
// Rows and columns count from 1; row 0 means that no cell reached it.
struct Peak {
    int64_t score;
    ptrdiff_t row, column;
};

// A traceback in progress. It writes moves from the end of a buffer towards its start.
struct Cursor {
    ptrdiff_t row, column;
    int last_move;
    int at_local_start;
    uint8_t* moves;
};

struct TileShape {
    ptrdiff_t rows, columns, traced_columns;
    ptrdiff_t tall_rows;  // 0, or a greater height at which `sweep` is quicker if the tile is wide
};

// How the windows of a dot plot are scored.
struct WindowModel {
    int width;         // bytes in a sum, and in an entry of `b`: 2, 4 or 8
    const void* b;     // B's codes or, for each code of A, its scores along B; with a band's margin at both ends
    ptrdiff_t stride;  // entries from one code's scores to the next's; 0 for codes, which score as below
    int64_t match, mismatch;
    ptrdiff_t window;
    int64_t threshold;
};

enum { BAND_DIAGONALS = 64 };

// Lane l of a band holds the score of the window that ends with a[row - 1] and b[row - 1 + diagonal + l].
struct Band {
    const int32_t* a;
    ptrdiff_t diagonal, first_row, row;
    uint64_t passing;  // a bit for each lane that reaches the threshold
    int64_t sums[BAND_DIAGONALS];
};

struct Crossing {
    ptrdiff_t row;
    uint64_t passing;
};

enum { LANE_LENGTH = 8192, SLICE_LENGTH = 4096, MOST_LANED = 16384 };

// Sequences whose edit distances to a text are found together.
struct Lanes {
    Recurrence recurrence;    // COMMON_SUBSEQUENCE gives the indel distance
    bool sliced;              // a sequence in each bit, up to SLICE_LENGTH letters; else in each word, LANE_LENGTH
    int letters;              // codes are below this
    const uint32_t* matches;  // null, or for each of at most 32 letters a bit for each that it matches
    const uint8_t* codes;
    const int64_t* starts;   // of each sequence in `codes`, and of one past the last
    const int64_t* members;  // the numbers of the sequences, longest first
    ptrdiff_t count;
    char* scratch;  // which holds the lanes once they are loaded
};

enum { SCRATCH_BYTES = 4 << 20 };

struct KernelSet {
    int (*score_targets)(const LaneModel*, const Search*);   // see target_lanes.h
    int (*bound_targets)(const LaneModel*, const Search*);   // see target_bounds.h
    int64_t (*align_group)(const LaneModel*, BandedBatch*);  // see pair_lanes.h

    // The largest tile. The bit-vector kernels give a bottom border only for one of `rows` or `tall_rows`.
    TileShape (*shape)(Recurrence);
    void (*sweep)(const Model*, const Tile*, Peak*);
    // Walks from the tile's last cell to its top or left border, or to where a local alignment starts.
    // It prefers a pair, then an insertion, which puts every gap leftmost.
    void (*trace)(const Model*, const Tile*, Cursor*);
    // Moves a band down some rows, lists those that change `passing`, and returns their number.
    ptrdiff_t (*slide)(const WindowModel*, Band*, ptrdiff_t rows, Crossing*);

    int vector_bits;
    ptrdiff_t (*lane_scratch)(int letters, bool sliced);
    // Loads as many of the first members as there is room for, at most MOST_LANED, and returns their number.
    ptrdiff_t (*load_lanes)(const Lanes*);
    // From a text of at most LANE_LENGTH letters to each of those. One above the limit is only some number above it.
    void (*measure_lanes)(const Lanes*, const uint8_t* text, ptrdiff_t length, ptrdiff_t limit, int32_t* distances);
    // From each of the first few members, in any order, to the sequence numbered beside it. Returns how many it took.
    ptrdiff_t (*measure_pairs)(const Lanes*, const int64_t* texts, ptrdiff_t limit, int32_t* distances);

    void (*slice_text)(const SlicedText*);
    // Lists, in no order, the ends in a sliced tile of the suffix's occurrences, and perhaps some other places.
    // It returns their number, and may stop early once that is above `most`. `ends` has room for the whole tile.
    ptrdiff_t (*filter_ends)(const SlicedText*, const Suffix*, ptrdiff_t most, int64_t* ends);

    // False if there was no memory. See striped_pair.h.
    bool (*align_short)(const ShortModel*, ShortPair*);

    // Takes the steps from `first` to before `end`. If there is a table, each writes its scores of pairs to that.
    void (*sweep_spliced)(const SpliceModel*, ptrdiff_t first, ptrdiff_t end, char* table, SplicePeak*);

    // Lists the likely pairs of letters, in no order, and returns their number. `links` has room for one too many.
    ptrdiff_t (*link_pivots)(const PivotTable*);
};

// Null if this build or this processor lacks the instruction set.
const KernelSet* find_kernel_set(const char* name);
