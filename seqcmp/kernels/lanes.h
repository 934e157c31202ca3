// What the engines see of the kernels that give each lane a pair of its own.
//
// Such a kernel pays only when enough lanes are busy, so it may leave any pair UNSCORED, for a
// one-pair engine to take. Like kernels.h, this header must hold no function bodies.
#pragma once

#include <stdint.h>

// Codes are bytes below LANE_LETTERS. The two codes above them pad A and B, and score 0.
enum { LANE_LETTERS = 126, A_PADDING = 126, B_PADDING = 127, LANE_TABLE_SIDE = 128 };
enum { LANE_SCRATCH_BYTES = 32 << 20 };

constexpr int64_t UNSCORED = -(INT64_C(1) << 62);

struct LaneModel {
    const int32_t* table;  // LANE_TABLE_SIDE squared; rows are A's codes
    int32_t letters;       // codes are below this
    int32_t match, mismatch;
    int32_t best, worst;  // of the table, with 0
    int32_t open, extend;
    int local, free_a_start, free_a_end, free_b_start, free_b_end;
};

struct Query {
    const uint8_t* codes;
    int64_t rows;
    int64_t* scores;  // by a target's number. Only those that are UNSCORED on entry are wanted
};

struct Target {
    const uint8_t* codes;
    int64_t length, number;
};

// Each query against each target. The targets come longest first.
struct Search {
    const Query* queries;
    int64_t query_count;
    const Target* targets;
    int64_t count;
    int64_t most_cells;  // a larger pair is not scored
    char* scratch;  // LANE_SCRATCH_BYTES of it
    int (*tick)(void* progress, int64_t work);  // not 0 to stop the search
    void* progress;
};

// A pair to align within the diagonals low <= j - i <= high, which include both corners of its table.
struct BandedPair {
    int64_t a_offset, rows, b_offset, columns, low, high;
    int64_t plain;  // whether all its letters score `match` or `mismatch`, and `mismatch` <= 0
    // The answer. All but the score need a traceback.
    int64_t score, a_start, a_end, b_start, b_end, length, identities, similarities, gaps, first_run, end_run;
};

struct BandedBatch {
    const uint8_t* a;
    const uint8_t* b;
    BandedPair* pairs;
    const int64_t* order;  // the pairs still to do, with like shapes together
    int64_t count;
    uint32_t* runs;  // of the paths, as in seqcmp.model.path; null for scores alone
    int64_t used_runs;
    char* scratch;  // LANE_SCRATCH_BYTES of it
};
