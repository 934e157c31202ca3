// What the engines see of the kernel that aligns a transcript with a genome (splice_sweep.h).
//
// This header is shared between instruction sets, so it must hold no function bodies.
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { SPLICE_UNKNOWN = 4, SPLICE_CARRIED = 6 };

// Row i of the table is in lane i / depth of vector i % depth. At step t, lane l works on column t - l.
struct SpliceModel {
    int width;            // bytes in a lane: 2 or 4
    ptrdiff_t depth;      // vectors in a column
    const char* profile;  // three vectors for each: A's codes, their scores against an equal base, and against another
    const int32_t* b;     // 0 to 3, or SPLICE_UNKNOWN, which scores 0 and equals no code of the profile
    ptrdiff_t columns;
    int64_t mismatch, open, extend;
    ptrdiff_t shortest_intron;
    const int64_t* opening;  // 5 x 5: the cost of an intron, by its first two letters
    const int64_t* closing;  // and what its last two add
    char* state;             // SPLICE_CARRIED + depth * (3 + shortest_intron) aligned vectors, 0 before step 0
};

// The highest score so far, and the first column in which a pair reaches it.
struct SplicePeak {
    int64_t score;
    ptrdiff_t column;
};
